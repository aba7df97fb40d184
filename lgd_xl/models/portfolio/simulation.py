"""A book's losses when one factor drives defaults and a correlated move drives house prices.

A low factor is a bad year for defaults, and a low move is a fall in prices. A positive
`market_correlation` therefore makes prices fall when defaults rise.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.expected_lgd import Sale, shortfall
from lgd_xl.models.errors import InputError
from lgd_xl.models.losses import one_factor
from lgd_xl.models.losses.result import LossDistribution
from lgd_xl.models.losses.sampler import Block, DefaultSampler, Progress
from lgd_xl.models.losses.summary import summarise, tail_weights
from lgd_xl.models.portfolio.book import COLLATERAL, Book, Exposures, Scenario, exposures
from lgd_xl.models.portfolio.expected_loss import expected_losses
from lgd_xl.models.ranges import SEED, Range

if TYPE_CHECKING:
    import pandas as pd

MARKET_CORRELATION = Range("market_correlation", -1, 1, fraction=True)
_MARKET_STREAM = (0, 1)  # The sampler's streams have keys of one number.


@dataclass(frozen=True)
class Settings:
    """What a baseline and its stress have in common."""

    rho: float
    market_correlation: float
    level: float
    lgd_rule: str
    sale: Sale
    draws: float
    seed: float

    def __post_init__(self) -> None:
        one_factor.RHO.check_one(self.rho)
        one_factor.LEVEL.check_one(self.level)
        one_factor.whole_number(one_factor.DRAWS, self.draws)
        one_factor.whole_number(SEED, self.seed)
        if MARKET_CORRELATION.check_one(self.market_correlation) and self.lgd_rule != COLLATERAL:
            raise InputError(
                f"market_correlation is {self.market_correlation:g}, but house prices do not move "
                f"under the rule {self.lgd_rule}; set it to 0, or use the rule {COLLATERAL}."
            )


@dataclass(frozen=True, kw_only=True)
class PortfolioLoss(LossDistribution):
    loans: int
    rows_left_out: int = 0
    allocate: Callable[[], "pd.DataFrame"] = field(repr=False, compare=False)

    @cached_property
    def contributions(self) -> "pd.DataFrame":
        """A row for each segment. Every column of amounts adds up to the book's figure."""
        return self.allocate()


def simulate_book(
    book: Book, scenario: Scenario, settings: Settings, progress: Progress | None = None
) -> PortfolioLoss:
    loans = exposures(book, scenario, settings.lgd_rule, settings.sale)
    means = expected_losses(loans, settings.market_correlation * math.sqrt(settings.rho))
    years = _Years(loans, settings)
    totals = years.sampler.map(lambda block: block.total(years.losses(block)), progress)
    losses = np.concatenate(list(totals))
    drawn = summarise(losses, float(means.sum()), float(loans.ead.sum()), settings.level)

    def allocate() -> "pd.DataFrame":
        import pandas as pd

        count, ranked = len(book.segments), book.segment[years.sampler.order]
        weights = tail_weights(losses, settings.level)

        def in_tail(block: Block) -> Floats:
            weighted = years.losses(block) * weights[block.draws][block.draw]
            return np.asarray(np.bincount(ranked[block.rank], weighted, count), np.float64)

        es = sum(years.sampler.map(in_tail, only=weights > 0), np.zeros(count))
        return pd.DataFrame(
            {
                "segment": book.segments,
                "loans": np.bincount(book.segment, minlength=count),
                "exposure": np.bincount(book.segment, loans.ead, count),
                "el": np.bincount(book.segment, means, count),
                "es": es,
                "part_of_es": es / (drawn.es or math.nan),
            }
        )

    measures: dict[str, Any] = {each.name: getattr(drawn, each.name) for each in fields(drawn)}
    measures["warning"] = " ".join([drawn.warning, *_doubts(scenario, settings)]).strip()
    return PortfolioLoss(**measures, loans=len(means), allocate=allocate)


def _doubts(scenario: Scenario, settings: Settings) -> Iterator[str]:
    """Inputs that are valid, but probably not what was meant."""
    if settings.market_correlation and not settings.rho:
        yield "market_correlation has no effect while rho is 0; give rho too."
    stress = scenario.pd_stress
    if not isinstance(stress, str) and stress < 1:
        yield (
            f"pd_stress is a multiplier, so {stress:g} lowers PDs; to raise them by "
            f"{100 * stress:g}% use {1 + stress:g}."
        )


class _Years:
    """The simulated years. Scenarios with one seed meet the same factor and the same market."""

    def __init__(self, loans: Exposures, settings: Settings) -> None:
        self.sampler = DefaultSampler(loans.pd, settings.rho, settings.draws, settings.seed)
        stream = np.random.SeedSequence(int(settings.seed), spawn_key=_MARKET_STREAM)
        apart = np.random.default_rng(stream).standard_normal(self.sampler.draws)
        linked = settings.market_correlation
        self._move = linked * self.sampler.factor + math.sqrt(1 - linked * linked) * apart
        order = self.sampler.order
        self._ead, self._cover = loans.ead[order], loans.cover[order]
        self._market, self._own = loans.market_sigma[order], loans.own_sigma[order]
        self._fixed = None if self._market.any() else self._ead * shortfall(self._cover, self._own)

    def losses(self, block: Block) -> Floats:
        """The loss on each of the block's defaults."""
        rank = block.rank
        if self._fixed is not None:
            return np.asarray(self._fixed[rank])
        cover = self._cover[rank] + self._market[rank] * self._move[block.draws][block.draw]
        return np.asarray(self._ead[rank] * shortfall(cover, self._own[rank]))
