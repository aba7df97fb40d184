"""Expected values come from statsmodels called directly, and from scipy for the AUC."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy.special import expit
from scipy.stats import mannwhitneyu
from statsmodels.stats.outliers_influence import variance_inflation_factor

from lgd_xl import model_fit, model_predict
from tests.models.regression.books import FORMULA, PREDICTORS, book, estimates, statistics
from tests.support import public_file

BOOK = book()
ORDER, UNITS = [0, 3, 4, 1, 2], np.array([1, 1, 1e-7, 1, 1])
TARGETS = {"linear": "loss", "logit": "bad", "probit": "bad", "fractional": "loss"}


def direct(kind, formula, data):
    if kind == "fractional":
        return smf.glm(formula, data, family=sm.families.Binomial()).fit(cov_type="HC0", tol=1e-13)
    if kind == "linear":
        return smf.ols(formula, data).fit()
    return getattr(smf, kind)(formula, data).fit(disp=0)


def assert_same(model, expected):
    found = estimates(model)
    assert_allclose(found.value, expected.params.iloc[ORDER] * UNITS, rtol=1e-6)
    assert_allclose(found.se, expected.bse.iloc[ORDER] * UNITS, rtol=1e-6)
    assert_allclose(found.p, expected.pvalues.iloc[ORDER], rtol=1e-4)


@pytest.mark.parametrize("kind", TARGETS)
def test_estimates_and_predictions(kind):
    model = model_fit(BOOK, TARGETS[kind], PREDICTORS, kind)
    expected = direct(kind, f"{TARGETS[kind]} ~ {FORMULA}", BOOK)
    assert_same(model, expected)
    assert_allclose(model_predict(model, BOOK), expected.predict(BOOK), rtol=1e-7)
    whole = expected.wald_test(np.eye(5)[1:3], scalar=True).pvalue
    assert_allclose(model[model.term == "region"].term_p, whole, rtol=1e-4)


def test_linear_statistics_standardised_coefficients_and_vif():
    model, ols = model_fit(BOOK, "loss", PREDICTORS), direct("linear", f"loss ~ {FORMULA}", BOOK)
    names = ["n", "r2", "adjusted_r2", "aic", "bic", "model_p"]
    expected = [600, ols.rsquared, ols.rsquared_adj, ols.aic, ols.bic, ols.f_pvalue]
    assert_allclose(statistics(model)[names], expected, rtol=1e-8)
    x, slopes = ols.model.exog, estimates(model).iloc[1:]
    assert_allclose(slopes.vif, [variance_inflation_factor(x, i) for i in ORDER[1:]])
    scaled = ols.params * x.std(axis=0) / BOOK.loss.std(ddof=0)
    assert_allclose(slopes.standardised, scaled.iloc[ORDER[1:]])


def test_logit_statistics_and_odds_ratios():
    model = model_fit(BOOK, "bad", "region", "logit", {"region": "vas"})
    logit = direct("logit", "bad ~ C(region, Treatment('Vas'))", BOOK)
    ones, zeros = (logit.predict(BOOK)[BOOK.bad == side] for side in (1, 0))
    auc = mannwhitneyu(ones, zeros).statistic / len(ones) / len(zeros)
    expected = [logit.prsquared, logit.aic, logit.bic, auc, len(ones)]
    assert_allclose(statistics(model)[["pseudo_r2", "aic", "bic", "auc", "events"]], expected)
    assert_allclose(estimates(model).odds_ratio, np.exp(logit.params))
    assert model[model.role == "reference"].level.tolist() == ["Vas"]


@pytest.mark.parametrize("kind", TARGETS)
def test_counts_are_repeated_rows(kind):
    repeated = BOOK.loc[BOOK.index.repeat(BOOK["count"])]
    counted = model_fit(BOOK, TARGETS[kind], PREDICTORS, kind, weights="count", counted=True)
    assert_same(counted, direct(kind, f"{TARGETS[kind]} ~ {FORMULA}", repeated))
    long = model_fit(repeated, TARGETS[kind], PREDICTORS, kind)
    assert_allclose(statistics(counted), statistics(long), rtol=1e-7)


def test_exposure_weights_do_not_pass_for_millions_of_observations():
    wls = smf.wls(f"loss ~ {FORMULA}", BOOK, weights=BOOK.balance).fit(cov_type="HC0", use_t=True)
    assert_same(model_fit(BOOK, "loss", PREDICTORS, weights="balance"), wls)
    shares = BOOK.balance / BOOK.balance.mean()
    glm = smf.glm(f"loss ~ {FORMULA}", BOOK, family=sm.families.Binomial(), var_weights=shares)
    model = model_fit(BOOK, "loss", PREDICTORS, "fractional", weights="balance")
    assert_same(model, glm.fit(cov_type="HC0", tol=1e-13))


@pytest.mark.parametrize("kind", TARGETS)
def test_scale_and_origin_do_not_matter(kind):
    odd = BOOK.assign(balance=BOOK.balance * 1e6, ltv=BOOK.ltv * 1e-6 + 1e-2)
    first, second = (
        model_predict(model_fit(data, TARGETS[kind], PREDICTORS, kind), data)
        for data in (BOOK, odd)
    )
    assert_allclose(first, second, rtol=1e-8)


@pytest.mark.parametrize("kind", TARGETS)
def test_stepwise_takes_a_category_whole(kind):
    names = ["noise", "colour", "ltv", "region"]
    model = model_fit(BOOK, TARGETS[kind], names, kind, stepwise=0.01)
    assert estimates(model).term.tolist() == ["intercept", "ltv", "region", "region"]
    joined = direct(kind, f"{TARGETS[kind]} ~ ltv + region + noise", BOOK)
    excluded = model[model.role == "excluded"].set_index("term").term_p
    assert excluded["noise"] == pytest.approx(joined.pvalues["noise"], rel=1e-5)
    kept = model_fit(BOOK, TARGETS[kind], names, kind, stepwise=0.01, keep="colour")
    assert estimates(kept).term.tolist().count("colour") == 2


def test_stepwise_drops_a_proxy_once_its_parts_are_in():
    a, b, blur, error = np.random.default_rng(1).normal(size=(4, 300))
    data = pd.DataFrame({"proxy": a + b + 0.5 * blur, "a": a, "b": b, "y": a + b + 0.3 * error})
    assert data.corr().y.drop("y").idxmax() == "proxy"
    assert estimates(model_fit(data, "y", stepwise=0.01)).term.tolist() == ["intercept", "a", "b"]


def test_stepwise_may_choose_nothing():
    model = model_fit(BOOK, "bad", "noise", "logit", stepwise=0.001)
    assert_allclose(model_predict(model, BOOK), BOOK.bad.mean())


def test_a_numeric_category_of_rare_events_gives_each_level_its_rate():
    events, rows = np.array([1, 2, 9]), np.array([100_000, 5000, 10])
    data = {"age": [10, 2, 1] * 2, "y": [1] * 3 + [0] * 3, "n": [*events, *(rows - events)]}
    model = model_fit(data, "y", kind="logit", categories="age", weights="n", counted=True)
    assert model[model.term == "age"].level.tolist() == ["1", "2", "10"]
    assert_allclose(model_predict(model, {"age": [10.0, 2.0, 1.0]}), events / rows)


@pytest.mark.parametrize("kind", ["logit", "probit"])
def test_near_certain_rows_are_not_separation(kind):
    rng = np.random.default_rng(2)
    x = rng.normal(0, 12, 2000)
    data = pd.DataFrame({"x": x, "y": (rng.random(2000) < expit(x)) * 1.0})
    found, expected = estimates(model_fit(data, "y", kind=kind)), direct(kind, "y ~ x", data)
    assert_allclose(found.value, expected.params, rtol=1e-6)
    assert_allclose(found.se, expected.bse, rtol=1e-6)


@pytest.mark.parametrize("kind", TARGETS)
def test_real_losses(kind):
    data = pd.read_csv(public_file("lgd.csv"))
    target = "event" if TARGETS[kind] == "bad" else "lgd_time"
    found = estimates(model_fit(data, target, "LTV, purpose1", kind))
    expected = direct(kind, f"{target} ~ LTV + purpose1", data)
    assert_allclose(found.value, expected.params, rtol=1e-6)
    assert_allclose(found.se, expected.bse, rtol=1e-6)
