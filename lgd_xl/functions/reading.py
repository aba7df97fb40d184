"""From an argument's cells to the array that a model takes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.functions.declaration import Argument, Kind
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import MISSING
from lgd_xl.tables.cells import NA, VALUE, Cell, CellError, Grid, is_blank, shown
from lgd_xl.tables.columns import Fault, number_column
from lgd_xl.tables.errors import holds_error
from lgd_xl.tables.table import Table

_FLAGS = dict.fromkeys(["true", "igaz", "1"], True) | dict.fromkeys(["false", "hamis", "0"], False)
_BLANK = Fault(NA, MISSING)


class Read(NamedTuple):
    """Flat values, with defaults filled in; where there is a fault the value means nothing."""

    values: NDArray[Any]
    faults: dict[int, Fault]


def read_cells(argument: Argument, cells: Sequence[Cell]) -> Read:
    if argument.kind is Kind.NUMBER:
        return _read_numbers(argument, cells)
    values = np.empty(len(cells), dtype=object)
    faults = {}
    for index, cell in enumerate(cells):
        value = _read_word(argument, cell)
        if isinstance(value, Fault):
            faults[index] = value
        else:
            values[index] = value
    return Read(values.astype(bool) if argument.kind is Kind.FLAG else values, faults)


def whole_value(argument: Argument, cells: Grid | None) -> Grid | Table | None:
    if cells is not None and argument.kind is Kind.TABLE:
        return Table.from_cells(argument.name, cells)
    return cells


def single_value(argument: Argument, read: Read) -> float | str | bool | None:
    value: float | str | bool | None = read.values.item(0)
    return None if argument.kind is Kind.NUMBER and np.isnan(read.values[0]) else value


def _read_numbers(argument: Argument, cells: Sequence[Cell]) -> Read:
    values, faults = number_column(cells)
    unread = np.isnan(values)
    if argument.required:
        faults = dict.fromkeys(np.flatnonzero(unread).tolist(), _BLANK) | faults
    elif argument.default is not None:
        values[unread] = argument.default
    return Read(values, faults)


def _read_word(argument: Argument, cell: Cell) -> float | str | bool | Fault | None:
    if isinstance(cell, CellError):
        return Fault(cell.code, holds_error(cell))
    if is_blank(cell):
        return _BLANK if argument.required else argument.default
    text = cell.strip() if isinstance(cell, str) else shown(cell)
    if argument.kind is Kind.FLAG:
        flag = _FLAGS.get(name_key(text) if text.isalpha() else text)
        return Fault(VALUE, f"is {shown(cell)}; enter TRUE or FALSE.") if flag is None else flag
    if isinstance(cell, bool):
        return Fault(VALUE, f"is {shown(cell)}, which is not a name; enter it as text.")
    return text
