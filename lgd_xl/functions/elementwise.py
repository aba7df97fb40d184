"""The contract for functions that work element by element: one model call serves a column."""

import math
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.functions.declaration import Argument, Field, Function, Kind
from lgd_xl.functions.reading import read_cells, single_value, whole_value
from lgd_xl.functions.results import (
    RESULT,
    chosen_field,
    error_code,
    result_cell,
    result_value,
    unwrapped,
)
from lgd_xl.models.arrays import common_shape
from lgd_xl.models.errors import InputError, RangeError, sentence
from lgd_xl.tables.cells import CellError, Grid, Value, is_blank, used_height, used_width

MAX_CELLS = 10_000_000


def call_elementwise(function: Function, given: dict[str, Grid | None]) -> Value:
    """`given` has every argument; None is an optional one that was left out."""
    spread = {a.name: given[a.name] or [[None]] for a in function.arguments if not a.is_whole}
    is_column = any(len(grid) > 1 and used_height(grid) for grid in spread.values())
    grids = _without_blank_ends(spread)
    shapes = {name: (len(grid), len(grid[0])) for name, grid in grids.items()}
    shape = common_shape(**{name: np.broadcast_to(0, size) for name, size in shapes.items()})
    if math.prod(shape) > MAX_CELLS:
        raise RangeError(
            f"The result would have {shape[0]:,} rows by {shape[1]:,} columns, over the limit of "
            f"{MAX_CELLS:,} cells; select smaller ranges."
        )

    batch = _Batch(shape, shapes)
    whole = {a.name: whole_value(a, given[a.name]) for a in function.arguments if a.is_whole}
    for argument in function.arguments:
        if not argument.is_whole and argument.kind is not Kind.FIELD:
            batch.add(argument, grids[argument.name])
    batch.run(lambda **values: function.compute(**values, **whole))

    if not function.fields:
        return unwrapped(batch.cells(RESULT).reshape(shape).tolist())
    names = grids["field"]
    if all(map(is_blank, chain.from_iterable(names))):
        if not function.default_field:
            return _every_field(function, batch, is_column)
        names = [[function.default_field] * len(row) for row in names]
    for name in set(chain.from_iterable(names)):
        field = chosen_field(function, name)
        if isinstance(field, Field) and field.is_table:
            return _table(function, batch, field)
    return unwrapped(_named_fields(function, batch, names).reshape(shape).tolist())


