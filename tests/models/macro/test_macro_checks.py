"""MACRO_CHECKS against statsmodels called directly."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.stats import diagnostic
from statsmodels.stats.outliers_influence import variance_inflation_factor
from statsmodels.tsa.stattools import adfuller

from lgd_xl import InputError, macro_checks, macro_fit, macro_forecast
from tests.models.macro.economy import economy, regression_data
from tests.support import public_file
from tools import validate

RATES, MACRO = economy()
MODEL = macro_fit(RATES, MACRO)
Y, X = regression_data(MODEL, RATES, MACRO, "2")


def ols(y, x):
    return sm.OLS(y, sm.add_constant(x)).fit()


@pytest.fixture(scope="module")
def checks():
    return macro_checks(MODEL, RATES, MACRO).query("group == '2'").set_index("check")


def figures(checks, name):
    return checks.loc[[name], ["value", "p"]].to_numpy()


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_diagnostics(checks):
    fit = ols(Y, X)
    reset = diagnostic.linear_reset(ols(Y.to_numpy() * 100, X.to_numpy()), 4, use_f=True)
    expected = {
        "dickey_fuller": [adfuller(s, 0, autolag=None)[:2] for s in (Y, *X.to_numpy().T)],
        "breusch_pagan": [diagnostic.het_breuschpagan(fit.resid, fit.model.exog)[:2]],
        "durbin_alternative": [diagnostic.acorr_breusch_godfrey(fit, 1)[2:4]],
        "beyond_chance": np.column_stack([fit.tvalues, np.minimum(15 * fit.pvalues, 1)])[1:],
        "reset": [(reset.fvalue, reset.pvalue)],
    }
    for name, values in expected.items():
        assert figures(checks, name) == pytest.approx(np.array(values)), name
    vifs = [variance_inflation_factor(fit.model.exog, k + 1) for k in range(X.shape[1])]
    assert figures(checks, "vif")[:, 0] == pytest.approx(vifs)


def test_the_refits(checks):
    drawn, half = np.random.default_rng(1).permutation(55)[:41], 27
    expected = {
        "refit_sample": [ols(Y.iloc[drawn], X.iloc[drawn])],
        "refit_first_half": [ols(Y[:half], X[:half])],
        "refit_second_half": [ols(Y[half:], X[half:])],
        "refit_without": [ols(Y, X.drop(columns=name)) for name in X],
    }
    for name, fits in expected.items():
        values = np.vstack([np.column_stack([fit.params, fit.pvalues])[1:] for fit in fits])
        assert figures(checks, name) == pytest.approx(values), name


def test_the_backtest_is_what_a_fit_at_the_time_would_have_forecast(checks):
    outcomes = macro_checks(MODEL, RATES, MACRO, output="backtest").query("group == '2'")
    first = outcomes[outcomes.origin == outcomes.origin.min()]
    then = macro_fit(*(table[table.period <= first.origin.min()] for table in (RATES, MACRO)))
    assert first.forecast.tolist() == pytest.approx(macro_forecast(then, MACRO)["2"][1:9].tolist())
    assert first.actual.tolist() == RATES.set_index("period")["2"][first.period].tolist()
    own, naive = (np.linalg.norm(outcomes[c] - outcomes.actual) for c in ("forecast", "no_change"))
    assert checks.value["backtest"] == pytest.approx(own / naive)
    assert checks.verdict["backtest"] == "pass"


def test_autocorrelated_errors_fail():
    rates = RATES.assign(**{"1": RATES["1"] + 0.01 * np.sin(np.arange(64) / 4)})
    checks = macro_checks(macro_fit(rates, MACRO), rates, MACRO).query("group == '1'")
    assert checks.set_index("check").verdict["durbin_alternative"] == "fail"


def test_an_empty_selection_fails():
    rates = RATES[["period"]].assign(calm=0.0)
    checks = macro_checks(macro_fit(rates, MACRO), rates, MACRO)
    assert checks.verdict.tolist() == ["fail", "not tested", "not tested"]


def test_other_data_are_refused():
    with pytest.raises(InputError, match="tables that it was fitted to"):
        macro_checks(MODEL, economy(seed=1)[0], MACRO)


def test_us_delinquency_rises_when_house_prices_fall():
    public_file("bis_nominal_index.csv")
    model = macro_fit(*validate.read_delinquency(public_file("fred_DRSFRMACBS_1991.csv").parent))
    assert model.value[model.role == "number"].sum() < 0
