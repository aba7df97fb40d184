"""The ranges that a calibration starts from: indices over shared periods, and paired numbers."""

from dataclasses import replace

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, InputError, MissingValueError
from lgd_xl.models.house_prices.ou import MIN_LEVELS
from lgd_xl.tables.cells import Grid, transposed, trimmed
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.layout import is_label
from lgd_xl.tables.numbers import looks_numeric
from lgd_xl.tables.series import IndexSeries, UnreadSeries, read_series


def read_numbers(argument: str, cells: Grid) -> Floats:
    """A row or a column of numbers, with or without a header, and with no gaps."""
    grid = trimmed(cells)
    if not grid:
        raise MissingValueError(f"{argument} is empty; select a row or a column of numbers.")
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(f"{argument} has several rows and columns; select one row or one column.")
    line = [cell for row in grid for cell in row]
    return required_numbers(line[1:] if len(line) > 1 and is_label(line[0]) else line, argument)


def read_every_series(cells: Grid, periods_per_year: float | None) -> list[IndexSeries]:
    """All the series, or the first refusal: a table with a place missing would mislead."""
    found = []
    for series in read_series(cells, periods_per_year):
        if isinstance(series, UnreadSeries):
            raise series.error
        found.append(series)
    if len(found) > 1 and not all(series.periods for series in found):
        grid = trimmed(cells)
        spans = [sum(any(map(looks_numeric, line)) for line in g) for g in (grid, transposed(grid))]
        lengths = {len(series.levels) for series in found}
        if len(lengths) > 1 or lengths.isdisjoint(spans):
            raise InputError(
                "range has series that start or end at different points, and no dates to align "
                "them by; add a column of periods, or select the periods that all share."
            )
    return found


def over_shared_periods(found: list[IndexSeries]) -> list[IndexSeries]:
    """Trends over different periods differ by the cycle, so each series is cut to the overlap."""
    for series in found:
        if series.periods_per_year != found[0].periods_per_year:
            raise InputError(
                f"range has {found[0].name} with {found[0].periods_per_year:g} levels a year and "
                f"{series.name} with {series.periods_per_year:g}; use one frequency."
            )
    if not all(series.periods for series in found):
        return found
    shared = set.intersection(*({period.start for period in series.periods} for series in found))
    if len(shared) < MIN_LEVELS and len(found) > 1:
        shortest = min(found, key=lambda series: len(series.levels))
        raise FitError(
            f"The series in range share {len(shared)} periods, but a fit needs {MIN_LEVELS}; date "
            f"them alike, or leave out a short one such as {shortest.name}."
        )
    cut = []
    for series in found:
        kept = [n for n, period in enumerate(series.periods) if period.start in shared]
        periods = tuple(series.periods[n] for n in kept)
        cut.append(replace(series, levels=series.levels[kept], periods=periods))
    return cut
