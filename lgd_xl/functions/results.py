"""From a model's numbers and refusals to cells."""

import math
from datetime import date
from typing import Any

import numpy as np

from lgd_xl.functions.declaration import Field, Function
from lgd_xl.models.errors import (
    FitError,
    InputError,
    MissingValueError,
    RangeError,
    UnknownNameError,
)
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.tables.cells import NA, NUM, VALUE, Cell, CellError, Grid, Value, is_blank, shown
from lgd_xl.tables.errors import ErrorCellError, holds_error

_CODES = {RangeError: NUM, FitError: NUM, MissingValueError: NA, UnknownNameError: NA}
RESULT = Field("The result", "")


def error_code(error: InputError) -> str:
    if isinstance(error, ErrorCellError):
        return error.code
    return next((code for kind, code in _CODES.items() if isinstance(error, kind)), VALUE)


def error_cell(error: InputError) -> CellError:
    return CellError(error_code(error), str(error))


def result_cell(value: Any, field: Field = RESULT) -> Cell:
    """A cell never holds NaN or infinity, and never None, which a sheet would show as 0."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return CellError(NUM, f"{field.name} cannot be given, because {field.undefined}.")
    if isinstance(value, InputError):
        return error_cell(value)
    if value is None:
        return ""
    if isinstance(value, date):
        return float(value.toordinal() - date(1899, 12, 30).toordinal())
    cell: Cell = value
    return cell


def result_value(value: Any, field: Field = RESULT) -> Value:
    if hasattr(value, "columns"):  # A data frame; pandas is not imported for the check.
        value = [
            list(value.columns),
            *value.astype(object).where(value.notna(), "").to_numpy().tolist(),
        ]
    if isinstance(value, list):
        return unwrapped([[result_cell(cell, field) for cell in row] for row in value])
    return result_cell(value, field)


def unwrapped(grid: Grid) -> Value:
    return grid[0][0] if len(grid) == 1 == len(grid[0]) else grid


def chosen_field(function: Function, cell: Cell) -> Field | CellError:
    """The field that a cell names, whatever its case or spacing."""
    if isinstance(cell, CellError):
        return CellError(cell.code, f"field {holds_error(cell)}")
    if is_blank(cell):
        return CellError(NA, "field has a blank among its names; name a field in each cell.")
    name = cell if isinstance(cell, str) else shown(cell)
    for field in function.fields:
        if name_key(field.name) == name_key(name):
            return field
    return CellError(NA, f"field {unknown_name(name, tuple(f.name for f in function.fields))}")
