"""Tables with a header row, and lists of labelled results."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_rowcol_to_cell

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Area, Sheet, Value
from lgd_xl.templates.kit.style import Style


@dataclass(frozen=True)
class Column:
    header: Value
    look: Style = field(default_factory=lambda: style.TEXT)
    header_look: Style = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    label: str
    formula: str
    look: Style
    note: str = ""
    name: str = ""
    key: bool = False


def add_table(
    sheet: Sheet, corner: str | Area, columns: Sequence[Column], rows: Sequence[Sequence[Value]],
    *, spare_rows: bool = False,
) -> Area:  # fmt: skip
    """Write a header at `corner` and the rows under it. Returns the rows' area.

    With `spare_rows`, a row is ruled only while its first cell shows something.
    """
    at = sheet.area(corner)
    body = Area(sheet.name, at.top + 1, at.left, at.top + len(rows), at.left + len(columns) - 1)
    for index, column in enumerate(columns):
        aligned = {key: column.look[key] for key in ("align", "indent") if key in column.look}
        sheet.put(body.cell(-1, index), column.header, style.HEADER | aligned | column.header_look)
    ruled = {} if spare_rows else style.BODY
    for position, row in enumerate(rows):
        for index, (column, value) in enumerate(zip(columns, row, strict=True)):
            sheet.put(body.cell(position, index), value, ruled | column.look)
    if spare_rows:
        rule_filled_rows(sheet, body)
    return body


def rule_filled_rows(sheet: Sheet, rows: Area) -> None:
    """Draw a line under each row whose first cell shows something."""
    sheet.shade(rows, f'{xl_rowcol_to_cell(rows.top, rows.left, col_abs=True)}<>""', style.BODY)


def add_results(sheet: Sheet, first_row: str, results: Sequence[Result]) -> None:
    """One row each: the label, the value, and a note across the rest of `first_row`'s columns."""
    for position, result in enumerate(results):
        line = sheet.area(first_row).row(position)
        look = style.KEY_RESULT if result.key else style.BODY
        label_line(sheet, line, result.label, result.note, look)
        sheet.put(line.column(1), result.formula, look | result.look, result.name)


def label_line(sheet: Sheet, line: Area, label: str, note: str, look: Style = style.BODY) -> None:
    """Everything on a label, value and note line except the value."""
    sheet.put(line.column(0), label, look)
    if (rest := line.right - line.left - 1) > 0:
        sheet.put(line.column(2, rest), note, look | style.NOTE | style.INDENTED | {"bold": False})
