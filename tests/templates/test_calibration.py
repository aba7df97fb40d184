"""calibration.xlsx with other data pasted in, against the Python API and sums made here."""

import numpy as np
import pytest

import lgd_xl
from lgd_xl.templates.calibration.data import MAX_SERIES, synthetic_data
from tests.support import synthetic_index
from tests.templates.books import WORKBOOKS, Values, recalculated

BOOK = WORKBOOKS / "calibration.xlsx"


@pytest.fixture
def pasted(tmp_path):
    return lambda **inputs: recalculated(BOOK, tmp_path / "book.xlsx", **inputs)


def table(series, count):
    periods = [f"{1980 + n // 4}Q{n % 4 + 1}" for n in range(count)]
    return [["Period", *series], *map(list, zip(periods, *series.values(), strict=True))]


def test_more_series_newest_first_with_dirty_rates_and_weights(pasted):
    series = {f"Area {n}": synthetic_index(160, seed=n) for n in range(MAX_SERIES)}
    header, *rows = table(series, 160)
    rates = [["Year", "Rate"], [1990, 2], [1991, "n.a."], [2000, 6], [1980, 3], [2020, 3]]
    book = pasted(
        indices=[header, *rows[::-1]],
        rates=rates,
        national_input="Area 3",
        weights=[["Area 7", 5]],
        tl_input=5,
    )
    ends = np.log(series["Area 3"])[3::4]
    drift = np.average([ends[10] - ends[9], ends[20] - ends[19]], weights=[2, 6])
    assert book["drift_used"] == pytest.approx(drift)
    assert "leaves out 1 faulty" in book["drift_status"]
    assert book["years_outside"] == 2

    fits = [lgd_xl.ou_fit(levels) for levels in series.values()]
    assert [row[1] for row in book["table_4_rows"]] == pytest.approx([fit.kappa for fit in fits])
    mu = 5 * (drift + fits[7].trend - fits[3].trend)
    sigma = lgd_xl.collateral_vol(fits[7].kappa, fits[7].sigma, 5)
    assert book["table_6_rows"][7][5] == pytest.approx(sigma)
    lgds = lgd_xl.expected_lgd(np.arange(2, 11) / 10, mu, sigma, tl=5)
    assert book["table_8_rows"][8][1:] == pytest.approx(lgds)
    assert (book["blend_mu"], book["blend_sigma"]) == pytest.approx((mu, sigma), abs=1e-5)
    last = [159, 2019.75, series["Area 19"][-1], fits[-1].gap]
    assert book["series_drawn_6_points"][-1] == pytest.approx(last)
    assert book.errors() == []


def test_a_short_ragged_table_does_not_take_the_synthetic_rates(pasted):
    late = synthetic_index(20, seed=2)
    series = {"Total": synthetic_index(30), "Coast": [None] * 6 + late + [None] * 4}
    book = pasted(indices=table(series, 30))
    assert book["drift_used"] == -0.0016
    assert book["parameters_status"].startswith("Synthetic default rates are still there")
    assert book["backtest_status"].startswith("Does not apply")
    assert [row[0] for row in book["table_2_rows"] if row[0]] == ["Total", "Coast"]
    assert book["series_drawn_2_points"][0][1:3] == pytest.approx([1981.5, late[0]])
    assert book.errors() == []


def leftovers():
    rows = synthetic_data().indices
    return [[*rows[0]], ["1995Q1", *[101.0] * 6], *rows[2:]]


@pytest.mark.parametrize(
    ("indices", "words"),
    [
        (table({f"A{n}": synthetic_index() for n in range(MAX_SERIES + 1)}, 40), "more than 20"),
        (table({"Total": synthetic_index(), "Bad": [*synthetic_index(39), -1]}, 40), "row 41"),
        (leftovers(), "sample is mixed"),
    ],
    ids=["too wide", "a bad level", "leftovers"],
)
def test_nothing_is_calibrated_on_part_of_the_data(pasted, indices, words):
    book = pasted(indices=indices)
    assert words in book["parameters_status"]
    assert not any(cell for row in book["table_8_rows"] for cell in row)
    assert book.errors() == []


def test_the_parameters_paste_into_the_portfolio(tmp_path):
    source = Values(BOOK)
    tape = [["ltv", "region", "settlement"], [0.8, "North", "city"], [0.8, "Budapest", None]]
    book = recalculated(
        WORKBOOKS / "portfolio.xlsx",
        tmp_path / "book.xlsx",
        tape=tape,
        calibration=source["calibration"],
    )
    (expected,) = (row[7] for row in source["table_8_rows"] if row[0] == "North, city")
    assert book["mean_lgd"] == pytest.approx(expected)
    assert book["shock_table"][4][1] == pytest.approx(expected)
    assert "Budapest" in book["loan_problems"][1][0]
