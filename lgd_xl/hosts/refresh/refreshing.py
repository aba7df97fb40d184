"""A refresh from start to finish: read, calculate, write."""

import gc
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.refresh.calculation import Calculation
from lgd_xl.hosts.refresh.charts import refreshed_charts
from lgd_xl.hosts.refresh.package import DAMAGE, Package, check_writable
from lgd_xl.hosts.refresh.planning import calculate
from lgd_xl.hosts.refresh.report import RefreshReport, error_notes, notes
from lgd_xl.hosts.refresh.shapes import group_by_shape
from lgd_xl.hosts.refresh.sheet_writer import SheetChanges, rewritten_sheet
from lgd_xl.hosts.refresh.spills import differ
from lgd_xl.hosts.refresh.values_copy import ValuesCopy
from lgd_xl.hosts.refresh.workbook import Workbook


def refresh_workbook(
    source: Path, target: Path | None = None, *, values: bool = False
) -> RefreshReport:
    """Recalculate `source` and write it to `target`, or over itself.

    With `values`, formulas that call our functions are replaced by their results.
    Raises FileRefusedError, leaving every file as it was, if it cannot be read or written.
    """
    source, target = Path(source), Path(target or source)
    in_place = source.exists() and target.exists() and source.samefile(target)
    if values and in_place:
        raise FileRefusedError(
            f"A copy with values cannot replace {source}, whose formulas would be lost; "
            "name another file with -o."
        )
    check_writable(target)
    with _collector_paused():
        with _refusing_damage(source):
            book = Workbook(Package(source))
        _check_extension(source, target)
        shapes = group_by_shape(book)
        calculation, held = calculate(book, shapes)
        changes = _changes(calculation)
        changed = sum(len(sheet.values) for sheet in changes.values())
        copy = ValuesCopy(calculation, shapes) if values else None
        if copy:
            copy.change_cells(changes)
        with _refusing_damage(source):
            parts: dict[str, str | None] = dict(refreshed_charts(calculation))
        for index, sheet_changes in changes.items():
            sheet = book.sheets[index]
            if (xml := rewritten_sheet(sheet, sheet_changes)) != sheet.xml:
                parts[sheet.part] = xml
        if copy:
            with _refusing_damage(source):
                copy.change_parts(parts)
        if parts or not in_place:
            check_writable(target)  # Someone may have opened it meanwhile.
            book.package.write(target, parts)
        return RefreshReport(
            target,
            formulas=len(book.formulas),
            calculated=len(book.formulas) - len(held),
            changed=changed,
            not_calculated=notes(book, {place: ("", why) for place, why in held.items()}),
            errors=error_notes(calculation),
            replaced=len(copy.replaced) if copy else 0,
        )


def _check_extension(source: Path, target: Path) -> None:
    """Excel will not open a workbook whose extension belies its contents."""
    old, new = source.suffix.lower(), target.suffix.lower()
    if old != new and old.startswith(".xl"):
        raise FileRefusedError(f"{target} must end in {old}, as refresh does not convert files.")


@contextmanager
def _refusing_damage(source: Path) -> Iterator[None]:
    try:
        yield
    except FileRefusedError:
        raise
    except (*DAMAGE, NotImplementedError) as error:
        detail = f"{error.args[0]} is missing" if isinstance(error, KeyError) else error
        raise FileRefusedError(
            f"{source} is damaged ({detail}); repair it in Excel or use another copy."
        ) from error


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python would otherwise walk through every cell again and again, looking for garbage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _changes(calculation: Calculation) -> defaultdict[int, SheetChanges]:
    book, spills = calculation.book, calculation.spills
    changes: defaultdict[int, SheetChanges] = defaultdict(SheetChanges)
    for place, cell in (dict.fromkeys(spills.vacated) | spills.cells | calculation.values).items():
        if differ(book.saved_value(place), cell):
            changes[place[0]].values[place] = cell
    for formula in spills.formulas:
        if spills.areas[formula.place] != formula.area:
            changes[formula.place[0]].areas[formula.place] = spills.areas[formula.place]
    return changes
