"""Inputs that could be misread are refused, and each remedy gives the result that was meant."""

import pandas as pd
import pytest

from lgd_xl import macro_fit, macro_forecast, stage_project, stress_ecl
from lgd_xl.hosts.python_values import to_value
from lgd_xl.models.errors import InputError
from tests.support import sheet

MATRIX = [[0.93, 0.02, 0.04, 0.01], [0, 0.75, 0.17, 0.08], [0, 0.35, 0.4, 0.25], [0, 0, 0, 1]]
BOOK = {"stage": ["1a", "2"], "ead": [900, 100], "ltv": [0.7, 0.9]}
BOOK |= {"rate": [0.06, 0.07], "months": [240, 180]}
YEARS, RATES = [2026, 2027, 2028], {"default_rate": [0.05, 0.06, 0.06]}
FALL = {"house_price_change": [-0.2, 0, 0]}
BY_YEAR = {"year": YEARS} | RATES | FALL


def provisions(book=BOOK, path=BY_YEAR, dr_start=0.035, **options):
    return stress_ecl(book, MATRIX, path, dr_start=dr_start, **options)["provision"].tolist()


@pytest.mark.parametrize("prices", [FALL, {"shock": [-0.2] * 3}])
def test_a_fall_in_a_row_assumed_to_be_today_is_refused(prices):
    path = {"period": YEARS} | RATES
    with pytest.raises(InputError, match=r"path \(row 1, column .*2026, is taken for today"):
        provisions(path=path | prices, dr_start=0.05)
    with pytest.raises(InputError, match=r"macro \(row 1, column .*would be left out"):
        provisions(path=path, dr_start=0.05, macro={"period": YEARS} | prices)
    flat = provisions(path=path | {"shock": [0, 0, 0]}, dr_start=0.05)
    assert provisions(path=path | prices, dr_start=0.05, as_of=2026) == pytest.approx(flat)


def test_an_assumed_today_must_be_at_dr_start():
    path = {"period": YEARS} | RATES
    with pytest.raises(InputError, match=r"default rate is 0\.05 and dr_start is 0\.035"):
        stage_project(BOOK, MATRIX, path, dr_start=0.035)
    stated = stage_project(BOOK, MATRIX, path, dr_start=0.035, as_of=2026)
    by_year = stage_project(BOOK, MATRIX, BY_YEAR, dr_start=0.035, years=2)
    assert stated["ead_3"].tolist() == pytest.approx(by_year["ead_3"].tolist())


def test_an_index_needs_today_s_row_and_as_of_is_not_offered():
    jobless, past = [5, 6, 8, 7, 7, 9, 6, 5, 6, 7], range(2016, 2026)
    history = {"period": past, "default_rate": [0.005 * rate for rate in jobless]}
    model = macro_fit(history, {"period": past, "jobless": jobless}, lags=0)
    future = {"period": YEARS, "jobless": [9, 12, 12]}
    forecast = macro_forecast(model, future)
    with pytest.raises(InputError, match="no row for today, 2025") as refusal:
        provisions(path=forecast, macro=future | {"house_price": [80, 80, 80]})
    assert "as_of" not in str(refusal.value)
    index = {"period": [2025, *YEARS], "house_price": [100, 80, 80, 80]}
    expected = provisions(path=forecast, macro=future | FALL)
    assert provisions(path=forecast, macro=index) == pytest.approx(expected)


@pytest.mark.parametrize("period", [{}, {"period": ["2025Q4"] * 2}])
def test_repaid_loans_are_not_in_the_book(period):
    book = BOOK | period | {"loan_id": ["A", "B"], "repaid": [0, 1], "ltv": [0.7, None]}
    assert provisions(book) == pytest.approx(provisions(pd.DataFrame(BOOK)[:1]))
    assert stage_project(book, MATRIX, BY_YEAR, dr_start=0.035)["ead"][0] == 900
    with pytest.raises(InputError, match="Every loan in book is repaid"):
        provisions(book | {"repaid": [1, 1]})


@pytest.mark.parametrize("stage", ["1", "1a", "1b", "2"])
def test_a_performing_stage_over_90_days_is_refused(stage):
    book = BOOK | {"stage": ["3", stage]}
    with pytest.raises(InputError, match=r"row 2, column dpd\) is over 90"):
        provisions(book | {"dpd": [200, 91]})
    assert provisions(book | {"dpd": [None, 90]}) == provisions(book)


@pytest.mark.parametrize(
    ("header", "value", "remedy"),
    [
        ("Region of collateral", "Budapest", "head it region"),
        ("ingatlan megyéje", "Vas", "head it region"),
        ("settlement", "village", "add one"),
    ],
)
def test_a_place_that_would_be_ignored_is_refused(header, value, remedy):
    book = BOOK | {header: [value] * 2}
    with pytest.raises(InputError, match=f'"{header}" but no column region; {remedy}'):
        provisions(book)
    cells = [to_value(pd.DataFrame(book)), to_value(MATRIX), to_value(pd.DataFrame(BY_YEAR))]
    assert remedy in str(sheet("STRESS_ECL", *cells, None, 0.035))
    assert provisions(book | {header: [None] * 2}) == provisions()
    assert stage_project(book, MATRIX, BY_YEAR, dr_start=0.035)["ead"][0] == 1000
