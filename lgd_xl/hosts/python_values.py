"""Python's and COM's values as cells."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import chain
from operator import countOf
from typing import Any

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.tables.cells import ERROR_NUMBERS, Cell, CellError, Value, as_grid
from lgd_xl.tables.table import Table

_COM_ERROR_BASE = -2146828288  # 0x800A0000: COM carries CVErr(n) as this plus n.
_COM_MISSING = -2147352572  # DISP_E_PARAMNOTFOUND: a skipped argument.
_ERRORS: dict[object, Cell] = {_COM_MISSING: None}
for _code, _number in ERROR_NUMBERS.items():
    _ERRORS[_code] = _ERRORS[_COM_ERROR_BASE + _number] = CellError(_code)
_AS_THEY_ARE = frozenset({float, type(None)})
_LONG = 50
_ROWS = (list, tuple, np.ndarray)


def to_value(given: Any) -> Value:
    """A scalar, a flat list (taken as a column), a list of rows, an array or a pandas object."""
    if given is None or type(given) is float:
        return given
    if isinstance(given, np.ndarray | np.generic) and given.dtype.kind == "M":
        given = given.astype("M8[D]")  # Nanoseconds would come out as whole numbers.
    if hasattr(given, "tolist"):
        given = given.tolist()
    elif hasattr(given, "columns"):
        given = [list(given.columns), *given.to_numpy(dtype=object).tolist()]
    elif isinstance(given, Mapping):
        given = list(given.items())
    elif isinstance(given, Iterable) and not isinstance(given, list | str | bytes | set):
        given = list(given)
    if not isinstance(given, list):
        return to_cell(given)
    if not given or not isinstance(given[0], _ROWS):
        return [[to_cell(cell)] for cell in given]
    return [list(map(to_cell, row)) if isinstance(row, _ROWS) else [to_cell(row)] for row in given]


def to_argument(given: Any) -> Value | Floats:
    """As `to_value`, but a long column of nothing but numbers becomes an array, which is faster."""
    if type(given) is list and len(given) >= _LONG and type(given[0]) is list:
        with suppress(TypeError, ValueError):  # Not one column.
            cells = [cell for (cell,) in given]
            if countOf(map(type, cells), float) == len(cells):
                column = np.fromiter(cells, np.float64, len(cells))
                if np.isfinite(column).all():
                    return column[:, np.newaxis]
        with suppress(TypeError):  # Not all rows.
            if _AS_THEY_ARE.issuperset(map(type, chain.from_iterable(given))):
                return given
    return to_value(given)


def to_cell(given: Any) -> Cell:
    if isinstance(given, np.generic):
        given = given.astype("M8[D]").item() if isinstance(given, np.datetime64) else given.item()
    if given is None or isinstance(given, bool | CellError):
        return given
    if isinstance(given, str):
        return _ERRORS.get(given, given)
    if isinstance(given, int):
        # Excel's numbers arrive as floats, so an int in this range can only be an error.
        return _ERRORS[given] if given in _ERRORS else float(given)
    if isinstance(given, float | Decimal):
        return None if math.isnan(given) else float(given)
    if type(given).__name__ in ("NaTType", "NAType"):
        return None
    return given if isinstance(given, date) else str(given)


def to_table(name: str, given: Any) -> Table:
    """A data frame, a dict of columns, or rows under a header row."""
    if isinstance(given, Table):
        return given
    if not isinstance(given, dict) and not hasattr(given, "columns"):
        return Table.from_cells(name, as_grid(to_value(given)))
    import pandas as pd

    return Table.from_frame(name, pd.DataFrame(given))
