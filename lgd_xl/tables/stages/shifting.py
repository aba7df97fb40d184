"""The probit shift of what a user points at: probabilities of default, or a whole matrix."""

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.stages import shift
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.padding import unpadded
from lgd_xl.tables.stages.matrix import read_matrices, read_slopes
from lgd_xl.tables.stages.names import numbers_in


def is_matrix(cells: Grid) -> bool:
    """A block is never shifted cell by cell, which would take its rows' sums from 1."""
    grid = unpadded(cells)
    return len(grid) > 1 and len(grid[0]) > 1


def shifted_cells(tp: Grid, dr_start: Grid, dr: Grid, slopes: Grid | None = None) -> Floats:
    """Always two-dimensional: 4 by 4 for a matrix."""
    start, end = _numbers(dr_start, "dr_start"), _numbers(dr, "dr")
    if not is_matrix(tp):
        if read_slopes(slopes) is not shift.PUBLISHED_SLOPES:
            raise InputError("slopes is for a whole matrix, and tp is not one; leave it out.")
        return np.atleast_2d(shift.shifted_chance(_numbers(tp, "tp"), start, end))
    matrices = read_matrices(tp, "tp")
    if len(matrices.chances) > 1 or start.size > 1 or end.size > 1:
        raise InputError(
            "A matrix in tp takes one group, one dr_start and one dr; for more, use STAGE_PROJECT "
            "with the output matrices."
        )
    distance = shift.probit_distance(start.item(), end.item())
    return shift.shifted_matrices(matrices.chances[0], distance, read_slopes(slopes))


def _numbers(cells: Grid, name: str) -> Floats:
    grid = unpadded(cells) or [[None]]
    return np.reshape(numbers_in(grid, name), (len(grid), -1))
