"""A column of periods: recognising one, and finding its order and frequency."""

import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import Cell
from lgd_xl.tables.numbers import NotANumberError, read_number
from lgd_xl.tables.periods import Period, from_serial, nth_period, read_period

_HEADERS = frozenset(
    {"date", "dates", "period", "time", "timeperiod", "year", "quarter", "month", "t"}
    | {"datum", "idoszak", "ido", "ev", "negyedev", "honap"}
)
_FREQUENCIES = (1, 2, 3, 4, 6, 12, 26, 52)
_DAYS_A_YEAR = 365.25
# A column may hold a few wrong entries and still be periods: they are reported, not fitted.
_MOST = 0.7


@dataclass(frozen=True)
class Timeline:
    """Positions in time order, oldest first. A plain count 1, 2, 3 has no frequency."""

    order: list[int]
    periods_per_year: float | None


def is_period_header(cell: Cell) -> bool:
    return isinstance(cell, str) and name_key(cell) in _HEADERS


def read_periods(cells: Sequence[Cell]) -> list[Period | int | None] | None:
    """Each cell's period (or count), or None if the column holds something else, such as prices."""
    numbers = [_number(cell) for cell in cells]
    present = [number for number in numbers if number is not None]
    written = _written_periods(cells)
    labelled = sum(p is not None and n is None for p, n in zip(written, numbers, strict=True))
    if labelled >= max(2, len(present) / 4) or (labelled and not present):
        if any(period and period.per_year for period in written):
            return list(written)
        # Dates that were pasted partly as text and partly as numbers.
        return [p if n is None else from_serial(n) for p, n in zip(written, numbers, strict=True)]
    if len(present) < 2:
        return None
    for reading in (_year_or_code(present), from_serial):
        periods = [None if number is None else reading(number) for number in numbers]
        found = [period for period in periods if period]
        if len(found) >= max(2, _MOST * len(present)) and _is_calendar(found):
            return list(periods)
    if _is_count(present, any(map(is_period_header, cells))):
        return [None if number is None else int(number) for number in numbers]
    return None


def timeline(periods: Sequence[Period | int], place: Callable[[int], str]) -> Timeline:
    """Sort the periods and check that they are evenly spaced. `place` words a position."""
    ticks = [p.start.toordinal() if isinstance(p, Period) else p for p in periods]
    order = sorted(range(len(ticks)), key=ticks.__getitem__)
    for a, b in pairwise(order):
        if ticks[a] == ticks[b]:
            raise InputError(
                f"The period {periods[b]} is in both {place(a)} and {place(b)}; keep one of them."
            )
    if len(order) < 2:
        return Timeline(order, None)
    step: float = 1
    frequency = None
    if isinstance(periods[0], Period):
        usual = statistics.median_low(ticks[b] - ticks[a] for a, b in pairwise(order))
        frequency = _frequency(usual)
        if frequency is None:
            raise InputError(
                f"The dates from {place(order[0])} are about {usual} day(s) apart; give weekly, "
                "monthly, quarterly, half-yearly or yearly levels."
            )
        step = _DAYS_A_YEAR / frequency
    for a, b in pairwise(order):
        steps = (ticks[b] - ticks[a]) / step
        between = f"{periods[a]} ({place(a)}) and {periods[b]} ({place(b)})"
        if steps > 1.5:
            raise MissingValueError(
                f"There is a gap between {between}; add what is missing or select one side of it."
            )
        if steps < 0.75 or steps > 1.25:
            raise InputError(
                f"The step between {between} differs from the others; correct the period or "
                "remove that level."
            )
    return Timeline(order, frequency)


def _number(cell: Cell) -> float | None:
    try:
        number = read_number(cell)
    except NotANumberError:
        return None
    return number if abs(number) < 1e15 else None


def _written_periods(cells: Sequence[Cell]) -> list[Period | None]:
    """Read day first and month first, and keep the reading that makes a time series."""

    def read(day_first: bool) -> list[Period | None]:
        periods, year = [], None
        for cell in cells:
            period = read_period(cell, year=year, day_first=day_first)
            year = period.start.year if period else year
            periods.append(period)
        return periods

    def merit(periods: list[Period | None]) -> tuple[int, int]:
        days = sorted({period.start.toordinal() for period in periods if period})
        read = sum(period is not None for period in periods)
        return read, statistics.median_low([b - a for a, b in pairwise(days)] or [0])

    return max(read(True), read(False), key=merit)


def _year_or_code(numbers: list[float]) -> Callable[[float], Period | None]:
    """The reader for 2020, 2020.25, 2020.1 (a quarter), 20201, 202001 or 20200131."""
    size = statistics.median_low(numbers)
    if size > 1e7:
        return lambda n: read_period(f"{n // 10_000:.0f}-{n // 100 % 100:.0f}-{n % 100:.0f}")
    if size > 1e5:
        per_year = 4 if {n % 100 for n in numbers} == {1, 2, 3, 4} and len(numbers) > 4 else 12
        return lambda n: nth_period(int(n // 100), int(n % 100), per_year)
    if size > 1e4 and all(n % 10 in (1, 2, 3, 4) for n in numbers):
        return lambda n: nth_period(int(n // 10), int(n % 10), 4)
    parts = {round(n % 1, 2) for n in numbers}
    if parts == {0}:
        return lambda n: nth_period(int(n), 1, 1)
    if parts == {0.1, 0.2, 0.3, 0.4}:
        return lambda n: nth_period(int(n), round(n % 1 * 10), 4)
    if parts <= {month / 100 for month in range(1, 13)}:
        return lambda n: nth_period(int(n), round(n % 1 * 100), 12)

    def fraction_of_year(n: float) -> Period | None:
        month = n % 1 * 12
        on_a_month = abs(month - round(month)) < 0.07
        return nth_period(int(n), round(month) + 1, 12) if on_a_month else None

    return fraction_of_year


def _frequency(days: float) -> float | None:
    fits = (f for f in _FREQUENCIES if abs(days * f / _DAYS_A_YEAR - 1) < 0.11)
    return next(map(float, fits), None)


def _is_calendar(periods: list[Period]) -> bool:
    """Whether numbers read as periods move as a calendar does, which prices do not."""
    days = sorted({period.start for period in periods})
    steps = [(b - a).days for a, b in pairwise(days)]
    if len(steps) < 2:
        return bool(steps) and periods[0].per_year > 0 and steps[0] <= 366
    usual = statistics.median_low(steps)
    if periods[0].per_year:
        return usual <= 366 and sum(abs(s - usual) <= 3 for s in steps) >= len(steps) / 2
    if days[0] < date(1910, 1, 1):  # Index levels in the hundreds are serial numbers too.
        return False
    slack = 4 if usual > 20 else 0  # Months differ in length, and dates keep to working days.
    even = sum(abs(step - usual) <= slack for step in steps) >= _MOST * len(steps)
    if even and (usual == 1 or _frequency(usual) is not None):
        return True
    month_turns = sum(day.day <= 3 or day.day >= 28 for day in days)
    same_day = max(Counter(day.day for day in days).values())
    return len(days) > 5 and max(month_turns, same_day) >= 0.9 * len(days)


def _is_count(numbers: list[float], headed: bool) -> bool:
    if not all(number.is_integer() for number in numbers):
        return False
    by_one = sum(b - a == 1 for a, b in pairwise(sorted(numbers))) >= _MOST * (len(numbers) - 1)
    return by_one and (headed or min(numbers) in (0, 1))
