"""References that move with the formula, and what a table reference stands for."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from lgd_xl.hosts.refresh.addresses import MAX_COLUMN, MAX_ROW, Area, Place
from lgd_xl.hosts.refresh.syntax import Coordinate, UnsupportedError, corners
from lgd_xl.hosts.refresh.workbook import Table

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Reference:
    """A coordinate that is not fixed is a distance from the formula's own cell."""

    sheet: int
    top: Coordinate
    left: Coordinate
    bottom: Coordinate
    right: Coordinate
    # Implicit intersection keeps the cell in line with the formula; `[#This Row]` keeps its row.
    cut: Literal["", "cell", "row"] = ""
    spilled: bool = False  # `A1#`

    @classmethod
    def parse(cls, sheet: int, address: str, row: int, column: int) -> "Reference":
        """An address as written in the formula at `row` and `column`."""

        def seen_from(origin: int, written: Coordinate | None, edge: int) -> Coordinate:
            if written is None:
                return Coordinate(edge, True)
            return written if written.fixed else Coordinate(written.number - origin, False)

        ends = corners(address)
        assert ends
        (top, left), (bottom, right) = ends[0], ends[-1]
        return cls(
            sheet,
            seen_from(row, top, 1),
            seen_from(column, left, 1),
            seen_from(row, bottom, MAX_ROW),
            seen_from(column, right, MAX_COLUMN),
        )

    @classmethod
    def to(cls, area: Area) -> "Reference":
        top, left, bottom, right = (Coordinate(number, True) for number in area[1:])
        return cls(area.sheet, top, left, bottom, right)

    @property
    def is_cell(self) -> bool:
        one_row = self.top == self.bottom or self.cut == "row"
        return self.cut == "cell" or (one_row and self.left == self.right and not self.spilled)

    @property
    def size(self) -> tuple[int, int] | None:
        """Rows and columns, unless they depend on where the formula stands."""
        if self.spilled or (self.top.fixed, self.left.fixed) != (
            self.bottom.fixed,
            self.right.fixed,
        ):
            return None
        height = 1 if self.cut else abs(self.bottom.number - self.top.number) + 1
        return height, 1 if self.cut == "cell" else abs(self.right.number - self.left.number) + 1

    @property
    def is_open(self) -> bool:
        """Whether it runs to the edge of the grid, as `A:A` does."""
        edge = self.bottom == (MAX_ROW, True) or self.right == (MAX_COLUMN, True)
        return edge and not self.cut

    def area(self, place: Place) -> Area | None:
        """The cells meant in the formula at `place`; None if none is in line with it."""
        _, row, column = place
        top, fixed = self.top
        top = top if fixed else (row + top - 1) % MAX_ROW + 1
        left, fixed = self.left
        left = left if fixed else (column + left - 1) % MAX_COLUMN + 1
        bottom, fixed = self.bottom
        bottom = bottom if fixed else (row + bottom - 1) % MAX_ROW + 1
        right, fixed = self.right
        right = right if fixed else (column + right - 1) % MAX_COLUMN + 1
        if top > bottom:
            top, bottom = bottom, top
        if left > right:
            left, right = right, left
        if self.cut == "row" or (self.cut and top < bottom):
            if not top <= row <= bottom:
                return None
            top = bottom = row
        if self.cut == "cell" and left < right:
            if not left <= column <= right:
                return None
            left = right = column
        return Area(self.sheet, top, left, bottom, right)


def table_reference(table: Table, brackets: str) -> Reference | None:
    """What `[[#This Row],[LTV]]` and the like mean; None for a row that the table lacks."""
    inside = brackets[1:-1]
    rows = set()
    if inside.startswith("@"):
        rows.add("#this row")
        inside = inside[1:]
    items = _ITEM.findall(inside) if inside.lstrip().startswith("[") else [inside]
    columns = []
    for item in filter(None, map(str.lower, items)):
        header = re.sub(r"'(.)", r"\1", item)
        if item.startswith("#"):
            rows.add(item)
        elif header in table.columns:
            columns.append(table.area.left + table.columns.index(header))
        else:
            raise UnsupportedError(f"it uses the table column {header}, which does not exist")
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.totals_rows
    bands = {
        "#all": (whole.top, whole.bottom),
        "#headers": (whole.top, first - 1),
        "#totals": (last + 1, whole.bottom),
    }
    tops, bottoms = zip(*(bands.get(row, (first, last)) for row in rows or {"#data"}), strict=True)
    if min(tops) > max(bottoms):
        return None
    columns = columns or [whole.left, whole.right]
    reference = Reference.to(Area(whole.sheet, min(tops), min(columns), max(bottoms), max(columns)))
    return replace(reference, cut="row") if "#this row" in rows else reference
