"""Descriptive statistics of an index's log returns (Várgedő 2024, Table 2)."""

import math
from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError

MIN_LEVELS = 3


@dataclass(frozen=True)
class HpiStats:
    """`n` counts levels. The rest describe the log return per period, unless named annual."""

    n: int
    mean: float
    sd: float
    min: float
    max: float
    median: float
    annual_mean: float
    annual_sd: float


def return_statistics(levels: Floats, periods_per_year: float, name: str) -> HpiStats:
    if len(levels) < MIN_LEVELS:
        raise FitError(
            f"{name} has too few levels ({len(levels)}); statistics need at least {MIN_LEVELS}, "
            "so select a longer range."
        )
    returns = np.diff(np.log(levels))
    mean, sd = float(returns.mean()), float(returns.std(ddof=1))
    low, high, median = map(float, np.quantile(returns, [0, 1, 0.5]))
    annual = mean * periods_per_year, sd * math.sqrt(periods_per_year)
    return HpiStats(len(levels), mean, sd, low, high, median, *annual)
