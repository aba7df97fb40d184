"""The rows of a scenario table, placed in time from today."""

from dataclasses import dataclass, replace

import numpy as np

from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.names import name_key
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.tables.cells import Cell
from lgd_xl.tables.loan_lives import refuse_rows
from lgd_xl.tables.macro import YEAR
from lgd_xl.tables.stages.clock import Clock
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import PERIOD, ColumnName

SCENARIO = ColumnName("scenario", "forgatókönyv, pálya")


@dataclass(frozen=True)
class Timeline:
    """`ahead` is each row's months from today. A row by year stands at that year's end.

    `assumed` says that nothing gave today's date, so the first period was taken for it.
    """

    table: Table
    ahead: Positions
    clock: Clock
    today: int
    by_year: bool
    assumed: bool

    def label(self, months: int) -> str | float:
        return self.clock.label(self.today + months // self.clock.months)

    def shown(self, months: int) -> str:
        label = self.clock.shown(self.today + months // self.clock.months)
        return label.replace("period", "year") if self.by_year else label

    def take(self, chosen: Flags) -> "Timeline":
        """One scenario's rows, in order of time."""
        rows = np.flatnonzero(chosen)
        rows = rows[np.argsort(self.ahead[rows], kind="stable")]
        own = replace(self, table=self.table.take(rows), ahead=self.ahead[rows])
        refuse_rows(
            own.table,
            YEAR if self.by_year else PERIOD,
            np.diff(own.ahead, prepend=own.ahead[0] - 1) == 0,
            "is repeated; keep one row for each scenario and period, with groups side by side.",
        )
        return own

    def beside(self, table: Table, periods_per_year: float | None) -> "Timeline":
        """Another table's rows, counted from the same day."""
        other = read_timeline(table, None, periods_per_year)
        if (other.clock, other.by_year) != (self.clock, self.by_year):
            raise InputError(
                f"{table.name} and {self.table.name} count time differently; give both the same "
                "kind of period, equally far apart."
            )
        ahead = other.ahead + (other.today - self.today) * self.clock.months
        return replace(other, ahead=ahead, today=self.today, assumed=self.assumed)

    def scenario(self, label: str) -> "Timeline":
        """From today on, with the rows of the history: those of no scenario that has a future."""
        codes, labels = self.table.codes(SCENARIO, optional=True)
        named = [code for code in np.unique(codes[self.ahead > 0]).tolist() if labels[code]]
        own = [code for code in named if name_key(labels[code]) == name_key(label)]
        own = named if len(named) == 1 and not label else own
        if named and not own:
            raise UnknownNameError(
                f"{self.table.name} has the scenarios {', '.join(labels[named][:12])}, but "
                f"path has {label or 'no names'}; name them alike."
            )
        mine = np.isin(codes, own)
        shared = ~np.isin(codes, named) & ~np.isin(self.ahead, self.ahead[mine])
        if not (chosen := (mine | shared) & (self.ahead >= 0)).any():
            raise InputError(f"{self.table.name} ends before {self.shown(0)}; add the scenario.")
        return self.take(chosen)


def counts_years(table: Table) -> bool:
    return table.has(YEAR) and not table.has(PERIOD)


def read_timeline(table: Table, as_of: Cell, periods_per_year: float | None) -> Timeline:
    by_year = counts_years(table)
    periods = table.periods(YEAR if by_year else PERIOD)
    clock = Clock(periods.dated, 12)
    if not by_year:
        clock = Clock.of(periods, periods_per_year, table)
    steps = clock.steps(periods.numbers)
    if not (by_year or clock.dated or periods_per_year) and 0 < np.ptp(steps) < 4:
        raise InputError(
            f"The periods of {table.name} are plain numbers that cover under a year as quarters; "
            "head the column year if they are years, or set periods_per_year to 4."
        )
    if as_of is not None:
        today = clock.step_of(as_of, "as_of", table.name)
    elif by_year:
        today = int(steps.min()) - 1 if clock.dated else 0
    else:
        today = int(steps.min())
    assumed = as_of is None and not by_year
    return Timeline(table, (steps - today) * clock.months, clock, today, by_year, assumed)


def doubted_today(today: str) -> str:
    """The remedy when a path's first row does not look like today's."""
    return (
        f"If the scenario starts in {today}, put a row for today before it, or head yearly rows "
        f"year instead of period. Only if {today} is today, and the book's LTVs are at its "
        "prices, give it as as_of."
    )
