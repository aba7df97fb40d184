"""A distribution over LTV: a range of bins with a range of weights."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.tables.bands import band_bounds, read_band
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown, transposed, trimmed
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.numbers import looks_numeric

_BINS, _WEIGHTS = "ltv_bins", "weights"


@dataclass(frozen=True)
class Distribution:
    """Points, edges or pairs of bounds, and the cells of each set of weights."""

    bins: Floats
    weight_sets: Grid
    sets_in_rows: bool


def read_distribution(ltv_bins: Grid, weights: Grid) -> Distribution:
    """Bins run down or across, and the weights run the same way; either may have a header."""
    bins, shares = trimmed(ltv_bins), trimmed(weights)
    for name, grid in ((_BINS, bins), (_WEIGHTS, shares)):
        if not grid:
            raise MissingValueError(f"{name} is empty; select the range that holds them.")
    one_pair = (len(bins), len(bins[0])) == (1, 2) and len(shares[0]) == 1 == len(shares)
    across = len(bins[0]) > 2 or (len(bins) == 1 < len(bins[0]) and not one_pair)
    bins = transposed(bins) if across else bins
    # A single line of weights may run either way.
    in_rows = across if min(len(shares), len(shares[0])) > 1 or len(bins) == 1 else len(shares) == 1
    shares = transposed(shares) if in_rows else shares

    headed = len(bins) > 1 and all(_is_header(cell) for cell in bins[0])
    points = _bins(bins[headed:])
    selected = len(weights[0] if in_rows else weights)
    words_on_top = any(map(_is_word, shares[0])) and all(map(_is_header, shares[0]))
    if len(shares) > 1 and (words_on_top or (headed and len(shares) == len(bins))):
        # Beside a header over the bins, even a number (a year) heads its weights.
        shares = shares[1:]
    elif len(shares) < len(points) == selected and (points.ndim == 2 or points.min() > 0):
        # Dropping a blank beside the last point would turn points into edges. Edges start at 0.
        shares += [[None] * len(shares[0])] * (len(points) - len(shares))
    return Distribution(points, transposed(shares), in_rows)


def read_weights(cells: list[Cell]) -> Floats:
    return required_numbers(cells, _WEIGHTS)


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not looks_numeric(cell)


def _is_header(cell: Cell) -> bool:
    return is_blank(cell) or (_is_word(cell) and not _could_be_band(str(cell)))


def _could_be_band(text: str) -> bool:
    """A misspelt first band must be reported, not skipped as a header."""
    return read_band(text) is not None or (text.strip()[0] in "<>≤≥0123456789" and "%" in text)


def _bins(rows: Grid) -> Floats:
    columns = transposed(rows)
    if len(columns) > 2:
        raise InputError(f"{_BINS} has {len(columns)} columns; give one, or two of bounds.")
    cells = columns[0]
    if len(columns) == 2:
        return np.column_stack([required_numbers(column, _BINS) for column in columns])
    if not any(_is_word(cell) and read_band(str(cell)) for cell in cells):
        return required_numbers(cells, _BINS)
    for position, cell in enumerate(cells, 1):
        if isinstance(cell, CellError):
            raise ErrorCellError(f"{_BINS} (item {position})", cell)
        if is_blank(cell):
            raise MissingValueError(f"{_BINS} (item {position}) has no value; supply one.")
    labels = [cell if isinstance(cell, str) else shown(cell) for cell in cells]
    return np.array(band_bounds(labels, _BINS))
