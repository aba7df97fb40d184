"""A panel's forward default flags, and its default rates by period and group."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import MISSING, PERIODS_PER_YEAR, Range
from lgd_xl.models.risk_groups import flags
from lgd_xl.models.risk_groups.flags import Outcomes, Status, forward_outcomes
from lgd_xl.models.risk_groups.rates import tally
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.tables.model_data import read_category
from lgd_xl.tables.panel import Panel
from lgd_xl.tables.vocabulary import BALANCE, DPD, EAD, ColumnName

if TYPE_CHECKING:
    import pandas as pd

REPAID = ColumnName(
    "repaid", "repaid flag, prepaid, prepaid flag, paid off, visszafizetett, előtörlesztés"
)
_DAYS = Range("dpd", 0, 100_000)
_AMOUNT = Range("ead", 0, 1e18)
_MOST_GROUPS = 500


@dataclass(frozen=True)
class DefaultPanel:
    """Arrays are in the panel's order. `slot` numbers the periods from 0."""

    panel: Panel
    slot: Positions
    outcomes: Outcomes
    exposures: Floats | None
    default_days: float
    months: float

    @property
    def ead(self) -> Floats:
        if self.exposures is None:
            raise UnknownNameError(
                f"{self.panel.table.name} has no column ead or balance; add one."
            )
        return self.exposures

    def require_outcomes(self) -> None:
        name = self.panel.table.name
        if not self.outcomes.complete[self.slot].any():
            raise InputError(
                f"No period of {name} is followed by {self.months:g} months without a gap; give "
                "more periods, evenly spaced."
            )
        if not self.outcomes.known.any():
            raise InputError(
                f"No performing loan of {name} can be followed for {self.months:g} months; check "
                "that a loan keeps its loan_id from period to period."
            )


def option(argument: str, given: str, valid: tuple[str, ...]) -> str:
    if not isinstance(given, str) or name_key(given) not in valid:
        raise UnknownNameError(f"{argument} {unknown_name(str(given), valid)}")
    return name_key(given)


def read_defaults(
    panel: Panel,
    default_days: float = flags.DAYS,
    months: float = flags.YEAR,
    periods_per_year: float | None = None,
) -> DefaultPanel:
    """Without a column `repaid`, a loan was repaid if its last exposure is 0."""
    default_days, months = (
        flags.DEFAULT_DAYS.check_one(default_days),
        flags.MONTHS.check_one(months),
    )
    table = panel.table
    horizon = _horizon(panel, months, periods_per_year)
    marked = panel.flags(REPAID, optional=True)
    last = np.roll(panel.first, -1)
    exposure = next((column for column in (EAD, BALANCE) if table.has(column)), None)
    ead = None if exposure is None else _filled(panel, exposure, _AMOUNT, marked & last)
    closed = np.zeros(len(panel), dtype=bool) if ead is None else ead == 0
    late = _filled(panel, DPD, _DAYS, closed | marked & last) >= default_days
    repaid = np.zeros(len(panel.ids), dtype=bool)
    repaid[panel.loan[marked if table.has(REPAID) else closed & last]] = True
    slot = (panel.period - panel.period.min()) // panel.step
    outcomes = forward_outcomes(panel.loan, slot, late, closed, repaid, horizon)
    return DefaultPanel(panel, slot, outcomes, ead, default_days, months)


def _filled(panel: Panel, column: ColumnName, limits: Range, may_be_blank: Flags) -> Floats:
    panel.table.header(column)
    values = panel.numbers(column, limits, np.nan)
    blank = np.isnan(values)
    if (missing := blank & ~may_be_blank).any():
        raise MissingValueError(f"{panel.place(column, int(missing.argmax()))} {MISSING}")
    values[blank] = 0
    return values


