"""OU_FIT's layouts. The expected value is always the fit of the same levels as a clean list."""

import random
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl.models.house_prices.ou import fit_ou
from lgd_xl.tables.cells import CellError, transposed
from tests.support import assert_error, column, sheet, synthetic_index

LEVELS, OTHER = synthetic_index(24), synthetic_index(24, seed=2)
QUARTERS = [(2010 + t // 4, t % 4 + 1) for t in range(24)]
STARTS = [date(year, 3 * q - 2, 1) for year, q in QUARTERS]
MONTHS = [date(2010 + t // 12, t % 12 + 1, 1) for t in range(24)]
ROMAN = ["", "I.", "II.", "III.", "IV."]


def serial(day):
    return float((day - date(1899, 12, 30)).days)


def kappa(cells, per_year=None):
    return sheet("OU_FIT", cells, per_year, "kappa")


def dated(periods, levels=LEVELS):
    return [[period, level] for period, level in zip(periods, levels, strict=True)]


PERIODS = {
    "dates": ([datetime(d.year, d.month, 1) for d in STARTS], 4),
    "serials": ([serial(d) for d in STARTS], 4),
    "quarter ends": ([serial(d) - 1 for d in STARTS], 4),
    "every 91 days": ([40000.0 + 91 * t for t in range(24)], 4),
    "half as text": ([str(d) if d.month < 5 else serial(d) for d in STARTS], 4),
    "labels": ([f"{y}Q{q}" for y, q in QUARTERS], 4),
    "Hungarian": ([f"{y}. {ROMAN[q]} negyedév" for y, q in QUARTERS], 4),
    "decimal years": ([y + (q - 1) / 4 for y, q in QUARTERS], 4),
    "year.quarter": ([y + q / 10 for y, q in QUARTERS], 4),
    "yyyyq": ([y * 10.0 + q for y, q in QUARTERS], 4),
    "yyyymmdd": ([float(f"{d:%Y%m%d}") for d in STARTS], 4),
    "count": ([float(t) for t in range(1, 25)], 4),
    "monthly serials": ([serial(d) for d in MONTHS], 12),
    "month first": ([f"{d:%m/%d/%Y}" for d in MONTHS], 12),
    "day first": ([f"{d:%d/%m/%Y}" for d in MONTHS], 12),
    "yyyymm": ([float(f"{d:%Y%m}") for d in MONTHS], 12),
    "years": ([float(y) for y in range(1995, 2019)], 1),
    "years as text": ([str(y) for y in range(1995, 2019)], 1),
    "weeks": ([date(2020, 1, 6) + timedelta(weeks=t) for t in range(24)], 52),
}


@pytest.mark.parametrize("kind", PERIODS)
def test_periods_set_frequency_and_order(kind):
    periods, per_year = PERIODS[kind]
    rows, expected = dated(periods), fit_ou(LEVELS, per_year).kappa
    shuffled = random.Random(1).sample(rows, len(rows))
    for cells in (rows, rows[::-1], [["Date", "HPI"], *shuffled, [None, None]], transposed(rows)):
        assert kappa(cells) == expected


@pytest.mark.parametrize("kind", PERIODS)
def test_a_missing_or_repeated_period_is_named(kind):
    rows = dated(PERIODS[kind][0])
    assert_error(kappa(rows[:9] + rows[10:]), "#N/A", "gap", "row 9 of range", "row 10 of range")
    assert_error(kappa(rows[:10] + rows[9:]), "#VALUE!", "row 10 of range", "row 11 of range")


@pytest.mark.parametrize(
    "cells",
    [
        column(*LEVELS),
        [LEVELS],
        [["Hungary", *LEVELS, None]],
        column(None, "House prices", "2010=100", "..", *LEVELS, "", None),
        column(*(repr(level).replace(".", ",") for level in LEVELS)),
        dated([f"{y}. I." if q == 1 else ROMAN[q] for y, q in QUARTERS]),
        [[float(y), float(q), level] for (y, q), level in zip(QUARTERS, LEVELS, strict=True)],
        [[y if q == 1 else None, f"Q{q}", x] for (y, q), x in zip(QUARTERS, LEVELS, strict=True)],
        [["Date", 2015.0], *dated(STARTS), ["Source: synthetic", None]],
        [[None, *row] for row in dated(STARTS)],
    ],
)
def test_layouts_of_one_series(cells):
    assert kappa(cells) == fit_ou(LEVELS).kappa


def test_series_side_by_side_have_their_own_ends_and_errors():
    short, broken = [None] * 3 + OTHER[3:-2] + [None] * 2, [*OTHER[:5], 0.0, *OTHER[6:]]
    rows = [["", "A", "B", "C"], *transposed([STARTS, LEVELS, short, broken])]
    for cells in (rows, transposed(rows), [row[1:] for row in rows]):
        table = {row[0]: row[1:] for row in sheet("OU_FIT", cells)}
        assert table["series"] == ["A", "B", "C"]
        assert table["kappa"][:2] == [fit_ou(LEVELS).kappa, fit_ou(OTHER[3:-2]).kappa]
        assert_error(table["kappa"][2], "#NUM!", "is 0, but an index level must be above 0")
        assert kappa(cells) == [table["kappa"]]


@given(st.integers(0, 500), st.sampled_from([1, 20, 400, 2000, 1e5]), st.booleans())
def test_a_first_column_of_prices_is_not_taken_for_periods(seed, scale, whole):
    prices = [level * scale for level in synthetic_index(24, seed)]
    prices = [float(round(price)) for price in prices] if whole else prices
    assert sheet("OU_FIT", dated(prices, OTHER))[0] == ["series", "Series 1", "Series 2"]


@pytest.mark.parametrize(
    ("cell", "code", "words"),
    [
        (None, "#N/A", "gap"),
        ("..", "#N/A", "gap"),
        (-1.0, "#NUM!", "above 0"),
        ("high", "#VALUE!", "not a number"),
        (True, "#VALUE!", "not a number"),
        (CellError("#REF!"), "#REF!", "the error #REF!"),
    ],
)
def test_a_bad_level_is_named(cell, code, words):
    levels = [*LEVELS[:6], cell, *LEVELS[7:]]
    assert_error(kappa(column(*levels)), code, "range (row 7)", words)
    assert_error(kappa([levels]), code, "range (column 7)", words)
    assert_error(sheet("OU_FIT", dated(STARTS, levels)), code, "range (row 7, column 2)", words)


@pytest.mark.parametrize("row", [0, 6, 23])
def test_a_level_beside_an_unreadable_period_is_not_dropped(row):
    rows = dated(STARTS)
    rows[row][0] = "2011Q7"
    assert_error(kappa(rows), "#VALUE!", f"row {row + 1}, column 1", "not a period")


def test_other_refusals():
    assert_error(kappa(dated(STARTS), 12.0), "#VALUE!", "the dates in range give 4")
    assert_error(kappa(column(*map(serial, STARTS))), "#VALUE!", "only dates")
    assert_error(kappa(dated([44000.0 + t for t in range(24)])), "#VALUE!", "1 day(s) apart")
    assert_error(kappa(column(*LEVELS[:5])), "#NUM!", "too few levels (5)")
    assert_error(kappa(column(*LEVELS), 0.0), "#NUM!", "periods_per_year is 0")
    assert_error(kappa(column(None, None)), "#N/A", "range is empty")


def test_no_mean_reversion_has_no_half_life():
    explosive = column(*synthetic_index(60, beta=1.08))
    assert kappa(explosive) < 0
    assert_error(sheet("OU_FIT", explosive, None, "Half life"), "#NUM!", "kappa is not positive")
