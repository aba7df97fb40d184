"""Which way a range of index series runs, and which columns hold periods, labels and levels."""

from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.models.house_prices.ou import MIN_LEVELS
from lgd_xl.tables.cells import Cell, Grid, is_blank, shown, transposed
from lgd_xl.tables.numbers import is_missing, looks_numeric, read_number
from lgd_xl.tables.periods import Period, nth_period, read_period
from lgd_xl.tables.timeline import is_period_header, read_periods

Periods: TypeAlias = list[Period | int | None]
# A column with more text cells than this, and no number, is not a header over an empty series.
_HEADER_ROWS = 4


@dataclass(frozen=True)
class Layout:
    """The range with its series in columns, and the words for places in it as it was given."""

    argument: str
    columns: Grid
    periods: Periods | None
    period_column: int
    series: list[int]
    along: str
    across: str

    def place(self, position: int) -> str:
        return f"{self.along} {position + 1} of {self.argument}"

    def cell(self, column: int, position: int) -> str:
        if len(self.columns) == 1:
            return f"{self.argument} ({self.along} {position + 1})"
        return f"{self.argument} ({self.along} {position + 1}, {self.across} {column + 1})"


def read_layout(grid: Grid, argument: str) -> list[Layout]:
    """One layout for each table in the range."""
    if not grid:
        raise MissingValueError(f"{argument} is empty; select the index levels.")
    across = _runs_across(grid)
    columns = grid if across else transposed(grid)
    along, line = ("column", "row") if across else ("row", "column")
    timelines, series = _roles(columns)
    if not series:
        held = "dates" if timelines else "text"
        raise InputError(f"{argument} holds only {held}; select the index levels too.")
    dated = {column: periods for column, periods in timelines.items() if _distinct_dates(periods)}
    for column in [] if dated else series:
        if _meant_as_periods(columns[column]):
            example = [cell for cell in columns[column] if not is_blank(cell)][:2][-1]
            raise InputError(
                f"{line.capitalize()} {column + 1} of {argument}, with {shown(example)}, cannot "
                "be read as periods; write them as dates or like 2020Q1, or leave them out."
            )
    return [
        Layout(argument, columns, timelines.get(column), column, block, along, line)
        for column, block in _blocks(dated or timelines, series)
    ]


def _blocks(timelines: dict[int, Periods], series: list[int]) -> list[tuple[int, list[int]]]:
    """Each column of periods with its series: tables pasted side by side keep their own dates."""
    runs = [list(run) for _, run in groupby(sorted([*timelines, *series]), timelines.__contains__)]
    # Dates outrank a year column beside them.
    clocks = [
        max(run, key=lambda column: _distinct_dates(timelines[column]))
        for run in runs
        if run[0] in timelines
    ]
    if len(clocks) < 2:
        return [(clocks[0] if clocks else 0, series)]
    blocks = [run for run in runs if run[0] not in timelines]
    if len(blocks) > len(clocks):
        blocks[:2] = [blocks[0] + blocks[1]]
    return list(zip(clocks, blocks, strict=False))


def _runs_across(grid: Grid) -> bool:
    wide = len(grid[0]) > len(grid)
    columns = transposed(grid)
    for has_periods in (_has_many_periods, _starts_with_periods):
        down, across = has_periods(columns), has_periods(grid)
        if down or across:
            return wide if down and across else across
    # With no periods, rows are series if columns are too short, or each row starts with its name.
    return wide and (len(grid) < MIN_LEVELS or all(is_label(row[0]) for row in grid))


def _has_many_periods(columns: Grid) -> bool:
    """Enough for a fit, perhaps under a title or after a few descriptive columns."""
    found = (read_periods(cells) or [] for cells in columns[: 2 * _HEADER_ROWS])
    return any(_distinct_dates(periods) >= MIN_LEVELS for periods in found)


def _starts_with_periods(columns: Grid) -> bool:
    lead = next(n for n, cells in enumerate(columns) if not all(map(is_blank, cells)))
    return bool(_joined(columns, lead) or read_periods(columns[lead]))


def _roles(columns: Grid) -> tuple[dict[int, Periods], list[int]]:
    """The columns of periods, wherever they stand, and those of levels. Labels are neither."""
    timelines: dict[int, Periods] = {}
    series: list[int] = []
    for column, cells in enumerate(columns):
        if column in timelines:
            continue
        if joined := _joined(columns, column):
            timelines[column + 1] = joined
        elif periods := read_periods(cells):
            timelines[column] = periods
        elif not _is_description(cells) and not all(map(is_blank, cells)):
            series.append(column)
    if any(map(_distinct_dates, timelines.values())):  # Before the dates, text is a title.
        series = [n for n in series if n > min(timelines) or any(map(looks_numeric, columns[n]))]
    return timelines, series


def _joined(columns: Grid, column: int) -> Periods | None:
    fits = len(columns) > max(2, column + 1)
    joined = _year_and_part(*columns[column : column + 2]) if fits else None
    # Beside whole dates, numbers near 2000 may be levels.
    return None if joined and _distinct_dates(read_periods(columns[column + 1]) or []) else joined


def _distinct_dates(periods: Periods) -> int:
    return len({period for period in periods if isinstance(period, Period)})


def _is_text(cells: list[Cell]) -> bool:
    return sum(map(is_label, cells)) > _HEADER_ROWS and not any(map(looks_numeric, cells))


def _is_description(cells: list[Cell]) -> bool:
    """A country, a unit or a status flag: text that repeats, as periods and levels do not."""
    labels = [cell for cell in cells if is_label(cell)]
    return _is_text(cells) and len(set(labels)) <= 3


def _meant_as_periods(cells: list[Cell]) -> bool:
    """Fitting the levels beside such a column would guess their order and frequency."""
    return _is_text(cells) or is_period_header(next((c for c in cells if not is_blank(c)), None))


def _year_and_part(years: list[Cell], parts: list[Cell]) -> Periods | None:
    """Periods from a year column (perhaps filled once a year) and a quarter or month column."""
    counts = {read_number(part, ".") for part in parts if looks_numeric(part)}
    if counts and counts not in ({1, 2}, {1, 2, 3, 4}, set(range(1, 13))):
        return None
    periods: Periods = []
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


def is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_missing(cell) and not looks_numeric(cell)