def _horizon(panel: Panel, months: float, periods_per_year: float | None) -> int:
    """In steps of the panel."""
    if periods_per_year is not None:
        periods_per_year = PERIODS_PER_YEAR.check_one(periods_per_year)
    if panel.dated:
        spacing = float(panel.step)
        if periods_per_year and abs(12 / periods_per_year - spacing) > 1e-6:
            raise InputError(
                f"periods_per_year is {periods_per_year:g}, but the dates of {panel.table.name} "
                f"give {12 / spacing:g}; leave it out."
            )
    else:
        monthly = name_key(panel.table.header(panel.clock)) in ("month", "honap")
        spacing = panel.step * 12 / (periods_per_year or (12 if monthly else 4))
    steps = months / spacing
    if abs(steps - round(steps)) > 1e-6:
        raise InputError(
            f"The periods of {panel.table.name} are {spacing:g} months apart, which does not "
            f"divide {months:g} months; correct the periods, months or periods_per_year."
        )
    return round(steps)


def flag_table(book: DefaultPanel) -> pd.DataFrame:
    """A row for each row of the table, in the table's order."""
    import pandas as pd

    panel = book.panel
    status, loan = np.empty_like(book.outcomes.status), np.empty_like(panel.loan)
    status[panel.order], loan[panel.order] = book.outcomes.status, panel.loan
    words = np.array([each.name.lower() for each in Status], dtype=object)
    return pd.DataFrame(
        {
            "loan_id": panel.ids[loan],
            "period": panel.table.cells(panel.clock),
            "default": np.where(status <= Status.REPAID, status == Status.DEFAULTED, np.nan),
            "status": words[status],
        }
    )


def read_groups(panel: Panel, by: str) -> tuple[Positions, list[str]]:
    """Each row's group in the table's order, and the names. The number 2 is named `group_2`."""
    header = panel.table.header(by)
    found = read_category(panel.table, header)
    if len(found.levels) > _MOST_GROUPS:
        raise InputError(
            f"Column {header} has {len(found.levels):,} different values; by takes a column with "
            f"at most {_MOST_GROUPS}, so band it first."
        )
    numeric = [bool(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", level)) for level in found.levels]
    ranked = sorted(
        range(len(numeric)), key=lambda at: float(found.levels[at]) if numeric[at] else np.inf
    )
    names = [
        f"{header}_{level}" if number or name_key(level) == "period" else level
        for level, number in zip(found.levels, numeric, strict=True)
    ]
    return np.argsort(ranked)[found.values.astype(np.intp)], [names[at] for at in ranked]


def rates_table(
    book: DefaultPanel,
    group: Positions | None = None,
    names: Sequence[str] = ("default_rate",),
    output: str = "wide",
    weighting: str = "exposure",
) -> pd.DataFrame:
    """`group` is in the table's order and indexes `names`. Periods keep their spelling."""
    import pandas as pd

    wide = option("output", output, ("wide", "long")) == "wide"
    by_count = option("weighting", weighting, ("exposure", "count")) == "count"
    book.require_outcomes()
    panel = book.panel
    ead = np.full(len(panel), np.nan) if by_count and book.exposures is None else book.ead
    member = np.zeros(len(panel), dtype=np.int64) if group is None else group[panel.order]
    rates = tally(book.outcomes, book.slot, member, len(names), ead)
    example = np.full(len(book.outcomes.complete), -1)
    example[book.slot] = panel.order
    shown = np.flatnonzero(book.outcomes.complete & (example >= 0))
    periods = panel.table.cells(panel.clock).iloc[example[shown]].reset_index(drop=True)
    rate = rates.rate(by_count=by_count)[shown]
    if wide:
        return pd.DataFrame({"period": periods, **dict(zip(names, rate.T, strict=True))})
    return pd.DataFrame(
        {
            "period": periods.repeat(len(names)).reset_index(drop=True),
            "group": (["all"] if group is None else list(names)) * len(shown),
            "default_rate": rate.ravel(),
            **{name: values[shown].ravel() for name, values in vars(rates).items()},
        }
    )
