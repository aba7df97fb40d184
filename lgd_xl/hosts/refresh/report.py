"""What a refresh did, and what needs the user's attention."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.calculation import Calculation
from lgd_xl.hosts.refresh.workbook import Workbook
from lgd_xl.tables.cells import CellError


@dataclass(frozen=True)
class CellNote:
    """A cell, or a run of cells down a column, with one reason."""

    address: str  # As `Loans!C2` or `'My loans'!C2:C90`.
    reason: str
    cells: int = 1
    code: str = ""  # The error shown, such as `#NUM!`; empty for a formula not calculated.


@dataclass(frozen=True)
class RefreshReport:
    target: Path
    formulas: int
    calculated: int
    changed: int  # Cells whose value is new, spilled cells included.
    not_calculated: tuple[CellNote, ...]
    errors: tuple[CellNote, ...]  # Where one of our functions gave an error, or a spill is blocked.
    replaced: int = 0  # Formulas replaced by their values.


def notes(book: Workbook, reasons: dict[Place, tuple[str, str]]) -> tuple[CellNote, ...]:
    """One note for each run of cells with the same error code and reason."""
    runs: list[tuple[Area, tuple[str, str]]] = []
    for place in sorted(reasons, key=lambda place: (place[0], place[2], place[1])):
        sheet, row, column = place
        if runs:
            area, said = runs[-1]
            if (area.sheet, area.bottom + 1, area.left, said) == (*place, reasons[place]):
                runs[-1] = Area(sheet, area.top, column, row, column), said
                continue
        runs.append((Area.at(place), reasons[place]))
    return tuple(CellNote(book.address(a), why, a.size, code) for a, (code, why) in sorted(runs))


def error_notes(calculation: Calculation) -> tuple[CellNote, ...]:
    """The errors of our functions that show in a cell; one that IFERROR handles is not listed."""
    book, spills = calculation.book, calculation.spills
    reasons = {place: ("#SPILL!", why) for place, why in spills.blocked.items()}
    for anchor, results in calculation.callbacks.own_errors.items():
        if anchor not in book.formulas or anchor in spills.blocked:
            continue
        by_position: defaultdict[tuple[int, int], list[CellError]] = defaultdict(list)
        first_of_code: dict[str, CellError] = {}
        for grid in results.values():
            for down, row in enumerate(grid):
                for across, cell in enumerate(row):
                    if isinstance(cell, CellError) and cell.reason:
                        by_position[down, across].append(cell)
                        first_of_code.setdefault(cell.code, cell)
        area = spills.areas.get(anchor, Area.at(anchor))
        for place in area.places():
            shown = calculation.cell(place)
            if isinstance(shown, CellError) and shown.code in first_of_code:
                here = by_position.get((place[1] - area.top, place[2] - area.left), [])
                error = next((e for e in here if e == shown), first_of_code[shown.code])
                reasons[place] = error.code, error.reason
    return notes(book, reasons)
