"""Operations within runs of rows, such as each loan's months. `first` marks a run's first row."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats

Flags: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.int64]


def first_rows(keys: NDArray[Any]) -> Flags:
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return first


def last_rows(first: Flags) -> Flags:
    return np.roll(first, -1)


def latest(marked: Flags) -> Positions:
    """The position of the last marked row up to each row; 0 before any."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def ever(marked: Flags, first: Flags) -> Flags:
    """Whether this row, or an earlier one of its run, is marked."""
    return marked[latest(marked | first)]


def previous(marked: Flags, first: Flags) -> Flags:
    return np.roll(marked, 1) & ~first


def running_sum(values: Floats, first: Flags) -> Floats:
    """Each run is summed alone: one sum over a whole book would lose the cents."""
    import pandas as pd

    runs = pd.Series(values).groupby(np.cumsum(first), sort=False)
    return np.asarray(runs.cumsum(), dtype=np.float64)
