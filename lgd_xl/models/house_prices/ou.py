"""The exponential Ornstein-Uhlenbeck fit of a house price index (Várgedő 2024, section 3.3).

The log index is regressed on time in years, 0 at the first level. The residual is regressed on
its own lag, with no constant, for `beta`. A `beta` of 1 or more is an ordinary result: `kappa` is
then zero or negative, and the index does not return to its trend.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.errors import FitError, InputError

MIN_LEVELS = 8
QUARTERLY = 4.0
LEVELS = ranges.Range("levels", ranges.ABOVE_ZERO, ranges.UNBOUNDED)
_ROUNDING_NOISE = 1e-12


@dataclass(frozen=True)
class OuFit:
    """`trend`, `kappa` and `sigma` are annual; `half_life` is infinite with no mean reversion."""

    n: int
    intercept: float
    trend: float
    trend_se: float
    r2: float
    beta: float
    beta_se: float
    kappa: float
    sigma: float
    half_life: float
    gap: float
    jb: float
    jb_p: float


def variance_time(kappa: Numbers, years: Numbers) -> Numbers:
    """(1 - exp(-2 kappa t)) / (2 kappa): the variance at unit volatility, smooth through 0."""
    return years * exprel(-2 * kappa * years)


def fit_ou(
    levels: ArrayLike, periods_per_year: float = QUARTERLY, name: str = "The series"
) -> OuFit:
    """Fit evenly spaced index levels, oldest first. `name` is what a refusal calls them."""
    step = 1 / ranges.PERIODS_PER_YEAR.check_one(periods_per_year)
    logs = np.log(np.atleast_1d(LEVELS.check(levels)))
    if logs.ndim > 1:
        raise InputError("levels has several dimensions; fit one series at a time.")
    n = len(logs)
    if n < MIN_LEVELS:
        raise FitError(
            f"{name} has too few levels ({n}); a fit needs at least {MIN_LEVELS}, "
            "so select a longer range."
        )

    centred_time = (np.arange(n) - (n - 1) / 2) * step
    centred_logs = logs - logs.mean()
    trend, trend_se, gaps = _through_origin(centred_time, centred_logs, n - 2)
    if np.abs(gaps).max() <= _ROUNDING_NOISE * max(1, np.abs(logs).max()):
        raise FitError(
            f"{name} never leaves its trend, so there is no volatility to fit; "
            "use observed index levels."
        )

    beta, beta_se, shocks = _through_origin(gaps[:-1], gaps[1:], n - 2)
    if beta <= 0:
        raise FitError(
            f"{name} jumps from one side of its trend to the other (beta is {beta:.3g}), which no "
            "Ornstein-Uhlenbeck process does; use a longer series of levels, not growth rates."
        )
    kappa = -math.log(beta) / step
    jb = _jarque_bera(shocks)
    return OuFit(
        n=n,
        intercept=float(logs.mean() + trend * centred_time[0]),
        trend=trend,
        trend_se=trend_se,
        r2=float(1 - gaps @ gaps / (centred_logs @ centred_logs)),
        beta=beta,
        beta_se=beta_se,
        kappa=kappa,
        sigma=float(shocks.std(ddof=1) / math.sqrt(variance_time(kappa, step))),
        half_life=math.log(2) / kappa if kappa > 0 else math.inf,
        gap=float(gaps[-1]),
        jb=jb,
        jb_p=math.exp(-jb / 2),  # The chi-square tail at two degrees of freedom.
    )


def _through_origin(x: Floats, y: Floats, freedom: int) -> tuple[float, float, Floats]:
    """The least-squares slope with no constant, its standard error, and the residuals."""
    slope = float(x @ y / (x @ x))
    residuals = y - slope * x
    return slope, math.sqrt(residuals @ residuals / freedom / (x @ x)), residuals


def _jarque_bera(values: Floats) -> float:
    scores = (values - values.mean()) / values.std()
    return float(len(scores) / 6 * (np.mean(scores**3) ** 2 + (np.mean(scores**4) - 3) ** 2 / 4))
