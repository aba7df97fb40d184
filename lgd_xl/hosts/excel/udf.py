"""An xlwings function from a catalogue declaration."""

import inspect
from collections.abc import Callable
from itertools import chain
from typing import Any, cast

import xlwings as xw

from lgd_xl.functions import Function, call
from lgd_xl.hosts.excel.names import parameter_names
from lgd_xl.hosts.python_values import to_argument
from lgd_xl.tables.cells import Cell, CellError, Value

CATEGORY = "lgd_xl"
_MAX_TEXT_IN_ARRAY = 255  # Longer text makes Excel refuse the whole array.


def make_udf(function: Function, module: str) -> Callable[..., Any]:
    """xlwings cannot return an error value, so errors leave as their text, such as `#NUM!`."""
    signature = inspect.Signature(_parameters(function))

    def udf(*given: Any, **named: Any) -> Any:
        if named:
            bound = signature.bind(*given, **named)
            bound.apply_defaults()
            given = bound.args
        return _for_xlwings(call(function, [to_argument(value) for value in given]))

    udf.__name__ = udf.__qualname__ = function.name
    udf.__module__ = module
    udf.__doc__ = function.summary
    udf.__annotations__ = {}  # xlwings would take type hints for converters.
    udf.__signature__ = signature  # type: ignore[attr-defined]

    decorated: Callable[..., Any] = udf
    for name, argument in zip(signature.parameters, function.arguments, strict=True):
        # ndim keeps a row apart from a column, and err_to_str an error apart from a blank.
        options = xw.arg(name, doc=argument.full_help, ndim=2, err_to_str=True)
        decorated = options(decorated)
    return cast("Callable[..., Any]", xw.func(category=CATEGORY)(decorated))


def _parameters(function: Function) -> list[inspect.Parameter]:
    return [
        inspect.Parameter(
            name,
            inspect.Parameter.POSITIONAL_OR_KEYWORD,
            default=inspect.Parameter.empty if argument.required else None,
        )
        for name, argument in zip(parameter_names(function), function.arguments, strict=True)
    ]


def _for_xlwings(result: Value) -> Any:
    if not isinstance(result, list):
        return result.code if isinstance(result, CellError) else result
    if set(map(type, chain.from_iterable(result))) == {float}:
        return result
    return [[_in_array(cell) for cell in row] for row in result]


def _in_array(cell: Cell) -> Cell:
    return cell.code if isinstance(cell, CellError) else fitted_to_array(cell)


def fitted_to_array(cell: Cell) -> Cell:
    if isinstance(cell, str) and len(cell) > _MAX_TEXT_IN_ARRAY:
        return cell[: _MAX_TEXT_IN_ARRAY - 1] + "…"
    return cell
