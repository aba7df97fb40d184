"""Two ranges that give one pair of numbers per record."""

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.tables.cells import Cell, Grid, is_blank, trimmed
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.layout import is_label


def read_pairs(**ranges: Grid) -> tuple[Floats, Floats]:
    """Each may have a header. Records blank in both are skipped; half a record is refused."""
    lines = {name: _line(name, cells) for name, cells in ranges.items()}
    (first, left), (second, right) = lines.items()
    if len(left) != len(right):
        raise InputError(
            f"{first} has {len(left)} values but {second} has {len(right)}; select the same rows "
            "of both, and fill any blank at the end."
        )
    used = [not (is_blank(a) and is_blank(b)) for a, b in zip(left, right, strict=True)]

    def numbers(name: str) -> Floats:
        # Empty records stay in while reading, so that a refusal counts items as the user does.
        cells = [cell if keep else 0.0 for cell, keep in zip(lines[name], used, strict=True)]
        return required_numbers(cells, name)[used]

    return numbers(first), numbers(second)


def _line(name: str, cells: Grid) -> list[Cell]:
    grid = trimmed(cells)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(f"{name} has several rows and columns; select one column or one row.")
    line = [cell for row in grid for cell in row]
    if not line:
        raise MissingValueError(f"{name} has no values; select the cells that hold them.")
    line = line[1:] if len(line) > 1 and is_label(line[0]) else line
    # An error or text in a cell is a better reason than the lengths that it may upset.
    required_numbers([0.0 if is_blank(cell) else cell for cell in line], name)
    return line
