"""The cell contract: the one door through which every host calls every function."""

from collections.abc import Sequence
from typing import Any

from lgd_xl.functions.aggregate import call_aggregate
from lgd_xl.functions.declaration import Argument, Function, Kind
from lgd_xl.functions.elementwise import call_elementwise
from lgd_xl.functions.results import error_cell, result_cell
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import Grid, Value, as_grid, is_blank, used_height


def call(function: Function, arguments: Sequence[Value]) -> Value:
    """Calculate one formula. Bad input gives error cells that carry their reason; it never raises.

    An argument is a cell or a list of rows, and None is blank or skipped. The result is a cell or
    a list of rows.
    """
    try:
        extra = arguments[len(function.arguments) :]
        if extra and not all(not isinstance(value, list) and is_blank(value) for value in extra):
            raise InputError(f"There are too many arguments; the form is {function.signature}.")
        padded = [*arguments, *[None] * (len(function.arguments) - len(arguments))]
        if function.elementwise and not function.fields:
            values = _ready_values(function, padded)
            if values is not None:
                return result_cell(function.compute(**values))
        given = {a.name: _grid(a, v) for a, v in zip(function.arguments, padded, strict=False)}
        return (call_elementwise if function.elementwise else call_aggregate)(function, given)
    except InputError as error:
        return error_cell(error)


def _ready_values(function: Function, arguments: list[Value]) -> dict[str, Any] | None:
    """The arguments of the commonest call, clean single values, which need no reading."""
    values: dict[str, Any] = {}
    for argument, value in zip(function.arguments, arguments, strict=False):
        if value is None and not argument.required:
            values[argument.name] = argument.default
        elif type(value) is float and argument.kind is Kind.NUMBER and value == value:
            values[argument.name] = value
        elif type(value) is str and argument.kind is Kind.TEXT and value.strip():
            values[argument.name] = value.strip()
        else:
            return None
    return values


def _grid(argument: Argument, value: Value) -> Grid | None:
    grid = as_grid(value)
    if len(set(map(len, grid))) > 1:
        raise InputError(f"{argument.name} has rows of different lengths; make them equal.")
    left_out = not argument.required and not used_height(grid)
    return None if left_out and argument.kind is Kind.RANGE else grid
