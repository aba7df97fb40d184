"""Between Calc's values and the worker's. In Calc an error is a NaN that carries its number."""

from __future__ import annotations

import struct
from datetime import date, timedelta
from typing import Any

_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_CODES = {number: code for code, number in _NUMBERS.items()}
_QUIET_NAN = 0x7FF8000000000000


def error_value(code: str) -> Any:
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | _NUMBERS.get(code, 519)))[0]


def _from_cell(cell: Any) -> Any:
    if cell != cell:
        number = struct.unpack("<Q", struct.pack("<d", cell))[0] & 0xFFFF
        return {"error": _CODES.get(number, "#VALUE!")}
    return None if cell == "" else cell


def from_calc(value: Any) -> Any:
    if not isinstance(value, tuple):
        return _from_cell(value)
    # `A:A` brings a million empty rows. Its height must stay, but they need no reading.
    empty, blank = ("",) * len(value[0]), [None] * len(value[0])
    return [blank if row == empty else [_from_cell(cell) for cell in row] for row in value]


def to_calc(rows: list[list[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(
        tuple(error_value(cell["error"]) if isinstance(cell, dict) else cell for cell in row)
        for row in rows
    )


def with_dates(value: Any, serials: set[float], zero: date) -> Any:
    """Tag as dates the columns, or failing that the rows, whose numbers are all in `serials`."""

    def tagged(line: Any) -> list[Any]:
        if not all(cell in serials for cell in line if isinstance(cell, float)):
            return list(line)
        return [
            {"date": str(zero + timedelta(cell))} if isinstance(cell, float) else cell
            for cell in line
        ]

    if not isinstance(value, list):
        return tagged([value])[0]
    columns = [tagged(column) for column in zip(*value)]  # noqa: B905
    return [tagged(row) for row in zip(*columns)]  # noqa: B905
