"""How often each forecast method's interval held what the index went on to do."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.errors import FitError, RangeError
from lgd_xl.models.house_prices import forecast
from lgd_xl.models.house_prices.ou import QUARTERLY

MIN_YEARS = ranges.Range("min_years", ranges.ABOVE_ZERO, 1000)
MAX_YEARS = MIN_YEARS.named("max_years")
DEFAULT_MIN_YEARS = 15.0
DEFAULT_MAX_YEARS = 25.0


@dataclass(frozen=True)
class HpiBacktest:
    """Coverage and `below` are shares of the outcomes; widths and errors are log returns."""

    outcomes: int
    empirical_coverage: float
    empirical_below: float
    empirical_width: float
    empirical_rmse: float
    ou_coverage: float
    ou_below: float
    ou_width: float
    ou_rmse: float


def backtest_index(
    levels: ArrayLike,
    years: float = forecast.DEFAULT_YEARS,
    confidence: float = forecast.DEFAULT_CONFIDENCE,
    min_years: float = DEFAULT_MIN_YEARS,
    max_years: float = DEFAULT_MAX_YEARS,
    periods_per_year: float = QUARTERLY,
    name: str = "The series",
) -> HpiBacktest:
    """Forecast once a year, from the last `min_years` to `max_years` of levels known by then."""
    years, confidence = forecast.YEARS.check_one(years), forecast.CONFIDENCE.check_one(confidence)
    per_year = ranges.PERIODS_PER_YEAR.check_one(periods_per_year)
    steps = forecast.whole_steps(years, per_year)
    shortest, longest = _window(min_years, max_years, steps, per_year)
    history = forecast.checked_levels(levels)
    ends = np.arange(shortest, len(history) - steps + 1, max(1, round(per_year)))
    if not len(ends):
        raise FitError(
            f"{name} has too few levels ({len(history)}); this backtest needs {shortest + steps}, "
            "so select a longer range, or reduce min_years or years."
        )
    returns = np.log(history[ends - 1 + steps] / history[ends - 1])
    scores: dict[str, float] = {}
    for method, predict in forecast.METHODS.items():
        predictions = [
            predict(history[max(0, end - longest) : end], years, per_year, f"{name} to level {end}")
            for end in ends
        ]
        errors = returns - [each.mean for each in predictions]
        half_widths = np.array([each.half_width(confidence) for each in predictions])
        scores |= {
            f"{method}_coverage": float(np.mean(np.abs(errors) <= half_widths)),
            f"{method}_below": float(np.mean(errors < -half_widths)),
            f"{method}_width": float(2 * half_widths.mean()),
            f"{method}_rmse": float(np.sqrt(np.mean(errors**2))),
        }
    return HpiBacktest(len(ends), **scores)


def _window(min_years: float, max_years: float, steps: int, per_year: float) -> tuple[int, int]:
    """The fewest and the most levels in a fit."""
    min_years, max_years = MIN_YEARS.check_one(min_years), MAX_YEARS.check_one(max_years)
    if max_years < min_years:
        raise RangeError(f"max_years is {max_years:g} but min_years is {min_years:g}; raise it.")
    shortest, needed = round(min_years * per_year), forecast.levels_needed(steps)
    if shortest < needed:
        raise RangeError(
            f"min_years is {min_years:g}, too short for a forecast at this horizon; "
            f"use at least {needed / per_year:.4g}."
        )
    return shortest, round(max_years * per_year)
