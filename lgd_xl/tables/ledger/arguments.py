"""The workout functions' small arguments, from cells."""

import re

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.models.ranges import MISSING
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown, trimmed
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.ledger.cases import Rate
from lgd_xl.tables.numbers import looks_numeric, read_number


def _line(name: str, cells: Grid | None) -> list[Cell]:
    grid = trimmed(cells or [[None]])
    flat = [cell for row in grid for cell in row]
    for cell in flat:
        if isinstance(cell, CellError):
            raise ErrorCellError(name, cell)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(f"{name} has several rows and columns; select one row or one column.")
    return flat


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not looks_numeric(cell)


def read_as_of(cells: Grid, name: str = "as_of") -> np.datetime64:
    """A day. A month or a year is refused, since it would be read as its first day."""
    import pandas as pd

    given = _line(name, cells)
    if not given:
        raise MissingValueError(f"{name} {MISSING}")
    if len(given) > 1:
        raise InputError(f"{name} is a range, but it must be a single date; pick a cell.")
    (cell,) = given
    parsed = parsing.parse_dates(pd.Series(given, dtype=object))
    for fault in parsed.faults.values():
        raise InputError(f"{name} {fault.complaint}")
    if looks_numeric(cell):
        number = read_number(cell, ".")
        is_day = 21_000 < number < 1e5 or number > 1e7
    else:
        is_day = not isinstance(cell, str) or len(re.findall(r"[^\W_]+", cell)) > 2
    if not is_day or parsed.blank[0]:
        raise InputError(f"{name} is {shown(cell)}, not a day; write it like 2020-03-31.")
    return np.datetime64(parsed.values[0], "D")


def read_rate(cells: Grid | None) -> Rate:
    """One number, a column's name, or a rate for each case with or without a header."""
    given = _line("rate", cells)
    if not given:
        return None
    if len(given) == 1 and _is_word(given[0]):
        return str(given[0]).strip()
    rates = required_numbers(given[_is_word(given[0]) :], "rate")
    return float(rates[0]) if len(given) == 1 else rates


def read_names(name: str, cells: Grid | None) -> list[str]:
    """Names of columns: in cells of their own, or in one with commas between them."""
    given = [c if isinstance(c, str) else shown(c) for c in _line(name, cells) if not is_blank(c)]
    parts = given[0].split(",") if len(given) == 1 else given
    return [part.strip() for part in parts if part.strip()]


def read_case_flows(months: Grid, cash_flows: Grid) -> tuple[Floats, Floats]:
    """Two rows or columns, paired by position. A pair of blanks is passed over."""
    times, amounts = _line("months", months), _line("cash_flows", cash_flows)
    if not amounts:
        raise MissingValueError("cash_flows has no value; write 0 if nothing was recovered.")
    if not times:
        raise MissingValueError(f"months {MISSING}")
    if _is_word(times[0]) and _is_word(amounts[0]):
        times, amounts = times[1:], amounts[1:]
    for index, pair in enumerate(zip(times, amounts, strict=False)):
        if all(map(is_blank, pair)):
            times[index] = amounts[index] = 0.0
    return required_numbers(times, "months"), required_numbers(amounts, "cash_flows")
