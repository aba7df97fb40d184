"""MACRO_FIT against planted effects and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.special import logit
from scipy.stats import norm

from lgd_xl import InputError, macro_fit
from lgd_xl.models.macro.selection import select
from tests.models.macro.economy import PLANTED, economy, regression_data, slopes

RATES, MACRO = economy()


def test_planted_effects_are_recovered():
    assert slopes(macro_fit(RATES, MACRO, significance=0.001)) == pytest.approx(PLANTED, rel=0.1)


@pytest.mark.parametrize(
    ("kind", "scale", "step"),
    [("linear", np.array, 1), ("logit", logit, 1), ("probit", norm.ppf, 4)],
)
def test_the_estimates_are_those_of_statsmodels(kind, scale, step):
    model = macro_fit(RATES, MACRO, kind=kind, step=step)
    y, x = regression_data(model, RATES.assign(**{"2": scale(RATES["2"])}), MACRO, "2", step)
    fit, own = sm.OLS(y, sm.add_constant(x)).fit(), model[model.group == "2"]
    expected = np.column_stack([fit.params, fit.bse, fit.tvalues, fit.pvalues])
    assert own.dropna(subset="se")[["value", "se", "t", "p"]].to_numpy() == pytest.approx(expected)
    statistics = own.set_index("term").value[["n", "r2", "adjusted_r2"]].tolist()
    assert statistics == pytest.approx([fit.nobs, fit.rsquared, fit.rsquared_adj])


@pytest.mark.parametrize("seed", range(10))
def test_the_selection_keeps_its_limits_with_more_candidates_than_rows(seed):
    random = np.random.default_rng(seed)
    x = random.normal(size=(30, 50)) + 1.1 * random.normal(size=(30, 1))
    y = x[:, 0] + x[:, 1] + random.normal(size=30)
    chosen = select(y, x, np.ones(50), 0.1, 0.6)
    fit = sm.OLS(y, sm.add_constant(x[:, chosen])).fit()
    assert 0 < len(chosen) <= 6
    assert (fit.pvalues[1:] < 0.1).all()
    assert (fit.params[1:] > 0).all()
    assert np.abs(np.triu(np.atleast_2d(np.corrcoef(x[:, chosen].T)), 1)).max() <= 0.6


def test_a_term_that_fails_the_screen_is_reinserted():
    x = np.random.default_rng(1).normal(size=(60, 2))
    y = x @ [1, 0.02] + np.random.default_rng(2).normal(0, 0.01, 60)
    assert sm.OLS(y, sm.add_constant(x[:, 1])).fit().pvalues[1] > 0.1
    assert select(y, x, np.zeros(2), 0.1, 0.6) == [0, 1]


def test_copies_and_straight_lines_are_harmless():
    more = MACRO.assign(copy=MACRO.jobless * 2, flat=1.0, line=np.arange(64) * 0.1, note="text")
    model = macro_fit(RATES, more, max_correlation=1, significance=0.001)
    assert slopes(model).keys() == PLANTED.keys()


def test_an_effect_of_the_wrong_sign_is_not_kept():
    model = macro_fit(RATES, MACRO, signs={"jobless": "-"})
    assert all(value < 0 for (_, name, _), value in slopes(model).items() if name == "jobless")


@pytest.mark.parametrize(
    "exclude", ["2010", 2010, "2010Q1 to 2010Q4", "2010Q1-2010Q4", ["2010H1", "2010Q3, 2010-12-31"]]
)
def test_excluded_periods_are_as_if_blank(exclude):
    spiked, blank = RATES.copy(), RATES.copy()
    spiked.loc[24:27, ["1", "2"]], blank.loc[24:27, ["1", "2"]] = 0.9, np.nan
    assert slopes(macro_fit(spiked, MACRO, exclude=exclude)) == slopes(macro_fit(blank, MACRO))


def test_the_join_ignores_spelling_order_and_a_faster_clock():
    ends = pd.date_range("2004-01-31", periods=192, freq="ME")
    monthly = MACRO.loc[MACRO.index.repeat(3)].assign(period=ends)
    quarterly = MACRO.assign(period=ends[2::3]).rename(columns={"period": "Dátum"})
    expected = slopes(macro_fit(RATES, MACRO))
    for macro in (monthly, quarterly.sample(frac=1, random_state=1)):
        assert slopes(macro_fit(RATES[::-1], macro)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("logs", "logged"), [(None, ["hpi"]), ("none", []), ("jobless", ["jobless"])]
)
def test_which_variables_are_logged(logs, logged):
    rows = macro_fit(RATES, MACRO, logs=logs).query("role == 'variable'")
    assert rows.term[rows.level == "log difference"].tolist() == logged


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"default_rates": RATES.assign(**{"1": RATES["1"] * 100})}, "column 1.*did you mean"),
        ({"default_rates": RATES[:10]}, "5 usable changes for 1.*2004Q1 to 2006Q2"),
        ({"default_rates": RATES.assign(period=range(64))}, "plain numbers"),
        ({"default_rates": RATES.assign(**{"1": 0.0}), "kind": "logit"}, "no logit"),
        ({"macro": pd.concat([MACRO, MACRO[:1]])}, "row 65.*repeats"),
        ({"macro": MACRO.assign(hpi=-MACRO.hpi), "logs": "hpi"}, "column hpi.*above 0"),
        ({"predictors": "jobles"}, "did you mean jobless"),
        ({"exclude": "soon"}, "not a period"),
        ({"lags": 1.5}, "whole number"),
    ],
)
def test_refusals(changed, words):
    with pytest.raises(InputError, match=words):
        macro_fit(**{"default_rates": RATES, "macro": MACRO} | changed)
