"""Ranges as people select them. The expected value is the result for the same data, clean."""

import pandas as pd
import pytest

import lgd_xl
from lgd_xl.models.house_prices.ou import fit_ou
from lgd_xl.tables.cells import transposed
from tests.functions.test_house_prices import LEVELS, MONTHS, STARTS, dated, kappa, serial
from tests.support import assert_error, column, sheet

MONTHLY = fit_ou(LEVELS, 12).kappa
EDGES, WEIGHTS = [0.0, 0.4, 0.6, 0.7, 0.8, 1.0], [20.0, 30.0, 20.0, 25.0, 5.0]
LABELS = ["<=40%", "40-60%", "60-70%", "70-80%", "80%+"]


def index(bins, weights):
    return sheet("LGD_RISK_INDEX", column(*bins), column(*weights))


@pytest.mark.parametrize(
    "row",
    [
        lambda n, day, level: ["HU", serial(day), level],
        lambda n, day, level: [day, "HU", "Hungary", level],
        lambda n, day, level: [level, serial(day)],
        lambda n, day, level: [n + 1.0, serial(day), level],
        lambda n, day, level: [float(day.year), serial(day), level],
        lambda n, day, level: ["HU", float(day.year), float(day.month), level],
    ],
)
def test_periods_count_in_any_column(row):
    assert kappa([row(n, *pair) for n, pair in enumerate(dated(MONTHS)[::-1])]) == MONTHLY


def test_levels_beside_unreadable_periods_are_not_fitted_as_quarterly():
    rows = dated([f"FY{day:%y} P{day.month}" for day in MONTHS])
    assert_error(kappa(rows), "#VALUE!", "Column 1", "cannot be read as periods")


@pytest.mark.parametrize(
    ("cells", "place"),
    [
        (column(*LEVELS, sum(LEVELS)), "row 25"),
        (column(2015.0, *LEVELS), "row 1"),
        (dated(MONTHS, [*LEVELS[:9], LEVELS[9] * 10, *LEVELS[10:]]), "row 10"),
    ],
)
def test_a_total_a_year_or_a_slip_is_not_a_level(cells, place):
    assert_error(kappa(cells), "#NUM!", "a break in the series", place)


@pytest.mark.parametrize(
    "labels",
    [
        pd.Index([int(f"{day:%Y%m}") for day in MONTHS]),
        pd.Index([int(f"{day:%Y%m%d}") for day in MONTHS]),
        pd.MultiIndex.from_tuples([(day.year, day.month) for day in MONTHS]),
        pd.MultiIndex.from_tuples([("HU", pd.Timestamp(day)) for day in MONTHS]),
        pd.period_range("2010-01", periods=24, freq="M"),
    ],
)
def test_a_pandas_index_sets_order_and_frequency(labels):
    series = pd.Series(LEVELS, labels).iloc[::-1]
    assert lgd_xl.ou_fit(series).kappa == lgd_xl.ou_fit(series.to_frame()).kappa == MONTHLY


def test_pandas_row_numbers_are_not_periods():
    assert lgd_xl.ou_fit(pd.Series(LEVELS, range(5000, 5024)), 12).kappa == MONTHLY


def test_numpy_dates_are_not_numbers():
    days = pd.to_datetime(MONTHS).to_numpy().astype("M8[ns]")
    assert "not a number" in lgd_xl.lgd_why("EXPECTED_LGD", days, 0, 0.2)


@pytest.mark.parametrize("header", [2021.0, "2021", MONTHS[0], "Share"])
@pytest.mark.parametrize("bins", [EDGES, LABELS])
def test_a_vintage_heads_its_weights(bins, header):
    assert index(["LTV", *bins], [header, *WEIGHTS]) == index(bins, WEIGHTS)


def test_a_weight_is_not_taken_for_a_header():
    assert_error(index(["LTV", *LABELS], [*WEIGHTS, 100.0]), "#VALUE!", "weights has 6")
    assert_error(index(["Unknown", *LABELS], [7.0, *WEIGHTS]), "#VALUE!", "weights has 6")


def test_a_total_does_not_turn_edges_into_points():
    assert_error(index(EDGES, [*WEIGHTS, 100.0]), "#VALUE!", "item 6", "total")


def test_a_blank_last_weight_does_not_turn_points_into_edges():
    points, weights = [0.3, 0.5, 0.7, 0.9], [1.0, 2.0, 3.0, None]
    assert_error(index([*points, None], [*weights, None]), "#N/A", "item 4")
    assert_error(index(["LTV", *points], ["Share", *weights]), "#N/A", "item 4")


def test_bands_on_two_scales_are_refused():
    assert_error(index(["0-0.4", "40-60%"], [1.0, 1.0]), "#VALUE!", "item 1", "fraction")


def test_bands_from_pandas_cut():
    cut = pd.cut([0.5], [*EDGES[:-1], float("inf")], include_lowest=True)
    assert lgd_xl.lgd_risk_index(cut.categories, WEIGHTS) == index(LABELS, WEIGHTS)


def test_tables_side_by_side_keep_their_own_dates():
    tables = [STARTS, LEVELS, [None] * 24, MONTHS[::-1], LEVELS[::-1]]
    for cells in (tables, transposed(tables), transposed(tables[::-1])[::-1]):
        assert sorted(kappa(cells)[0]) == [fit_ou(LEVELS).kappa, MONTHLY]


def test_a_title_over_a_wide_table():
    assert kappa([["Title", *[None] * 24], [None, *MONTHS], ["HU", *LEVELS]]) == MONTHLY


def test_unnamed_rows_are_series():
    assert kappa([LEVELS, LEVELS], 12.0) == [[MONTHLY, MONTHLY]]


def test_levels_near_2000_before_their_dates_are_not_years():
    levels = [float(round(level * 17)) for level in LEVELS]
    rows = transposed([["HU"] * 24, levels, MONTHS])
    assert kappa(rows) == fit_ou(levels, 12).kappa


def test_an_infinite_level_is_named():
    assert_error(kappa(column(*LEVELS, float("inf"))), "#NUM!", "row 25")


@pytest.mark.parametrize(
    ("weight", "words"), [("20%", "one scale"), ("2.000", "thousands"), ("-", "enter 0")]
)
def test_a_doubtful_text_weight_is_named(weight, words):
    assert_error(index(LABELS, [weight, *WEIGHTS[1:]]), "#VALUE!", "item 1", words)


def test_bounds_follow_the_rules_of_labels():
    printed = lgd_xl.lgd_risk_index([[0, 0.4], [0.41, 0.6], [0.61, 0.8]], [1, 2, 3])
    assert printed == index(["0-40%", "41-60%", "61-80%*"], [1.0, 2.0, 3.0])
    cumulative = sheet("LGD_RISK_INDEX", [[0.0, 0.4], [0.0, 0.6]], column(1.0, 2.0))
    assert_error(cumulative, "#VALUE!", "item 2", "overlaps")


def test_blank_rows_over_bins_and_weights():
    top = [None, None]
    assert index([*top, "LTV", *EDGES], [*top, "Share", *WEIGHTS]) == index(EDGES, WEIGHTS)


def test_other_python_collections():
    pairs = dict(zip(MONTHS, LEVELS, strict=True))
    assert lgd_xl.ou_fit(pairs).kappa == lgd_xl.ou_fit(pairs.items()).kappa == MONTHLY
    assert lgd_xl.lgd_risk_index(LABELS, range(5)) == index(LABELS, [0.0, 1.0, 2.0, 3.0, 4.0])
    with pytest.raises(ValueError, match="range has rows of different lengths"):
        lgd_xl.ou_fit([[1, 2], 3])
