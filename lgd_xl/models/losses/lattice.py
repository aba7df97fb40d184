"""The distribution of the loss up to a ceiling, on a lattice, integrated over the factor.

The large loans are convolved exactly, and the small rest enters through its cumulants. The
lattice is twice as long as what is read from it, and damped so that larger losses do not wrap
round: its step thus follows the ceiling, however large the largest possible loss.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.losses.one_factor import conditional_pd
from lgd_xl.models.losses.quadrature import Moments, PdGrid
from lgd_xl.models.losses.transforms import convolve, expansion

_DAMPING = 18.0  # Over the whole lattice: exp(−18) of the chance beyond it wraps round.
_SMALLEST, _FINE, _LARGEST = 2**14, 2**16, 2**20
_BUDGET = 2**23  # Lattice points times nodes, above which the lattice is made coarser.
_EXACT_BUDGET = 2**26
_BLUR = 3.0  # In steps: the least spread that the lattice can carry without ringing.


@dataclass(frozen=True)
class Book:
    """Loans that may or may not lose, with the nodes of the factor and their weights."""

    amounts: Floats
    thresholds: Floats
    rho: float
    grid: PdGrid
    factor: Floats
    weights: Floats


@dataclass(frozen=True)
class Discrete:
    """Rising losses and their chances. Larger ones may be left out, but `mean` counts them."""

    losses: Floats
    chances: Floats
    mean: float
    resolution: float = 0.0  # The size of the details that are lost; 0 if there are none.


def on_lattice(book: Book, ceiling: float, bad_year: float) -> Discrete:
    """`bad_year` is the factor value about which the quantile of interest is decided."""
    return _on_common_unit(book, ceiling) or _on_fine_steps(book, ceiling, bad_year)


def _on_common_unit(book: Book, ceiling: float) -> Discrete | None:
    """The exact answer, if all amounts are multiples of a unit that is not too small."""
    most = min(_LARGEST, _EXACT_BUDGET // book.factor.size) // 2
    unit = _common_unit(book.amounts, ceiling / most)
    if not unit:
        return None
    kinds, counts = np.unique(
        np.round(book.amounts / unit) + 1j * book.thresholds, return_counts=True
    )
    if kinds.size * book.factor.size > _EXACT_BUDGET // 16:
        return None
    top = math.ceil(ceiling / unit)
    size = 2 ** math.ceil(math.log2(2 * top + 2))
    chances, mean = _mixture(book, kinds.real, kinds.imag, counts.astype(float), None, 0, size)
    return Discrete(np.arange(top + 1, dtype=float) * unit, chances[: top + 1], mean * unit)


def _common_unit(amounts: Floats, least: float) -> float:
    unit = float(amounts.min())
    while unit >= least:
        ratios = amounts / unit
        off = np.abs(ratios - np.round(ratios)) > 1e-12 * ratios
        if not off.any():
            return unit
        parts = Fraction(ratios[off.argmax()]).limit_denominator(_LARGEST).denominator
        if parts == 1:
            break
        unit /= parts
    return 0.0


def _on_fine_steps(book: Book, ceiling: float, bad_year: float) -> Discrete:
    amounts, grid = book.amounts, book.grid
    modest = grid.moments(amounts * (amounts <= ceiling / 1000), np.array([bad_year]))
    cut = min(max(math.sqrt(modest.variance[0]) / 4, ceiling / 10_000), ceiling / 1000)
    is_small = amounts <= cut
    large = np.flatnonzero(~is_small)
    large = large[np.argsort(amounts[large], kind="stable")]
    small = grid.moments(amounts * is_small, book.factor)
    size = _FINE if book.factor.size * _FINE <= _BUDGET else _SMALLEST

    # Each node's least loss, but for a chance under 1e-20 (Maurer, 2003, for the large loans).
    least = small.mean - 10 * np.sqrt(np.maximum(small.variance, small.lump**2))
    if large.size:
        lumpy = grid.moments(amounts * ~is_small, book.factor)
        least += np.maximum(lumpy.mean - 10 * np.sqrt(lumpy.squares), 0)
    margin = math.ceil(11 * _BLUR)
    floor = min(float(least.min()), ceiling * (1 - 1e-6))
    step = (ceiling - floor) / (size // 2 - margin - 2)
    first = math.floor(floor / step) - margin

    # Rounding the running total makes the errors of neighbours in size cancel.
    steps = amounts[large] / step
    steps = np.floor(steps) + np.diff(np.round(np.cumsum(steps % 1)), prepend=0)
    rest = _in_steps(small, step) if is_small.any() else None
    chances, mean = _mixture(
        book, steps, book.thresholds[large], np.ones(large.size), rest, first, size, least / step
    )
    resolution = step if rest is None else max(_BLUR * step, float(amounts[is_small].max()))
    return Discrete(
        (first + np.arange(size // 2, dtype=float)) * step, chances, mean * step, resolution
    )


def _in_steps(moments: Moments, step: float) -> Floats:
    """A row of cumulants for each node, with enough variance for the expansion to hold."""
    variance = np.maximum(moments.variance, np.maximum(moments.lump, _BLUR * step) ** 2)
    cumulants = np.column_stack([moments.mean, variance, moments.third, moments.fourth])
    scaled: Floats = cumulants / step ** np.arange(1, 5)
    return scaled


def _mixture(
    book: Book,
    steps: Floats,
    thresholds: Floats,
    counts: Floats,
    rest: Floats | None,
    first: int,
    size: int,
    least: Floats | None = None,
) -> tuple[Floats, float]:
    """The chances of `size` / 2 losses from `first` on, and the mean loss, all in steps."""
    damping = _DAMPING / size
    roots = np.exp(-2j * math.pi / size * np.arange(size))
    s = damping + 2j * math.pi / size * np.arange(size // 2 + 1)
    wrapped = (steps % size).astype(np.int64)
    shrink = np.exp(-np.minimum(damping * steps, 600))
    total, mean = np.zeros(s.size, dtype=np.complex128), 0.0
    for node, (factor, weight) in enumerate(zip(book.factor, book.weights, strict=True)):
        p = conditional_pd(thresholds, factor, book.rho)
        centre = 0.0 if rest is None else rest[node, 0]
        mean += weight * (centre + (p * steps * counts).sum())
        if least is not None and least[node] > first + size // 2 + 11 * _BLUR:
            continue
        # Damping a loan's loss is the same as lowering its PD and scaling the result.
        kept = 1 - p + p * shrink
        scale = (counts * np.log(kept)).sum() + damping * (first - centre) + math.log(weight)
        if scale < -45:
            continue
        if rest is None:
            transform = np.ones(s.size, dtype=np.complex128)
        else:
            band = s[: int(9 / math.sqrt(rest[node, 1]) * size / (2 * math.pi)) + 2]
            transform = expansion(band, *rest[node, 1:]) * np.exp(-1j * band.imag * centre)
        if steps.size:
            convolve(transform, wrapped, p * shrink / kept, counts, roots)
        total[: transform.size] += math.exp(scale) * transform
    damped = np.roll(np.fft.irfft(total, size), -first)[: size // 2]
    return damped * np.exp(damping * np.arange(size // 2)), float(mean)
