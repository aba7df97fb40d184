"""Index series in a range: headers, periods, and ragged ends."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, RangeError
from lgd_xl.models.house_prices.ou import QUARTERLY
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown, trimmed
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.layout import Layout, is_label, read_layout
from lgd_xl.tables.numbers import NotANumberError, decimal_mark, is_missing, read_number
from lgd_xl.tables.periods import Period
from lgd_xl.tables.timeline import is_period_header, timeline

# A step is a break if it more than doubles or halves the level and dwarfs the median step.
_BREAK_FACTOR, _BREAK_STEPS = 2, 10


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


def read_series(
    cells: Grid, periods_per_year: float | None = None, argument: str = "range"
) -> list[IndexSeries | UnreadSeries]:
    """One entry for each series in the range, so that a bad one does not stop the others."""
    if periods_per_year is not None:
        ranges.PERIODS_PER_YEAR.check_one(periods_per_year)
    layouts = read_layout(trimmed(cells), argument)
    found: list[IndexSeries | UnreadSeries] = []
    for layout, column in ((each, column) for each in layouts for column in each.series):
        start = _first_data_position(layout, column)
        headers = [str(c).strip() for c in layout.columns[column][:start] if not is_missing(c)]
        name = " ".join(" ".join(headers).split()) or f"Series {len(found) + 1}"
        try:
            found.append(_series(layout, column, start, name, periods_per_year))
        except InputError as error:
            found.append(UnreadSeries(name, error))
    return found


def _first_data_position(layout: Layout, column: int) -> int:
    """Headers end at the first row with a period, or with a level in any series."""
    series = [layout.columns[each] for each in layout.series]
    for position in range(len(layout.columns[column])):
        if layout.periods is not None:
            if layout.periods[position] is not None:
                return position
            lead = layout.columns[layout.period_column][position]
            # `Date | 2015` is a header, but a level beside a misspelt first period is not.
            if is_period_header(lead):
                continue
        if any(not is_missing(c[position]) and not is_label(c[position]) for c in series):
            return position
    return len(layout.columns[column])


def _series(
    layout: Layout, column: int, start: int, name: str, periods_per_year: float | None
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
        _refuse_break(layout, column, levels, used)
        return IndexSeries(name, np.array(list(levels.values())), periods_per_year or QUARTERLY)

    periods = [_period_at(layout, position) for position in used]
    line = timeline(periods, lambda index: layout.place(used[index]))
    if line.periods_per_year and periods_per_year not in (None, line.periods_per_year):
        raise InputError(
            f"periods_per_year is {periods_per_year:g}, but the dates in {layout.argument} give "
            f"{line.periods_per_year:g}; leave it out."
        )
    _refuse_break(layout, column, levels, [used[index] for index in line.order])
    return IndexSeries(
        name,
        np.array([levels[used[index]] for index in line.order]),
        line.periods_per_year or periods_per_year or QUARTERLY,
        tuple(period for index in line.order if isinstance(period := periods[index], Period)),
    )


def find_break(levels: Floats) -> int | None:
    """The position of the last level before a break, if there is one."""
    steps = np.abs(np.diff(np.log(levels)))
    if len(steps) and steps.max() > max(np.log(_BREAK_FACTOR), _BREAK_STEPS * np.median(steps)):
        return int(steps.argmax())
    return None


def _refuse_break(layout: Layout, column: int, levels: dict[int, float], order: list[int]) -> None:
    """A total, a year as a header or a slipped decimal mark would otherwise pass for a level."""
    at = find_break(np.array([levels[position] for position in order]))
    if at is not None:
        before, after = order[at], order[at + 1]
        raise RangeError(
            f"{layout.cell(column, after)} is {levels[after]:g} after {levels[before]:g} in "
            f"{layout.along} {before + 1}, a break in the series; leave out totals and numeric "
            "headers, and check the decimal mark and the base year."
        )


def _inside(layout: Layout, used: list[int], position: int) -> bool:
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


def _period_at(layout: Layout, position: int) -> Period | int:
    period = layout.periods[position] if layout.periods else None
    if period is not None:
        return period
    column = layout.period_column
    cell, place = layout.columns[column][position], layout.cell(column, position)
    if isinstance(cell, CellError):
        raise ErrorCellError(place, cell)
    kind = MissingValueError if is_blank(cell) else InputError
    raise kind(
        f"{place} is {shown(cell)}, not a period; write it as a date or like 2020Q1, and leave "
        "totals and notes out."
    )
