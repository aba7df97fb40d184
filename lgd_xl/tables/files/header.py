"""Finding a table's header row, and telling its data from totals and footnotes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import Cell, is_blank, shown
from lgd_xl.tables.numbers import is_error_text, looks_numeric
from lgd_xl.tables.vocabulary import REGION, SEGMENT, SETTLEMENT, ColumnName, header_key

SEARCHED_ROWS = 200
# Both Python and Arrow run this pattern.
TOTAL = (
    r"(?i)^\s*(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt|(?:mind)?[öo]sszesen|v[ée]g[öo]sszeg"
    r"|r[ée]sz[öo]sszeg|összeg|average|átlag|(?:sub)?total[ :(].*|.* (?:total|összesen))[:\s]*$"
)
# Whatever matches TOTAL holds one of these. The last is the long s, which matches s.
TOTAL_PARTS = ("total", "sum", "gesamt", "ssz", "average", "tlag", "\u017f")
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–=]+|%|percent|fraction|ratio|years?|months?|év|hónap"
    r"|(e|m|ezer|millió)? ?(huf|ft|eur|usd|gbp|chf|[€$£])"
)
_MATCHED = 300  # Characters of a cell, since these patterns' time grows with their square.
_NOTE = re.compile(r"[#*(]|\W+$|.*[^\W\d]{2}.*[ :]|.* [^\W\d]{2}", re.DOTALL)


class Header(NamedTuple):
    """`row` counts from 1, and `matches` is the number of expected columns that it has."""

    row: int
    names: list[str]
    matches: int


def is_one_of(header: str, columns: Sequence[ColumnName]) -> bool:
    return any({name_key(header), header_key(header)} & set(column.keys) for column in columns)


def find_header(rows: Sequence[Sequence[Cell]], expected: Sequence[ColumnName]) -> Header:
    """The row with most expected names; failing that, the first about as wide as the data."""
    names = [[_name(cell) for cell in row] for row in rows[:SEARCHED_ROWS]]
    filled = [sum(map(bool, row)) for row in names]
    keys = [set(column.keys) for column in expected]
    found = [{key(name) for name in row for key in (name_key, header_key)} for row in names]
    matches = [sum(bool(each & row) for each in keys) for row in found]
    wide = next(i for i, count in enumerate(filled) if count > max(filled) / 2)
    best = max(range(len(names)), key=lambda i: (matches[i], i >= wide, -i))
    if matches[best] == 0 or (matches[best] == 1 and any(map(looks_numeric, rows[best]))):
        best = wide
    return Header(best + 1, names[best], matches[best])


def not_data(cells: Sequence[Cell], header: Header, row: int) -> str | None:
    """Why a row that holds something is no record, wherever it stands."""
    names = [_name(cell) for cell in cells]
    filled = [name for name in names if name]
    if filled == [name for name in header.names if name]:
        return "repeats the header"
    if row == header.row + 1 and all(_UNIT.fullmatch(name.lower()) for name in filled):
        return "holds units"
    column = names.index(filled[0])
    if not re.match(TOTAL, filled[0][:_MATCHED]):
        return None
    title = header.names[column] if column < len(header.names) else ""
    complete = len(filled) >= sum(map(bool, header.names))
    # "Total" is also a settlement type, and can name a region or segment with its own figures.
    if is_one_of(title, [SETTLEMENT]) or (complete and is_one_of(title, [REGION, SEGMENT])):
        return None
    named = re.match(r"(?i)total \w", filled[0])  # In a full row, a borrower such as Total Ltd.
    return None if complete and named else "is a total"


def is_note(cells: Sequence[Cell], header: Header) -> bool:
    """Whether a row at the foot of the table is words and no record."""
    first, *rest = (cell for cell in cells if not is_blank(cell))
    if not isinstance(first, str) or len(header.names) < 2 or looks_numeric(first):
        return False
    if is_error_text(first):
        return False
    if not rest:
        return bool(_NOTE.match(first.strip()[:_MATCHED]))
    prose = len(cells) < len(header.names) and not any(map(looks_numeric, rest))
    return bool(re.match(r"[#*]|[^\W\d][^\d]*:", first) and (prose or len(rest) == 1))


def _name(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.replace("\ufeff", "").strip()
    return "" if cell is None else shown(cell)
