import numpy as np
import pytest

from lgd_xl import FitError, InputError, model_fit
from lgd_xl.models.regression import estimation
from tests.models.regression.books import PREDICTORS, book, estimates, statistics

BOOK = book()
ROW = np.arange(len(BOOK))


@pytest.mark.parametrize("kind", ["logit", "probit", "fractional"])
@pytest.mark.parametrize(
    ("x", "words"),
    [
        (BOOK.bad * 3e7 + BOOK.noise, "Column x separates"),
        (BOOK.bad * (ROW < 9), "Column x separates"),
        (BOOK.bad * BOOK.noise.abs() * (ROW % 2), "Column x separates"),
        (BOOK.ltv + 0.01 * BOOK.bad, "Columns ltv and x together"),
        (np.where((BOOK.bad == 0) & (ROW < 9), "rare", BOOK.colour), 'x separates.*"rare"'),
    ],
    ids=["complete", "dummy", "quasi", "joint", "level"],
)
def test_separation_names_its_columns(kind, x, words):
    with pytest.raises(FitError, match=words):
        model_fit(BOOK.assign(x=x), "bad", [*PREDICTORS, "x"], kind)


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (BOOK.ltv * 3 - BOOK.balance / 1e7, "x is collinear with ltv and balance,"),
        (BOOK.region == "Vas", "x is collinear with region,"),
        (0.1, "x is the same in every row"),
        ("a", "x is the same in every row"),
        ([f"L{n}" for n in ROW], "x has 600 different values.*id"),
        (["1.2.3", *BOOK.noise[1:]], r"row 1, column x"),
        ([*BOOK.noise[1:], np.inf], r"row 600, column x"),
        (BOOK.noise.where(ROW != 4), r"row 5, column x.*drop_blanks.*1 of 600"),
        (BOOK.colour.where(ROW != 4), r"row 5, column x.*drop_blanks"),
    ],
)
def test_an_unusable_column_is_named(x, words):
    with pytest.raises(InputError, match=words):
        model_fit(BOOK.assign(x=x), "loss", [*PREDICTORS, "x"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"target": "loss", "kind": "logit"}, "column loss.*fractional"),
        ({"target": "noise", "kind": "fractional"}, "column noise.*from 0 to 1"),
        ({"target": "colour", "kind": "logit"}, "colour="),
        ({"predictors": "ltv + I(print(1))"}, "not known"),
        ({"predictors": "loss"}, "includes the target"),
        ({"categories": "region=Pset"}, "region.*did you mean Pest"),
        ({"categories": "count"}, "count, which is not a predictor"),
        ({"weights": "noise"}, "column noise.*0 or more"),
        ({"weights": "ltv", "counted": True}, "column ltv.*whole number"),
        ({"predictors": None}, "loan_id looks like an id"),
    ],
)
def test_bad_arguments(arguments, words):
    given = {"target": "loss", "predictors": PREDICTORS} | arguments
    with pytest.raises(InputError, match=words):
        model_fit(BOOK.assign(loan_id=ROW), **given)


def test_a_fit_that_does_not_converge_gives_no_numbers(monkeypatch):
    monkeypatch.setattr(estimation, "MAX_STEPS", 1)
    with pytest.raises(FitError, match=r"did not converge.*ltv"):
        model_fit(BOOK, "bad", PREDICTORS, "logit")


def test_rows_left_out_are_counted():
    data = BOOK.assign(ltv=BOOK.ltv.where(ROW >= 5), w=(ROW >= 8) * 1)
    model = model_fit(data, "loss", PREDICTORS, weights="w", counted=True, drop_blanks=True)
    assert statistics(model)[["n", "left_out"]].tolist() == [592, 8]
    rest = model_fit(BOOK[8:], "loss", PREDICTORS)
    assert estimates(model).value.tolist() == pytest.approx(estimates(rest).value.tolist())


@pytest.mark.parametrize(
    ("labels", "target"),
    [(["open", "closed"], "y=Closed"), (["no", "yes"], "y"), ([False, True], "y")],
)
def test_a_target_in_words(labels, target):
    data = BOOK.assign(y=np.array(labels)[BOOK.bad.astype(int)])
    model, plain = model_fit(data, target, "ltv", "logit"), model_fit(BOOK, "bad", "ltv", "logit")
    assert estimates(model).value.tolist() == estimates(plain).value.tolist()


def test_an_exact_fit_selects_only_its_cause():
    model = model_fit(BOOK.assign(y=1 + 2 * BOOK.ltv), "y", [*PREDICTORS, "noise"], stepwise=0.05)
    assert estimates(model).value.tolist() == pytest.approx([1, 2])
