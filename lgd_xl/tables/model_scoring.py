"""Scoring a table with a model. A bad row has its own refusal, and the others calculate."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, RangeError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import MISSING
from lgd_xl.models.regression.model import Model, Term, response, text_key
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import VALUE, CellError, Grid, is_blank
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.model_data import find_header
from lgd_xl.tables.numbers import looks_numeric, read_number
from lgd_xl.tables.table import Table

PREDICTION, INDEX = OUTPUTS = ("prediction", "index")


class Scores(NamedTuple):
    """`values` is NaN at each position in `errors`."""

    values: Floats
    errors: dict[int, InputError]


def score_table(model: Model, data: Table, output: str = PREDICTION) -> Scores:
    if name_key(output) not in OUTPUTS:
        raise UnknownNameError(f"output {unknown_name(output, OUTPUTS)}")
    errors: dict[int, InputError] = {}
    columns = {term.name: _column(term, data, errors.setdefault) for term in model.terms}
    index = model.index(columns, len(data))
    for at in np.flatnonzero(~np.isfinite(index)).tolist():
        if at not in errors:
            place = f"{data.name} (row {data.rows[at]})"
            errors[at] = RangeError(f"{place} has a value too large to score; correct it.")
    index[list(errors)] = np.nan
    return Scores(index if name_key(output) == INDEX else response(model.kind, index), errors)


def _column(term: Term, data: Table, report: Callable[[int, InputError], object]) -> NDArray[Any]:
    header = find_header(data, term.name)
    if header is None:
        raise UnknownNameError(
            f"{data.name} has no column {term.name}, which the model needs; add it, and select "
            "the header row too."
        )

    def place(at: int) -> str:
        return f"{data.name} (row {data.rows[at]}, column {header})"

    if term.levels:
        parsed, labels = parsing.parse_codes(data.cells(header))
    else:
        parsed = parsing.parse_numbers(data.cells(header), data.decimal_mark)
    for at, fault in parsed.faults.items():
        if fault.code == VALUE:
            report(at, InputError(f"{place(at)} {fault.complaint}"))
        else:
            report(at, ErrorCellError(place(at), CellError(fault.code)))
    for at in np.flatnonzero(parsed.blank).tolist():
        report(at, MissingValueError(f"{place(at)} {MISSING}"))
    if not term.levels:
        return parsed.values
    positions: NDArray[np.intp] = _positions(term.levels, labels.tolist())[parsed.values]
    known = ", ".join(term.levels[:10]) + ", …" * (len(term.levels) > 10)
    for at in np.flatnonzero(positions < 0).tolist():
        unseen = f'is "{labels[parsed.values[at]][:60]}", a category that the model has not seen'
        report(at, UnknownNameError(f"{place(at)} {unseen}; use one of {known}, or refit."))
    return positions


def _positions(levels: tuple[str, ...], labels: list[str]) -> NDArray[np.intp]:
    """-1 for an unseen label. A code such as 007 still matches after a file made it 7."""
    by_text = {text_key(level): position for position, level in enumerate(levels)}
    by_number: dict[float, int] = {}
    for position, level in enumerate(levels):
        if looks_numeric(level):
            number = read_number(level, ".")
            by_number[number] = -1 if number in by_number else position

    def position_of(label: str) -> int:
        if text_key(label) in by_text:
            return by_text[text_key(label)]
        return by_number.get(read_number(label, "."), -1) if looks_numeric(label) else -1

    return np.array([position_of(label) for label in labels], dtype=np.intp)


def beside_rows(cells: Grid, table: Table, scores: Scores) -> list[list[float | InputError]]:
    """A blank row keeps its place, or the results below it would stand beside the wrong loans."""
    values, errors = scores
    by_row: dict[int, float | InputError] = {
        row: errors.get(at, value)
        for at, (row, value) in enumerate(zip(table.rows.tolist(), values.tolist(), strict=True))
    }
    header = next(number for number, row in enumerate(cells, 1) if not all(map(is_blank, row)))
    for row in set(range(header + 1, max(by_row))) - set(by_row):
        by_row[row] = MissingValueError(f"{table.name} (row {row}) is blank; fill it.")
    return [[by_row[row]] for row in sorted(by_row)]
