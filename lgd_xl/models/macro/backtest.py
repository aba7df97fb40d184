"""Forecasts from earlier data alone, against what happened and against no change."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.macro.fit import FEWEST, fit_equation, sample_of
from lgd_xl.models.macro.model import Settings, project
from lgd_xl.models.ranges import Range

HORIZON = Range("periods", 1, 120)
DEFAULT_HORIZON = 8
MOST_ORIGINS = 16


class Outcome(NamedTuple):
    """`origin` and `at` are positions in the series."""

    origin: int
    at: int
    actual: float
    forecast: float
    no_change: float


def backtest(
    rates: Floats, macro: Mapping[str, Floats], settings: Settings, horizon: int
) -> list[Outcome]:
    """The terms are selected anew at each origin: choosing them on all the data would leak."""
    sample = sample_of(rates, macro, settings)
    origins = sample.at[max(FEWEST, len(sample.at) // 2) - 1 : -1]
    if len(origins) > MOST_ORIGINS:
        origins = origins[np.linspace(0, len(origins) - 1, MOST_ORIGINS).round().astype(int)]
    outcomes = []
    for origin in origins.tolist():
        equation = fit_equation(sample.rows(sample.at <= origin), settings)
        past = np.where(np.arange(len(rates)) <= origin, rates, np.nan)
        path = project(equation, past, macro, settings)
        outcomes += [
            Outcome(origin, at, float(rates[at]), float(path[at]), float(rates[origin]))
            for at in range(origin + 1, min(origin + horizon + 1, len(rates)))
            if np.isfinite(rates[at] + path[at])
        ]
    return outcomes
