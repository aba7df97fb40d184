"""The slope of one move on another, in annual changes of their probits."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from lgd_xl.models.arrays import Floats

FEWEST_CHANGES = 4


class Slope(NamedTuple):
    """NaN where there are too few changes, or the move into default never changes."""

    slope: float
    se: float
    n: int


def fit_slope(move: Floats, driver: Floats, per_year: int) -> Slope:
    """Least squares through the origin, on evenly spaced one-year rates.

    A rate of 0, 1 or NaN has no probit and is left out. Changes less than two years apart share
    loans' quarters, so the error is Newey and West's over that distance.
    """
    probits = ndtri(np.array([move, driver]))
    with np.errstate(invalid="ignore"):
        changes = probits[:, per_year:] - probits[:, :-per_year]
    usable = np.isfinite(changes).all(axis=0)
    y, x = np.where(usable, changes, 0.0)
    n, spread = int(usable.sum()), float(x @ x)
    if n < FEWEST_CHANGES or spread < 1e-18:
        return Slope(math.nan, math.nan, n)
    slope = float(x @ y) / spread
    scores, reach = x * (y - slope * x), 2 * per_year
    variance = scores @ scores + 2 * sum(
        (1 - lag / reach) * (scores[lag:] @ scores[:-lag]) for lag in range(1, reach)
    )
    return Slope(slope, math.sqrt(max(variance, 0.0) * n / (n - 1)) / spread, n)
