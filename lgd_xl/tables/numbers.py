"""Numbers kept as text: `80%`, `0,8`, `1 219`, `−2.9%`."""

import math
import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from lgd_xl.tables.cells import ERROR_NUMBERS, Cell, CellError, is_blank, shown
from lgd_xl.tables.errors import holds_error

DecimalMark: TypeAlias = Literal[".", ","]

_NIL_MARKS = frozenset({"-", "–", "—", "null"})  # A ledger's zero, and a database's blank.
_UNKNOWN_MARKS = frozenset({".", "..", "...", "…", ":", "n.a.", "n.a", "na", "n/a", "nan", "n.d."})
_MISSING_MARKS = _NIL_MARKS | _UNKNOWN_MARKS
# What a file keeps of an error value, also from a Hungarian Excel.
ERROR_TEXTS = frozenset({*ERROR_NUMBERS, "#HIÁNYZIK", "#ÉRTÉK!", "#HIV!", "#ZÉRÓOSZTÓ!", "#NÉV?"})
_SPELLING = str.maketrans("−–‒\u00a0\u202f\u2009’'", "---     ")
_NUMBER = re.compile(
    r"([+-]?) ?([0-9.,](?:[0-9., ]*[0-9.,])?)(?:e([+-]?[0-9]{1,3}))? ?(%?)", re.IGNORECASE
)
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DIGITS = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?:(?: [0-9]{{3}})+|(?:[{group}][0-9]{{3}})+))"
        rf"(?:[{mark}]([0-9]+))?"
    )
    for mark, group in (".,", ",.")
}


class NotANumberError(ValueError):
    """Its text completes a sentence that starts with the cell's place."""


class AmbiguousNumberError(NotANumberError):
    """The text is a number, but which one depends on the decimal mark."""


def is_missing(cell: Cell) -> bool:
    """A blank, or a mark that statistical offices print for no data."""
    return is_blank(cell) or (isinstance(cell, str) and cell.strip().lower() in _MISSING_MARKS)


def is_unknown(cell: Cell) -> bool:
    """A mark such as n/a, which says that there is a figure and that it is not known."""
    return isinstance(cell, str) and cell.strip().lower() in _UNKNOWN_MARKS


def is_error_text(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip() in ERROR_TEXTS


def looks_numeric(cell: Cell) -> bool:
    try:
        read_number(cell)
    except NotANumberError as error:
        return isinstance(error, AmbiguousNumberError)
    return True


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The decimal mark that a column's text numbers reveal, if they agree on one."""
    revealed: set[DecimalMark] = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        match = _NUMBER.fullmatch(text.translate(_SPELLING).strip())
        if match:
            readings = _readings(match[2])
            if len(readings) == 1:
                revealed.update(readings)
    return revealed.pop() if len(revealed) == 1 else None


def read_number(cell: Cell, mark: DecimalMark | None = None) -> float:
    """The number in a cell. `mark` settles `1,234`; alone, that is refused and `1.234` is not."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    match = _NUMBER.fullmatch(cell.translate(_SPELLING).strip()) if isinstance(cell, str) else None
    readings = _readings(match[2]) if match else {}
    if not match or not readings:
        if is_error_text(cell):
            raise NotANumberError(holds_error(CellError(str(cell).strip())))
        raise NotANumberError(f"is {shown(cell)}, which is not a number; enter a number.")
    sign, digits, exponent, percent = match.groups()
    if mark is None and "," in digits and _TWO_WAYS.fullmatch(digits) and not exponent:
        raise AmbiguousNumberError(
            f"is {shown(cell)}, which can be read as {digits.replace(',', '.')} or as "
            f"{digits.replace(',', '')}; enter it as a number, not as text."
        )
    if exponent and "," in digits and "." not in digits:
        mark = ","
    chosen = readings.get(mark or ".") or next(iter(readings.values()))
    # Shifting the exponent keeps 2.9% the same double as 0.029.
    number = float(f"{sign}{chosen}e{int(exponent or 0) - 2 * len(percent)}")
    if math.isinf(number):
        raise NotANumberError(f"is {shown(cell)}, which is too large; correct it.")
    return number


def _readings(digits: str) -> dict[DecimalMark, str]:
    """The digits in Python's spelling, under each decimal mark that makes sense of them."""
    marks: tuple[DecimalMark, ...] = (".", ",")
    return {
        mark: f"{re.sub('[^0-9]', '', match[1])}.{match[2] or 0}"
        for mark in marks
        if (match := _DIGITS[mark].fullmatch(digits))
    }
