"""A whole column as numbers, labels, flags or dates. Each distinct cell is read once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import VALUE, Cell, CellError, is_blank, shown
from lgd_xl.tables.columns import Fault
from lgd_xl.tables.errors import holds_error
from lgd_xl.tables.numbers import (
    ERROR_TEXTS,
    DecimalMark,
    NotANumberError,
    decimal_mark,
    is_missing,
    is_unknown,
    looks_numeric,
    read_number,
)
from lgd_xl.tables.periods import Period, from_serial, nth_period, read_period

if TYPE_CHECKING:
    import pandas as pd

_FLAGS = dict.fromkeys(["1", "true", "yes", "y", "x", "igaz", "igen", "i"], 1.0)
_FLAGS |= dict.fromkeys(["0", "false", "no", "n", "hamis", "nem"], 0.0)
_NO_DATE = np.datetime64("NaT", "D")
_LONG = 2000  # From this many rows on, Arrow repays its import.


class Parsed(NamedTuple):
    """`blank` marks empty cells and missing marks; `faults` has the other unreadable ones."""

    values: NDArray[Any]
    blank: NDArray[np.bool_]
    faults: dict[int, Fault]


class Coded(NamedTuple):
    """`labels[codes]` is the column. The labels are distinct, in order of first appearance."""

    codes: NDArray[np.intp]
    labels: NDArray[np.object_]


def parse_numbers(column: pd.Series[Any], mark: DecimalMark | None = None) -> Parsed:
    """Floats, NaN where there is none. `mark` is the file's, for a column that shows no mark."""
    if column.dtype.kind in "fiu":
        values = column.to_numpy(np.float64, na_value=np.nan, copy=True)
        return Parsed(values, np.isnan(values), {})
    if len(column) >= _LONG and (parsed := _long_numbers(column, mark)):
        return parsed
    codes, cells = _distinct(column)
    return _numbers(codes, cells, decimal_mark(cells) or mark)


