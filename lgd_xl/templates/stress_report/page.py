"""A sheet written from the top down, in which no text can become a formula."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from lgd_xl.templates.kit import Area, Column, Sheet, style
from lgd_xl.templates.kit.style import Style

CHART_ROWS = 15
CHANGE = style.number("+0.0%;-0.0%;0.0%")
FIGURE = style.number("General")
_LONGEST_TEXT = 32_767
_LINE_HEIGHT = 13.5
_CALM_TO_SEVERE = (style.TEAL, style.ORANGE, style.PLUM, style.GOLD, style.SLATE)


def scenario_colour(position: int) -> str:
    return _CALM_TO_SEVERE[position % len(_CALM_TO_SEVERE)]


def money(exposure: float) -> tuple[Style, str]:
    """A format that shortens large amounts and leaves the values whole, and its unit in words."""
    if exposure >= 1e10:
        return style.number("#,##0,,"), "millions"
    if exposure >= 1e7:
        return style.number("#,##0,"), "thousands"
    return style.number("#,##0" if exposure >= 1e5 else "#,##0.00"), "currency units"


class Page:
    """`row` is the next free one, from 0. Column 1 is B."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.row, self.last = sheet, 3, len(sheet.widths) - 1

    def area(self, left: int = 1, right: int | None = None, rows: int = 1) -> Area:
        return Area(self.sheet.name, self.row, left, self.row + rows - 1, right or self.last)

    def put(self, area: Area, value: Any, look: Style) -> None:
        if not isinstance(value, str):
            known = value is not None and math.isfinite(value)
            self.sheet.put(area, float(value) if known else None, look)
            return
        self.sheet.put(area, None, look)
        if value:
            text, shape = value[:_LONGEST_TEXT], self.sheet.canvas.format(look)
            self.sheet.worksheet.write_string(area.top, area.left, text, shape)
        if look.get("text_wrap"):
            letters = int(1.08 * sum(self.sheet.widths[area.left : area.right + 1]))
            if len(value) > letters:
                lines = len(textwrap.wrap(value, letters))
                self.sheet.height(area.top + 1, min(lines * _LINE_HEIGHT + 4.5, 400))

    def heading(self, text: str) -> None:
        self.put(self.area(), text, style.HEADING)
        self.sheet.height(self.row + 1, 24)
        self.row += 1

    def lines(self, texts: Iterable[str], look: Style = style.NOTE) -> None:
        for text in texts:
            self.put(self.area(), text, look | style.WRAPPED)
            self.row += 1
        self.row += 1

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> Area:
        """Returns the body. A blank row follows it."""
        for at, column in enumerate(columns, 1):
            aligned = {key: column.look[key] for key in ("align", "indent") if key in column.look}
            self.put(self.area(at, at), column.header, style.HEADER | aligned)
        top, looks = self.row + 1, [style.BODY | column.look for column in columns]
        for row in rows:
            self.row += 1
            for at, (look, value) in enumerate(zip(looks, row, strict=True), 1):
                self.put(self.area(at, at), value, look)
        self.row += 2
        return Area(self.sheet.name, top, 1, self.row - 2, len(columns))

    def chart_places(self, count: int, across: int = 2) -> list[str]:
        places, width = [], self.last // across
        for position in range(count):
            left = 1 + position % across * width
            places.append(self.area(left, left + width - 1, CHART_ROWS).local.replace("$", ""))
            if position % across == across - 1 or position == count - 1:
                self.row += CHART_ROWS
        self.row += 1
        return places


def rows_of(body: Area, first: int, count: int) -> Area:
    return Area(body.sheet, body.top + first, body.left, body.top + first + count - 1, body.right)
