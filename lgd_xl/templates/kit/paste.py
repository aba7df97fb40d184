"""Areas that take a pasted table of any length up to a capacity, and notice what overflows."""

from collections.abc import Sequence
from dataclasses import replace

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import ROW_HEIGHT, Area, Sheet, Value
from lgd_xl.templates.kit.style import Style

# Pasted data is contiguous, so what overflows shows up close to the edge.
_WATCHED_ROWS, _WATCHED_COLUMNS = 200, 10


def add_paste_area(
    sheet: Sheet, corner: str, name: str, capacity: int, looks: Sequence[Style],
    sample: Sequence[Sequence[Value]] = (),
) -> Area:  # fmt: skip
    """A header row and `capacity` rows, a column for each look. Keep the sheet below it empty.

    Defines `name` (with the header), `name_header` and `name_rows`, and returns the rows. Whole
    columns carry the style, so that empty rows add nothing to the file.
    """
    at, page = sheet.area(corner), sheet.worksheet
    whole = replace(at, bottom=at.top + capacity, right=at.left + len(looks) - 1)
    rows = replace(whole, top=at.top + 1)
    for row in range(at.top):
        page.set_row(row, sheet.heights.get(row, ROW_HEIGHT), sheet.canvas.format({}))
    for index, look in enumerate(looks):
        column = at.left + index
        page.set_column(
            column, column, sheet.widths[column], sheet.canvas.format(style.INPUT | look)
        )
        header = style.INPUT | style.WRAPPED | {"bold": True, "align": look.get("align", "left")}
        sheet.put(whole.cell(0, index), None, header)
        for position, values in enumerate(sample):
            if index < len(values) and values[index] is not None:
                cell_look = style.INPUT | look if position else header
                sheet.put(whole.cell(position, index), values[index], cell_look)
    below = replace(whole, top=whole.bottom + 1, bottom=whole.bottom + _WATCHED_ROWS)
    beside = whole.column(len(looks), _WATCHED_COLUMNS)
    parts = {"": whole, "_header": whole.row(0), "_rows": rows, "_below": below, "_beside": beside}
    for suffix, area in parts.items():
        sheet.define(name + suffix, area)
    return rows


def overflows(name: str) -> str:
    """A condition that holds while something lies under or right of that paste area."""
    return f"COUNTA({name}_below,{name}_beside)>0"
