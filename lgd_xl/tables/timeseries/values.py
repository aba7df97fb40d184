"""A found series as checked numbers, evenly spaced and oldest first."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import CellError
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.numbers import NotANumberError, decimal_mark, read_number
from lgd_xl.tables.periods import Period, read_period
from lgd_xl.tables.timeline import timeline
from lgd_xl.tables.timeseries.found import FoundSeries, Observation


@dataclass(frozen=True)
class TimeSeries:
    """Any finite numbers. A series of one dated value has no frequency."""

    name: str
    values: Floats
    periods: tuple[Period, ...]
    periods_per_year: float | None


@dataclass(frozen=True)
class Window:
    first: date = date.min
    last: date = date.max

    def holds(self, period: Period) -> bool:
        return self.first <= period.start and last_day(period) <= self.last


def last_day(period: Period) -> date:
    if not period.per_year:
        return period.start
    years, month = divmod(period.start.month - 1 + 12 // period.per_year, 12)
    return date(period.start.year + years, month + 1, 1) - timedelta(days=1)


def read_window(start: str | None, end: str | None) -> Window:
    """From the first day of `start` to the last day of `end`."""
    window = Window(
        date.min if start is None else _bound(start, "--from").start,
        date.max if end is None else last_day(_bound(end, "--to")),
    )
    if window.first > window.last:
        raise InputError(f"--from {start} is after --to {end}; swap them.")
    return window


def _bound(text: str, option: str) -> Period:
    period = read_period(text)
    if period is None or ("/" in text and period != read_period(text, day_first=False)):
        raise InputError(
            f'{option} is "{text}", which is not a clear period; write it like 2020, 2020Q1, '
            "2020M01 or 2020-03-31."
        )
    return period


def read_values(series: FoundSeries, observations: list[Observation]) -> TimeSeries:
    """Refuses text among the figures, mixed frequencies, repeated periods and gaps."""
    mark = decimal_mark(o.cell for o in observations) or series.decimal_mark
    numbers = []
    for observation in observations:
        if isinstance(observation.cell, CellError):
            raise ErrorCellError(f"The cell in {observation.place}", observation.cell)
        try:
            numbers.append(read_number(observation.cell, mark))
        except NotANumberError as error:
            raise InputError(f"The cell in {observation.place} {error}") from None
    periods = [observation.period for observation in observations]
    kinds = {period.per_year: period for period in sorted(periods) if period.per_year}
    if len(kinds) > 1:
        raise InputError(
            f"It mixes frequencies ({' and '.join(map(str, kinds.values()))}); choose one part "
            "with --from or --to."
        )
    line = timeline(periods, lambda index: observations[index].place)
    return TimeSeries(
        series.name,
        np.array(numbers)[line.order],
        tuple(periods[index] for index in line.order),
        line.periods_per_year,
    )
