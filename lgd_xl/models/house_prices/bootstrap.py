"""A median-unbiased `kappa` and its interval, by a parametric grid bootstrap.

Least squares overstates `kappa` badly near a unit root, and a bootstrap around the estimate
inherits that. So the estimator is simulated at each `beta` of a grid, and the interval holds every
`beta` under which the observed estimate is not extreme. With a stationary start and normal shocks,
that distribution depends only on `beta` and the number of levels.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import RangeError
from lgd_xl.models.house_prices.forecast import CONFIDENCE, DEFAULT_CONFIDENCE
from lgd_xl.models.house_prices.ou import QUARTERLY, fit_ou

DRAWS = ranges.Range("draws", 200, 50_000)
DEFAULT_DRAWS = 2000
DEFAULT_SEED = 1
_GRID_POINTS = 40
_DRAWS_PER_TAIL = 5


@dataclass(frozen=True)
class OuKappa:
    """Annual speeds. One is infinite where the data set no limit, and NaN where none fits."""

    kappa: float
    unbiased: float
    lower: float
    upper: float
    p_random_walk: float


def bootstrap_kappa(
    levels: ArrayLike,
    confidence: float = DEFAULT_CONFIDENCE,
    periods_per_year: float = QUARTERLY,
    draws: float = DEFAULT_DRAWS,
    seed: float = DEFAULT_SEED,
    name: str = "The series",
) -> OuKappa:
    """Correct the `kappa` of evenly spaced levels, oldest first, over speeds of 0 or more."""
    tail = (1 - CONFIDENCE.check_one(confidence)) / 2
    draws, seed = _whole(DRAWS, draws), _whole(ranges.SEED, seed)
    if draws < (needed := round(_DRAWS_PER_TAIL / tail)):
        raise RangeError(f"draws is {draws}, too few for this confidence; use at least {needed}.")
    fit = fit_ou(levels, periods_per_year, name)
    betas, estimates = _simulated_estimates(fit.n, draws, seed)
    # Quantiles rise with beta, but for simulation noise next to the unit root.
    low, median, high = np.maximum.accumulate(
        np.quantile(estimates, [tail, 0.5, 1 - tail], axis=1), axis=1
    )

    def speed(quantiles: Floats) -> float:
        beta = float(np.interp(fit.beta, quantiles, betas))
        return abs(math.log(beta)) * periods_per_year if beta > 0 else math.inf

    return OuKappa(
        kappa=fit.kappa,
        unbiased=speed(median),
        lower=speed(low),
        # An empty interval must not pass for a precise one, from 0 to 0.
        upper=speed(high) if fit.beta < high[-1] else math.nan,
        p_random_walk=float((np.sum(estimates[-1] <= fit.beta) + 1) / (draws + 1)),
    )


def _whole(limits: ranges.Range, value: float) -> int:
    number = limits.check_one(value)
    if not number.is_integer():
        raise RangeError(f"{limits.name} is {number:g}, but it must be a whole number; round it.")
    return int(number)


@lru_cache(maxsize=8)
def _simulated_estimates(n: int, draws: int, seed: int) -> tuple[Floats, Floats]:
    """Betas from 0 to 1, and a row of `fit_ou`'s estimates for each, all from the same shocks.

    Running sums stand in for the paths, so that memory does not grow with `n`.
    """
    betas = np.append(1 - np.geomspace(1, 0.25 / n, _GRID_POINTS), 1.0)
    random = np.random.default_rng(seed)
    times = np.arange(n) - (n - 1) / 2
    # A random walk's start is absorbed by the intercept.
    start_sd = np.append(1 / np.sqrt(1 - betas[:-1] ** 2), 0.0)
    first = level = np.outer(start_sd, random.standard_normal(draws))
    total, timed, squares, moves = first.copy(), times[0] * first, first**2, np.zeros_like(first)
    for time in times[1:]:
        move = (betas[:, None] - 1) * level + random.standard_normal(draws)
        level = level + move
        total += level
        timed += time * level
        squares += level**2
        moves += move**2
    mean, slope = total / n, timed / (times @ times)
    gap_squares = squares - mean * total - slope * timed
    gap_moves = moves - 2 * slope * (level - first) + (n - 1) * slope**2
    first_gap, last_gap = first - mean - slope * times[0], level - mean - slope * times[-1]
    lagged = gap_squares - (first_gap**2 + last_gap**2 + gap_moves) / 2
    return betas, lagged / (gap_squares - last_gap**2)
