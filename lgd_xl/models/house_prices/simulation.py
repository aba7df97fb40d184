"""Exact paths of the Ornstein-Uhlenbeck process."""

import math

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.house_prices.ou import QUARTERLY, variance_time

_MAX_STEPS = 40  # Each step is exact, so longer ones lose nothing.


def simulate_gaps(
    kappa: float, index_vol: float, years: float, draws: int, generator: np.random.Generator
) -> Floats:
    """The log index's distance from trend after `years`, on paths that start on the trend."""
    steps = min(max(1, math.ceil(years * QUARTERLY)), _MAX_STEPS)
    step = years / steps
    decay, shock = math.exp(-kappa * step), index_vol * math.sqrt(variance_time(kappa, step))
    gaps = np.zeros(draws)
    for _ in range(steps):
        gaps = decay * gaps + shock * generator.standard_normal(draws)
    return gaps
