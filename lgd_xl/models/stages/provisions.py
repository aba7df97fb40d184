"""A static book's provisions by stage, at each year's end of each scenario."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats, thread_count
from lgd_xl.models.collateral.expected_lgd import Sale, log_cover, shortfall
from lgd_xl.models.pricing.schedule import mean_balance_share
from lgd_xl.models.stages.collateral import Markets
from lgd_xl.models.stages.projection import Scenario, StageModel, cumulative, default_curve
from lgd_xl.models.stages.staging import CLEAN, CURED, DEFAULTED, LATE

_TICKS = 24  # A year's half months: the middle of any part year falls on one.
_PIECE = 2048


@dataclass(frozen=True)
class Loans:
    """Checked columns. `stage`, `group` and `place` are positions; `months` are whole."""

    ead: Floats
    stage: NDArray[np.intp]
    group: NDArray[np.intp]
    place: NDArray[np.intp]
    ltv: Floats
    months: Floats
    rate: Floats
    kind: NDArray[np.intp]


class Terms(NamedTuple):
    k: float
    r: float
    sale_lag: float
    prepayment: float
    reversion: float


class Provisions(NamedTuple):
    """By group and stage. `opening` knows no scenario; year 0 of `along` already knows its own."""

    opening: Floats
    along: Floats  # (scenario, year from 0, group, stage)


@dataclass(frozen=True)
class _Outlook:
    """One scenario as tables, so that a loan's year costs look-ups and one LGD."""

    reach: Floats  # (date, group, today's stage, stage)
    curves: Floats  # (date, performing stage, group, year, months)
    mu: Floats  # (place, tick of the default)
    sigma: Floats


def provisions(
    loans: Loans,
    model: StageModel,
    scenarios: Sequence[Scenario],
    years: int,
    markets: Markets,
    terms: Terms,
) -> Provisions:
    life = int(np.ceil(loans.months.max() / 12))
    tl = np.arange((years + life) * _TICKS + 1) / _TICKS + terms.sale_lag

    def outlook(scenario: Scenario, dates: int) -> _Outlook:
        matrices = model.along(scenario.rates, dates + life, terms.reversion)
        curves = [
            [default_curve(matrices[date : date + life], stage) for stage in (CLEAN, CURED, LATE)]
            for date in range(dates + 1)
        ]
        moments = markets.moments(tl, scenario.times, scenario.log_prices)
        return _Outlook(cumulative(matrices[:dates]), np.array(curves), *moments)

    unstressed = Scenario("", 0.0, model.dr_start[np.newaxis], np.zeros(1), np.zeros(1))
    outlooks = [outlook(unstressed, 0), *(outlook(scenario, years) for scenario in scenarios)]

    def total(rows: NDArray[np.intp]) -> Floats:
        piece = _Piece(loans, rows, terms, life, len(tl))
        return np.concatenate([piece.provisions(each) for each in outlooks])

    # Loans of like term go together, so that short ones are not padded to the longest.
    order = np.argsort(loans.months.astype(np.int16), kind="stable")
    pieces = [order[start : start + _PIECE] for start in range(0, len(order), _PIECE)]
    if len(pieces) == 1:
        sums = total(order)
    else:
        with ThreadPoolExecutor(thread_count()) as pool:
            sums = np.sum(list(pool.map(total, pieces)), axis=0)
    return Provisions(sums[0], sums[1:].reshape(len(scenarios), years + 1, -1, 4))


class _Piece:
    """Some loans, with a row for each year of their lives, by the conventions of `pricing`."""

    def __init__(
        self, loans: Loans, rows: NDArray[np.intp], terms: Terms, life: int, ticks: int
    ) -> None:
        self.ead, self.stage, self.group = loans.ead[rows], loans.stage[rows], loans.group[rows]
        months, rate = loans.months[rows], loans.rate[rows]
        paid = np.arange(0, int(months.max()), 12)[:, np.newaxis]
        length = np.clip(months - paid, 0, 12).astype(np.intp)
        tick = 2 * paid + length
        exposure = mean_balance_share(rate, months, loans.kind[rows], paid)
        fading = np.log1p(-terms.prepayment) - 12 * np.log1p(rate / 12)
        sale = Sale(terms.k, terms.r, 0.0, terms.sale_lag)
        self.at_stake = exposure * np.exp(fading * tick / _TICKS)
        self.cover = log_cover(loans.ltv[rows] * exposure, 0.0, sale)
        self.whole_cover = log_cover(loans.ltv[rows], 0.0, sale)
        self.market = loans.place[rows] * ticks
        self.market_year = self.market + tick
        self.curve_year = (self.group * life + paid // 12) * 13 + length

    def provisions(self, outlook: _Outlook) -> Floats:
        """(date, group, stage)."""

        def lgd(cover: Floats, at: NDArray[np.intp]) -> Floats:
            return np.asarray(shortfall(cover + outlook.mu.take(at), outlook.sigma.take(at)))

        groups = outlook.reach.shape[1]
        sums = np.zeros((len(outlook.reach), groups, 4))
        defaulted, impaired = np.zeros((2, len(self.ead)))
        for date, (reach, curves) in enumerate(zip(outlook.reach, outlook.curves, strict=True)):
            shares, now = reach[self.group, self.stage].T, date * _TICKS
            # A default keeps the LGD of its own sale: mid-year, or today for one already there.
            at_default = self.market + max(now - _TICKS // 2, 0)
            impaired += (shares[DEFAULTED] - defaulted) * lgd(self.whole_cover, at_default)
            defaulted = shares[DEFAULTED]

            first = self.at_stake[0] * lgd(self.cover[0], self.market_year[0] + now)
            clean, cured, late = (curve.take(self.curve_year[0]) * first for curve in curves)
            rest = np.s_[1:, :] if shares[LATE].all() else np.s_[1:, shares[LATE] > 0]
            losses = self.at_stake[rest] * lgd(self.cover[rest], self.market_year[rest] + now)
            late[rest[1]] += (curves[LATE].take(self.curve_year[rest]) * losses).sum(axis=0)

            held = (shares[CLEAN] * clean, shares[CURED] * cured, shares[LATE] * late, impaired)
            for stage, coverage in enumerate(held):
                sums[date, :, stage] = np.bincount(self.group, self.ead * coverage, groups)
        return sums
