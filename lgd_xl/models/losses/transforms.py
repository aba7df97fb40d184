"""Fourier transforms of the loss of independent loans, with amounts counted in lattice steps."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats

Complexes: TypeAlias = NDArray[np.complex128]
Integers: TypeAlias = NDArray[np.int64]

_NEGLIGIBLE = 1e-17
_SERIES_ODDS = 0.7  # Nearer to even odds, the series of the logarithm converges too slowly.
_GROUP = 16


def expansion(s: Complexes, variance: float, third: float, fourth: float) -> Complexes:
    """E exp(−s·X) for a centred X with these cumulants, by Edgeworth's series."""
    square = s * s
    skew = -third / 6 * square * s
    series = 1 + skew + skew * skew / 2 + fourth / 24 * square * square
    transform: Complexes = np.exp(variance / 2 * square) * series
    return transform


def convolve(
    transform: Complexes, steps: Integers, chances: Floats, counts: Floats, roots: Complexes
) -> None:
    """Multiply in, exactly, `counts` loans that each lose `steps` with each of `chances`.

    `transform` holds the first frequencies of the lattice whose roots of unity are `roots`.
    """
    odds = np.minimum(chances, 1 - chances) / np.maximum(chances, 1 - chances)
    direct = odds > _SERIES_ODDS
    if steps.size * transform.size <= 2 * roots.size:
        direct[:] = True
    if not direct.all():
        rest = ~direct
        logarithm = _logarithm(steps[rest], chances[rest] > 0.5, odds[rest], counts[rest], roots)
        logarithm = logarithm[: transform.size]
        alive = logarithm.real > math.log(_NEGLIGIBLE)
        transform[alive] *= np.exp(logarithm[alive])
        transform[~alive] = 0
    steps, chances, counts = steps[direct], chances[direct], counts[direct]
    live = np.arange(transform.size)
    for start in range(0, steps.size, _GROUP):
        # Many loans near even odds soon leave few frequencies that matter.
        live = live[np.abs(transform[live]) > _NEGLIGIBLE]
        group = slice(start, start + _GROUP)
        terms = roots[(steps[group, None] * live) & (roots.size - 1)]
        terms = 1 + chances[group, None] * (terms - 1)
        several = counts[group] > 1
        terms[several] **= counts[group][several, None]
        transform[live] *= terms.prod(axis=0)


def _logarithm(
    steps: Integers, likely: NDArray[np.bool_], odds: Floats, counts: Floats, roots: Complexes
) -> Complexes:
    """ln(1 + odds·x) is a power series, so one FFT gives the sum over all the loans.

    A loan that is likely to default counts as a sure loss, less an unlikely gain.
    """
    size = roots.size
    sure = int(counts[likely].astype(np.int64) @ (steps[likely] % size)) % size
    steps, terms = np.where(likely, -steps, steps), counts * odds
    coefficients = np.zeros(size)
    power = 1
    while terms.size:
        np.add.at(coefficients, (steps * power) & (size - 1), terms / power)
        terms, power = terms * -odds, power + 1
        if power % 4 == 0:
            left = np.abs(terms) > 1e-15
            steps, terms, odds = steps[left], terms[left], odds[left]
    logarithm: Complexes = np.fft.rfft(coefficients)
    logarithm -= logarithm[0].real
    if sure:
        logarithm -= 2j * math.pi / size * (sure * np.arange(logarithm.size) % size)
    return logarithm
