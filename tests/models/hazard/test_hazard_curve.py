"""Expected values come from the month-by-month loop below, with made-up coefficients."""

import math

import pandas as pd
import pytest

from lgd_xl import lifetime_ecl, pd_hazard_curve, pd_hazard_predict
from lgd_xl.models.errors import InputError
from tests.support import assert_error, sheet

MODEL = [
    ["term", "level", "role", "value"],
    ["kind", "logit", "setting", None],
    ["periods_per_year", 12, "setting", None],
    ["macro", "unemployment; eur_huf", "setting", None],
    ["macro_lag", 3, "setting", None],
    ["since_origination", "eur_huf if currency=EUR", "setting", None],
    ["intercept", None, "intercept", -8.0],
    ["age_band", "months 1 to 12", "reference", 0.0],
    ["age_band", "months 13 to 24", "category", 0.5],
    ["ltv", None, "number", 2.0],
    ["unemployment", None, "number", 10.0],
    ["eur_huf_change", None, "number", 3.0],
]
LOAN = {"ltv": 0.8, "currency": "EUR", "eur_huf_at_origination": 255}
PATH = {"year": [0, 1, 2], "unemployment": [0.06, 0.12, 0.09], "eur_huf": [260, 340, 300]}


def annual_pd(year, age, foreign=True):
    staying = 1
    for month in range(12 * year - 11, 12 * year + 1):
        row = min(math.ceil((month - 3) / 12), 2)
        index = -8 + 0.5 * (age + month > 12) + 2 * 0.8 + 10 * PATH["unemployment"][row]
        if foreign and age + month > 3:
            index += 3 * (PATH["eur_huf"][row] / 255 - 1)
        staying /= 1 + math.exp(index)
    return 1 - staying


@pytest.mark.parametrize("age", [0, 7, 200])
def test_the_last_band_and_the_last_row_of_the_path_continue(age):
    curve = pd_hazard_curve(MODEL, LOAN, PATH, age=age, years=5)
    assert curve.pd.tolist() == pytest.approx([annual_pd(year, age) for year in range(1, 6)])
    assert curve.marginal_pd.sum() == pytest.approx(1 - (1 - curve.pd).prod())


@pytest.mark.parametrize("as_of", ["2008-12-31", "2008Q4", 39813])
def test_a_dated_path_supplies_the_rate_at_origination(as_of):
    path = pd.DataFrame(PATH).drop(columns="year").loc[[0] * 4 + [1] * 4 + [2]]
    path["period"] = pd.period_range("2008Q1", periods=9, freq="Q").astype(str)
    path.iloc[1, 1] = 255
    loan = {"ltv": 0.8, "currency": "EUR", "origination": "2008-05-20"}
    curve = pd_hazard_curve(MODEL, loan, path, as_of, years=3)
    assert curve.pd.tolist() == pytest.approx([annual_pd(year, 7) for year in (1, 2, 3)])


def test_lifetime_ecl_takes_the_curve_as_it_is():
    loan = (100_000.0, 0.06, 240.0, 0.8, "Budapest")
    expected = lifetime_ecl(*loan, pd_curve=[annual_pd(year, 0) for year in range(1, 21)])
    cells = sheet("PD_HAZARD_CURVE", MODEL, [list(LOAN), list(LOAN.values())], _rows(PATH))
    for curve in (pd_hazard_curve(MODEL, LOAN, PATH), cells):
        found = lifetime_ecl(*loan, pd_curve=curve)
        assert found.ecl_lifetime == pytest.approx(expected.ecl_lifetime)


def _rows(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def test_a_tape_keeps_its_rows_and_the_exchange_rate_spares_domestic_loans():
    tape = [
        ["age", *LOAN],
        [7, 0.8, "EUR", 255],
        [None] * 4,
        [30, 0.8, "HUF", None],
        [30, "high", "HUF", None],
    ]
    (foreign,), (blank,), (domestic,), (bad,) = sheet("PD_HAZARD_PREDICT", MODEL, tape, _rows(PATH))
    assert [foreign, domestic] == pytest.approx([annual_pd(1, 7), annual_pd(1, 30, False)])
    assert_error(blank, "#N/A", "row 3")
    assert_error(bad, "#VALUE!", "row 5", "ltv")


def test_one_row_of_macro_or_the_tapes_own_columns_hold_throughout():
    level = {"unemployment": 0.09, "eur_huf": 300}
    tape = pd.DataFrame([LOAN | {"age": 30}])
    expected = pytest.approx([annual_pd(9, 30)])
    assert pd_hazard_predict(MODEL, tape.assign(unemployment=0.5), level) == expected
    assert pd_hazard_predict(MODEL, tape.assign(**level)) == expected


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (pd.DataFrame(PATH)[1:], "no row for year 0"),
        (pd.DataFrame(PATH).drop(columns="year"), "no clock"),
        (pd.DataFrame(PATH).rename(columns={"year": "period"}), "set as_of"),
        (pd.DataFrame(PATH).drop(columns="unemployment"), "no column unemployment"),
    ],
)
def test_an_unclear_path_is_refused(path, words):
    with pytest.raises(InputError, match=words):
        pd_hazard_curve(MODEL, LOAN, path, age=12)


def test_another_kind_of_model_is_refused():
    with pytest.raises(InputError, match="not a hazard model"):
        pd_hazard_curve([["term", "value"], ["kind", "logit"], ["intercept", -2.0]])
