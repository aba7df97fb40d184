import math

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from scipy import stats

from lgd_xl.models.errors import FitError, RangeError, UnknownNameError
from lgd_xl.models.house_prices.backtest import backtest_index
from lgd_xl.models.house_prices.forecast import forecast_index
from lgd_xl.models.house_prices.ou import fit_ou
from tests.support import public_file, synthetic_index
from tools import validate

LEVELS = synthetic_index(100)


def test_ou_is_quantlibs_process_around_the_trend():
    fit, result = fit_ou(LEVELS), forecast_index(LEVELS, 2.6, "OU")
    process = ql.OrnsteinUhlenbeckProcess(fit.kappa, fit.sigma, fit.gap, 0)
    mean = fit.trend * 2.6 + process.expectation(0, fit.gap, 2.6) - fit.gap
    sd = process.stdDeviation(0, fit.gap, 2.6)
    assert (result.mean, result.sd) == pytest.approx((mean, sd))
    assert (result.lower, result.upper) == pytest.approx(stats.norm.interval(0.9, mean, sd))


def test_the_default_is_scipys_t_on_pandas_returns():
    logs = np.log(pd.Series(LEVELS))
    scale = logs.diff(16).std() * math.sqrt(1.16 / 0.84)
    t = stats.t(99 / 16 - 1, 16 * logs.diff().mean(), scale)
    result = forecast_index(LEVELS, confidence=0.8)
    assert (result.lower, result.upper) == pytest.approx(t.interval(0.8))
    assert stats.norm.interval(0.9, result.mean, result.sd) == pytest.approx(t.interval(0.9))
    assert result.sigma**2 == pytest.approx(result.sd**2 + 4 * 0.1**2)


def test_the_backtest_scores_forecasts_made_from_the_past_alone():
    ends = range(40, 93, 4)
    result = backtest_index(LEVELS, 2, 0.5, 10, 12)
    actual = np.log([LEVELS[end + 7] / LEVELS[end - 1] for end in ends])
    assert result.outcomes == len(ends)
    for method in ("ou", "empirical"):
        made = pd.DataFrame(forecast_index(LEVELS[:end][-48:], 2, method, 0.5) for end in ends)
        expected = {
            "coverage": ((made.lower <= actual) & (actual <= made.upper)).mean(),
            "below": (actual < made.lower).mean(),
            "width": (made.upper - made.lower).mean(),
            "rmse": ((made["mean"] - actual) ** 2).mean() ** 0.5,
        }
        assert {key: getattr(result, f"{method}_{key}") for key in expected} == pytest.approx(
            expected
        )


@pytest.mark.parametrize(
    ("publisher", "outcomes", "ou"), [("BIS", 1123, 0.47), ("FHFA", 1530, 0.5)]
)
def test_the_empirical_interval_holds_on_real_indices(publisher, outcomes, ou):
    """The counts and the OU's coverage are from a separate calculation, without last levels."""
    public_file("fhfa_HPI_AT_state.csv")
    series = validate.read_indices(public_file("bis_nominal_index.csv").parent)[publisher]
    run = validate.pooled([levels[:-1] for levels in series])
    assert (run["outcomes"], round(run["ou_coverage"], 2)) == (outcomes, ou)
    assert 0.85 <= run["empirical_coverage"] <= 0.95
    assert 0.85 <= validate.pooled(series)["empirical_coverage"] <= 0.95


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: forecast_index(LEVELS[:32]), FitError, "needs 33"),
        (lambda: forecast_index(LEVELS, 1.1), RangeError, "multiple of 0.25"),
        (lambda: forecast_index(LEVELS, 4, "empiric"), UnknownNameError, "mean empirical"),
        (lambda: forecast_index(LEVELS, confidence=90), RangeError, "mean 90%"),
        (lambda: forecast_index(1.01 ** np.arange(50)), FitError, "no volatility"),
        (lambda: backtest_index(LEVELS[:75]), FitError, "needs 76"),
        (lambda: backtest_index(LEVELS, min_years=8), RangeError, "at least 8.25"),
        (lambda: backtest_index(LEVELS, max_years=10), RangeError, "max_years is 10"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
