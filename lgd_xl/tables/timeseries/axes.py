"""The rows or columns of a sheet that hold its periods."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import Cell, Grid, is_blank
from lgd_xl.tables.periods import Period, nth_period, read_period
from lgd_xl.tables.timeline import read_periods
from lgd_xl.tables.timeseries.found import is_figure, text_of

_FEWEST_PERIODS = 3
_SAMPLE = 60
_ANY_YEAR = 2000
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_NUMBERED = {word: n for n, roman in enumerate(_ROMAN, 1) for word in (roman, f"{n}", f"{n:02}")}
_PART_HEADERS = dict.fromkeys(["quarter", "qtr", "q", "negyedev", "quartal"], 4)
_PART_HEADERS |= dict.fromkeys(["month", "honap", "ho", "monat"], 12)
_FREQUENCY_WORDS = {"quarterly": 4, "q": 4, "monthly": 12, "m": 12}
_FOOTNOTE = re.compile(r"\s*(\[[^\]]*\]|\([^)]*\)|[*+†¹²³]+|\s[a-z]\))$")
# A year or a quarter in a number format: `2020.0`, `1.0`, `2,020`.
_FORMATTED = re.compile(r"(\d{4}|\d\d?)[.,]0|([12])[,. ]([09]\d\d)")
_YEAR = re.compile(r"((?:18|19|20|21)\d\d)\.?(?: ?év)?")


@dataclass(frozen=True)
class Axis:
    """The period at each position, and the lines (one, or year and quarter) that give it."""

    lines: tuple[int, ...]
    periods: list[Period | None]

    @cached_property
    def size(self) -> int:
        return len(set(self.periods) - {None})


def find_axes(lines: Grid) -> list[Axis]:
    """Every line, or pair of lines, that reads as periods."""
    axes: list[Axis] = []
    for number, cells in enumerate(lines):
        if axes and number in axes[-1].lines:
            continue
        sample = [cell for cell in cells if not is_blank(cell)]
        sample = sample[:: len(sample) // _SAMPLE + 1]
        if sum(map(_may_be_period, sample)) < max(1, len(sample) / 4):
            continue
        axis = _year_and_part(lines, number) or _whole_periods(cells, number)
        if axis and axis.size >= _FEWEST_PERIODS:
            axes.append(axis)
    return axes


@lru_cache(maxsize=2**14, typed=True)
def _bare(cell: Cell) -> Cell:
    """Without a footnote mark or the World Bank's `[YR2020]`."""
    return _FOOTNOTE.sub("", text_of(cell)) if isinstance(cell, str) else cell


def _may_be_period(cell: Cell) -> bool:
    if is_figure(cell):
        return re.match(r"\d{4}", _unformatted(cell)) is not None
    return read_period(_bare(cell), year=_ANY_YEAR) is not None or bool(
        read_period(_bare(cell), day_first=False)
    )


def _unformatted(cell: Cell) -> str:
    text = text_of(_bare(cell))
    match = _FORMATTED.fullmatch(text)
    return "".join(match.groups("")) if match else text


def _year(cell: Cell) -> int | None:
    match = _YEAR.fullmatch(_unformatted(cell))
    return int(match[1]) if match else None


def _whole_periods(cells: list[Cell], number: int) -> Axis | None:
    bare = [_bare(cell) for cell in cells]
    found = read_periods(bare) or []
    if any(isinstance(period, Period) and period.per_year > 1 for period in found):
        # A year among quarters, stored as a number, heads them or averages them.
        found = read_periods([text_of(cell) if _year(cell) else cell for cell in bare]) or []
    periods = [period if isinstance(period, Period) else None for period in found]
    return Axis((number,), periods) if periods else None


def _year_and_part(lines: Grid, number: int) -> Axis | None:
    """Years, perhaps written once each, beside quarters or months."""
    years = [_year(cell) for cell in lines[number]]
    for other in (number + 1, number - 1, number + 2):
        if not any(years) or not 0 <= other < len(lines):
            continue
        parts = _parts(lines, other, years)
        periods: list[Period | None] = []
        year = None
        for cell, written, part in zip(lines[number], years, parts, strict=True):
            year = year if is_blank(cell) else written
            periods.append(nth_period(year, *part) if year and part else None)
        axis = Axis((number, other), periods)
        dated = sum(period is not None for period in periods)
        if axis.size > len(set(years) - {None}) and dated >= sum(map(bool, years)) / 2:
            return axis if _steps_within_years(periods) else None
    return None


def _steps_within_years(periods: list[Period | None]) -> bool:
    """Whole numbers up to 12 may be figures; quarters and months fill the years that they span."""
    distinct = {period for period in periods if period}
    years = {period.start.year for period in distinct}
    return len(distinct) >= min(p.per_year for p in distinct) * (len(years) - 2) * 0.6


def _parts(lines: Grid, number: int, years: list[int | None]) -> list[tuple[int, int] | None]:
    """Each position's quarter or month, with how many of them make a year."""
    first = next(position for position, year in enumerate(years) if year)
    words = [_unformatted(cell).lower().rstrip(".") for cell in lines[number]]
    counts = {_NUMBERED[word] for word in words[first:] if word in _NUMBERED}
    headed = [_PART_HEADERS[k] for k in map(name_key, words[:first]) if k in _PART_HEADERS]
    most = max(counts, default=0)
    usual = 12 if most > 4 else headed[-1] if headed else 2 if most == 2 else 4
    stated = _stated_frequencies(lines, first) if counts else None
    parts: list[tuple[int, int] | None] = []
    for position, word in enumerate(words):
        if word in _NUMBERED:
            parts.append((_NUMBERED[word], (stated and stated[position]) or usual))
        elif not re.search(r"\d{4}", word) and (period := read_period(word, year=_ANY_YEAR)):
            nth = (period.start.month - 1) * period.per_year // 12 + 1
            parts.append((nth, period.per_year))
        else:
            parts.append(None)
    return parts


def _stated_frequencies(lines: Grid, first: int) -> list[int | None] | None:
    """A long table may number both quarters and months, and say which in a column of its own."""
    for cells in lines:
        if any(text_of(cell).lower() in ("freq", "frequency") for cell in cells[:first]):
            return [_FREQUENCY_WORDS.get(text_of(cell).lower()) for cell in cells]
    return None
