"""A distribution over LTV: a range of bins with a range of weights."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.tables.bands import PRINTED_STEPS, band_bounds, read_band
from lgd_xl.tables.cells import Cell, CellError, Grid, is_blank, shown, transposed, trimmed
from lgd_xl.tables.columns import number_column, required_numbers
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.layout import is_label
from lgd_xl.tables.numbers import decimal_mark, is_missing, looks_numeric, read_number

_BINS, _WEIGHTS = "ltv_bins", "weights"
_DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_YEARS = range(1980, 2101)
_DATE_SERIALS = range(29_221, 73_416)  # The same years.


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

    selected = len(weights[0] if in_rows else weights)
    _refuse_blank_edge(transposed(ltv_bins) if across else ltv_bins, shares, selected)
    while all(map(is_blank, bins[0] + shares[0])):  # Whole columns, with the table lower down.
        bins, shares, selected = bins[1:], shares[1:], selected - 1
    headed = len(bins) > 1 and all(_is_header(cell) for cell in bins[0])
    points = _bins(bins[headed:])
    from_zero = points.ndim == 1 and points.min() == 0
    if len(shares) > 1 and _heads_weights(shares, len(points), headed, from_zero):
        shares, selected = shares[1:], selected - 1
    if len(shares) < len(points) <= selected and not from_zero:
        # Dropping a blank beside the last point would turn points into edges. Edges start at 0.
        shares += [[None] * len(shares[0])] * (len(points) - len(shares))
    elif from_zero and len(shares) == len(points) > 3 and _in_order(points):
        _refuse_extra_weight(shares)
    return Distribution(points, transposed(shares), in_rows)


def _refuse_blank_edge(bins: Grid, shares: Grid, selected: int) -> None:
    """Without its first or last cell, a column of edges would pass for one of points."""
    if len(bins[0]) > 1 or not len(bins) - 1 == selected == len(shares) > 1:
        return
    line = [row[0] for row in bins]
    filled = [cell for cell in line if not is_blank(cell)]
    if len(filled) == selected and all(map(looks_numeric, [*filled, *shares[0]])):
        position = 1 if is_blank(line[0]) else len(line)
        if is_blank(line[position - 1]):
            raise MissingValueError(
                f"{_BINS} (item {position}) is blank; supply that edge, or for points select as "
                f"many cells as {_WEIGHTS} has."
            )


def read_weights(cells: list[Cell]) -> Floats:
    """The weights, unless their text leaves them on two scales, which would tilt the index."""
    texts = {n: cell.strip() for n, cell in enumerate(cells) if isinstance(cell, str)}

    def refusal(index: int, complaint: str) -> InputError:
        return InputError(f"{_WEIGHTS} (item {index + 1}) is {shown(cells[index])}, {complaint}")

    for index, text in texts.items():
        if text and is_missing(text):
            raise refusal(index, "which is not a number; enter 0 for an empty band.")
    values = required_numbers(cells, _WEIGHTS)
    percent = [n for n, text in texts.items() if text.endswith("%")]
    if percent and (np.delete(values, percent) > 1).any():
        raise refusal(percent[0], "but others are plain numbers above 1; use one scale for all.")
    dotted = [n for n, text in texts.items() if _DOTTED_THOUSANDS.fullmatch(text)]
    others = np.delete(values, dotted)
    if dotted and decimal_mark(cells) is None and others.any() and not (others % 1).any():
        raise refusal(dotted[0], "whose dot may mark thousands; enter it as a number, not as text.")
    return values


def _adjoining(bounds: Floats) -> Floats:
    """Two columns of bounds follow the rules of labels: no overlap, and 61% after 60% adjoins."""
    joined = bounds.copy()
    for below, above in pairwise(np.unique(bounds[bounds[:, 0] < bounds[:, 1]], axis=0)):
        rows = np.flatnonzero((bounds == above).all(axis=1))
        gap = round(above[0] - below[1], 9)
        if gap < 0:
            raise InputError(
                f"{_BINS} (item {rows[0] + 1}) runs from {above[0]:g} to {above[1]:g}, which "
                f"overlaps {below[0]:g} to {below[1]:g}; give each LTV one band."
            )
        if gap in PRINTED_STEPS:
            joined[rows, 0] = below[1]
    return joined


def _heads_weights(shares: Grid, bins: int, bins_headed: bool, from_zero: bool) -> bool:
    """Words head the weights. So does a year or a date, if the bins have a header beside it."""
    top = shares[0]
    if any(isinstance(cell, date) or is_label(cell) for cell in top):
        return all(isinstance(cell, date) or _is_header(cell) or _is_vintage(cell) for cell in top)
    if bins_headed and len(shares) == bins + 1:
        return all(is_blank(cell) or _is_vintage(cell) for cell in top)
    return bins_headed and from_zero and len(shares) == bins and all(map(_is_year, top))


def _is_year(cell: Cell) -> bool:
    return looks_numeric(cell) and read_number(cell, ".") in _YEARS


def _is_vintage(cell: Cell) -> bool:
    return _is_year(cell) or (
        isinstance(cell, float) and cell % 1 == 0 and int(cell) in _DATE_SERIALS
    )


def _in_order(points: Floats) -> bool:
    steps = np.diff(points)
    return bool((steps > 0).all() or (steps < 0).all())


def _refuse_extra_weight(shares: Grid) -> None:
    """One cell too many beside n + 1 edges would turn them into points."""
    for cells in transposed(shares):
        values = number_column(cells).values
        # Printed shares are rounded, so their total is only near their sum.
        if values[-1] > 0 and abs(values[:-1].sum() / values[-1] - 1) <= 0.02:
            raise InputError(
                f"{_WEIGHTS} (item {len(cells)}) is {shown(cells[-1])}, the total of the others, "
                f"so {_BINS} could be edges or points; leave the total out, or give points as "
                "two equal columns of bounds."
            )


def _is_header(cell: Cell) -> bool:
    return is_blank(cell) or (is_label(cell) and not _could_be_band(str(cell)))


def _could_be_band(text: str) -> bool:
    """A misspelt first band must be reported, not skipped as a header."""
    return read_band(text) is not None or (text.strip()[0] in "<>≤≥0123456789" and "%" in text)


def _bins(rows: Grid) -> Floats:
    columns = transposed(rows)
    if len(columns) > 2:
        raise InputError(f"{_BINS} has {len(columns)} columns; give one, or two of bounds.")
    cells = columns[0]
    if len(columns) == 2:
        return _adjoining(np.column_stack([required_numbers(each, _BINS) for each in columns]))
    if not any(is_label(cell) and read_band(str(cell)) for cell in cells):
        return required_numbers(cells, _BINS)
    for position, cell in enumerate(cells, 1):
        if isinstance(cell, CellError):
            raise ErrorCellError(f"{_BINS} (item {position})", cell)
        if is_blank(cell):
            raise MissingValueError(f"{_BINS} (item {position}) has no value; supply one.")
    labels = [cell if isinstance(cell, str) else shown(cell) for cell in cells]
    return np.array(band_bounds(labels, _BINS))
