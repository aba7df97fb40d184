"""Finding the series of one sheet, whichever way they run."""

from dataclasses import replace

from lgd_xl.tables.cells import Grid, transposed, trimmed
from lgd_xl.tables.timeseries.across import series_across
from lgd_xl.tables.timeseries.axes import Axis, find_axes
from lgd_xl.tables.timeseries.down import series_down
from lgd_xl.tables.timeseries.found import FoundSeries, Label, figure, is_figure

_FIRST_ROWS = 50
_FREQUENCIES = {0: "dated", 1: "yearly", 2: "half-yearly", 4: "quarterly", 12: "monthly"}


def find_series(cells: Grid) -> tuple[list[FoundSeries], list[str]]:
    """The series that hold any figure, and notes on the rows or columns that were left out."""
    rows = trimmed(cells) if cells else []
    columns = transposed(rows)
    down, across = find_axes(columns), find_axes(rows[:_FIRST_ROWS])
    notes: list[str] = []
    if _size(across) > _size(down):
        found = series_across(rows, _header_axes(find_axes(rows)), notes)
    elif down:
        found = series_down(columns, down, notes)
    else:
        return [], []
    series = [part for each in found for part in _by_frequency(each)]
    return [each for each in series if any(is_figure(o.cell) for o in each.observations)], notes


def _size(axes: list[Axis]) -> int:
    return max((axis.size for axis in axes), default=0)


def _header_axes(axes: list[Axis]) -> list[Axis]:
    """Without rows of figures that pass for a few years by chance."""
    return [axis for axis in axes if axis.size >= min(8, _size(axes))]


def _by_frequency(series: FoundSeries) -> list[FoundSeries]:
    """Years, quarters and months that cover the same time are separate series."""
    present = [
        o._replace(cell=cell) for o in series.observations if (cell := figure(o.cell)) is not None
    ]
    kinds = sorted({o.period.per_year for o in present})
    parts = [[o for o in present if o.period.per_year == kind] for kind in kinds]
    years = [{o.period.start.year for o in part} for part in parts]
    if len(parts) < 2 or 0 in kinds or not set.intersection(*years):
        return [replace(series, observations=present)]
    return [
        replace(
            series,
            labels=[*series.labels, Label("frequency", _FREQUENCIES[kind])],
            observations=part,
        )
        for kind, part in zip(kinds, parts, strict=True)
    ]
