"""A run of cells as an array of numbers, with what is wrong in each cell that is not one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, sentence
from lgd_xl.models.ranges import MISSING
from lgd_xl.tables.cells import VALUE, Cell, CellError, is_blank
from lgd_xl.tables.errors import ErrorCellError, holds_error
from lgd_xl.tables.numbers import NotANumberError, decimal_mark, read_number

_PLAIN = frozenset({float, int, type(None)})


class Fault(NamedTuple):
    """The error that a cell leads to, and the sentence about it without its opening place."""

    code: str
    complaint: str


class NumberColumn(NamedTuple):
    """`values` is NaN for blanks and for faults."""

    values: Floats
    faults: dict[int, Fault]


def number_column(cells: Sequence[Cell]) -> NumberColumn:
    if _PLAIN.issuperset(map(type, cells)):
        return NumberColumn(np.array(cells, dtype=np.float64), {})
    values = np.full(len(cells), np.nan)
    faults = {}
    mark = decimal_mark(cells)
    for index, cell in enumerate(cells):
        if isinstance(cell, CellError):
            faults[index] = Fault(cell.code, holds_error(cell))
        elif not is_blank(cell):
            try:
                values[index] = read_number(cell, mark)
            except NotANumberError as error:
                faults[index] = Fault(VALUE, str(error))
    return NumberColumn(values, faults)


def required_numbers(cells: Sequence[Cell], argument: str) -> Floats:
    """The cells as numbers, or a refusal naming the first that is not one."""
    values, faults = number_column(cells)
    unread = np.isnan(values)
    if not unread.any():
        return values
    index = next(iter(faults), int(unread.argmax()))
    cell = cells[index]
    if isinstance(cell, CellError):
        raise ErrorCellError(sentence(argument, values.shape, index, "").strip(), cell)
    if faults:
        raise InputError(sentence(argument, values.shape, index, faults[index].complaint))
    raise MissingValueError(sentence(argument, values.shape, index, MISSING))