def _long_numbers(column: pd.Series[Any], mark: DecimalMark | None) -> Parsed | None:
    """Takes the mark from a sample; None if the cells that do not fit it then contradict it."""
    from lgd_xl.tables import long_columns

    text = long_columns.as_text(column)
    if text is None:
        return None
    sample = text.take(np.arange(0, len(text), len(text) // 500 + 1)).to_pylist()
    assumed = decimal_mark(sample) or mark
    values, blank = long_columns.plain_numbers(text, assumed)
    rest = np.flatnonzero(np.isnan(values) & ~blank)
    codes, cells = _distinct(column.iloc[rest])
    if len(rest) and (decimal_mark([*sample, *cells]) or mark) != assumed:
        return None
    values[rest], blank[rest], faults = _numbers(codes, cells, assumed)
    return Parsed(values, blank, {int(rest[index]): fault for index, fault in faults.items()})


def _numbers(codes: NDArray[np.intp], cells: list[Cell], mark: DecimalMark | None) -> Parsed:
    def read(cell: Cell) -> float | Fault | None:
        try:
            return None if is_missing(cell) else read_number(cell, mark)
        except NotANumberError as error:
            return Fault(VALUE, str(error))

    return _spread(codes, cells, read, np.nan, np.float64)


def parse_labels(column: pd.Series[Any]) -> Parsed:
    """Trimmed text, empty where there is none. The number 7 and the text "7" are one label.

    An error value that a file kept as text is a fault, and also stays as the label.
    """
    if len(column) >= _LONG and (coded := _long_codes(column)):
        blank = (coded.labels == "")[coded.codes]
        return Parsed(coded.labels[coded.codes], blank, _error_labels(*coded))

    def read(cell: Cell) -> str | None:
        if is_blank(cell):
            return None
        if isinstance(cell, str):
            return cell.strip()
        whole = type(cell) is int or (isinstance(cell, float) and cell.is_integer())
        return str(int(cell)) if whole and isinstance(cell, int | float) else shown(cell)

    codes, cells = _distinct(column)
    parsed = _spread(codes, cells, read, "", object)
    return parsed._replace(
        faults=dict(sorted((parsed.faults | _error_labels(codes, cells)).items()))
    )


def _error_labels(codes: NDArray[np.intp], cells: Any) -> dict[int, Fault]:
    if ERROR_TEXTS.isdisjoint(cells):
        return {}
    faults = {
        code: Fault(VALUE, holds_error(CellError(cell)))
        for code, cell in enumerate(cells)
        if cell in ERROR_TEXTS
    }
    return {row: faults[codes[row]] for row in np.flatnonzero(np.isin(codes, [*faults])).tolist()}


def unknown_marks(column: pd.Series[Any]) -> NDArray[np.bool_]:
    """The cells such as n/a, for a column in which a blank would count as 0."""
    if column.dtype.kind in "fiu":
        return np.zeros(len(column), dtype=bool)
    codes, cells = _distinct(column)
    return np.asarray(np.array([is_unknown(cell) for cell in cells])[codes])


def parse_codes(column: pd.Series[Any]) -> tuple[Parsed, NDArray[np.object_]]:
    """`parse_labels` as whole-number codes, and the label of each code."""
    import pandas as pd

    if len(column) >= _LONG and (coded := _long_codes(column)):
        empty = coded.labels == ""
        blank = empty[coded.codes] if empty.any() else np.zeros(len(column), dtype=bool)
        return Parsed(coded.codes, blank, _error_labels(*coded)), coded.labels
    parsed = parse_labels(column)
    codes, labels = pd.factorize(parsed.values)
    return parsed._replace(values=codes), np.asarray(labels, dtype=object)


def _long_codes(column: pd.Series[Any]) -> Coded | None:
    from lgd_xl.tables import long_columns

    if column.dtype.kind in "iu" and not column.hasnans:
        codes, numbers = column.factorize()
        return Coded(codes, np.array(list(map(str, np.asarray(numbers).tolist())), np.object_))
    text = long_columns.as_text(column)
    return None if text is None else Coded(*long_columns.text_codes(text))


def parse_flags(column: pd.Series[Any]) -> Parsed:
    """1.0 and 0.0, from 1, TRUE, yes, igen and their opposites."""

    def read(cell: Cell) -> float | Fault | None:
        if is_missing(cell):
            return None
        word = shown(read_number(cell, ".")) if looks_numeric(cell) else name_key(shown(cell))
        return _FLAGS.get(word, Fault(VALUE, f"is {shown(cell)}; write 1 for yes or 0 for no."))

    return _spread(*_distinct(column), read, np.nan, np.float64)


def parse_dates(column: pd.Series[Any], *, last_day: bool = False) -> Parsed:
    """Days, as datetime64[D]; a month, quarter or year gives its first day, or its last."""
    if len(column) >= _LONG or hasattr(column.dtype, "pyarrow_dtype"):
        from lgd_xl.tables.long_columns import plain_dates

        if (plain := plain_dates(column)) is not None:
            return Parsed(plain, np.isnat(plain), {})
    if column.dtype.kind == "M":
        local = column.dt.tz_localize(None) if getattr(column.dt, "tz", None) else column
        days = local.to_numpy("datetime64[s]", na_value=_NO_DATE).astype("datetime64[D]")
        return Parsed(days, np.isnat(days), {})
    codes, cells = _distinct(column)
    from_number = _number_reader([read_number(c, ".") for c in cells if looks_numeric(c)])
    day_first = _day_first([cell for cell in cells if isinstance(cell, str)])

    def read(cell: Cell) -> date | Fault | None:
        if is_missing(cell):
            return None
        if looks_numeric(cell):
            period = from_number(read_number(cell, "."))
        else:
            period = read_period(cell, day_first=day_first is not False)
            if day_first is None and period != read_period(cell, day_first=False):
                return Fault(
                    VALUE,
                    f"is {shown(cell)}, and nothing shows whether the day or the month comes "
                    "first; write dates like 2020-03-31.",
                )
        if period is None:
            return Fault(VALUE, f"is {shown(cell)}, not a date; write it like 2020-03-31.")
        if last_day and period.per_year:
            years, month = divmod(period.start.month - 1 + 12 // period.per_year, 12)
            return date(period.start.year + years, month + 1, 1) - timedelta(days=1)
        return period.start

    return _spread(codes, cells, read, _NO_DATE, "datetime64[D]")


def months_of(days: NDArray[np.datetime64]) -> NDArray[np.int64]:
    """Months since January 1970. A missing date gives 0."""
    numbers = days.astype(np.int64)
    numbers[np.isnat(days)] = 0
    low, high = numbers.min(initial=0), numbers.max(initial=0)
    if high - low > len(numbers):
        return numbers.astype("M8[D]").astype("M8[M]").astype(np.int64)
    # Converting each calendar day once is much faster than converting millions of rows.
    calendar = np.arange(low, high + 1).astype("M8[D]").astype("M8[M]").astype(np.int64)
    numbers -= low
    return np.asarray(calendar[numbers])


def _distinct(column: pd.Series[Any]) -> tuple[NDArray[np.intp], list[Cell]]:
    """Each row's code, and the distinct cells. The last is a blank, which the code -1 picks."""
    if column.dtype == object and any(type(cell) is bool for cell in column.tolist()):
        # Hashing would merge TRUE with 1.
        column = column.map(lambda cell: shown(cell) if type(cell) is bool else cell)
    codes, distinct = column.factorize()
    cells = [
        cell if isinstance(cell, str | int | float | date | CellError) else str(cell)
        for cell in distinct.tolist()
    ]
    return np.asarray(codes), [*cells, None]


def _spread(
    codes: NDArray[np.intp],
    cells: Sequence[Cell],
    read: Callable[[Cell], Any],
    nothing: object,
    dtype: Any,
) -> Parsed:
    found = [Fault(c.code, holds_error(c)) if isinstance(c, CellError) else read(c) for c in cells]
    blank = np.array([value is None for value in found])
    faulty = np.array([isinstance(value, Fault) for value in found])
    values = np.array(
        [nothing if bad else value for value, bad in zip(found, blank | faulty, strict=True)], dtype
    )
    faults = {row: found[codes[row]] for row in np.flatnonzero(faulty[codes]).tolist()}
    return Parsed(values[codes], blank[codes], faults)


def _number_reader(numbers: list[float]) -> Callable[[float], Period | None]:
    """The reader for 20200331, 202003, 20201 (a quarter), 2020, 2020.25 or a serial number."""
    six_digits = {n % 100 for n in numbers if 1e5 < n < 1e6}
    quarters = six_digits == {1, 2, 3, 4} and len(numbers) > 4
    codes = all(19_500 < n < 21_000 and n % 10 in (1, 2, 3, 4) for n in numbers)
    tenths = {round(n % 1, 2) for n in numbers} == {0.1, 0.2, 0.3, 0.4}
    hundredths = all(0.005 < n % 1 < 0.125 for n in numbers)

    def read(n: float) -> Period | None:
        if not 1900 <= n < 1e8:
            return None
        if n > 1e7:
            return read_period(f"{n // 10_000:.0f}-{n // 100 % 100:.0f}-{n % 100:.0f}")
        if n > 1e5:
            return nth_period(int(n // 100), int(n % 100), 4 if quarters else 12)
        if n > 10_000:
            return nth_period(int(n // 10), int(n % 10), 4) if codes else from_serial(n)
        if tenths:
            return nth_period(int(n), round(n % 1 * 10), 4)
        if hundredths:
            return nth_period(int(n), round(n % 1 * 100), 12)
        month = n % 1 * 12
        return (
            nth_period(int(n), round(month) + 1, 12) if abs(month - round(month)) < 0.07 else None
        )

    return read


def _day_first(texts: list[str]) -> bool | None:
    """The order in dates such as 03/04/2020, or None if the column does not show it."""
    readings = [
        (read_period(text, day_first=True), read_period(text, day_first=False))
        for text in texts
        if "/" in text or "-" in text  # With dots, the day is first everywhere.
    ]
    doubtful = [pair for pair in readings if pair[0] != pair[1]]
    if not doubtful:
        return True
    day_first, month_first = ([p.start for p in side if p] for side in zip(*doubtful, strict=True))
    if len(day_first) != len(month_first):
        return len(day_first) > len(month_first)
    for answer, days in ((True, day_first), (False, month_first)):
        if len(set(days)) > 2 and all(day.day == 1 for day in days):  # The first of each month.
            return answer
    return None
