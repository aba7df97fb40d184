"""self_check.xlsx: every function's example, run on this machine, with one verdict.

A stored PASS must never pass for a fresh one, so:

- the file is handed out with no results in it;
- every call and comparison reads the clock cell, so whatever moves the clock repeats them all
  (on opening, LibreOffice recalculates an array formula but not the cells that read it);
- the verdict's own format prints NOT RUN, and only a conditional format that finds the time of the
  run recent lets PASS show. Conditional formats are evaluated even where cells are not.
"""

from collections.abc import Iterable

from lgd_xl.functions import CATALOGUE, Function
from lgd_xl.templates.kit import Area, Book, Column, Sheet, add_table, style, write_about
from lgd_xl.templates.self_check.cell_rules import add_cell_rules
from lgd_xl.templates.self_check.examples import (
    CLOCK,
    NOT_RUN,
    TIME,
    Outcome,
    add_example,
    timed,
    width_of,
)

FRESH_MINUTES = 5
_FIRST_ROW = 9
_CALCULATING = (
    "Open the file, enable editing and read the top of Check. If it says NOT RUN, press "
    "Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in LibreOffice."
)
_SECTIONS = {
    "The verdict": {
        "PASS": "Every function gave its documented result, errors are real errors, and a blank "
        "is not taken for zero.",
        "FAIL": "Check lists what failed, and Details shows the results. #NAME? there means that "
        "the functions are not loaded: run lgd-xl doctor.",
        NOT_RUN: f"Nothing was calculated in the last {FRESH_MINUTES} minutes, as in Protected "
        "View or with manual calculation. An older result proves nothing about this installation.",
        "NOTE": "A known limit of LibreOffice, which does not count as a failure.",
    }
}


def build(book: Book, functions: Iterable[Function] | None = None) -> None:
    chosen = list(CATALOGUE.values() if functions is None else functions)
    front = book.sheet(
        "Check", "Self check", "One verdict, and a line for each check.", [34, 11, 72],
        landscape=False, one_page=False,
    )  # fmt: skip
    details = book.sheet(
        "Details",
        "Details",
        "Each call with its inputs, its result and what was expected. A match is 1.",
        [30, *[22] * max(6, *map(width_of, chosen))],
    )
    # A few results are very wide, and would shrink every page if they had to fit on one.
    details.worksheet.fit_to_pages(2, 0)
    details.worksheet.print_row_col_headers()  # They tie the two halves, and the calls cite them.
    details.put("B3", "Clock", style.NOTE)
    details.put("C3", "=NOW()", style.NOTE | TIME, CLOCK, stored=NOT_RUN)
    outcomes, row = add_cell_rules(details, 5)
    for function in chosen:
        outcome, row = add_example(details, row, function)
        outcomes.append(outcome)
    _add_verdict(front, _add_list(front, outcomes), len(outcomes))
    write_about(
        book,
        "Proves that the lgd-xl functions are installed and give the right results here.",
        _SECTIONS,
        _CALCULATING,
        takes_input=False,
    )
    front.worksheet.activate()


def _shade(sheet: Sheet, area: Area, condition: str, look: style.Style) -> None:
    shade = sheet.canvas.workbook.add_format(look)
    rule = {"type": "formula", "criteria": f"={condition}", "format": shade}
    sheet.worksheet.conditional_format(*area.corners, rule)


def _show_if_fresh(sheet: Sheet, area: Area) -> None:
    first = area.cell(0, 0).local.replace("$", "")
    fresh = f"IF(ISNUMBER($C$6),ABS(NOW()-$C$6)<{FRESH_MINUTES}/1440,FALSE)"
    for word, look in (("PASS", style.GOOD), ("FAIL", style.BAD), ("NOTE", style.CAUTION)):
        _shade(sheet, area, f'AND({first}="{word}",{fresh})', look | _printing(word))


def _printing(word: str) -> style.Style:
    return {"num_format": ";".join([f'"{word}"'] * 4)}


def _add_list(sheet: Sheet, outcomes: list[Outcome]) -> Area:
    waiting: style.Style = style.NOTE | _printing(NOT_RUN) | {"bold": True, "align": "center"}
    note = style.NOTE | style.INDENTED
    columns = [Column("Check"), Column("Result", waiting), Column("Expected from", note)]
    table = add_table(sheet, f"B{_FIRST_ROW - 1}", columns, [(o.label, "", "") for o in outcomes])
    for position, outcome in enumerate(outcomes):
        sheet.put(
            table.cell(position, 1),
            f"={timed(outcome.formula)}",
            style.BODY | waiting,
            stored=NOT_RUN,
        )
        sheet.paragraph(table.cell(position, 2), outcome.source, style.BODY | note)
    sheet.define("check_results", table.column(0, 2))
    _show_if_fresh(sheet, table.column(1))
    sheet.freeze(f"A{_FIRST_ROW}")
    return table.column(1)


def _add_verdict(sheet: Sheet, results: Area, count: int) -> None:
    # Counting what is good means that an error or an empty cell fails.
    good = f'COUNTIF({results.local},"PASS")+COUNTIF({results.local},"NOTE")'
    look: style.Style = (
        style.CAUTION | _printing(NOT_RUN) | {"bold": True, "font_size": 28, "align": "center"}
    )
    verdict = sheet.put("B4:D4", '=IF(C5=0,"PASS","FAIL")', look, "verdict", stored=NOT_RUN)
    sheet.height(4, 54)
    _show_if_fresh(sheet, verdict)
    lines = (
        (f"Failed, of {count} checks", f"={count}-({good})", style.INTEGER | style.TEXT, ""),
        # Reading C5 keeps the time old if the checks could not be calculated.
        ("Calculated at", f"=IF(C5>=0,{CLOCK})", TIME, "checked_at"),
    )
    for row, (label, formula, shown, name) in enumerate(lines, 5):
        sheet.put(f"B{row}", label, style.BODY)
        sheet.put(f"C{row}:D{row}", formula, style.BODY | shown, name, stored=NOT_RUN)
    sheet.put(
        "B7",
        "NOT RUN? Enable editing, then press Ctrl+Alt+F9 (in LibreOffice, Ctrl+Shift+F9).",
        style.NOTE,
    )
