"""Writing cells. Places are in A1 notation, as they are in the formulas."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol, xl_col_to_name, xl_range_abs

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.style import Style

Value = str | float | None
ROW_HEIGHT = 18.0
_MARGIN_WIDTH = 2
_LINE_HEIGHT = 13.5


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, counted from 0. In a formula it prints as an absolute reference."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.top, self.left, self.bottom, self.right

    @property
    def local(self) -> str:
        """The reference without the sheet's name."""
        return str(xl_range_abs(*self.corners))

    def __str__(self) -> str:
        return f"{quote_sheetname(self.sheet)}!{self.local}"

    def column(self, index: int, count: int = 1) -> "Area":
        left = self.left + index
        return Area(self.sheet, self.top, left, self.bottom, left + count - 1)

    def row(self, index: int) -> "Area":
        """Row -1 is the one above, such as a table's header."""
        return Area(self.sheet, self.top + index, self.left, self.top + index, self.right)

    def cell(self, row: int, column: int) -> "Area":
        return self.row(row).column(column)


@dataclass
class Canvas:
    """What the sheets of a book share: the file, its formats, and its checks by label."""

    workbook: Any
    checks: dict[str, str] = field(default_factory=dict)
    _formats: dict[frozenset[object], Any] = field(default_factory=dict)

    def format(self, look: Style) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(style.BASE | look)
        return self._formats[key]


class Sheet:
    """`worksheet` is XlsxWriter's own, for whatever the kit does not cover."""

    def __init__(self, canvas: Canvas, name: str, summary: str, widths: Sequence[float]) -> None:
        self.canvas, self.name, self.summary = canvas, name, summary
        self.widths = [_MARGIN_WIDTH, *widths]
        self.heights: dict[int, float] = {}
        self.worksheet = canvas.workbook.add_worksheet(name)
        self.worksheet.set_default_row(ROW_HEIGHT)
        for column, width in enumerate(self.widths):
            self.worksheet.set_column(column, column, width)

    def area(self, place: str | Area) -> Area:
        if isinstance(place, Area):
            return place
        first, _, last = place.partition(":")
        return Area(self.name, *xl_cell_to_rowcol(first), *xl_cell_to_rowcol(last or first))

    def put(
        self,
        place: str | Area,
        value: Value,
        look: Style | None = None,
        name: str = "",
        *,
        stored: str | float = 0,
    ) -> Area:
        """Write a value, a `=formula` or an `{=array formula}`; several cells are merged.

        In a formula, `{row}` and `{col}` stand for the cell's own row number and column letter.
        `stored` is what it shows until it is calculated.
        """
        area, page = self.area(place), self.worksheet
        cell_format = self.canvas.format(look or {})
        merged = area != area.cell(0, 0)
        if merged:
            page.merge_range(*area.corners, "", cell_format)
        if isinstance(value, str) and value.startswith(("=", "{=")):
            if merged and value.startswith("{"):
                raise ValueError(f"Excel allows no array formula in the merged cells {area}.")
            formula = value.replace("{row}", str(area.top + 1))
            formula = formula.replace("{col}", xl_col_to_name(area.left))
            page.write_formula(area.top, area.left, formula, cell_format, stored)
        elif value is None or value == "":
            page.write_blank(area.top, area.left, None, cell_format)
        elif isinstance(value, str):
            page.write_string(area.top, area.left, value, cell_format)
        else:
            page.write_number(area.top, area.left, value, cell_format)
        if name:
            self.define(name, area.cell(0, 0))
        return area

    def define(self, name: str, place: str | Area) -> None:
        self.canvas.workbook.define_name(name, f"={self.area(place)}")

    def shade(self, place: str | Area, condition: str, look: Style) -> None:
        """Add `look` to the cells where `condition`, written for the first of them, holds."""
        shade = self.canvas.workbook.add_format(look)
        rule = {"type": "formula", "criteria": f"={condition}", "format": shade}
        self.worksheet.conditional_format(*self.area(place).corners, rule)

    def heading(self, place: str | Area, text: str) -> None:
        self.height(self.put(place, text, style.HEADING).top + 1, 24)

    def paragraph(self, place: str | Area, text: str, look: Style = style.NOTE) -> None:
        """Wrapped text in a row that is made tall enough: merged cells never fit themselves."""
        area = self.put(place, text, look | style.WRAPPED)
        # A column's unit is a digit of 11 points, which is wider than a letter of 10.
        letters = int(1.12 * sum(self.widths[area.left : area.right + 1]))
        self.height(area.top + 1, len(textwrap.wrap(text, letters)) * _LINE_HEIGHT + 4.5)

    def height(self, row: int, points: float) -> None:
        """Make a row, counted from 1, at least this tall."""
        self.heights[row - 1] = max(points, self.heights.get(row - 1, ROW_HEIGHT))
        self.worksheet.set_row(row - 1, self.heights[row - 1])

    def freeze(self, first_moving_cell: str) -> None:
        """Keep the rows above and the columns to the left in view, and the rows on every page."""
        area = self.area(first_moving_cell)
        self.worksheet.freeze_panes(area.top, area.left)
        self.worksheet.repeat_rows(0, area.top - 1)

    def print_top(self, place: str) -> None:
        """Print only the start of a long sheet, and say so on the page."""
        self.worksheet.print_area(place)
        last = self.area(place).bottom + 1
        note = f"As delivered, the print area ends at row {last}; the sheet may hold more."
        self.worksheet.set_header(f"&R&8{note}")

    def pixels(self, area: Area) -> tuple[int, int]:
        width = sum(int(7 * w + 0.5) + 5 for w in self.widths[area.left : area.right + 1])
        rows = range(area.top, area.bottom + 1)
        return width, int(sum(self.heights.get(row, ROW_HEIGHT) for row in rows) * 4 / 3)
