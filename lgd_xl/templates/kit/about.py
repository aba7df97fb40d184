"""The About sheet: what a workbook does, what to type, and where the method comes from."""

from collections.abc import Mapping
from itertools import count

from xlsxwriter.utility import quote_sheetname

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.book import Book
from lgd_xl.templates.kit.checks import add_status

NEEDS_FUNCTIONS = (
    "The results are formulas that call the lgd-xl functions, stored with their values. Where "
    "the functions are not loaded, a recalculation shows #NAME?. Save your changes, close the "
    "file and run lgd-xl refresh on it: that calculates it with no spreadsheet program."
)
_LABEL = style.BODY | {"bold": True}


def write_about(
    book: Book,
    summary: str,
    sections: Mapping[str, Mapping[str, str]],
    calculating: str = NEEDS_FUNCTIONS,
    *,
    takes_input: bool = True,
) -> None:
    """Call it last: it lists the sheets and checks, then `sections` of labelled paragraphs."""
    sheet, rows = book.about, count(3)

    def heading(text: str) -> None:
        next(rows)
        row = next(rows)
        sheet.heading(f"B{row}:C{row}", text)

    def line(label: str, text: str, look: style.Style = _LABEL) -> int:
        row = next(rows)
        sheet.put(f"B{row}", label, look)
        sheet.paragraph(f"C{row}", text, style.BODY | style.INDENTED)
        return row

    sheet.paragraph("B2:C2", summary)
    heading("How to use it")
    if takes_input:
        line("Input", "Type only in cells like this one. Gold tabs have them.", style.INPUT)
    line("Calculating", calculating)

    heading("Sheets")
    for other in book.sheets[1:]:
        row = line(other.name, other.summary)
        target = f"internal:{quote_sheetname(other.name)}!A1"
        link = book.canvas.format(style.BODY | style.LINK)
        sheet.worksheet.write_url(f"B{row}", target, link, other.name)

    if book.canvas.checks:
        heading("Checks")
    for label, name in book.canvas.checks.items():
        row = next(rows)
        sheet.put(f"B{row}", label, _LABEL)
        add_status(sheet, f"C{row}", f"={name}")

    for title, paragraphs in sections.items():
        heading(title)
        for label, text in paragraphs.items():
            line(label, text)
