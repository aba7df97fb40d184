"""Tables by period, brought onto one numbering whatever their spelling, order or frequency."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import Positions
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.loan_lives import refuse_rows
from lgd_xl.tables.macro import YEAR
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import PERIOD

Series = dict[int, float]  # By period number; a period with no value is absent.
SPANS = (1, 3, 6, 12)
_THROUGH = re.compile(r"\s+(?:to|-)\s+|\s*(?:\.\.|:|–)\s*|(?<=\w)-(?=\d{4}\s?[QMH])", re.IGNORECASE)


class Clock(NamedTuple):
    """Periods of `span` months, counted from January 1970. A span of 0 means plain numbers."""

    span: int

    def label(self, number: int) -> str | float:
        if not self.span:
            return float(number)
        years, month = divmod(number * self.span, 12)
        part = month // self.span + 1
        suffix = {1: f"M{part:02}", 3: f"Q{part}", 6: f"H{part}"}.get(self.span)
        return f"{1970 + years}{suffix}" if suffix else float(1970 + years)

    def text(self, number: int) -> str:
        return shown(self.label(number)).strip('"')


@dataclass(frozen=True)
class Dated:
    """A table with each row's period number, on the table's own clock."""

    table: Table
    header: str
    clock: Clock
    numbers: Positions

    def series(self, header: str, limits: Range, clock: Clock, *, closing: bool = False) -> Series:
        """On a slower clock a period has the mean of all its parts, or its `closing` part."""
        values = self.table.numbers(header, limits, math.nan)
        pairs = zip(self.numbers.tolist(), values.tolist(), strict=True)
        known = {number: value for number, value in pairs if not math.isnan(value)}
        parts = clock.span // self.clock.span if clock.span else 1
        wanted = range(parts - 1 if closing else 0, parts)
        found = {}
        for number in sorted({number // parts for number in known}):
            mean = sum(known.get(number * parts + part, math.nan) for part in wanted) / len(wanted)
            if not math.isnan(mean):
                found[number] = mean
        return found


def period_header(table: Table) -> str:
    return table.header(YEAR if table.has(YEAR) and not table.has(PERIOD) else PERIOD)


def read_dated(table: Table, slowest: int = 12) -> Dated:
    header = period_header(table)
    numbers, dated = table.periods(header)
    span = 0
    if dated:
        gaps = np.diff(np.unique(numbers))
        usual = np.sort(gaps)[(len(gaps) - 1) // 2] if len(gaps) else slowest
        span = min(slowest, min(SPANS, key=lambda months: abs(math.log(months / usual))))
        numbers = numbers // span
    repeated = np.ones(len(numbers), dtype=bool)
    repeated[np.unique(numbers, return_index=True)[1]] = False
    refuse_rows(table, header, repeated, "repeats a period; keep one row for each.")
    return Dated(table, header, Clock(span), numbers)


def refuse_unlike(name: str, clock: Clock, other_name: str, other: Clock) -> None:
    if bool(clock.span) != bool(other.span):
        dated, counted = (name, other_name) if clock.span else (other_name, name)
        raise InputError(
            f"The periods of {dated} are dates, but those of {counted} are plain numbers; write "
            "both the same way, such as 2020Q1."
        )


def as_array(series: Series, periods: range) -> Floats:
    return np.array([series.get(number, math.nan) for number in periods])


def read_exclusions(cells: Grid | None, clock: Clock) -> list[range]:
    """Periods, whole years and spans such as `2014Q4 to 2015Q4`."""
    spans = []
    for cell in (cell for row in cells or [] for cell in row if not is_blank(cell)):
        if isinstance(cell, CellError):
            raise ErrorCellError("exclude", cell)
        items: list[Cell] = [*re.split("[;,]", cell)] if isinstance(cell, str) else [cell]
        for item in (item for item in items if not is_blank(item)):
            ends: list[Cell] = (
                [*_THROUGH.split(item.strip(), 1)] if isinstance(item, str) else [item]
            )
            covered = [number for end in ends for number in _first_and_last(end, clock)]
            spans.append(range(min(covered), max(covered) + 1))
    return spans


def _first_and_last(cell: Cell, clock: Clock) -> tuple[int, int]:
    try:
        numbers, dated = Table.from_cells("exclude", [["period"], [cell]]).periods("period")
    except InputError:
        dated = None
    if dated != bool(clock.span):
        example = "2015Q1, 2015 or 2014Q4 to 2015Q4" if clock.span else "7 or 7 to 10"
        raise InputError(f"exclude has {shown(cell)}, which is not a period; write {example}.")
    first = int(numbers[0])
    if not dated:
        return first, first
    written = read_period(shown(cell).strip('"'))
    months = 12 // written.per_year if written and written.per_year else 1
    first -= first % months
    return first // clock.span, (first + months - 1) // clock.span
