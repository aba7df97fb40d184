"""The loss distribution by integration over the factor, with no sampling noise."""

import math

import numpy as np
from scipy.special import ndtri

from lgd_xl.models.arrays import Floats
from lgd_xl.models.losses.lattice import Book, Discrete, on_lattice
from lgd_xl.models.losses.one_factor import conditional_pd
from lgd_xl.models.losses.quadrature import PdGrid
from lgd_xl.models.losses.result import TIE, LossDistribution

MAX_ENUMERATED = 18
_SHOWN_TAIL = 1e-4  # The histogram reaches at least this far into each tail.


def analytic(
    amounts: Floats, chances: Floats, rho: float, level: float, exposure: float
) -> LossDistribution:
    """`amounts` are the losses on default. The arguments must have been checked."""
    el, sure = float((amounts * chances).sum()), float(amounts[chances == 1].sum())
    uncertain = (amounts > 0) & (chances > 0) & (chances < 1)
    amounts, chances = amounts[uncertain], chances[uncertain]
    # A power of two changes no digit, and keeps fourth powers of any currency in range.
    unit = 2.0 ** math.floor(math.log2(amounts.max())) if amounts.size else 1.0
    amounts = amounts / unit
    tail = min(_SHOWN_TAIL, 1 - level)
    if rho > 1 - 1e-9 or not amounts.size:
        whole = near = _comonotone(amounts, chances)
        variance = float(whole.chances @ (whole.losses - whole.mean) ** 2)
    else:
        grid = PdGrid(chances, rho)
        book = Book(amounts, ndtri(chances), rho, grid, *grid.nodes())
        given = grid.moments(amounts, book.factor)
        spread = given.variance + (given.mean - book.weights @ given.mean) ** 2
        variance = float(book.weights @ spread)
        if amounts.size <= MAX_ENUMERATED:
            whole = near = _enumerated(book)
        else:
            whole = _reaching(book, level, tail)
            near = _magnified(book, level, whole)

    var = max(_quantile(near, level), 0.0)
    # E(loss − var)⁺, from the part below var alone; this form is right when losses tie.
    excess = near.mean - var + float((near.chances * np.maximum(var - near.losses, 0)).sum())
    most = float(amounts.sum())
    es = min(var + max(excess, 0) / (1 - level), most)
    losses = sure + unit * np.clip(whole.losses, 0, most)
    cumulative = np.append(0, np.clip(np.maximum.accumulate(np.cumsum(whole.chances)), 0, 1))

    def cdf(at: Floats) -> Floats:
        return cumulative[np.searchsorted(losses, at + TIE * np.abs(at), side="right")]

    def money(loss: float) -> float:
        return sure + unit * min(max(loss, 0), most)

    span = money(_quantile(whole, _SHOWN_TAIL)), money(_quantile(whole, 1 - tail))
    sd = unit * math.sqrt(variance)
    return LossDistribution(exposure, level, el, sd, money(var), money(es), cdf, span, el)


def _quantile(distribution: Discrete, level: float) -> float:
    """Infinite if the losses listed do not reach it. A chance that equals `level` reaches it."""
    reached = np.cumsum(distribution.chances) >= level - 1e-7 * (1 - level) - 1e-11
    return float(distribution.losses[reached.argmax()]) if reached.any() else math.inf


def _comonotone(amounts: Floats, chances: Floats) -> Discrete:
    """With a correlation of 1, loans default in the order of their PDs."""
    order = np.argsort(-chances, kind="stable")
    losses = np.append(0, np.cumsum(amounts[order]))
    mass = -np.diff(chances[order], prepend=1, append=0)
    return Discrete(losses, mass, float((losses * mass).sum()))


def _enumerated(book: Book) -> Discrete:
    """Every set of defaults. Given the factor, the two halves of the book are independent."""

    def outcomes(half: slice) -> tuple[Floats, Floats]:
        losses, chances = np.zeros(1), np.ones((book.factor.size, 1))
        for amount, threshold in zip(book.amounts[half], book.thresholds[half], strict=True):
            p = conditional_pd(threshold, book.factor[:, None], book.rho)
            losses = np.append(losses, losses + amount)
            chances = np.hstack([chances * (1 - p), chances * p])
        return losses, chances

    (left, of_left), (right, of_right) = outcomes(slice(0, None, 2)), outcomes(slice(1, None, 2))
    losses = np.add.outer(left, right).ravel()
    chances = ((of_left.T * book.weights) @ of_right).ravel()
    order = np.argsort(losses)
    return Discrete(losses[order], chances[order], float((losses * chances).sum()))


def _reaching(book: Book, level: float, tail: float) -> Discrete:
    """A lattice that leaves out no more than `tail`."""
    worst = book.grid.moments(book.amounts, np.array([ndtri(tail)]))
    likely = float(book.amounts.max(where=book.thresholds > ndtri(tail), initial=0))
    ceiling = 1.01 * float(worst.mean[0] + max(5 * math.sqrt(worst.variance[0]), likely))
    ceiling, most = max(ceiling, float(book.amounts.min())), 1.05 * float(book.amounts.sum())
    while True:
        found = on_lattice(book, min(ceiling, most), ndtri(1 - level))
        if _quantile(found, 1 - tail) < math.inf or ceiling >= most:
            return found
        ceiling *= 2


def _magnified(book: Book, level: float, found: Discrete) -> Discrete:
    """Lower the ceiling until the lattice is fine beside the quantile itself."""
    smallest = float(book.amounts.min())
    while found.resolution:
        var = _quantile(found, level)
        if var + 10 * found.resolution < smallest:
            return Discrete(np.zeros(1), np.ones(1), found.mean)  # Only 0 lies below any loss.
        if found.losses[-1] <= 3 * var:
            break
        ceiling = max(1.1 * var + 20 * found.resolution, smallest / 2)
        closer = on_lattice(book, ceiling, ndtri(1 - level))
        if _quantile(closer, level) == math.inf:
            break
        found = closer
    return found
