"""The one xlwings function behind every wrapper of the add-in.

Values cross unconverted. Numbers go back as floats and errors as ints, which VBA turns into real
errors, so a text such as `#N/A` stays text.
"""

from datetime import UTC, date, datetime, time
from itertools import chain
from typing import Any

import xlwings as xw

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.excel.udf import fitted_to_array
from lgd_xl.hosts.python_values import to_argument
from lgd_xl.tables.cells import ERROR_NUMBERS, VALUE, Cell, CellError, as_grid

_COM_ERRORS = range(-2146828288, -2146828288 + 0x10000)  # CVErr(n) is 0x800A0000 plus n.
_ERROR_CODES = {_COM_ERRORS[number]: code for code, number in ERROR_NUMBERS.items()}
_PLAIN = frozenset({float, str, bool, type(None)})


def calculate(name, *arguments):  # type: ignore[no-untyped-def]  # xlwings reads type hints.
    if name not in CATALOGUE:
        raise LookupError(f"This lgd-xl has no {name}; close Excel and run lgd-xl install.")
    result = call(CATALOGUE[name], [to_argument(_received(given)) for given in arguments])
    grid = as_grid(result)
    if set(map(type, chain.from_iterable(grid))) == {float}:
        return grid
    if isinstance(result, list):
        grid = [list(map(fitted_to_array, row)) for row in grid]
    return [list(map(_sent, row)) for row in grid]


def _received(given: Any) -> Any:
    if not isinstance(given, tuple):
        return _received_cell(given)
    # Excel hands over a one-row array, such as {1,2,3}, with one dimension.
    rows = given if given and isinstance(given[0], tuple) else (given,)
    if _PLAIN.issuperset(map(type, chain.from_iterable(rows))):
        return list(map(list, rows))
    return [list(map(_received_cell, row)) for row in rows]


def _received_cell(cell: Any) -> Any:
    if type(cell) is int and cell in _COM_ERRORS:
        # An error newer than our list must not pass for a number.
        return CellError(_ERROR_CODES.get(cell, VALUE))
    if isinstance(cell, datetime):  # pywin32's own subclass, labelled UTC whatever the zone.
        day = date(cell.year, cell.month, cell.day)
        return day if cell.time() == time() else datetime.combine(day, cell.time())
    return cell


def _sent(cell: Cell) -> Cell:
    if isinstance(cell, CellError):
        return ERROR_NUMBERS[cell.code]
    if cell is None:
        return ""  # Excel would show an empty result as 0.
    if isinstance(cell, bool):
        return cell
    if isinstance(cell, str):
        return str(cell)  # pywin32 knows nothing of numpy's subclass.
    if isinstance(cell, date):
        return datetime.combine(cell, cell.time() if isinstance(cell, datetime) else time(), UTC)
    return float(cell)


for _option in (xw.arg("name", "raw"), xw.arg("*arguments", "raw"), xw.ret("raw"), xw.func):
    calculate = _option(calculate)
