"""Pasting into the Index sheet. Fits are compared with numpy's, and LGDs with quadrature."""

import math
import subprocess
import sys
from datetime import date
from functools import partial

import numpy as np
import pytest

from lgd_xl.templates.regional_lgd.index import CAPACITY
from tests.support import bis_hungary, synthetic_index
from tests.templates.books import Values, edit, recalculated
from tests.templates.test_regional_lgd import BOOK, quadrature

LEVELS = synthetic_index(30)
QUARTERS = [[f"{2000 + t // 4}Q{t % 4 + 1}", level] for t, level in enumerate(LEVELS)]


def months(count):
    levels = synthetic_index(count)
    return [[date(1920 + t // 12, t % 12 + 1, 1), level] for t, level in enumerate(levels)]


@pytest.fixture
def pasted(tmp_path):
    return partial(recalculated, BOOK, tmp_path / "book.xlsx")


def test_hungary_through_the_command_line(tmp_path):
    rows = [[date.fromisoformat(day), level] for day, level in bis_hungary()]
    path = edit(BOOK, tmp_path / "hungary.xlsx", index_data=rows)
    subprocess.run([sys.executable, "-m", "lgd_xl", "refresh", path], check=True)
    values = Values(path)

    # An independent least-squares fit, to the digits shown.
    assert values["index_n"] == 83
    expected = {"trend": 0.0433788, "r2": 0.742644, "kappa": 0.0031038, "sigma": 0.0524531}
    for field, figure in (expected | {"jb": 1.09164}).items():
        assert round(values[f"index_{field}"], len(str(figure)) - 2) == figure
    kappa = expected["kappa"]
    variance = expected["sigma"] ** 2 * -math.expm1(-8 * kappa) / (2 * kappa) + 0.1**2 * 4
    for ltv, lgd in values["index_lgds"]:
        assert lgd == pytest.approx(quadrature(ltv, -0.0016 * 4, math.sqrt(variance)), abs=1e-7)
    assert values["index_status"] == "OK: 83 levels fitted, 4 a year."
    assert values.errors() == []


@pytest.mark.parametrize(
    ("rows", "frequency", "levels", "per_year"),
    [
        pytest.param(QUARTERS, "automatic", LEVELS, 4, id="fewer rows"),
        pytest.param(QUARTERS[::-1], None, LEVELS, 4, id="newest first"),
        pytest.param([["Quarter", "HPI"], *QUARTERS], 4, LEVELS, 4, id="with its header"),
        pytest.param([[None, level] for level in LEVELS], 1, LEVELS, 1, id="no periods"),
        pytest.param(months(CAPACITY), None, synthetic_index(CAPACITY), 12, id="full, by month"),
    ],
)
def test_a_pasted_series_is_fitted_and_drawn(pasted, rows, frequency, levels, per_year):
    values = pasted(index_data=rows, index_frequency=frequency)
    years = np.arange(len(levels)) / per_year
    trend, intercept = np.polyfit(years, np.log(levels), 1)
    assert values["index_status"] == f"OK: {len(levels)} levels fitted, {per_year} a year."
    assert values["index_trend"] == pytest.approx(trend)
    assert values.errors() == []

    x, drawn, line = np.array(values["index_points"])[:, 1:].T
    assert (x[0], x[-1]) == pytest.approx((0, years[-1]))
    assert drawn == pytest.approx(np.interp(x, years, levels))
    assert line == pytest.approx(np.exp(intercept + trend * x))


def test_an_index_that_leaves_its_trend_has_no_half_life(pasted):
    rows = [[period, 100 * math.exp(1e-5 * 1.4**t)] for t, (period, _) in enumerate(QUARTERS)]
    values = pasted(index_data=rows)
    assert values["index_kappa"] < 0
    assert values["index_half_life"] == "none"
    assert values.errors() == []


def test_a_regions_trend_enters_mu(pasted):
    values = pasted(index_scope="a region", index_national_trend=0.02)
    assert values["collateral_mu"] == pytest.approx((-0.0016 + values["index_trend"] - 0.02) * 4)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (QUARTERS[:9] + QUARTERS[10:], "gap"),
        (QUARTERS[:5], "too few"),
        ([], "empty"),
        (months(CAPACITY + 1), "runs past"),
    ],
)
def test_a_bad_series_gets_a_reason_and_no_number(pasted, rows, words):
    values = pasted(index_data=rows)
    assert words in values["index_status"]
    assert all(lgd.startswith("#") for _, lgd in values["index_lgds"])


def test_leftovers_of_the_sample_are_pointed_out(pasted):
    rows = Values(BOOK)["index_data"]
    for row, level in zip(rows, LEVELS, strict=False):
        row[1] = level
    assert "clear what is left" in pasted(index_data=rows)["index_status"]
