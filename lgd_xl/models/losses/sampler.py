"""Drawing the defaults of a book, at a cost in proportion to the defaults and not the loans.

A loan with conditional PD p defaults when a unit Poisson process has a point in a stretch of
length −ln(1 − p). Loans of like PD form a band, in which each gets a slot as long as the riskiest
needs, so that a point's loan is found by division. The first point in a slot counts if it falls
within the loan's own length. Bands therefore change the speed, never the distribution.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from lgd_xl.models.arrays import Floats, thread_count
from lgd_xl.models.errors import RangeError
from lgd_xl.models.losses.one_factor import DRAWS, RHO, conditional_pd, whole_number
from lgd_xl.models.ranges import PD, SEED

Indices: TypeAlias = NDArray[np.intp]
Progress: TypeAlias = Callable[[int, int], object]  # Draws done, and draws in all.
Result = TypeVar("Result")

MAX_DEFAULTS = 10_000_000_000  # Expected, over all draws: minutes of work.
_BLOCK_WORK = 60_000  # Points whose temporaries still fit the processor's cache.
_DENSE = 0.6  # Above this PD, one uniform number a loan is cheaper than the points.


class Runs(NamedTuple):
    """Defaults in runs that share a draw, which saves writing out the draw of each."""

    draw: Indices
    length: Indices
    rank: Indices


@dataclass(frozen=True)
class Block:
    """Consecutive draws, and one (`draw`, `loan`) pair for each default, in no set order."""

    draws: slice  # Where the block lies among all the draws.
    factor: Floats  # One value for each draw of the block.
    runs: Runs
    order: Indices
    random: np.random.Generator  # The block's own stream, for whatever else has to be drawn.

    @property
    def draw(self) -> Indices:
        """Counted from the start of the block."""
        return np.repeat(self.runs.draw, self.runs.length)

    @property
    def rank(self) -> Indices:
        """Each loan's place in `order`; arrays put in that order are quicker to read."""
        return self.runs.rank

    @property
    def loan(self) -> Indices:
        """The place of each defaulted loan among the PDs as they were given."""
        return self.order[self.rank]

    def total(self, amounts: Floats) -> Floats:
        """Each draw's sum of `amounts`, of which there is one for each default."""
        used = self.runs.length > 0
        sums = np.add.reduceat(amounts, (self.runs.length.cumsum() - self.runs.length)[used])
        return np.bincount(self.runs.draw[used], sums, self.factor.size).astype(np.float64)


