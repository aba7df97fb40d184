"""The distribution of an index's log return from its last level to a horizon."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral import process
from lgd_xl.models.collateral.published import IDIO_VOL
from lgd_xl.models.errors import FitError, InputError, RangeError, UnknownNameError
from lgd_xl.models.house_prices.ou import LEVELS, MIN_LEVELS, QUARTERLY, fit_ou, variance_time
from lgd_xl.models.names import name_key, unknown_name

YEARS = ranges.Range("years", ranges.ABOVE_ZERO, 100)
CONFIDENCE = ranges.Range("confidence", 0.01, 0.999, fraction=True)
DEFAULT_YEARS = 4.0
DEFAULT_CONFIDENCE = 0.9
DEFAULT_METHOD = "empirical"
_ROUNDING_NOISE = 1e-12


@dataclass(frozen=True)
class HpiForecast:
    """`mean` to `upper` are the index's log return; `mu` and `sigma` are one property's."""

    mean: float
    sd: float
    lower: float
    upper: float
    mu: float
    sigma: float
    n: int


class Prediction(NamedTuple):
    """Student's t, shifted and scaled; with infinite `freedom`, the normal distribution."""

    mean: float
    scale: float
    freedom: float

    def half_width(self, confidence: float) -> float:
        tail = (1 + confidence) / 2
        score = ndtri(tail) if math.isinf(self.freedom) else stdtrit(self.freedom, tail)
        return self.scale * float(score)

    @property
    def sd(self) -> float:
        """Of the normal with the same 90% interval, since a t of low freedom has no variance."""
        return self.half_width(0.9) / float(ndtri(0.95))


def whole_steps(years: float, periods_per_year: float) -> int:
    steps = round(years * periods_per_year)
    # The slack lets a month be typed as 0.083.
    if steps < 1 or abs(steps - years * periods_per_year) > 0.05:
        raise RangeError(
            f"years is {years:g}, which is not a whole number of the index's periods; "
            f"use a multiple of {1 / periods_per_year:.4g}."
        )
    return steps


def levels_needed(steps: int) -> int:
    """A deviation takes at least two returns that do not overlap."""
    return max(2 * steps + 1, MIN_LEVELS)


def checked_levels(levels: ArrayLike) -> Floats:
    array: Floats = np.atleast_1d(LEVELS.check(levels))
    if array.ndim > 1:
        raise InputError("levels has several dimensions; pass one series at a time.")
    return array


def _empirical(levels: Floats, years: float, periods_per_year: float, name: str) -> Prediction:
    n, steps = len(levels), whole_steps(years, periods_per_year)
    if n < levels_needed(steps):
        raise FitError(
            f"{name} has too few levels ({n}); an empirical {years:g}-year forecast needs "
            f"{levels_needed(steps)}, so select a longer range or reduce years."
        )
    logs = np.log(levels)
    spread = float(np.std(logs[steps:] - logs[:-steps], ddof=1))
    if spread <= _ROUNDING_NOISE:
        raise FitError(
            f"{name} has the same return over every {years:g}-year span, so there is no "
            "volatility to measure; use observed index levels."
        )
    # The numerator adds the mean's own error; the denominator undoes the overlap's shrinkage.
    widening = math.sqrt((1 + steps / n) / (1 - steps / n))
    windows = (n - 1) / steps
    return Prediction(float(logs[-1] - logs[0]) / windows, spread * widening, windows - 1)


def _ou(levels: Floats, years: float, periods_per_year: float, name: str) -> Prediction:
    fit = fit_ou(levels, periods_per_year, name)
    scale = fit.sigma * math.sqrt(variance_time(fit.kappa, years))
    if not math.isfinite(scale):
        raise FitError(f"{name} has a fitted process that explodes by then; reduce years.")
    return Prediction(fit.trend * years + fit.gap * math.expm1(-fit.kappa * years), scale, math.inf)


METHODS: dict[str, Callable[[Floats, float, float, str], Prediction]] = {
    "empirical": _empirical,
    "ou": _ou,
}


def forecast_index(
    levels: ArrayLike,
    years: float = DEFAULT_YEARS,
    method: str = DEFAULT_METHOD,
    confidence: float = DEFAULT_CONFIDENCE,
    idio_vol: float = IDIO_VOL,
    periods_per_year: float = QUARTERLY,
    name: str = "The series",
) -> HpiForecast:
    """Forecast from evenly spaced levels, oldest first. `name` is what a refusal calls them."""
    years, confidence = YEARS.check_one(years), CONFIDENCE.check_one(confidence)
    idio_vol = process.IDIO_VOL.check_one(idio_vol)
    predict = METHODS.get(name_key(str(method)))
    if predict is None:
        raise UnknownNameError(f"method {unknown_name(str(method), tuple(METHODS))}")
    history = checked_levels(levels)
    ahead = predict(history, years, ranges.PERIODS_PER_YEAR.check_one(periods_per_year), name)
    half_width = ahead.half_width(confidence)
    return HpiForecast(
        mean=ahead.mean,
        sd=ahead.sd,
        lower=ahead.mean - half_width,
        upper=ahead.mean + half_width,
        mu=ahead.mean,
        sigma=math.hypot(ahead.sd, idio_vol * math.sqrt(years)),
        n=len(history),
    )
