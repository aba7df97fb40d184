"""Repairs to an open spreadsheet: binding our calls, empty cells, and text that compares."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import groupby
from typing import Any, Callable  # noqa: UP035 (subscripted at run time, in Python 3.8)

from .formulas import bound, calls_any, comparable, guarded

_DATE_CELLS, _FORMULA_CELLS, _FILLED_CELLS = 2, 16, 23  # com.sun.star.sheet.CellFlags
_TEXT_RESULTS = 2  # com.sun.star.sheet.FormulaResult
_TEXT_ROUNDS = 5  # A comparison put right can lead another call to show text.
_Edit = Callable[[], None]
_LOCAL = re.compile(r"\$?([A-Z]{1,2})\$?(\d+)")  # With three letters it may be a name.
_ADDRESS = re.compile(r"(?:\$?(.+)\.)?(\$?[A-Z]{1,3}\$?\d+)")


def typed_dates(document: Any) -> set[float]:
    """The serial numbers of the dates that stand in the document as values."""
    return {
        cell
        for sheet in document.Sheets
        for block in sheet.queryContentCells(_DATE_CELLS)
        for row in block.getDataArray()
        for cell in row
        if isinstance(cell, float) and 366 < cell < 100_000
    }


def bind(document: Any, names: Collection[str]) -> None:
    """Re-enter the calls that the import left unknown, and calculate them."""
    with _unrecorded(document):
        calls = False
        for scope in (document, *document.Sheets):
            for name in scope.NamedRanges:
                if (content := bound(name.Content, names)) != name.Content:
                    name.Content = content
                    calls = True
        for sheet in document.Sheets:
            found = _calls(sheet.queryContentCells(_FORMULA_CELLS), names)
            change = partial(_bound_and_guarded, names, _guard(document, sheet, names))
            for edit in _edits(sheet, found, change):
                edit()
            calls |= bool(found)
        if calls:
            # Otherwise a cell of an array that is read before its corner takes the corner's value.
            document.enableAutomaticCalculation(True)
            document.calculateAll()


def guard_blanks(document: Any, names: Collection[str]) -> bool:
    """Keep empty cells from arriving as 0; say if any formula needed it."""
    edits: list[_Edit] = []
    for sheet in document.Sheets:
        found = _calls(sheet.queryContentCells(_FORMULA_CELLS), names)
        edits += _edits(sheet, found, _guard(document, sheet, names))
    return _apply(document, edits)


def mend_text(document: Any, names: Collection[str]) -> None:
    """Make comparable the text in the cells that call one of `names`."""
    for _ in range(_TEXT_ROUNDS):
        edits: list[_Edit] = []
        for sheet in document.Sheets:
            edits += _edits(
                sheet, _calls(sheet.queryFormulaCells(_TEXT_RESULTS), names), comparable
            )
        if not _apply(document, edits):
            return


def _apply(document: Any, edits: list[_Edit]) -> bool:
    if edits:
        with _unrecorded(document):
            for edit in edits:
                edit()
            # An array that was read during the edits may hold its corner's value in another cell.
            document.enableAutomaticCalculation(True)
            document.calculateAll()
    return bool(edits)


def _bound_and_guarded(names: Collection[str], guard: Callable[[str], str], formula: str) -> str:
    return guard(bound(formula, names))


def _guard(document: Any, sheet: Any, names: Collection[str]) -> Callable[[str], str]:
    is_empty = lru_cache(None)(partial(_is_empty_cell, document, sheet, _filled_rows(sheet)))
    return partial(guarded, names=names, is_empty_cell=is_empty)


def _filled_rows(sheet: Any) -> Callable[[str], set[int]]:
    """The rows in use in a column, asked of Calc once: asking cell by cell is slow."""

    @lru_cache(None)
    def rows(column: str) -> set[int]:
        cells = sheet.getCellRangeByName(f"{column}1").Columns.getByIndex(0)
        areas = cells.queryContentCells(_FILLED_CELLS).RangeAddresses
        return {row + 1 for area in areas for row in range(area.StartRow, area.EndRow + 1)}

    return rows


@contextmanager
def _unrecorded(document: Any) -> Iterator[None]:
    """Our changes are no step to undo and no reason to save, and reach a read-only file too."""
    modified, changeable = document.isModified(), document.IsChangeReadOnlyEnabled
    undo = document.getUndoManager()
    undo.lock()
    document.IsChangeReadOnlyEnabled = True
    # Otherwise each formula entered recalculates all that depends on it.
    automatic = document.isAutomaticCalculationEnabled()
    document.enableAutomaticCalculation(False)
    try:
        yield
    finally:
        document.enableAutomaticCalculation(automatic)
        document.IsChangeReadOnlyEnabled = changeable
        undo.unlock()
        if document.isModified() and not modified:
            document.setModified(False)


def _calls(cells: Any, names: Collection[str]) -> dict[tuple[int, int], str]:
    """The formulas that call one of `names`, by column and row."""
    is_ours, found = calls_any(names), {}
    for block in cells:
        area = block.getRangeAddress()
        for row, formulas in enumerate(block.getFormulaArray(), area.StartRow):
            for column, formula in enumerate(formulas, area.StartColumn):
                if is_ours(formula):
                    found[column, row] = formula
    return found


def _edits(
    sheet: Any, formulas: dict[tuple[int, int], str], change: Callable[[str], str]
) -> Iterator[_Edit]:
    change, protected = lru_cache(None)(change), sheet.isProtected()
    plain = {}
    for place, formula in sorted(formulas.items()):
        text = formula[1:-1] if formula.startswith("{") else formula
        if change(text) == text:
            continue
        if protected or text != formula:
            yield partial(_enter, sheet, sheet.getCellByPosition(*place), change)
        else:
            plain[place] = change(text)
    # Neighbours in a column go in together, as Calc tidies up after every entry.
    for _, run in groupby(enumerate(plain), lambda pair: (pair[1][0], pair[1][1] - pair[0])):
        places = [place for _, place in run]
        area = sheet.getCellRangeByPosition(*places[0], *places[-1])
        yield partial(area.setFormulaArray, tuple((plain[place],) for place in places))


def _enter(sheet: Any, cell: Any, change: Callable[[str], str]) -> None:
    formula = cell.getFormula()
    if not formula.startswith("{"):
        cell.setFormula(change(formula))
    elif (changed := change(formula[1:-1])) != formula[1:-1]:  # Once for the whole array.
        cursor = sheet.createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        cursor.setArrayFormula(changed)


def _is_empty_cell(
    document: Any, sheet: Any, filled_rows: Callable[[str], set[int]], reference: str
) -> bool:
    if local := _LOCAL.fullmatch(reference):
        return int(local[2]) not in filled_rows(local[1])
    scopes = [s.NamedRanges for s in (sheet, document) if s.NamedRanges.hasByName(reference)]
    if scopes:
        name = scopes[0].getByName(reference)
        # A relative name points at a different cell from each formula.
        cells = name.getReferredCells() if re.search(r"\$[A-Z]+\$\d+$", name.Content) else None
    elif address := _ADDRESS.fullmatch(reference):
        title = address[1] or sheet.Name
        title = title[1:-1].replace("''", "'") if title.startswith("'") else title
        if not document.Sheets.hasByName(title):
            return False
        cells = document.Sheets.getByName(title).getCellRangeByName(address[2])
    else:
        return False
    if cells is None:
        return False
    area = cells.getRangeAddress()
    single = (area.StartRow, area.StartColumn) == (area.EndRow, area.EndColumn)
    return single and bool(cells.getCellByPosition(0, 0).getType().value == "EMPTY")
