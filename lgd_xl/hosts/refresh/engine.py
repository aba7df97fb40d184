"""The embedded formula engine, formualizer, and values on their way in and out of it."""

import math
from datetime import date
from functools import cache
from typing import Any, TypeAlias

import formualizer

from lgd_xl.hosts.refresh.dates import to_serial
from lgd_xl.hosts.refresh.limits import MAX_TEXT
from lgd_xl.hosts.refresh.overrides import OVERRIDES
from lgd_xl.tables.cells import NUM, VALUE, Cell, CellError, Grid, Value

Raw: TypeAlias = Any  # A value as the engine has it: errors are dictionaries.

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_PLAIN = frozenset({float, str, bool, type(None)})  # The same to the engine as to us.

# Not Excel errors but the engine giving up; they are never written to a file.
CIRCULAR = CellError("circular")
FAILED = CellError("failed")


def new_engine(*, date1904: bool = False) -> formualizer.Workbook:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # Threads would only queue for Python's lock.
    settings.date_system = "1904" if date1904 else "1900"
    config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
    engine = formualizer.Workbook(config=config)
    engine.set_temporal_egress("serial")
    for name, function in OVERRIDES.items():

        def overriding(*arguments: Raw, function: Any = function) -> Raw:
            try:
                return to_engine(function(*map(from_engine, arguments)))
            except Exception:  # The engine would pass it off as an ordinary #VALUE!.
                return to_engine(FAILED)

        engine.register_function(name, overriding, allow_override_builtin=True)
    return engine


@cache
def knows_function(name: str) -> bool:
    engine = new_engine()
    engine.add_sheet("Probe")
    engine.set_formula("Probe", 1, 1, f"={name}()")
    return from_engine(engine.evaluate_cell("Probe", 1, 1)) != CellError("#NAME?")


def cell_from_engine(raw: Raw) -> Cell:
    if type(raw) is float:
        return raw if math.isfinite(raw) else CellError(NUM)
    if isinstance(raw, dict):
        kind = raw.get("kind")
        if kind in _CODES and "broadcast" not in raw.get("message", ""):
            return CellError(_CODES[kind])
        return CIRCULAR if kind == "Circ" else FAILED
    if isinstance(raw, str):
        return raw if len(raw) <= MAX_TEXT else CellError(VALUE)
    if raw is None or isinstance(raw, bool):
        return raw
    return float(raw) if isinstance(raw, int) else FAILED


def from_engine(raw: Raw) -> Value:
    if isinstance(raw, list):
        return [[c if type(c) in _PLAIN else cell_from_engine(c) for c in row] for row in raw]
    return cell_from_engine(raw)


def cell_to_engine(cell: Cell) -> Raw:
    if isinstance(cell, CellError):
        unknown = "NImpl" if cell in (FAILED, CIRCULAR) else "Value"
        return {"type": "Error", "kind": _KINDS.get(cell.code, unknown)}
    if isinstance(cell, float) and not math.isfinite(cell):
        return {"type": "Error", "kind": "Num"}
    return cell


def to_engine(value: Value) -> Raw:
    if not isinstance(value, list):
        return cell_to_engine(value)
    if len(value) == 1 and len(value[0]) == 1:
        return cell_to_engine(value[0][0])
    return [[cell_to_engine(cell) for cell in row] for row in value]


def stored(cell: Cell, date1904: bool) -> Cell:
    """A result of one of our functions as a cell holds it."""
    if cell is None:
        return ""  # As in Excel, where a blank result would otherwise show as 0.
    if isinstance(cell, date):
        return to_serial(cell, date1904)
    if isinstance(cell, str | bool | CellError):
        return cell
    return float(cell) if math.isfinite(cell) else CellError(NUM)


def element_at(grid: Grid, row: int, column: int) -> Cell:
    """Excel's way of stretching an array: one row or column repeats, and the rest is #N/A."""
    row, column = row if len(grid) > 1 else 0, column if len(grid[0]) > 1 else 0
    return grid[row][column] if row < len(grid) and column < len(grid[0]) else CellError("#N/A")
