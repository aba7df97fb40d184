"""Forecasts and realised losses."""

from typing import Any

from lgd_xl.api.core import one_series
from lgd_xl.hosts.python_values import to_value
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.collateral.published import IDIO_VOL
from lgd_xl.models.house_prices import backtest, bootstrap, forecast
from lgd_xl.models.house_prices.backtest import HpiBacktest
from lgd_xl.models.house_prices.bootstrap import OuKappa
from lgd_xl.models.house_prices.forecast import HpiForecast
from lgd_xl.models.realised.curve import lgd_curve
from lgd_xl.models.realised.fit import LgdCurveFit, fit_curve
from lgd_xl.tables.cells import as_grid
from lgd_xl.tables.pairs import read_pairs

__all__ = [
    "HpiBacktest",
    "HpiForecast",
    "LgdCurveFit",
    "OuKappa",
    "hpi_backtest",
    "hpi_forecast",
    "lgd_curve",
    "lgd_curve_fit",
    "ou_kappa",
]


def hpi_forecast(
    range: Any,
    years: float = forecast.DEFAULT_YEARS,
    method: str = forecast.DEFAULT_METHOD,
    confidence: float = forecast.DEFAULT_CONFIDENCE,
    idio_vol: float = IDIO_VOL,
    periods_per_year: float | None = None,
) -> HpiForecast:
    """Forecast one index, given as to `ou_fit`. `mu` and `sigma` suit `expected_lgd`."""
    s = one_series(range, periods_per_year)
    return forecast.forecast_index(
        s.levels, years, method, confidence, idio_vol, s.periods_per_year, s.name
    )


def hpi_backtest(
    range: Any,
    years: float = forecast.DEFAULT_YEARS,
    confidence: float = forecast.DEFAULT_CONFIDENCE,
    min_years: float = backtest.DEFAULT_MIN_YEARS,
    max_years: float = backtest.DEFAULT_MAX_YEARS,
    periods_per_year: float | None = None,
) -> HpiBacktest:
    """Each forecast method's out-of-sample record on one index, given as to `ou_fit`."""
    s = one_series(range, periods_per_year)
    return backtest.backtest_index(
        s.levels, years, confidence, min_years, max_years, s.periods_per_year, s.name
    )


def ou_kappa(
    range: Any,
    confidence: float = forecast.DEFAULT_CONFIDENCE,
    periods_per_year: float | None = None,
    draws: int = bootstrap.DEFAULT_DRAWS,
    seed: int = bootstrap.DEFAULT_SEED,
) -> OuKappa:
    """A median-unbiased `kappa` and its bootstrap interval for one index, given as to `ou_fit`."""
    s = one_series(range, periods_per_year)
    return bootstrap.bootstrap_kappa(s.levels, confidence, s.periods_per_year, draws, seed, s.name)


def lgd_curve_fit(
    ltv: Any,
    realised: Any,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
) -> LgdCurveFit:
    """Fit `lgd_curve` to one LTV and one realised LGD per default, paired by position."""
    pairs = read_pairs(ltv=as_grid(to_value(ltv)), realised=as_grid(to_value(realised)))
    return fit_curve(*pairs, k, r, td, tl)
