"""What a spreadsheet cell can hold, in the same form for every host."""

from dataclasses import dataclass, field
from datetime import date
from typing import TypeAlias

NA = "#N/A"
NUM = "#NUM!"
VALUE = "#VALUE!"

# Excel's error values with their CVErr numbers.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    VALUE: 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    NUM: 2036,
    NA: 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}


@dataclass(frozen=True, slots=True)
class CellError:
    """A spreadsheet error such as `#NUM!`, with the reason when one of our functions made it."""

    code: str
    reason: str = field(default="", compare=False)


Cell: TypeAlias = float | int | str | bool | date | CellError | None
Grid: TypeAlias = list[list[Cell]]
Value: TypeAlias = Cell | Grid


def is_blank(cell: Cell) -> bool:
    """An empty cell, or the empty text with which a formula imitates one."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def as_grid(value: Value) -> Grid:
    if isinstance(value, list):
        return value if value and value[0] else [[None]]
    return [[value]]


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def used_height(grid: Grid) -> int:
    """The number of rows up to the last one that holds anything."""
    empty = [None] * len(grid[0])
    height = len(grid)
    # The list comparison is the quick way through the million empty rows of `A:A`.
    while height and (grid[height - 1] == empty or all(map(is_blank, grid[height - 1]))):
        height -= 1
    return height


def used_width(grid: Grid) -> int:
    """The number of columns up to the last one that holds anything."""
    width = len(grid[0]) if grid else 0
    while width and all(is_blank(row[width - 1]) for row in grid):
        width -= 1
    return width


def trimmed(grid: Grid) -> Grid:
    """The grid without its trailing blank rows and columns; empty if all of it is blank."""
    rows = grid[: used_height(grid)]
    width = used_width(rows)
    return rows if rows and width == len(rows[0]) else [row[:width] for row in rows]


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    if isinstance(cell, CellError):
        return cell.code
    if is_blank(cell):
        return "blank"
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, str):
        return f'"{cell[:40]}…"' if len(cell) > 41 else f'"{cell}"'
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return f"{cell:.15g}"
