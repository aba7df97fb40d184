"""Places in a workbook. Sheets count from 0, rows and columns from 1."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

MAX_ROW = 1_048_576
MAX_COLUMN = 16_384

Place: TypeAlias = tuple[int, int, int]  # sheet, row, column

_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")


@cache
def column_letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    return (column_number(letters[:-1]) * 26 + ord(letters[-1].upper()) - 64) if letters else 0


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def parse_cell(text: str) -> tuple[int, int]:
    """The row and column of `B7`."""
    if found := _CELL.fullmatch(text):
        row, column = int(found[2]), column_number(found[1])
        if 1 <= row <= MAX_ROW and column <= MAX_COLUMN:
            return row, column
    raise ValueError(f"{text[:20]!r} is not a cell address")


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, sheet: int, text: str) -> "Area":
        first, _, last = text.partition(":")
        rows, columns = zip(parse_cell(first), parse_cell(last or first), strict=True)
        return cls(sheet, min(rows), min(columns), max(rows), max(columns))

    @classmethod
    def at(cls, place: Place, height: int = 1, width: int = 1) -> "Area":
        sheet, row, column = place
        return cls(sheet, row, column, row + height - 1, column + width - 1)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def name(self) -> str:
        first = cell_name(self.top, self.left)
        if self.top == self.bottom and self.left == self.right:
            return first
        return f"{first}:{cell_name(self.bottom, self.right)}"

    def places(self) -> Iterator[Place]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield self.sheet, row, column

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and self.top <= other.bottom
            and other.top <= self.bottom
            and self.left <= other.right
            and other.left <= self.right
        )

    def joined(self, other: "Area") -> "Area":
        """The smallest area that holds both."""
        return Area(
            self.sheet,
            min(self.top, other.top),
            min(self.left, other.left),
            max(self.bottom, other.bottom),
            max(self.right, other.right),
        )
