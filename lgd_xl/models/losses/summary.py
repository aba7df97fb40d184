"""The measures of a vector of simulated losses, with their simulation errors."""

import math

import numpy as np
from scipy.special import betainc

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import RangeError
from lgd_xl.models.losses.one_factor import LEVEL
from lgd_xl.models.losses.result import TIE, LossDistribution

_ENOUGH_IN_TAIL = 10


def summarise(losses: Floats, el: float, exposure: float, level: float) -> LossDistribution:
    """`el` is the exact mean. With under one draw beyond `level`, the tail measures are NaN."""
    level = LEVEL.check_one(level)
    ordered, n = np.sort(losses), losses.size
    mean = float(ordered.mean()) if ordered[0] < ordered[-1] else float(ordered[0])
    sd, sd_se = _spread(ordered - mean)
    el_se = sd / math.sqrt(n)
    in_tail = _draws_in_tail(n, level)
    var = es = var_se = es_se = math.nan
    if in_tail >= 1:
        place = n - math.floor(in_tail)
        var = float(ordered[place - 1])
        excess = np.maximum(ordered - var, 0)
        es = var + float(excess.sum()) / in_tail
        es_se = _spread(excess - excess.mean())[0] * math.sqrt(n) / in_tail
        var_se = _order_statistic_error(ordered, place)

    def cdf(amounts: Floats) -> Floats:
        return np.searchsorted(ordered, amounts + TIE * np.abs(amounts), side="right") / n

    span = float(ordered[0]), float(ordered[-1])
    errors = el_se, sd_se, var_se, es_se, var_se  # With an exact `el`, `ul` errs as `var` does.
    warning = _too_few(n, level) if in_tail < _ENOUGH_IN_TAIL else ""
    return LossDistribution(exposure, level, el, sd, var, es, cdf, span, mean, *errors, warning)


def tail_weights(losses: Floats, level: float) -> Floats:
    """Each draw's weight in expected shortfall: they add up to 1, and `weights @ losses` is `es`.

    Draws that tie with the value at risk share equally what the larger ones leave.
    """
    in_tail = _draws_in_tail(losses.size, LEVEL.check_one(level))
    if in_tail < 1:
        raise RangeError(_too_few(losses.size, level))
    place = losses.size - math.floor(in_tail) - 1
    var = np.partition(losses, place)[place]
    tied = np.abs(losses - var) <= TIE * abs(var)
    beyond = (losses > var) & ~tied
    weights: Floats = (beyond + tied * ((in_tail - beyond.sum()) / tied.sum())) / in_tail
    return weights


def _draws_in_tail(draws: int, level: float) -> float:
    # Rounded, since 1 − 0.9999 is a hair under a ten-thousandth in binary.
    return round(draws * (1 - level), 7)


def _too_few(draws: int, level: float) -> str:
    needed = math.ceil(round(_ENOUGH_IN_TAIL / (1 - level), 2))
    return (
        f"level is {level * 100:.10g}%, which leaves {_draws_in_tail(draws, level):.3g} of the "
        f"{draws:,} draws in the tail; use {needed:,} draws or more, or a lower level."
    )


def _spread(deviations: Floats) -> tuple[float, float]:
    """The sample standard deviation, and its standard error by the delta method."""
    n, scale = deviations.size, float(np.abs(deviations).max())
    if not scale:
        return 0.0, 0.0
    squares = (deviations / scale) ** 2
    sd = math.sqrt(squares.sum() / (n - 1))
    return sd * scale, float(squares.std()) / (2 * sd * math.sqrt(n)) * scale


def _order_statistic_error(ordered: Floats, place: int) -> float:
    """The exact bootstrap error of the `place`-th smallest value (Maritz and Jarrett, 1978)."""
    n = ordered.size
    reach = int(10 * math.sqrt(place * (n - place) / n)) + 30
    low, high = max(place - reach, 0), min(place + reach, n)
    weights = np.diff(betainc(place, n - place + 1, np.arange(low, high + 1) / n))
    near = ordered[low:high] - ordered[place - 1]
    return math.hypot(*(np.sqrt(np.maximum(weights, 0)) * (near - weights @ near)))
