"""One period as people write it: `2020Q1`, `2020. I. negyedév`, `2020M01`, a year or a date."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from lgd_xl.tables.cells import Cell

FIRST_YEAR, LAST_YEAR = 1800, 2200
_SERIAL_ZERO = date(1899, 12, 30)

_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar marcius aprilis majus junius julius augusztus szeptember oktober november "
    "december",
)
_MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, 5, None)
}
_PER_YEAR = (
    dict.fromkeys(
        ["q", "qtr", "quarter", "quartal", "negyedev", "negyed", "n", "ne", "nev", "t"], 4
    )
    | dict.fromkeys(["m", "month", "ho", "honap"], 12)
    | dict.fromkeys(["h", "s", "half", "felev"], 2)
)
_FILLERS = frozenset({"st", "nd", "rd", "th", "of", "ev", "evi", "year"})
# A time of day, and the marks of provisional or footnoted figures.
_TRAILER = re.compile(
    r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$|\*+$|\([a-z]\)$|(?<=\d) ?[pre]$"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\.?")


class Period(NamedTuple):
    """The first day of a period, and how many of its kind make a year (0 for a plain date)."""

    start: date
    per_year: int = 0

    def __str__(self) -> str:
        year, month = self.start.year, self.start.month
        labels = {
            1: f"{year}",
            2: f"{year}H{(month + 5) // 6}",
            4: f"{year}Q{(month + 2) // 3}",
            12: f"{year}M{month:02}",
        }
        return labels.get(self.per_year) or self.start.isoformat()


def nth_period(year: int, number: int, per_year: int) -> Period | None:
    if FIRST_YEAR <= year <= LAST_YEAR and 1 <= number <= per_year:
        return Period(date(year, (number - 1) * 12 // per_year + 1, 1), per_year)
    return None


def from_serial(serial: float) -> Period | None:
    """A spreadsheet's date number, in the 1900 system."""
    if 61 <= serial <= (date(LAST_YEAR, 12, 31) - _SERIAL_ZERO).days:
        return Period(_SERIAL_ZERO + timedelta(days=int(serial)))
    return None


def read_period(cell: Cell, *, year: int | None = None, day_first: bool = True) -> Period | None:
    """The period in a date or text cell. `year` completes a bare `Q2`, `II.` or `February`."""
    if isinstance(cell, date):
        return Period(cell.date() if isinstance(cell, datetime) else cell)
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    return _from_text(cell, year, day_first)


@lru_cache(maxsize=2**14)
def _from_text(cell: str, year: int | None, day_first: bool) -> Period | None:
    folded = unicodedata.normalize("NFKD", cell.casefold())
    text = "".join(char for char in folded if not unicodedata.combining(char)).strip()
    text = _TRAILER.sub("", text).strip()
    if match := _NUMERIC_DATE.fullmatch(text):
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        return _day(_full_year(match[4]), int(month), int(day))
    if re.search(r"[^a-z0-9 .,/:'_–-]", text) or text.startswith("-"):
        return None
    return _from_words([w for w in re.findall(r"[a-z]+|[0-9]+", text) if w not in _FILLERS], year)


def _from_words(words: list[str], carried_year: int | None) -> Period | None:
    years = [word for word in words if word.isdigit() and len(word) == 4]
    if len(years) == 1:
        year, rest = int(years[0]), [word for word in words if word != years[0]]
    elif len(words) > 1 and _ends_in_short_year(words):
        year, rest = _full_year(words[-1]), words[:-1]
    elif carried_year and words and not years and not all(map(str.isdigit, words)):
        year, rest = carried_year, words
    else:
        return None

    kinds = {_PER_YEAR[word] for word in rest if word in _PER_YEAR}
    rest = [word for word in rest if word not in _PER_YEAR]
    names = [word for word in rest if word in _MONTHS]
    counts = [_count(word) for word in rest if word not in _MONTHS]
    if len(kinds) + len(names) > 1 or 0 in counts:
        return None
    if names:
        if len(counts) == 1:
            return _day(year, _MONTHS[names[0]], counts[0])
        return None if counts else nth_period(year, _MONTHS[names[0]], 12)
    if len(counts) == 1:
        # A bare Roman numeral is a quarter in Hungarian statistics; a bare number is a month.
        return nth_period(year, counts[0], kinds.pop() if kinds else 4 if rest[0] in _ROMAN else 12)
    if kinds:
        return None
    if len(counts) == 2 and words[0] in years:
        return _day(year, *counts)
    return None if counts else nth_period(year, 1, 1)


def _ends_in_short_year(words: list[str]) -> bool:
    """`Q1 20`, `1Q20`, `Jan-20` and `31-Mar-20`, but not `M01`."""
    *start, last = words
    named = any(word in _MONTHS for word in start) or (len(start) == 2 and "q" in start)
    return named and last.isdigit() and len(last) == 2


def _count(word: str) -> int:
    if word in _ROMAN:
        return _ROMAN.index(word) + 1
    return int(word) if word.isdigit() and len(word) <= 2 else 0


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 50 else 1900)


def _day(year: int, month: int, day: int) -> Period | None:
    try:
        return Period(date(year, month, day)) if FIRST_YEAR <= year <= LAST_YEAR else None
    except ValueError:
        return None