class DefaultSampler:
    """Each block has a random stream of its own, so it is the same whenever it is drawn."""

    def __init__(self, pd: ArrayLike, rho: float, draws: float, seed: float) -> None:
        chances = np.ravel(PD.check(pd))
        self.rho = RHO.check_one(rho)
        self.draws = whole_number(DRAWS, draws)
        self._seed = whole_number(SEED, seed)
        expected = float(chances.sum())
        if expected * self.draws > MAX_DEFAULTS:
            raise RangeError(
                f"draws is {self.draws:,}, which makes {expected * self.draws:,.0f} defaults to "
                f"draw, and the limit is {MAX_DEFAULTS:,}; use at most "
                f"{int(MAX_DEFAULTS / expected):,} draws."
            )
        self._form_bands(chances, expected)
        self.factor: Floats = self._stream(0).standard_normal(self.draws)
        self._edges = self._block_edges()

    def map(
        self,
        work: Callable[[Block], Result],
        progress: Progress | None = None,
        *,
        threads: int | None = None,
        only: NDArray[np.bool_] | None = None,
    ) -> Iterator[Result]:
        """Run `work` on each block, on several threads, and yield the results in draw order.

        `only` marks draws, such as those of the tail; blocks with none of them are left out.
        """
        numbers = np.arange(self._edges.size - 1)
        if only is not None:
            numbers = numbers[np.logical_or.reduceat(only, self._edges[:-1])]
        threads = threads or thread_count()
        waiting: deque[tuple[int, Future[Result]]] = deque()

        def oldest() -> Result:
            number, future = waiting.popleft()
            result = future.result()
            if progress:
                progress(int(self._edges[number + 1]), self.draws)
            return result

        with ThreadPoolExecutor(threads) as pool:
            for number in numbers.tolist():
                waiting.append((number, pool.submit(lambda n: work(self._block(n)), number)))
                if len(waiting) > 2 * threads:
                    yield oldest()
            while waiting:
                yield oldest()

    def _stream(self, number: int) -> np.random.Generator:
        seeds = np.random.SeedSequence(self._seed, spawn_key=(number,))
        return np.random.Generator(np.random.SFC64(seeds))

    def _form_bands(self, chances: Floats, expected: float) -> None:
        at_risk = np.flatnonzero(chances)
        threshold = ndtri(chances[at_risk])
        # Narrow bands waste fewer points, and wide ones cost less to set up in each draw.
        width = min(max(2 / math.sqrt(expected + 1), 0.005), 0.25)
        band = ((np.clip(threshold, -8, 8) + 8) / width).astype(np.int16)
        by_band = np.argsort(band, kind="stable")
        self.order: Indices = at_risk[by_band]
        self._threshold: Floats = threshold[by_band]
        sizes = np.bincount(band)
        self._sizes = sizes[sizes > 0]
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._lowest = np.minimum.reduceat(self._threshold, self._starts)
        self._highest = np.maximum.reduceat(self._threshold, self._starts)

    def _block_edges(self) -> Indices:
        """Blocks of about equal work, so that bad years take no more memory than good ones."""
        grid = np.linspace(self.factor.min(), self.factor.max(), 200)
        points = (conditional_pd(self._highest, grid[:, None], self.rho) * self._sizes).sum(axis=1)
        work = np.ceil(points) + 2 * self._sizes.size + 1
        done = np.cumsum(work[np.searchsorted(grid, self.factor, side="right") - 1])
        cuts = np.flatnonzero(np.diff(done // _BLOCK_WORK)) + 1
        return np.concatenate([[0], cuts, [self.draws]])

    def _block(self, number: int) -> Block:
        draws = slice(int(self._edges[number]), int(self._edges[number + 1]))
        factor, random = self.factor[draws], self._stream(number + 1)
        years = factor[: None if self.rho else 1, None]  # With no correlation, one serves for all.
        lowest = conditional_pd(self._lowest, years, self.rho)
        highest = conditional_pd(self._highest, years, self.rho)
        dense = highest > _DENSE
        shortest, slots, dense, _ = np.broadcast_arrays(
            _length(np.where(dense, 0, lowest)),
            _length(np.where(dense, 0, highest)),
            dense,
            factor[:, None],
        )
        runs = self._by_points(factor, shortest, slots, random)
        if dense.any():
            more = self._one_by_one(factor, dense, random)
            runs = Runs(*(np.concatenate(both) for both in zip(runs, more, strict=True)))
        return Block(draws, factor, runs, self.order, random)

    def _by_points(
        self, factor: Floats, shortest: Floats, slots: Floats, random: np.random.Generator
    ) -> Runs:
        """A cell is one band in one draw. The cells lie end to end along one Poisson process."""
        ends = np.cumsum(slots * self._sizes)
        points = _poisson_points(float(ends[-1]) if ends.size else 0.0, random)
        counts = np.diff(np.searchsorted(points, ends), prepend=0)
        hit = np.flatnonzero(counts)
        counts, slot = counts[hit], slots.ravel()[hit]
        cell_draw, band = np.divmod(hit, max(self._sizes.size, 1))

        points -= np.repeat(np.where(hit > 0, ends[hit - 1], 0), counts)
        points /= np.repeat(slot, counts)
        rank = points.astype(np.intp)
        points -= rank  # What is left is the place within the slot, from 0 to 1.
        stops = np.cumsum(counts)
        keep = np.ones(rank.size, dtype=np.bool_)
        np.not_equal(rank[1:], rank[:-1], out=keep[1:])
        keep[stops[:-1]] = True
        keep[stops[rank[stops - 1] >= self._sizes[band]] - 1] = False  # Rounded past its band.
        rank += np.repeat(self._starts[band], counts)

        # Only a point beyond the length of the band's safest loan needs its own loan's PD.
        year = factor[cell_draw]
        unsure = np.flatnonzero(keep & (points >= np.repeat(shortest.ravel()[hit] / slot, counts)))
        each = _per_run(unsure, stops)
        own = conditional_pd(self._threshold[rank[unsure]], np.repeat(year, each), self.rho)
        keep[unsure] = points[unsure] * np.repeat(slot, each) < _length(own)
        return Runs(cell_draw, counts - _per_run(np.flatnonzero(~keep), stops), rank[keep])

    def _one_by_one(
        self, factor: Floats, dense: NDArray[np.bool_], random: np.random.Generator
    ) -> Runs:
        cell_draw, band = np.nonzero(dense)
        sizes = self._sizes[band]
        stops, year = np.cumsum(sizes), factor[cell_draw]
        rank = np.arange(stops[-1]) + np.repeat(self._starts[band] - stops + sizes, sizes)
        uniform = random.random(rank.size)
        keep = uniform < np.repeat(conditional_pd(self._lowest[band], year, self.rho), sizes)
        unsure = np.flatnonzero(~keep)
        years = np.repeat(year, _per_run(unsure, stops))
        own = conditional_pd(self._threshold[rank[unsure]], years, self.rho)
        keep[unsure] = uniform[unsure] < own
        return Runs(cell_draw, sizes - _per_run(np.flatnonzero(~keep), stops), rank[keep])


def _length(chance: Floats) -> Floats:
    """The stretch in which a unit Poisson process has a point with this chance."""
    return -np.log1p(-chance)


def _per_run(places: Indices, stops: Indices) -> Indices:
    """How many of the rising `places` lie in each run."""
    return np.diff(np.searchsorted(places, stops), prepend=0)


def _poisson_points(length: float, random: np.random.Generator) -> Floats:
    """The points of a unit Poisson process before `length`, in order."""
    batch = int(length + 4 * math.sqrt(length)) + 16
    points = random.standard_exponential(batch)
    np.cumsum(points, out=points)
    while points[-1] < length:
        points = np.append(points, points[-1] + np.cumsum(random.standard_exponential(batch)))
    return points[: np.searchsorted(points, length)]
