"""A book, its matrices and a path, matched by group, and what follows from them as tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.errors import InputError, MissingValueError, RangeError, UnknownNameError
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.runs import Flags
from lgd_xl.models.stages import projection
from lgd_xl.models.stages.collateral import Markets
from lgd_xl.models.stages.projection import DEFAULT_REVERSION, REVERSION, StageModel
from lgd_xl.models.stages.provisions import Provisions, Terms, provisions
from lgd_xl.models.stages.staging import STAGES
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.stages import names
from lgd_xl.tables.stages.book import StageBook, read_book
from lgd_xl.tables.stages.matrix import (
    TO_STAGES,
    Matrices,
    read_matrices,
    read_slopes,
    read_start_rates,
)
from lgd_xl.tables.stages.panel import StagedPanel
from lgd_xl.tables.stages.path import WEIGHTED, Path, read_path
from lgd_xl.tables.stages.timeline import counts_years, doubted_today
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

PROJECT_OUTPUTS = ("balances", "groups", "matrices")
ECL_OUTPUTS = ("years", "groups", "summary")
_SAME_RATE = 5e-5  # A rate typed to the basis point.


@dataclass(frozen=True)
class Stress:
    """Arrays by group follow `groups`. `empty` marks the stages with no observed moves."""

    book: StageBook
    model: StageModel
    path: Path
    empty: Flags

    @property
    def groups(self) -> list[str]:
        return self.book.groups or [names.ALL]

    def matrices(self) -> Floats:
        """(scenario, year from 1, group, from, to)."""
        return np.array([self.model.along(s.rates, self.path.years) for s in self.path.scenarios])

    def balances(self) -> Floats:
        """(scenario, year from 0, group, stage)."""
        return np.array([projection.balances(self.book.opening, m) for m in self.matrices()])

    def weighted(self, values: Floats) -> tuple[list[str], Floats]:
        """The scenarios' names and values, followed by their weighted mean if there is one."""
        labels = [scenario.name for scenario in self.path.scenarios]
        if not self.path.is_weighted:
            return labels, values
        mean = np.average(values, axis=0, weights=[s.weight for s in self.path.scenarios])
        return [*labels, WEIGHTED], np.concatenate([values, mean[np.newaxis]])

    def projection_table(self, output: str = "balances") -> pd.DataFrame:
        wanted, years = names.chosen_output(output, PROJECT_OUTPUTS), self.path.years
        if wanted == "matrices":
            scenarios = self.path.scenarios
            keys = _keys(
                scenario=[s.name for s in scenarios],
                group=self.groups,
                year=range(1, years + 1),
                stage=STAGES,
            )
            chances = self.matrices().swapaxes(1, 2).reshape(-1, 4).T
            rates = [np.broadcast_to(s.rates[:years], (years, len(self.groups))) for s in scenarios]
            return keys.assign(
                **dict(zip(TO_STAGES, chances, strict=True)),
                default_rate=np.repeat(np.array(rates).swapaxes(1, 2), 4),
                months=12.0,
            )
        keys, ead = self.by_year(self.balances(), wanted == "groups")
        columns = {f"ead_{stage}": ead[..., at].ravel() for at, stage in enumerate(STAGES)}
        return keys.assign(**columns, ead=ead.sum(axis=-1).ravel())

    def by_year(self, values: Floats, by_group: bool) -> tuple[pd.DataFrame, Floats]:
        """The leading columns of a table, and `values` with year and stage as their last axes."""
        labels, values = self.weighted(values)
        years = range(self.path.years + 1)
        if by_group:
            keys, values = (
                _keys(scenario=labels, group=self.groups, year=years),
                values.swapaxes(1, 2),
            )
        else:
            keys, values = _keys(scenario=labels, year=years), values.sum(axis=2)
        return keys.assign(period=self.path.year_ends * (len(keys) // len(years))), values

    def provisions(
        self,
        k: float = DEFAULT_K,
        r: float = DEFAULT_R,
        sale_lag: float = DEFAULT_SALE_LAG,
        prepayment: float = 0.0,
        reversion: float = DEFAULT_REVERSION,
        calibration: Calibration | None = None,
    ) -> StressEcl:
        terms = Terms(
            ranges.K.check_one(k),
            ranges.R.check_one(r),
            inputs.SALE_LAG.check_one(sale_lag),
            inputs.PREPAYMENT.check_one(prepayment),
            REVERSION.check_one(reversion),
        )
        places, path = calibration or BUILT_IN, self.path
        if len(path.scenarios[0].times) == 1:
            raise MissingValueError("path was read without house prices, which provisions need.")
        loans = self.book.loans(places)
        for group, stage in np.argwhere(self.empty & self.balances().any(axis=(0, 1))):
            whose = f" of group {self.groups[group]}" if self.book.groups else ""
            raise MissingValueError(
                f"matrix has no observed moves from stage {STAGES[stage]}{whose}, so the exposure "
                "that reaches it would never default; fill that row, or give STAGE_MATRIX an "
                "earlier start."
            )
        held = provisions(loans, self.model, path.scenarios, path.years, Markets.of(places), terms)
        return StressEcl(self, held)


@dataclass(frozen=True)
class StressEcl:
    """Calculated once; `table` lays it out in any of `ECL_OUTPUTS`."""

    stress: Stress
    held: Provisions

    def table(self, output: str = "years") -> pd.DataFrame:
        wanted = names.chosen_output(output, ECL_OUTPUTS)
        if wanted == "summary":
            return self._summary()
        booked = self.held.along.copy()
        booked[:, 0] = self.held.opening
        keys, ead = self.stress.by_year(self.stress.balances(), wanted == "groups")
        provision = self.stress.by_year(booked, wanted == "groups")[1]
        charge = np.diff(provision, axis=-2, prepend=provision[..., :1, :])
        columns: dict[str, Floats] = {}
        for name, values in (("ead", ead), ("provision", provision), ("charge", charge)):
            clean, cured, late, defaulted = values.reshape(-1, 4).T
            stages = {f"{name}_1": clean + cured, f"{name}_2": late, f"{name}_3": defaulted}
            columns |= stages | {name: values.sum(axis=-1).ravel()}
        with np.errstate(invalid="ignore"):
            return keys.assign(**columns, coverage=columns["provision"] / columns["ead"])

    def _summary(self) -> pd.DataFrame:
        labels, totals = self.stress.weighted(self.held.along.sum(axis=(2, 3)))
        weights = [scenario.weight for scenario in self.stress.path.scenarios]
        ead, opening = self.stress.book.ead.sum(), self.held.opening.sum()
        with np.errstate(invalid="ignore"):
            return _keys(scenario=labels).assign(
                weight=[*weights, 1.0][: len(labels)],
                ead=ead,
                opening_provision=opening,
                ecl_today=totals[:, 0],
                closing_provision=totals[:, -1],
                charge=totals[:, -1] - opening,
                charge_rate=(totals[:, -1] - opening) / ead,
            )


def _keys(**levels: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.MultiIndex.from_product(list(levels.values()), names=list(levels)).to_frame(False)


def read_stress(
    book: Grid | Table | StagedPanel,
    matrix: Grid | Table,
    path: Table,
    dr_start: Grid | None = None,
    slopes: Grid | None = None,
    as_of: Cell = None,
    years: float | None = None,
    periods_per_year: float | None = None,
    macro: Table | None = None,
    *,
    prices: bool = True,
) -> Stress:
    """Without `prices` the path needs no house prices, and the result gives no provisions."""
    loans, matrices = read_book(book, periods_per_year), read_matrices(matrix)
    if as_of is None and not counts_years(path):
        as_of = loans.today
    scenarios = read_path(path, loans.groups, as_of, years, periods_per_year, macro, prices=prices)
    own = [0] * (len(loans.groups) or 1)
    if len(matrices.groups) > 1 and not loans.groups:
        raise UnknownNameError(
            f"{matrices.name} is by group, but {loans.table.name} has no column group; add it."
        )
    if matrices.groups and loans.groups:
        own = [names.group_position(g, matrices.groups, matrices.name) for g in loans.groups]
    stated = read_start_rates(dr_start)
    start = _start_rates(stated, matrices, own, loans.groups, scenarios)
    if stated and scenarios.assumed_today:
        _refuse_stressed_today(scenarios, start, path.name)
    model = StageModel(matrices.chances[own], start, read_slopes(slopes))
    return Stress(loans, model, scenarios, matrices.empty[own])


def _refuse_stressed_today(path: Path, start: Floats, name: str) -> None:
    """A first row that has already left dr_start may be the scenario's first, not today's."""
    for scenario in path.scenarios:
        first = np.broadcast_to(scenario.rates[0], start.shape)
        for at in np.flatnonzero(np.abs(first - start) > _SAME_RATE):
            raise InputError(
                f"The first period of {name}, {path.assumed_today}, is taken for today, but its "
                f"default rate is {first[at]:.4g} and dr_start is {start[at]:.4g}. "
                f"{doubted_today(path.assumed_today)}"
            )


def _start_rates(
    given: dict[str, float], matrices: Matrices, own: list[int], groups: list[str], path: Path
) -> Floats:
    """Like is compared with like: a group's path with its own rate, one path with the book's."""
    if "" in given:
        if path.by_group and len(set(own)) > 1:
            raise MissingValueError(
                "dr_start is one number, but matrix and path are by group; give a table with group "
                "and default_rate, or leave it out."
            )
        rates = np.full(len(own), given[""])
    elif given:
        if not path.by_group:
            raise MissingValueError(
                "dr_start is by group, but path has one default rate; give the whole book's."
            )
        listed = list(given)
        rates = np.array(
            [given[listed[names.group_position(g, listed, "dr_start")]] for g in groups]
        )
    elif path.by_group or len(matrices.groups) < 2:
        rates = matrices.default_rate[own]
    else:
        weights = matrices.performing
        with np.errstate(invalid="ignore"):
            whole = np.where(weights == 0, 0, matrices.default_rate) @ weights / weights.sum()
        rates = np.full(len(own), whole)
    for at, rate in enumerate(rates):
        whose = f" of group {groups[at]}" if path.by_group else ""
        if np.isnan(rate):
            raise MissingValueError(
                f"{matrices.name} does not give the default rate{whose} at which it was observed; "
                "give dr_start, or STAGE_MATRIX's whole table."
            )
        moves = any((s.rates[:, at * path.by_group] != rate).any() for s in path.scenarios)
        if rate in (0, 1) and moves:
            raise RangeError(
                f"The starting default rate{whose} is {rate:g}, from which no change can be "
                "measured; give STAGE_MATRIX an earlier start, or set dr_start."
            )
    return rates
