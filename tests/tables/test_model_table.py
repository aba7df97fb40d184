"""The stored model, and scoring with it."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from lgd_xl import InputError, model_fit, model_predict
from lgd_xl.tables.cells import CellError
from lgd_xl.tables.files import read_table
from tests.models.regression.books import PREDICTORS, book, cells
from tests.support import assert_error, flat, sheet

BOOK = book(200)
NA = CellError("#N/A")
TYPED = [
    ["Coefficient", "Term", "Level"],
    ["logit", "kind", None],
    [-1.0, "Intercept", None],
    ["2,5", "ltv", None],
    [0.0, "rating", "A+"],
    [0.5, "rating", "A-"],
    [0.25, "rating", "007"],
]
# Written as format 1 was released. It must score the same for ever.
FORMAT_1 = """term,level,role,row,value,se,t,p,standardised,odds_ratio,vif,term_p
intercept,,intercept,1 of 8,-1,,,,,,,
kind,,number,2 of 8,2,,,,,,,
region,Pest,reference,3 of 8,0,,,,,,,
region,Vas,category,4 of 8,0.5,,,,,,,
noise,,excluded,5 of 8,,,,,,,,0.4
n,,statistic,6 of 8,200,,,,,,,
kind,logit,setting,7 of 8,,,,,,,,
format,,setting,8 of 8,1,,,,,,,
"""


@pytest.fixture(scope="module")
def model():
    return sheet("MODEL_FIT", cells(BOOK), "bad", [PREDICTORS], "logit")


def scored(model, data=BOOK):
    return sheet("MODEL_PREDICT", model, cells(data))


def test_the_sheet_and_python_agree(model):
    expected = model_predict(model_fit(BOOK, "bad", PREDICTORS, "logit"), BOOK)
    assert flat(scored(model)) == pytest.approx(expected, rel=1e-12)


def test_format_1_opens():
    stored = pd.read_csv(io.StringIO(FORMAT_1))
    assert model_predict(stored, {"kind": [1], "region": ["Vas"]}, "index") == [1.5]
    with pytest.raises(InputError, match=r"format 2.*upgrade"):
        model_predict(pd.read_csv(io.StringIO(FORMAT_1.replace("8 of 8,1", "8 of 8,2"))), BOOK)


@pytest.mark.parametrize("filler", [NA, "", "#N/A"])
def test_padded_sorted_and_with_columns_moved(model, filler):
    header, *rows = [[*row[::-1], filler] for row in model + [[filler] * 12] * 3]
    assert scored([header, *rows]) == scored(model)
    assert scored([header, *sorted(rows, key=lambda row: str(row[-2]))]) == scored(model)


@pytest.mark.parametrize(("sep", "decimal"), [(",", "."), (";", ",")])
def test_through_csv(tmp_path, sep, decimal):
    fitted, path = model_fit(BOOK, "bad", PREDICTORS, "logit"), tmp_path / "model.csv"
    fitted.to_csv(path, index=False, sep=sep, decimal=decimal)
    for read in (read_table(path), pd.read_csv(path, sep=sep, decimal=decimal)):
        assert model_predict(read, BOOK) == pytest.approx(model_predict(fitted, BOOK), rel=1e-9)


def test_no_part_of_a_model_gives_a_wrong_number(model):
    for at in range(1, len(model)):
        assert_error(scored(model[:at] + model[at + 1 :]), "#VALUE!", "cut short", f'"{at} of')
        assert isinstance(scored(model[:at]), CellError)
    for at in range(1, 5):
        assert isinstance(scored([row[:at] for row in model]), CellError)
        assert isinstance(scored([row[at:] for row in model]), CellError)
    assert scored([row[:5] for row in model]) == scored(model)
    assert_error(scored(model + model[2:3]), "#VALUE!", "repeats rows")


def test_a_slope_rounded_to_nothing_is_refused(model):
    rounded = [[round(c, 4) if isinstance(c, float) else c for c in row] for row in model]
    assert_error(scored(rounded), "#VALUE!", "row 4, column value", "rounded away")


def test_a_typed_model_scores_good_rows_beside_bad_ones():
    data = [["LTV", "rating"], [0.4, "a+"], [0.4, "B"], [None, None], ["x", "A-"], [NA, "A-"]]
    data += [[0.4, None], [0.8, "A-"], [0.4, 7.0], [NA, NA]]
    good, unseen, gap, text, error, blank, *rest = flat(sheet("MODEL_PREDICT", TYPED, data))
    assert [good, *rest] == pytest.approx(expit(np.array([0, 1.5, 0.25])))
    assert_error(unseen, "#N/A", "row 3, column rating", "not seen", "A+, A-")
    assert_error(gap, "#N/A", "row 4")
    assert_error(text, "#VALUE!", "row 5, column LTV")
    assert_error(error, "#N/A", "row 6, column LTV")
    assert_error(blank, "#N/A", "row 7, column rating")


def test_python_raises_at_a_bad_row_unless_asked():
    data = {"ltv": [0.4, 0.4], "rating": ["A+", "B"]}
    with pytest.raises(InputError, match="row 2, column rating"):
        model_predict(TYPED, data)
    assert model_predict(TYPED, data, bad_rows_as_nan=True) == pytest.approx(
        [0.5, np.nan], nan_ok=True
    )


def test_a_column_in_another_unit_is_not_taken():
    with pytest.raises(InputError, match="no column ltv"):
        model_predict(TYPED, {"LTV (%)": [40], "rating": ["A+"]})


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (TYPED[:1] + TYPED[2:], "does not say its kind"),
        (TYPED[:2] + TYPED[3:], "0 rows for the intercept"),
        ([*TYPED, [1.0, "LTV", None]], "repeats row 4"),
        ([*TYPED, [1.0, "rating", None]], "level of rating in row 8"),
        ([*TYPED, [NA, "age", None]], "row 8, column Coefficient"),
    ],
)
def test_slips_in_a_typed_model(typed, words):
    with pytest.raises(InputError, match=words):
        model_predict(typed, BOOK)
