"""Counts and sums by band, in ordinary formulas."""

from collections.abc import Sequence
from itertools import pairwise


def band_labels(edges: Sequence[float], code: str = ".0%") -> list[str]:
    """One label more than there are edges: the bands at both ends are open."""
    shown = [format(edge, code) for edge in edges]
    inner = [f"{low} to {high}" for low, high in pairwise(shown)]
    return [f"Up to {shown[0]}", *inner, f"Over {shown[-1]}"]


def band_totals(values: str, edges: Sequence[float | str], weights: str) -> list[str]:
    """For each band, the sum of `weights` where `values` lie in it; no leading `=`.

    A band includes its upper edge. Edges are numbers or references. `values` must be all
    numbers: give a row that does not count a weight of 0.
    """
    above = ["", *(f"*({values}>{edge})" for edge in edges)]
    up_to = [*(f"*({values}<={edge})" for edge in edges), ""]
    return [f"SUMPRODUCT(1{low}{high},{weights})" for low, high in zip(above, up_to, strict=True)]
