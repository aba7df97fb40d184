"""The calibration functions, on synthetic indices, against independent calculations."""

import math
import statistics
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import QuantLib
from scipy.integrate import quad
from scipy.stats import norm

import lgd_xl
from tests.support import assert_error, column, flat, sheet, synthetic_index

NAMES = ["National", "Cities", "Villages", "Városok - Dél-Alföld"]
QUARTERS = pd.period_range("2010Q1", periods=40, freq="Q")
INDICES = pd.DataFrame({h: synthetic_index(seed=n) for n, h in enumerate(NAMES)}, index=QUARTERS)


def test_statistics_match_the_standard_library():
    levels = synthetic_index()
    returns = [math.log(b / a) for a, b in pairwise(levels)]
    found = lgd_xl.hpi_stats(levels, 12)
    ways = (statistics.mean, statistics.stdev, min, max, statistics.median)
    assert [found.mean, found.sd, found.min, found.max, found.median] == pytest.approx(
        [way(returns) for way in ways]
    )
    assert found.annual_mean == pytest.approx(12 * statistics.mean(returns))


@pytest.mark.parametrize(
    ("returns", "rates", "code", "words"),
    [
        ((10.0, -5.0), (0.01, 0.03), "#NUM!", "did you mean 10%"),
        ((0.1, -0.05), (0.8, 3.0), "#NUM!", "did you mean 3%"),
        ((0.1, -0.05, 0.0), (0.01, 0.03), "#VALUE!", "3 values"),
        ((None, 0.1, -0.05), (0.01, 0.03), "#N/A", "returns (item 1)"),
        ((0.1, -0.05), (0.0, 0.0), "#NUM!", "no rate above 0"),
    ],
)
def test_drift_refuses(returns, rates, code, words):
    assert_error(sheet("COLLATERAL_DRIFT", column(*returns), column(*rates)), code, words)


def test_drift_takes_headers_and_rows():
    found = lgd_xl.collateral_drift(["Return", "10%", -0.05], [[0.01, 0.03]])
    assert found == pytest.approx((0.001 - 0.0015) / 0.04)


def test_volatility_matches_quantlib():
    market = QuantLib.OrnsteinUhlenbeckProcess(0.3, 0.07).variance(0, 0, 6)
    assert lgd_xl.collateral_vol(0.3, 0.07, 6, 0.05) ** 2 == pytest.approx(market + 6 * 0.05**2)


def test_a_calibration_scores_a_countys_synthetic_villages():
    table = lgd_xl.region_calibrate(INDICES, drift=0.01, idio_vol=0.08)
    national, cities, villages, plain = (lgd_xl.ou_fit(INDICES[name]) for name in NAMES)
    found = lgd_xl.region_params("Békés", "község", 3, table)
    assert found.mu == pytest.approx(3 * (0.01 + villages.trend - national.trend))
    assert found.index_vol == pytest.approx(villages.sigma * plain.sigma / cities.sigma)
    assert (found.kappa, found.idio_vol) == (villages.kappa, 0.08)
    assert table["note"].tolist() == ["national series", "", "", "", "synthetic"]


def test_series_are_cut_to_their_shared_periods_and_it_is_said():
    ragged = INDICES.copy()
    ragged.iloc[:8, 1] = np.nan
    table = lgd_xl.region_calibrate(ragged)
    assert table["drift"].tolist() == lgd_xl.region_calibrate(INDICES[8:])["drift"].tolist()
    assert table["first"][0] == "2012Q1"
    assert "cut from 40" in table["note"][0]


def test_undated_series_must_line_up():
    ragged = INDICES.iloc[:, :2].reset_index(drop=True)
    ragged.iloc[:8, 1] = ragged.iloc[-8:, 0] = np.nan
    with pytest.raises(lgd_xl.InputError, match="no dates to align"):
        lgd_xl.region_calibrate(ragged)


def test_the_national_series_is_never_guessed():
    countries = INDICES.set_axis(["Hungary", "Austria", "EU", "Poland"], axis=1)
    with pytest.raises(lgd_xl.InputError, match="national is left out"):
        lgd_xl.region_calibrate(countries)
    assert lgd_xl.region_calibrate(countries, 0.02, national="eu")["drift"][2] == 0.02
    with pytest.raises(lgd_xl.InputError, match="same place"):
        lgd_xl.region_calibrate(INDICES.rename(columns={"Cities": "Total"}))


def test_a_blend_of_one_curve_is_that_curve():
    found = lgd_xl.lgd_blend([0.04, -0.5], [0.24, 0.4], [3, 0])
    assert (found.mu, found.sigma, found.max_error) == pytest.approx((0.04, 0.24, 0), abs=1e-9)


def test_a_blends_error_is_its_distance_from_the_mean_curve():
    found, ltv = lgd_xl.lgd_blend([0.2, -0.3], [0.1, 0.3], [1, 1]), np.linspace(0.2, 1, 81)
    mean = (lgd_xl.expected_lgd(ltv, 0.2, 0.1) + lgd_xl.expected_lgd(ltv, -0.3, 0.3)) / 2
    errors = lgd_xl.expected_lgd(ltv, found.mu, found.sigma) - mean
    assert (found.rmse, found.max_error) == pytest.approx(
        (math.sqrt(np.mean(errors**2)), abs(errors).max())
    )


@pytest.mark.parametrize("kappa", [-0.1, 0.0, 3.0])
def test_the_simulation_agrees_with_the_closed_form(kappa):
    found = lgd_xl.lgd_simulate([0.5, 0.8], -0.01, kappa, 0.15, draws=100_000)
    exact = lgd_xl.expected_lgd([0.5, 0.8], -0.04, lgd_xl.collateral_vol(kappa, 0.15, 4))
    assert found.exact == pytest.approx(exact)
    assert (abs(found.lgd - exact) < 3.5 * found.se).all()


def test_the_standard_error_is_the_spread_across_seeds():
    found = lgd_xl.lgd_simulate(0.7, 0, 0.1, 0.07, draws=400, seed=np.arange(400))
    assert found.lgd.std() == pytest.approx(found.se.mean(), rel=0.12)
    assert lgd_xl.lgd_simulate(0.7, 0, 0.1, 0.07, draws=400, seed=5).lgd == found.lgd[5]


def test_the_draws_of_one_call_are_limited():
    with pytest.raises(lgd_xl.RangeError, match="limit"):
        lgd_xl.lgd_simulate([0.8] * 51, 0, 0, 0.07, draws=1e6)


def test_both_forms_of_the_excess():
    found = sheet("LGD_EXCESS_LTV", column(0.0, 1.25), [["excess", "Shortfall"]])
    assert flat(found) == pytest.approx([0, 0, 0.25, 0.2])


@pytest.mark.parametrize("ltv", [1e-9, 0.1, 0.6, 1.5])
def test_the_sales_ratio_matches_quadrature(ltv):
    claim = ltv / (0.9 * 0.95 * math.exp(-0.3))

    def loss(ratio):
        return max(1 - min(max(ratio, 0), 1) / claim, 0) * norm.pdf(ratio, 0.7, 0.3)

    expected = quad(loss, -3, 4, points=[0, claim, 1])[0]
    found = lgd_xl.lgd_sales_ratio(ltv, 0.7, 0.3, 0.05, shock=-0.1)
    assert found == pytest.approx(expected, abs=1e-9)


def test_the_sales_ratio_at_its_limits():
    found = lgd_xl.lgd_sales_ratio([0, 0.5, 1, 0.5], 0.75, 0, [1, 0, 0, 1], r=0)
    assert found.tolist() == pytest.approx([0, 0, 0.25, 1])