class _Batch:
    """The elements of one call: those still to be calculated, and the errors of the rest."""

    def __init__(self, shape: tuple[int, ...], shapes: dict[str, tuple[int, int]]) -> None:
        self.shape = shape
        self._shapes = shapes
        self._values: dict[str, Any] = {}
        self._live = np.ones(math.prod(shape), dtype=bool)
        self._errors: dict[int, CellError] = {}
        self._result: Any = None

    def add(self, argument: Argument, grid: Grid) -> None:
        name = argument.name
        read = read_cells(argument, list(chain.from_iterable(grid)))
        if len(read.values) == 1:
            self._values[name] = single_value(argument, read)
        else:
            self._values[name] = self.spread(name, read.values)
        if read.faults:
            faulty = np.zeros(len(read.values), dtype=bool)
            faulty[list(read.faults)] = True
            failed = np.flatnonzero(self.spread(name, faulty) & self._live)
            self._fail(name, failed, (read.faults[own] for own in self._own(name, failed)))

    def run(self, compute: Callable[..., Any]) -> None:
        """Call the model; when it refuses some elements, set them aside and call it again."""
        while self._live.any():
            live = slice(None) if not self._errors else self._live
            values = {
                name: value[live] if isinstance(value, np.ndarray) else value
                for name, value in self._values.items()
            }
            try:
                self._result = compute(**values)
            except InputError as error:
                self._set_aside(error)
            else:
                return

    def cells(self, field: Field) -> NDArray[Any]:
        """One field for every element, flat; of objects only if some element is an error."""
        cells = np.empty(len(self._live), dtype=object)
        if self._result is not None:
            found = self._result if field is RESULT else getattr(self._result, field.name)
            values = np.broadcast_to(found, int(self._live.sum()))
            if values.dtype.kind == "f":
                undefined = ~np.isfinite(values)
                if undefined.any():
                    values = np.where(undefined, np.array(result_cell(math.nan, field)), values)
            if not self._errors:
                return values
            cells[self._live] = values
        cells[list(self._errors)] = list(self._errors.values())
        return cells

    def table(self, field: Field) -> Value:
        """A field that is a table of its own, for a batch of one element."""
        if self._errors:
            return self._errors[0]
        return result_value(getattr(self._result, field.name), field)

    def spread(self, name: str, flat: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(flat.reshape(self._shapes[name]), self.shape).reshape(-1)

    def _own(self, name: str, elements: NDArray[np.intp]) -> list[int]:
        """Where each element of the result lies in one argument's own range."""
        own = self.spread(name, np.arange(math.prod(self._shapes[name])))[elements]
        return list(own.tolist())

    def _set_aside(self, error: InputError) -> None:
        culprits = error.culprits
        if culprits is None or culprits.argument not in self._values:
            raise error
        live = np.flatnonzero(self._live)
        code = error_code(error)
        if culprits.mask.ndim == 0:
            self._fail(culprits.argument, live, [(code, culprits.complaint(0))] * len(live))
        else:
            bad = np.flatnonzero(culprits.mask)
            faults = ((code, culprits.complaint(index)) for index in bad.tolist())
            self._fail(culprits.argument, live[bad], faults)

    def _fail(
        self, name: str, elements: NDArray[np.intp], faults: Iterable[tuple[str, str]]
    ) -> None:
        self._live[elements] = False
        places = zip(elements.tolist(), self._own(name, elements), faults, strict=True)
        for index, own, (code, complaint) in places:
            self._errors[index] = CellError(
                code, sentence(name, self._shapes[name], own, complaint)
            )


def _without_blank_ends(grids: dict[str, Grid]) -> dict[str, Grid]:
    """Drop the rows, and columns, after the last that any argument uses."""
    height = max([1, *(used_height(grid) for grid in grids.values() if len(grid) > 1)])
    cut = {name: grid[:height] if len(grid) > height else grid for name, grid in grids.items()}
    width = max([1, *(used_width(grid) for grid in cut.values() if len(grid[0]) > 1)])
    return {
        name: [row[:width] for row in grid] if len(grid[0]) > width else grid
        for name, grid in cut.items()
    }


def _every_field(function: Function, batch: _Batch, is_column: bool) -> Value:
    """A row of results for each input in a column; a labelled column for each input in a row."""
    if min(batch.shape) > 1:
        raise InputError(
            "field is left out, but a grid of inputs has room for one result each; name a field."
        )
    by_name = {field.name: field for field in function.fields if not field.is_table}
    names = list(function.row_fields or by_name)
    table = np.array([batch.cells(by_name[name]).astype(object) for name in names])
    if function.row_fields:
        return unwrapped(table.T.tolist())
    if is_column:
        return [list(names), *table.T.tolist()]
    return [[name, *row] for name, row in zip(names, table.tolist(), strict=True)]


def _table(function: Function, batch: _Batch, field: Field) -> Value:
    if batch.shape != (1, 1):
        other = next(each.name for each in function.fields if not each.is_table)
        raise InputError(
            f'The result "{field.name}" fills a range of its own; ask for it alone and with single '
            f'values, or set field to another result, such as "{other}".'
        )
    return batch.table(field)


def _named_fields(function: Function, batch: _Batch, names: Grid) -> NDArray[Any]:
    fields = [chosen_field(function, name) for name in chain.from_iterable(names)]
    distinct = {id(field): field for field in fields}
    codes = batch.spread("field", np.array([id(field) for field in fields]))
    cells = np.empty(len(codes), dtype=object)
    for code, field in distinct.items():
        wanted = codes == code
        cells[wanted] = field if isinstance(field, CellError) else batch.cells(field)[wanted]
    return cells
