"""Nodes for integrating over the factor, and a book's moments at each of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from lgd_xl.models.arrays import Floats
from lgd_xl.models.losses.one_factor import conditional_pd

_KNOTS = 400
_CHUNK = 16_384  # Loans whose temporaries still fit the processor's cache.
_REACH = 7.5  # The factor lies beyond this with a chance under 1e-13.
_POINTS = 8  # Gauss-Legendre nodes in a panel.
_PANEL = 4.0  # The most conditional standard deviations by which a panel may move the loss.


@dataclass(frozen=True)
class Moments:
    """Of the loss given the factor, with one value for each node."""

    mean: Floats
    variance: Floats
    third: Floats  # Cumulants, as the two above.
    fourth: Floats
    squares: Floats  # Σ p·amount², which bounds the lower tail.
    lump: Floats  # The size of the loans that carry the variance.


class PdGrid:
    """The book on a few hundred PDs, so that a node costs the same for any number of loans.

    With more distinct PDs than that, each loan is shared between two so as to keep its mean.
    """

    def __init__(self, chances: Floats, rho: float) -> None:
        knots = np.unique(chances)
        if knots.size > _KNOTS:
            low, high = np.clip(ndtri(knots[[0, -1]]), -7, 7)
            inner = ndtr(np.linspace(low, high, _KNOTS)[1:-1])
            knots = np.unique(np.concatenate([knots[[0, -1]], inner]))
        self._rho, self._thresholds = rho, ndtri(knots)
        gaps = np.diff(knots, append=2.0)
        self._shares = []  # For each chunk of loans: the knot below, and the share of the next.
        for start in range(0, chances.size, _CHUNK):
            chunk = chances[start : start + _CHUNK]
            below = np.searchsorted(knots, chunk, side="right") - 1
            self._shares.append((below.astype(np.int16), (chunk - knots[below]) / gaps[below]))
        (self._counts,) = self._totals(np.broadcast_to(1.0, chances.shape), powers=1)

    def moments(self, amounts: Floats, factor: Floats) -> Moments:
        a1, a2, a3, a4 = self._totals(amounts, powers=4)
        pieces = []
        for p in self._chances(factor):
            v = p * (1 - p)
            third, fourth = (v * (1 - 2 * p)) @ a3, (v * (1 - 6 * v)) @ a4
            pieces.append([p @ a1, v @ a2, third, fourth, p @ a2, v @ a4])
        mean, variance, third, fourth, squares, heavy = np.concatenate(pieces, axis=1)
        lump = np.sqrt(heavy / np.maximum(variance, 1e-300))
        return Moments(mean, variance, third, fourth, squares, lump)

    def nodes(self) -> tuple[Floats, Floats]:
        """Factor values and their weights, closest where the defaults tell most of the factor.

        Fisher information bounds how fast the conditional distribution changes, whatever the
        amounts, so a nearly granular book gets the fine grid that it needs.
        """
        if self._rho < 1e-14:
            return np.zeros(1), np.ones(1)
        width = math.sqrt((1 - self._rho) / self._rho)  # Over which a PD goes from low to high.
        edges = np.linspace(-_REACH, _REACH, 9)
        if width < 1:
            centres = np.round(self._thresholds / math.sqrt(self._rho) / (2 * width))
            steep = 2 * width * np.unique(centres[:, None] + np.arange(-4, 5))
            edges = np.union1d(edges, steep[np.abs(steep) < _REACH])
        speed = np.sqrt(self._information(_panels(edges)[0])) / width
        parts = np.ceil(speed.reshape(-1, _POINTS).max(axis=1) * np.diff(edges) / _PANEL)
        done = np.append(0, np.cumsum(np.maximum(parts, 1)))
        factor, lengths = _panels(np.interp(np.arange(done[-1] + 1), done, edges))
        weights = lengths * np.exp(-(factor**2) / 2)
        return factor, weights / weights.sum()

    def _information(self, factor: Floats) -> Floats:
        pieces = []
        for p in self._chances(factor):
            safe = np.clip(p, 1e-100, 1 - 1e-16)
            pieces.append((np.exp(-(ndtri(safe) ** 2)) / (safe * (1 - safe))) @ self._counts)
        information: Floats = np.concatenate(pieces) / (2 * math.pi)
        return information

    def _chances(self, factor: Floats) -> Iterator[Floats]:
        for start in range(0, factor.size, 128):
            yield conditional_pd(self._thresholds, factor[start : start + 128, None], self._rho)

    def _totals(self, values: Floats, powers: int) -> Floats:
        """A row for each power of `values` from the first, with its sum at each knot."""
        size = self._thresholds.size
        whole, moved = np.zeros((2, powers, size))
        for number, (below, share) in enumerate(self._shares):
            knot = below.astype(np.intp)
            term = chunk = values[number * _CHUNK : (number + 1) * _CHUNK]
            for power in range(powers):
                whole[power] += np.bincount(knot, term, size)
                moved[power] += np.bincount(knot, term * share, size)
                term = term * chunk
        totals: Floats = np.maximum(whole - moved + np.roll(moved, 1, axis=1), 0)
        return totals


def _panels(edges: Floats) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(_POINTS)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
