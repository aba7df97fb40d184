"""What the comparison and the backtest share: bands, and tests that know a constant sample."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models.arrays import Floats

_DIGITS = 12  # 1 - 0.9 is 0.09999999999999998, and belongs in the band that starts at 10%.


def snapped(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64).round(_DIGITS)


def band_of(values: Floats, edges: ArrayLike) -> NDArray[np.intp]:
    """How many of the edges each value reaches."""
    return np.searchsorted(snapped(edges), snapped(values), side="right")


def band_names(edges: Floats) -> list[str]:
    """Names for the bands between edges. A spreadsheet would read 5-10 as a date."""
    percent = [f"{100 * edge:.10g}%" for edge in edges]
    return [f"{low} to {high}" for low, high in pairwise(percent)]


def spread(values: Floats) -> float:
    """The sample standard deviation; exactly 0 if the values differ only by rounding."""
    if len(values) < 2:
        return math.nan
    return float(values.std(ddof=1)) if np.ptp(values) > 10.0**-_DIGITS else 0.0


def ratio(numerator: float, denominator: float) -> float:
    return float(numerator / denominator) if denominator else math.nan


def t_statistic(differences: Floats) -> float:
    return ratio(math.sqrt(len(differences)) * differences.mean(), spread(differences))
