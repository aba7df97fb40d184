"""The contract for functions that take whole ranges and single values."""

from typing import Any

from lgd_xl.functions.declaration import Argument, Columns, Field, Function, Kind
from lgd_xl.functions.reading import read_cells, single_value, whole_value
from lgd_xl.functions.results import chosen_field, result_cell, result_value, unwrapped
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import Cell, CellError, Grid, Value, trimmed


def call_aggregate(function: Function, given: dict[str, Grid | None]) -> Value:
    values: dict[str, Any] = {}
    for argument in function.arguments:
        if argument.is_whole:
            values[argument.name] = whole_value(argument, given[argument.name])
        elif argument.kind is not Kind.FIELD:
            value = _one_value(argument, given[argument.name] or [[None]])
            if isinstance(value, CellError):
                return value
            values[argument.name] = value
    result = function.compute(**values)
    if not function.fields:
        return result_value(result)
    names = trimmed(given["field"] or [[None]])
    return _named_fields(function, result, names) if names else _every_field(function, result)


def _one_value(argument: Argument, grid: Grid) -> Cell:
    cells = trimmed(grid) or [[None]]
    if len(cells) > 1 or len(cells[0]) > 1:
        raise InputError(f"{argument.name} is a range, but it must be a single value; pick a cell.")
    read = read_cells(argument, cells[0])
    if read.faults:
        return CellError(read.faults[0].code, f"{argument.name} {read.faults[0].complaint}")
    return single_value(argument, read)


def _cell(result: object, field: Field | CellError) -> Cell:
    if isinstance(field, CellError):
        return field
    if isinstance(result, InputError):
        return result_cell(result)
    if field.is_table:
        raise InputError(f"field {field.name} is a table of its own; ask for it alone.")
    return result_cell(getattr(result, field.name), field)


def _every_field(function: Function, result: object) -> Value:
    """Labels down the first column, and a column of values for each series."""
    results = result.results if isinstance(result, Columns) else [result]
    if len(results) == 1 and isinstance(results[0], InputError):
        raise results[0]
    table: Grid = [
        [field.name, *(_cell(each, field) for each in results)]
        for field in function.fields
        if not field.is_table
    ]
    return [[result.title, *result.names], *table] if isinstance(result, Columns) else table


def _named_fields(function: Function, result: object, names: Grid) -> Value:
    results = result.results if isinstance(result, Columns) else [result]
    fields = [[chosen_field(function, name) for name in row] for row in names]
    if len(results) > 1:
        return [[_cell(each, field) for each in results] for row in fields for field in row]
    only, first = results[0], fields[0][0]
    is_single = len(fields) == 1 == len(fields[0]) and not isinstance(only, InputError)
    if is_single and isinstance(first, Field) and first.is_table:
        return result_value(getattr(only, first.name), first)
    return unwrapped([[_cell(only, field) for field in row] for row in fields])
