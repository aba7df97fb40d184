"""The commonest call, on clean input, which needs none of the contract's cell-by-cell care."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lgd_xl.functions.declaration import Function, Kind
from lgd_xl.functions.elementwise import MAX_CELLS
from lgd_xl.functions.results import result_cell, unwrapped
from lgd_xl.models.arrays import Floats, common_shape
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import Value


def call_if_clean(function: Function, arguments: Sequence[Value | Floats]) -> Value:
    """An elementwise function's result, or None if anything about the call needs the full path."""
    values: dict[str, Any] = {}
    arrays: dict[str, Floats] = {}
    for argument, value in zip(function.arguments, arguments, strict=True):
        if value is None and not argument.required:
            values[argument.name] = argument.default
        elif type(value) is float and argument.kind is Kind.NUMBER and not math.isnan(value):
            values[argument.name] = value
        elif type(value) is str and argument.kind is Kind.TEXT and value.strip():
            values[argument.name] = value.strip()
        elif isinstance(value, np.ndarray) and argument.kind is Kind.NUMBER:
            arrays[argument.name] = value
        else:
            return None
    try:
        if not arrays:
            return result_cell(function.compute(**values))
        shape = common_shape(**arrays)
        if math.prod(shape) > MAX_CELLS:
            return None
        flat = {name: np.broadcast_to(array, shape).reshape(-1) for name, array in arrays.items()}
        result = np.asarray(function.compute(**values, **flat))
    except InputError:
        return None
    if result.dtype.kind != "f" or not np.isfinite(result).all():
        return None
    return unwrapped(result.reshape(shape).tolist())
