"""Repairs to an open spreadsheet: binding our calls, and keeping empty cells from counting as 0."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

from .formulas import bound, guarded

_DATE_CELLS, _FORMULA_CELLS = 2, 16  # com.sun.star.sheet.CellFlags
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
            calls |= _rewrite(sheet, names, partial(bound, names=names))
    if calls:
        guard_blanks(document, names)
        with _unrecorded(document):
            document.calculateAll()


def guard_blanks(document: Any, names: Collection[str]) -> None:
    with _unrecorded(document):
        for sheet in document.Sheets:
            is_empty = lru_cache(None)(partial(_is_empty_cell, document, sheet))
            _rewrite(sheet, names, partial(guarded, names=names, is_empty_cell=is_empty))


@contextmanager
def _unrecorded(document: Any) -> Iterator[None]:
    """Our changes are no step to undo and no reason to save, and reach a read-only file too."""
    modified, changeable = document.isModified(), document.IsChangeReadOnlyEnabled
    undo = document.getUndoManager()
    undo.lock()
    document.IsChangeReadOnlyEnabled = True
    # Otherwise each formula entered recalculates and repaints all that depends on it.
    document.addActionLock()
    try:
        yield
    finally:
        document.removeActionLock()
        document.IsChangeReadOnlyEnabled = changeable
        undo.unlock()
        if document.isModified() and not modified:
            document.setModified(False)


def _rewrite(sheet: Any, names: Collection[str], change: Callable[[str], str]) -> bool:
    """Pass each formula that mentions one of `names` through `change`; say if there were any."""
    mentions = re.compile("|".join(names), re.IGNORECASE).search
    found = False
    for block in sheet.queryContentCells(_FORMULA_CELLS):
        for down, row in enumerate(block.getFormulaArray()):
            for across, formula in enumerate(row):
                if mentions(formula):
                    found = True
                    if change(formula.strip("{")) != formula.strip("{"):
                        _enter(sheet, block.getCellByPosition(across, down), change)
    return found


def _enter(sheet: Any, cell: Any, change: Callable[[str], str]) -> None:
    formula = cell.getFormula()
    if not formula.startswith("{"):
        cell.setFormula(change(formula))
    elif (changed := change(formula[1:-1])) != formula[1:-1]:  # Once for the whole array.
        cursor = sheet.createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        cursor.setArrayFormula(changed)


def _is_empty_cell(document: Any, sheet: Any, reference: str) -> bool:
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
