"""The #N/A or empty text with which a fixed-size array formula fills its spare cells."""

from collections.abc import Iterable

from lgd_xl.tables.cells import NA, CellError, Grid, is_blank, trimmed

_AS_TEXT = (NA, "#HIÁNYZIK")  # What a CSV file keeps of the error.


def _is_filler(cell: object) -> bool:
    if isinstance(cell, CellError):
        return cell.code == NA and not cell.reason
    return isinstance(cell, str) and cell.strip() in _AS_TEXT


def is_padding(cells: Iterable[object]) -> bool:
    return all(c is None or _is_filler(c) or (isinstance(c, str) and is_blank(c)) for c in cells)


def unpadded(cells: Grid) -> Grid:
    """The grid without padding to the right and below. Any other #N/A is data, and stays.

    A column is padding only if its header is too, and a row only if it is #N/A from end to end.
    In a lone column that proves nothing, so there the #N/A stays.
    """
    grid = trimmed(cells)
    full = width = len(grid[0]) if grid else 0
    while width and is_padding(row[width - 1] for row in grid):
        width -= 1
    if not width or full == 1:
        return grid
    if width < full:
        grid = [row[:width] for row in grid]
    height = len(grid)
    while all(map(_is_filler, grid[height - 1])) or all(map(is_blank, grid[height - 1])):
        if height == 1:
            break
        height -= 1
    return grid[:height]
