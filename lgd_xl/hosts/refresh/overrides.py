"""Excel functions that the engine lacks, or calculates differently from Excel."""

from collections.abc import Callable
from functools import wraps

import numpy as np
from numpy.typing import NDArray

from lgd_xl.tables.cells import NUM, VALUE, CellError, Value, as_grid

Matrix = NDArray[np.float64]


def _on_matrices(function: Callable[..., Matrix]) -> Callable[..., Value]:
    @wraps(function)
    def on_cells(*arguments: Value) -> Value:
        grids = [as_grid(argument) for argument in arguments]
        for cell in (cell for grid in grids for row in grid for cell in row):
            if not isinstance(cell, float):
                return cell if isinstance(cell, CellError) else CellError(VALUE)
        try:
            with np.errstate(all="ignore"):
                result: Value = np.atleast_2d(function(*map(np.array, grids))).tolist()
        except np.linalg.LinAlgError:
            return CellError(NUM if len(grids[0]) == len(grids[0][0]) else VALUE)
        except (ValueError, TypeError):
            return CellError(VALUE)
        return result

    return on_cells


OVERRIDES: dict[str, Callable[..., Value]] = {
    "MMULT": _on_matrices(lambda left, right: left @ right),
    "MINVERSE": _on_matrices(np.linalg.inv),
    "MDETERM": _on_matrices(np.linalg.det),
}
