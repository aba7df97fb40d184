"""Grouping formulas that are copies of one another, so that each shape is parsed once."""

import re
from dataclasses import dataclass, field

from lgd_xl.hosts.refresh.addresses import MAX_COLUMN, MAX_ROW, column_letters
from lgd_xl.hosts.refresh.sheet import Formula
from lgd_xl.hosts.refresh.syntax import ADDRESS, BRACKETS, QUOTED, STRING, WORD, corners
from lgd_xl.hosts.refresh.workbook import Workbook

_PIECE = re.compile(rf"{STRING}|{QUOTED}|{BRACKETS}|({ADDRESS})|{WORD}|[\d.]+(?:[eE][+-]?\d+)?")

_Offsets = tuple[tuple[bool, int], ...]  # Whether it is a row, and the distance from the formula.


@dataclass(eq=False)
class Shape:
    first: Formula
    pattern: str
    offsets: _Offsets
    formulas: list[Formula] = field(default_factory=list)

    def text_at(self, row: int, column: int) -> str:
        """The formula as it reads when copied to a cell."""
        return self.pattern.format(
            *[
                (row + by - 1) % MAX_ROW + 1
                if is_row
                else column_letters((column + by - 1) % MAX_COLUMN + 1)
                for is_row, by in self.offsets
            ]
        )


def _pattern(formula: Formula) -> tuple[str, _Offsets]:
    _, row, column = formula.place
    offsets = []

    def relative(piece: re.Match[str]) -> str:
        ends = corners(piece[1]) if piece[1] else None
        if not ends:
            return piece[0]
        texts = []
        for down, across in ends:
            text = ""
            if across and across.fixed:
                text = f"${column_letters(across.number)}"
            elif across:
                text = "{}"
                offsets.append((False, across.number - column))
            if down and down.fixed:
                text += f"${down.number}"
            elif down:
                text += "{}"
                offsets.append((True, down.number - row))
            texts.append(text)
        return ":".join(texts)

    pattern = _PIECE.sub(relative, formula.text.replace("{", "{{").replace("}", "}}"))
    return pattern, tuple(offsets)


def group_by_shape(book: Workbook) -> list[Shape]:
    shapes: dict[object, Shape] = {}

    def shape_of(formula: Formula) -> Shape:
        pattern, offsets = _pattern(formula)
        # `[@LTV]` means a column of whichever table the formula stands in.
        table = book.table_at(formula.place) if "[" in pattern else None
        key = (formula.place[0], formula.kind, pattern, offsets, table and table.part)
        return shapes.setdefault(key, Shape(formula, pattern, offsets))

    for sheet in book.sheets:
        shared = {f.shared: shape_of(f) for f in sheet.formulas if f.shared is not None and f.text}
        above: dict[int, tuple[int, Shape]] = {}
        for formula in sheet.formulas:
            _, row, column = formula.place
            last_row, shape = above.get(column, (0, None))
            if not formula.text and formula.shared in shared:
                shape = shared[formula.shared]
            elif not (
                shape
                and last_row == row - 1
                and shape.first.kind == formula.kind
                and shape.text_at(row, column) == formula.text
            ):
                shape = shape_of(formula)
            above[column] = row, shape
            shape.formulas.append(formula)
    return [shape for shape in shapes.values() if shape.formulas]
