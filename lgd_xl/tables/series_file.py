"""The time series in a publisher's file, and those of them that are price indices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lgd_xl.models.errors import InputError
from lgd_xl.models.house_prices.ou import MIN_LEVELS, QUARTERLY
from lgd_xl.tables.files import ReadOptions, read_sheets
from lgd_xl.tables.series import IndexSeries, find_break
from lgd_xl.tables.timeseries.found import FoundSeries, Label
from lgd_xl.tables.timeseries.measures import apparent_measure, labelled_measure, mostly_rates
from lgd_xl.tables.timeseries.naming import name_series, select
from lgd_xl.tables.timeseries.sheet import find_series
from lgd_xl.tables.timeseries.totals import sums_of_others
from lgd_xl.tables.timeseries.values import Window, read_values, read_window

_OVERRIDE = "--levels overrides this."
_LARGEST_USUAL_RATE = 30


@dataclass(frozen=True)
class Skipped:
    """`faulty` marks a series that is damaged, as against one that is no index or is too short."""

    name: str
    reason: str
    faulty: bool = False


@dataclass(frozen=True)
class IndexFile:
    """`notes` name the rows and columns with figures but no period, and doubtful jumps."""

    series: list[IndexSeries]
    skipped: list[Skipped]
    notes: list[str]


def find_file_series(
    path: Path | str, options: ReadOptions | None = None
) -> tuple[list[FoundSeries], list[str]]:
    """Every series, named, whatever it measures; and notes on the rows that were left out."""
    found: list[FoundSeries] = []
    notes: list[str] = []
    sheets = read_sheets(Path(path), options)
    for sheet in sheets:
        own, left_out = find_series(sheet.cells)
        for each in own:
            each.labels.insert(0, Label("sheet", sheet.name if len(sheets) > 1 else ""))
            each.decimal_mark = sheet.decimal_mark
        found += own
        notes += sheet.notes
        notes += [f"{sheet.name}: {note}" if len(sheets) > 1 else note for note in left_out]
    if not found:
        raise InputError(
            f"{path} holds no time series; it needs figures beside a column, or under a row, of "
            "periods such as 2020Q1, 2020M01, years or dates."
        )
    name_series(found)
    return found, notes


def read_index_file(
    path: Path | str,
    options: ReadOptions | None = None,
    *,
    series: Sequence[str] = (),
    start: str | None = None,
    end: str | None = None,
    levels: bool = False,
) -> IndexFile:
    """Every index series that can be fitted. `levels` takes any positive series for an index."""
    window = read_window(start, end)
    found, notes = find_file_series(path, options)
    among_rates = cache(lambda: mostly_rates(found))
    read = IndexFile([], [], notes)
    sums = set() if levels else sums_of_others(found)
    for each in select(found, [series] if isinstance(series, str) else series):
        outcome = _index(each, window, among_rates, levels)
        if isinstance(outcome, IndexSeries) and each.name in sums:
            outcome = Skipped(each.name, f"It is the sum of other series, so no index; {_OVERRIDE}")
        if isinstance(outcome, IndexSeries) and not levels:
            outcome = _unbroken(outcome, notes)
        if isinstance(outcome, IndexSeries):
            read.series.append(outcome)
        else:
            read.skipped.append(outcome)
    return read


def _index(
    found: FoundSeries, window: Window, among_rates: Callable[[], bool], levels: bool
) -> IndexSeries | Skipped:
    name = found.name
    if not levels and (reason := labelled_measure(found)):
        return Skipped(name, f"{reason}; {_OVERRIDE}")
    observations = [o for o in found.observations if window.holds(o.period)]
    if (count := len(observations)) < MIN_LEVELS:
        return Skipped(name, f"It is too short: {count} of the {MIN_LEVELS} levels a fit needs.")
    try:
        data = read_values(found, observations)
    except InputError as error:
        return Skipped(name, str(error), faulty=True)
    values = data.values
    if values.min() <= 0:
        lowest = f"It is {values.min():g} in {data.periods[values.argmin()]}"
        if np.median(values) > _LARGEST_USUAL_RATE:
            return Skipped(name, f"{lowest}; correct that, or leave it blank.", faulty=True)
        return Skipped(name, f"{lowest}, so it holds growth rates or changes, not levels.")
    if not levels and (reason := apparent_measure(found, data, among_rates)):
        return Skipped(name, f"{reason}; {_OVERRIDE}")
    return IndexSeries(name, values, data.periods_per_year or QUARTERLY, data.periods)


def _unbroken(index: IndexSeries, notes: list[str]) -> IndexSeries | Skipped:
    at = find_break(index.levels)
    if at is None:
        return index
    before, after = (f"{index.levels[n]:g} in {index.periods[n]}" for n in (at, at + 1))
    *_, second, largest = np.sort(np.abs(np.diff(np.log(index.levels))))
    # An index of few sales swings widely more than once; a new base year is a single step.
    if largest < np.log(3) and second > largest / 4:
        notes.append(
            f"Check {index.name}: it jumps from {before} to {after}, which inflates sigma."
        )
        return index
    return Skipped(
        index.name,
        f"It breaks from {before} to {after}; check the decimal mark and the base year, choose "
        "one side with --from or --to, or accept it with --levels.",
        faulty=True,
    )
