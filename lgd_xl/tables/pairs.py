"""Two ranges of numbers: one pair per record, or two samples."""

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.tables.cells import Cell, Grid, is_blank, trimmed
from lgd_xl.tables.columns import number_column, required_numbers
from lgd_xl.tables.layout import is_label
from lgd_xl.tables.padding import is_padding


def read_pairs(**ranges: Grid) -> tuple[Floats, Floats]:
    """Each may have a header. Records blank in both are skipped; half a record is refused."""
    lines = _lines(ranges)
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


def read_samples(**ranges: Grid) -> tuple[Floats, Floats]:
    """Two ranges of any lengths. Blanks stay, as NaN, to show whether the records line up."""
    first, second = (number_column(line).values for line in _lines(ranges).values())
    return first, second


def _lines(ranges: dict[str, Grid]) -> dict[str, list[Cell]]:
    lines = {name: read_line(name, cells) for name, cells in ranges.items()}
    # Past the last value of both ranges, #N/A is the padding of an array formula.
    end = max(map(used_length, lines.values()))
    for name, line in lines.items():
        if used_length(line):
            del line[end:]
        # An error or text in a cell is a better reason than the lengths that it may upset.
        required_numbers([0.0 if is_blank(cell) else cell for cell in line], name)
    return lines


def used_length(line: list[Cell]) -> int:
    for length in range(len(line), 0, -1):
        if not is_padding([line[length - 1]]):
            return length
    return 0


def read_line(name: str, cells: Grid) -> list[Cell]:
    grid = trimmed(cells)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(f"{name} has several rows and columns; select one column or one row.")
    line = [cell for row in grid for cell in row]
    if not line:
        raise MissingValueError(f"{name} has no values; select the cells that hold them.")
    return line[1:] if len(line) > 1 and is_label(line[0]) else line
