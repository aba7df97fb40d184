"""Index series in a range: headers, a leading column of periods, and ragged ends."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, RangeError
from lgd_xl.models.house_prices.ou import QUARTERLY
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown, transposed, trimmed
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.numbers import (
    NotANumberError,
    decimal_mark,
    is_missing,
    looks_numeric,
    read_number,
)
from lgd_xl.tables.periods import Period, nth_period, read_period
from lgd_xl.tables.timeline import is_period_header, read_periods, timeline


@dataclass(frozen=True)
class IndexSeries:
    """Positive levels, evenly spaced and oldest first; with their periods if the range has any."""

    name: str
    levels: Floats
    periods_per_year: float
    periods: tuple[Period, ...] = ()


@dataclass(frozen=True)
class UnreadSeries:
    name: str
    error: InputError


@dataclass(frozen=True)
class _Layout:
    """The range with its series in columns, and the words for places in it as it was given."""

    argument: str
    columns: Grid
    periods: list[Period | int | None] | None
    period_columns: int
    along: str
    across: str

    def place(self, position: int) -> str:
        return f"{self.along} {position + 1} of {self.argument}"

    def cell(self, column: int, position: int) -> str:
        if len(self.columns) == 1:
            return f"{self.argument} ({self.along} {position + 1})"
        return f"{self.argument} ({self.along} {position + 1}, {self.across} {column + 1})"


def read_series(
    cells: Grid, periods_per_year: float | None = None, argument: str = "range"
) -> list[IndexSeries | UnreadSeries]:
    """One entry for each series in the range, so that a bad one does not stop the others."""
    if periods_per_year is not None:
        ranges.PERIODS_PER_YEAR.check_one(periods_per_year)
    layout = _layout(trimmed(cells), argument)
    found: list[IndexSeries | UnreadSeries] = []
    for column in range(layout.period_columns, len(layout.columns)):
        start = _first_data_position(layout, column)
        headers = [str(c).strip() for c in layout.columns[column][:start] if not is_missing(c)]
        name = " ".join(" ".join(headers).split()) or f"Series {len(found) + 1}"
        try:
            found.append(_series(layout, column, start, name, periods_per_year))
        except InputError as error:
            found.append(UnreadSeries(name, error))
    return found


def _layout(grid: Grid, argument: str) -> _Layout:
    if not grid:
        raise MissingValueError(f"{argument} is empty; select the index levels.")
    down = _layout_of(transposed(grid), argument, "row", "column")
    across = _layout_of(grid, argument, "column", "row")
    wide = len(grid[0]) > len(grid)
    # With no periods, rows are series only if there is one, or each starts with its name.
    named_rows = wide and all(_is_label(row[0]) and any(map(looks_numeric, row)) for row in grid)
    if down.periods and across.periods:
        chosen = across if wide else down
    elif across.periods or (not down.periods and (len(grid) == 1 or named_rows)):
        chosen = across
    else:
        chosen = down
    if chosen.period_columns == len(chosen.columns):
        raise InputError(f"{argument} holds only dates; select the index levels beside them too.")
    first = chosen.columns[0]
    header = next((cell for cell in first if not is_blank(cell)), None)
    if chosen.periods is None and is_period_header(header):
        raise InputError(
            f"The {chosen.across} {shown(header)} of {argument} cannot be read as periods; write "
            "them as dates or like 2020Q1, or leave them out."
        )
    return chosen


def _layout_of(columns: Grid, argument: str, along: str, across: str) -> _Layout:
    lead = next(n for n, cells in enumerate(columns) if not all(map(is_blank, cells)))
    if len(columns) > lead + 2 and (joined := _year_and_part(*columns[lead : lead + 2])):
        return _Layout(argument, columns, joined, lead + 2, along, across)
    periods = read_periods(columns[lead])
    return _Layout(argument, columns, periods, lead + 1 if periods else 0, along, across)


def _year_and_part(years: list[Cell], parts: list[Cell]) -> list[Period | int | None] | None:
    """Periods from a year column (perhaps filled once a year) and a quarter or month column."""
    counts = {read_number(part, ".") for part in parts if looks_numeric(part)}
    if counts and counts not in ({1, 2}, {1, 2, 3, 4}, set(range(1, 13))):
        return None
    periods: list[Period | int | None] = []
    year = None
    for written, part in zip(years, parts, strict=True):
        if not is_blank(written):
            whole = read_period(shown(written).strip('"'))
            year = whole.start.year if whole and whole.per_year == 1 else None
        if year and looks_numeric(part):
            periods.append(nth_period(year, int(read_number(part, ".")), len(counts)))
        else:
            periods.append(read_period(part, year=year) if year else None)
    return periods if sum(period is not None for period in periods) > 1 else None


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_missing(cell) and not looks_numeric(cell)


def _first_data_position(layout: _Layout, column: int) -> int:
    """Headers end at the first row with a period, or with a level in any series."""
    series = layout.columns[layout.period_columns :]
    for position in range(len(layout.columns[column])):
        if layout.periods is not None:
            if layout.periods[position] is not None:
                return position
            lead = layout.columns[layout.period_columns - 1][position]
            # `Date | 2015` is a header, but a level beside a misspelt first period is not.
            if is_period_header(lead):
                continue
        if any(not is_missing(c[position]) and not _is_label(c[position]) for c in series):
            return position
    return len(layout.columns[column])


def _series(
    layout: _Layout, column: int, start: int, name: str, periods_per_year: float | None
) -> IndexSeries:
    cells = layout.columns[column]
    used = [position for position in range(start, len(cells)) if not is_missing(cells[position])]
    if not used:
        raise MissingValueError(
            f"{layout.across.capitalize()} {column + 1} of {layout.argument} has no levels; "
            "fill it or leave it out."
        )
    levels = _levels(cells, used, lambda position: layout.cell(column, position))
    for position in range(used[0], used[-1]):
        dated = layout.periods is None or layout.periods[position] is not None
        if dated and position not in levels and _inside(layout, used, position):
            raise MissingValueError(
                f"{layout.cell(column, position)} is {shown(cells[position])}, which leaves a gap "
                "in the series; fill it or select one side of it."
            )
    if layout.periods is None:
        return IndexSeries(name, np.array(list(levels.values())), periods_per_year or QUARTERLY)

    periods = [_period_at(layout, position) for position in used]
    line = timeline(periods, lambda index: layout.place(used[index]))
    if line.periods_per_year and periods_per_year not in (None, line.periods_per_year):
        raise InputError(
            f"periods_per_year is {periods_per_year:g}, but the dates in {layout.argument} give "
            f"{line.periods_per_year:g}; leave it out."
        )
    return IndexSeries(
        name,
        np.array([levels[used[index]] for index in line.order]),
        line.periods_per_year or periods_per_year or QUARTERLY,
        tuple(period for index in line.order if isinstance(period := periods[index], Period)),
    )


def _inside(layout: _Layout, used: list[int], position: int) -> bool:
    """Whether a blank lies between levels in time; in unsorted rows it may be a series' end."""
    if layout.periods is None:
        return True
    ticks = [p.start.toordinal() if isinstance(p, Period) else p for p in layout.periods]
    known = [tick for index in used if (tick := ticks[index]) is not None]
    own = ticks[position]
    return own is not None and bool(known) and min(known) < own < max(known)


def _levels(cells: list[Cell], used: list[int], place: Callable[[int], str]) -> dict[int, float]:
    mark = decimal_mark(cells)
    levels = {}
    for position in used:
        cell = cells[position]
        if isinstance(cell, CellError):
            raise ErrorCellError(place(position), cell)
        try:
            levels[position] = read_number(cell, mark)
        except NotANumberError as error:
            raise InputError(f"{place(position)} {error}") from None
        if not 0 < levels[position] < np.inf:
            raise RangeError(
                f"{place(position)} is {shown(cell)}, but an index level must be above 0; "
                "give levels, not changes, and leave a missing one blank."
            )
    return levels


def _period_at(layout: _Layout, position: int) -> Period | int:
    period = layout.periods[position] if layout.periods else None
    if period is not None:
        return period
    column = layout.period_columns - 1
    cell, place = layout.columns[column][position], layout.cell(column, position)
    if isinstance(cell, CellError):
        raise ErrorCellError(place, cell)
    kind = MissingValueError if is_blank(cell) else InputError
    raise kind(f"{place} is {shown(cell)}, not a period; write it as a date or like 2020Q1.")
