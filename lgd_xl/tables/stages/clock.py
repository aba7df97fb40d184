"""A table's periods as a count of equal steps, each of a known number of months."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.errors import InputError
from lgd_xl.models.names import name_key
from lgd_xl.models.runs import Positions
from lgd_xl.tables.cells import Cell, Grid, is_blank
from lgd_xl.tables.loan_lives import spacing
from lgd_xl.tables.periods import Period
from lgd_xl.tables.table import PeriodNumbers, Table
from lgd_xl.tables.vocabulary import PERIOD


@dataclass(frozen=True)
class Clock:
    """A dated step is the months since January 1970 over `months`; a plain one is as written."""

    dated: bool
    months: int

    @classmethod
    def of(cls, periods: PeriodNumbers, periods_per_year: float | None, table: Table) -> "Clock":
        """Plain numbers are quarters, unless their header or `periods_per_year` says otherwise."""
        if periods_per_year not in (None, 1, 2, 4, 12):
            raise InputError(f"periods_per_year is {periods_per_year}; use 1, 2, 4 or 12.")
        monthly = name_key(table.find(PERIOD) or "") in ("month", "honap")
        stated = int(12 // (periods_per_year or (12 if monthly else 4)))
        if not periods.dated:
            return cls(False, stated)
        start = periods.numbers.min()
        seen = np.flatnonzero(np.bincount(periods.numbers - start))
        found = spacing(seen) if len(seen) > 1 else stated
        if periods_per_year and found != stated:
            raise InputError(
                f"periods_per_year is {periods_per_year:g}, but the dates of {table.name} are "
                f"{found} months apart; leave it out."
            )
        return cls(True, found)

    def steps(self, numbers: Positions) -> Positions:
        return numbers // self.months if self.dated else numbers

    def label(self, step: int) -> str | float:
        if not self.dated:
            return float(step)
        return str(Period(np.datetime64(int(step) * self.months, "M").item(), 12 // self.months))

    def shown(self, step: int) -> str:
        return str(self.label(step)) if self.dated else f"period {step}"

    def step_of(self, cell: Cell, argument: str, table: str) -> int:
        period = Table.from_cells(argument, [["period"], [cell]])
        try:
            numbers, dated = period.periods("period")
        except InputError as error:
            error.args = (str(error).replace(period.place("period", 0), argument),)
            raise
        if dated != self.dated:
            kinds = ("a plain number", "a date")
            raise InputError(
                f"{argument} is {kinds[dated]}, but each period of {table} is "
                f"{kinds[self.dated]}; write them alike."
            )
        return int(self.steps(numbers)[0])


def single_cell(argument: str, cells: Grid | None) -> Cell:
    filled = [cell for row in cells or () for cell in row if not is_blank(cell)]
    if len(filled) > 1:
        raise InputError(f"{argument} has {len(filled)} values; give one.")
    return filled[0] if filled else None
