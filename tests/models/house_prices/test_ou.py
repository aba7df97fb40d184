import math
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.stattools import jarque_bera

from lgd_xl import FitError, InputError, ou_fit
from lgd_xl.models.house_prices.ou import variance_time
from tests.support import bis_hungary, synthetic_index


@pytest.mark.parametrize(("beta", "per_year"), [(0.8, 4), (0.95, 12), (1.08, 1)])
def test_every_field_matches_statsmodels(beta, per_year):
    levels = synthetic_index(60, beta=beta)
    line = sm.OLS(np.log(levels), sm.add_constant(np.arange(60) / per_year)).fit()
    lag = sm.OLS(line.resid[1:], line.resid[:-1]).fit()
    kappa = -math.log(lag.params[0]) * per_year
    expected = {
        "n": 60,
        "intercept": line.params[0],
        "trend": line.params[1],
        "trend_se": line.bse[1],
        "r2": line.rsquared,
        "beta": lag.params[0],
        "beta_se": lag.bse[0],
        "kappa": kappa,
        "sigma": lag.resid.std(ddof=1) * (2 * kappa / (1 - math.exp(-2 * kappa / per_year))) ** 0.5,
        "half_life": math.log(2) / kappa if kappa > 0 else math.inf,
        "gap": line.resid[-1],
        "jb": jarque_bera(lag.resid)[0],
        "jb_p": jarque_bera(lag.resid)[1],
    }
    assert (kappa < 0) == (beta > 1)
    assert asdict(ou_fit(levels, per_year)) == pytest.approx(expected, rel=1e-9)


def test_hungarys_bis_index():
    fit = ou_fit(bis_hungary())
    # From statsmodels on the same rows, to the digits shown.
    assert (fit.n, round(fit.trend, 7), round(fit.r2, 6)) == (83, 0.0433788, 0.742644)
    assert (round(fit.kappa, 7), round(fit.sigma, 7)) == (0.0031038, 0.0524531)
    assert round(fit.jb, 5) == 1.09164


def test_the_variance_is_smooth_through_no_mean_reversion():
    assert variance_time(0.0, 4) == 4
    for kappa in (1e-9, -1e-9, 1e-300):  # Against the first two terms of the series.
        assert variance_time(kappa, 4) == pytest.approx(4 - 16 * kappa, rel=1e-15)


@given(st.floats(1e-6, 1e9))
def test_the_base_of_the_index_moves_only_the_intercept(scale):
    levels = np.array(synthetic_index())
    fit = ou_fit(levels)
    expected = asdict(fit) | {"intercept": fit.intercept + math.log(scale)}
    assert asdict(ou_fit(levels * scale)) == pytest.approx(expected, rel=1e-9)


def test_a_pandas_index_sets_frequency_and_order():
    levels = synthetic_index()
    for index, per_year in (
        (pd.date_range("2010-01-31", periods=40, freq="ME"), 12),
        (pd.period_range("2010Q1", periods=40, freq="Q"), 4),
        (pd.Index(range(1980, 2020)), 1),
    ):
        series = pd.Series(levels, index)[::-1]
        assert ou_fit(series) == ou_fit(series.to_frame("HU")) == ou_fit(levels, per_year)
    assert ou_fit(pd.Series(levels, range(7, 47))) == ou_fit(levels)


@pytest.mark.parametrize(
    ("levels", "kind", "words"),
    [
        ([100, 101, 103], FitError, r"too few levels \(3\)"),
        ([100] * 20, FitError, "never leaves its trend"),
        ([100 * 1.01**t for t in range(20)], FitError, "never leaves its trend"),
        ([100, 110] * 10, FitError, "beta is -"),
        (np.column_stack([synthetic_index()] * 2), InputError, "holds 2 series"),
    ],
)
def test_refusals(levels, kind, words):
    with pytest.raises(kind, match=words):
        ou_fit(levels)
