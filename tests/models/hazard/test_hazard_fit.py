import io
from functools import cache

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import expit

from lgd_xl import pd_hazard_curve, pd_hazard_fit, pd_hazard_predict
from lgd_xl.models.errors import InputError
from tests.hazard_books import FIT, LAG, MACRO, TRUE, book, dated


@cache
def fitted():
    return pd_hazard_fit(book()[0], macro=MACRO, age_bands=[12], **FIT)


def coefficients(model):
    return model[model.role.isin(["intercept", "number", "category"])].set_index("term")


def statistic(model, name):
    return model.value[model.term == name].item()


def at_risk():
    panel = book()[1].assign(age=lambda p: p.period - p.origination)
    return panel[(panel.age > 0) & ((panel.period > 20) | (panel.age == 1))].assign(
        unemployment=lambda p: MACRO.unemployment.to_numpy()[p.period - LAG],
        y=lambda p: (p.outcome == "default") * 1,
    )


def test_the_simulated_coefficients_are_recovered():
    found = coefficients(fitted())
    for name, value in {**TRUE, "currency": 0.4}.items():
        assert abs(found.value[name] - value) < 3 * found.se[name] < value


def test_the_fit_matches_statsmodels_on_the_simulated_rows():
    formula = "y ~ I(age > 12) + I(currency == 'EUR') + ltv + unemployment + true_change"
    expected = smf.logit(formula, at_risk()).fit(disp=0)
    found = coefficients(fitted()).loc[["currency", *TRUE]]
    assert found.value.tolist() == pytest.approx(expected.params.iloc[2:].tolist(), rel=1e-6)
    assert found.se.tolist() == pytest.approx(expected.bse.iloc[2:].tolist(), rel=1e-6)
    assert statistic(fitted(), "n") == expected.nobs
    assert statistic(fitted(), "log_likelihood") == pytest.approx(expected.llf)


def test_a_messy_dated_panel_gives_the_same_fit():
    panel = book()[1]
    inner = panel.duplicated("loan_id") & panel.duplicated("loan_id", keep="last")
    missing = inner & (np.random.default_rng(2).random(len(panel)) < 0.1)
    after = panel[panel.outcome != "open"].assign(period=lambda p: p.period + 1, ltv=np.nan)
    messy = dated(pd.concat([panel[~missing], after]).sample(frac=1, random_state=3))
    options = FIT | {"periods_per_year": None}
    model = pd_hazard_fit(messy, macro=dated(MACRO)[::-1], age_bands=[12], **options)
    assert coefficients(model).value.tolist() == pytest.approx(
        coefficients(fitted()).value.tolist()
    )
    assert statistic(model, "rows_after_exit") == len(after)
    assert statistic(model, "periods_filled") == missing.sum()


def test_macro_variables_may_stand_in_the_panel():
    panel = book()[1].merge(MACRO, on="period")
    panel["eur_huf_at_origination"] = MACRO.eur_huf.to_numpy()[panel.origination]
    options = FIT | {"macro_lag": 0}
    model, expected = (
        pd_hazard_fit(panel, **options),
        pd_hazard_fit(book()[0], macro=MACRO, **options),
    )
    assert coefficients(model).value.tolist() == pytest.approx(
        coefficients(expected).value.tolist()
    )
    with pytest.raises(InputError, match="macro has no column unemployment"):
        pd_hazard_curve(model, panel.tail(1), {"unemploymnet": 0.2, "eur_huf": 340}, age=0)


def test_a_quarterly_panel_recovers_its_hazard():
    rng = np.random.default_rng(4)
    ltv, quarters = rng.uniform(0, 1, 3000), pd.period_range("2010Q1", periods=13, freq="Q")
    lasts = rng.geometric(expit(-4 + 1.5 * ltv))
    rows = [
        (loan, str(quarters[age]), "2010-02-15", age == last, ltv[loan])
        for loan, last in enumerate(lasts)
        for age in range(1, min(last, 12) + 1)
    ]
    panel = pd.DataFrame(rows, columns=["loan_id", "period", "origination", "default", "ltv"])
    model = pd_hazard_fit(panel, "ltv", age_bands=[1200])
    found = coefficients(model)
    assert (abs(found.value - [-4, 1.5]) < 3 * found.se).all()
    annual = 1 - (1 - expit(found.value @ [1, 0.5])) ** 4
    assert pd_hazard_curve(model, {"ltv": 0.5}).pd.tolist() == pytest.approx([annual] * 30)


@pytest.mark.parametrize("size", [60, 400, 3000])
def test_automatic_bands_hold_enough_defaults(size):
    loans, rows = book()[0].head(size), at_risk()
    rows = rows[rows.loan_id.isin(loans.loan_id)]
    model = pd_hazard_fit(loans, periods_per_year=12)
    bands = [level.split()[1::2] for level in model.level[model.term == "age_band"]]
    assert bool(bands) == (size > 60)
    for low, high in bands:
        assert rows.y[rows.age.between(int(low), int(high))].sum() >= 20


def test_a_sorted_csv_of_the_model_scores_the_same():
    stored = pd.read_csv(io.StringIO(fitted().sort_values("value").to_csv(index=False)))
    tape = book()[0].head(50)
    expected = pd_hazard_predict(fitted(), tape, MACRO, 60)
    assert pd_hazard_predict(stored, tape, MACRO, 60) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"periods_per_year": None}, "set periods_per_year"),
        ({"macro": MACRO.drop(index=30)}, "no row for period 30"),
        ({"macro": dated(MACRO)}, "column period of period numbers"),
        ({"macro": pd.concat([MACRO, MACRO])}, "repeats a period"),
        ({"since_origination": "eur_huf if currency=CHF"}, "CHF"),
        ({"predictors": "ltv, currency, unemploymnet"}, "did you mean unemployment"),
        ({"age_bands": "24, 12"}, "rising order"),
        ({"data": book()[0].head(30), "age_bands": "1, 2, 3, 4, 5, 6"}, "no default"),
    ],
)
def test_bad_input_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        pd_hazard_fit(**({"data": book()[0], "macro": MACRO} | FIT | change))
