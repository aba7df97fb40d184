"""Slips of unit in scoring a synthetic book. A model without its ranges is the reference."""

import numpy as np
import pytest

from lgd_xl import InputError, pd_hazard_curve, pd_hazard_fit, pd_hazard_predict
from tests.hazard_books import FIT, MACRO, book

LOAN = {"age": 12, "ltv": 0.8, "currency": "EUR", "eur_huf_at_origination": 255}
PATH = {"unemployment": 0.12, "eur_huf": 300}


@pytest.fixture(scope="module")
def model():
    return pd_hazard_fit(book()[0], macro=MACRO, **FIT)


def with_range(model, name, text):
    return model.assign(level=model.level.mask(model.term == f"range of {name}", text))


def tape(*ltvs):
    return {name: [value] * len(ltvs) for name, value in LOAN.items()} | {"ltv": list(ltvs)}


def test_a_percentage_spoils_its_own_row(model):
    with pytest.raises(InputError, match=r"row 2, column ltv\) is 80, .* 0.3 to 1.1"):
        pd_hazard_predict(model, tape(0.8, 80), PATH)
    scores = pd_hazard_predict(model, tape(0.8, 80), PATH, bad_rows_as_nan=True)
    assert np.isnan(scores).tolist() == [False, True]


@pytest.mark.parametrize(
    ("slip", "words"),
    [({"unemployment": 12}, "unemployment in macro is 12"), ({"eur_huf": 3}, "in one unit")],
)
def test_a_path_in_another_unit_is_refused(model, slip, words):
    with pytest.raises(InputError, match=words):
        pd_hazard_curve(model, LOAN, PATH | slip)


def test_a_severe_stress_scores_as_without_ranges(model):
    typed = model[~model.term.str.startswith("range of")].drop(columns="row")
    loans, path = tape(0.01, 3.0), {"unemployment": 0.25, "eur_huf": 510}
    expected = pd_hazard_predict(typed, loans, path)
    assert pd_hazard_predict(model, loans, path) == pytest.approx(expected)
    calm = with_range(model, "unemployment", "0.001 to 0.005")
    path = PATH | {"unemployment": 0.25}
    expected = pd_hazard_predict(typed, loans, path)
    assert pd_hazard_predict(calm, loans, path) == pytest.approx(expected)


def test_fractions_are_refused_by_a_model_in_percent(model):
    percent = with_range(model, "ltv", "30 to 110")
    with pytest.raises(InputError, match=r"is 0\.8, .* 30 to 110"):
        pd_hazard_predict(percent, tape(0.8, 0.6), PATH)
    assert np.isfinite(pd_hazard_predict(percent, tape(0.8, 60, 70), PATH)).all()


def test_an_unreadable_range_is_refused(model):
    with pytest.raises(InputError, match="range of ltv"):
        pd_hazard_curve(with_range(model, "ltv", "wide"), LOAN, PATH)
