"""The cell contract: the one door through which every host calls every function."""

from collections.abc import Sequence

import numpy as np

from lgd_xl.functions.aggregate import call_aggregate
from lgd_xl.functions.declaration import Argument, Function
from lgd_xl.functions.elementwise import call_elementwise
from lgd_xl.functions.results import error_cell
from lgd_xl.functions.shortcut import call_if_clean
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import Grid, Value, as_grid, used_height


def call(function: Function, arguments: Sequence[Value | Floats]) -> Value:
    """Calculate one formula. Bad input gives error cells that carry their reason; it never raises.

    An argument is a cell or a list of rows, and None is blank or skipped. A host may pass a range
    of finite numbers as a two-dimensional array. The result is a cell or a list of rows.
    """
    padded = [*arguments, *[None] * (len(function.arguments) - len(arguments))]
    if function.elementwise and not function.fields and len(padded) == len(function.arguments):
        result = call_if_clean(function, padded)
        if result is not None:
            return result
    values = [value.tolist() if isinstance(value, np.ndarray) else value for value in padded]
    try:
        if any(used_height(as_grid(extra)) for extra in values[len(function.arguments) :]):
            raise InputError(f"There are too many arguments; the form is {function.signature}.")
        given = {a.name: _grid(a, v) for a, v in zip(function.arguments, values, strict=False)}
        return (call_elementwise if function.elementwise else call_aggregate)(function, given)
    except InputError as error:
        return error_cell(error)


def _grid(argument: Argument, value: Value) -> Grid | None:
    grid = as_grid(value)
    if len(set(map(len, grid))) > 1:
        raise InputError(f"{argument.name} has rows of different lengths; make them equal.")
    left_out = not argument.required and not used_height(grid)
    return None if left_out and argument.is_whole else grid
