from dataclasses import asdict

import pandas as pd
import pytest

from lgd_xl import InputError, lifetime_ecl, region_lgd, region_params
from tests.models.pricing import twin
from tests.models.pricing.twin import Loan

LOAN = (1e5, 0.06, 360, 0.8)


@pytest.mark.parametrize("curve", [None, [0.004, 0.02, 0.0, 0.015], [0.1, 1.0]])
def test_columns_of_loans_against_the_slow_twin(curve):
    rates = [0.01 * n for n in range(len(twin.LOANS))]
    columns = twin.columns(twin.LOANS) | ({"pd": None} if curve else {})
    result = lifetime_ecl(rate=rates, pd_curve=curve, **columns)
    losses = [twin.ecl(loan, rate, curve) for loan, rate in zip(twin.LOANS, rates, strict=True)]
    assert result.ecl_12m == pytest.approx([each[0] for each in losses], rel=1e-10, abs=1e-10)
    assert result.ecl_lifetime == pytest.approx(list(map(sum, losses)), rel=1e-10)


def test_the_table_has_each_years_loss():
    loan = Loan(months=127, prepayment=0.07)
    table = lifetime_ecl(rate=0.06, **asdict(loan)).table
    assert list(table.ecl) == pytest.approx(twin.ecl(loan, 0.06), rel=1e-10)
    assert list(table.months) == [12] * 10 + [7]


def test_the_lifetime_pd_compounds_over_a_part_year():
    assert lifetime_ecl(1, 0.06, 30, 0.8, "Budapest", pd=0.1).lifetime_pd == pytest.approx(
        1 - 0.9**2.5
    )


def test_a_negative_kappa_is_floored():
    place = region_params("National")
    assert place.kappa < 0
    table = lifetime_ecl(*LOAN, "National", pd=0.01).table
    random_walk = ((place.index_vol**2 + place.idio_vol**2) * table.tl) ** 0.5
    assert list(table.sigma) == pytest.approx(list(random_walk))


def test_a_calibrated_region_has_the_lgd_of_region_lgd_and_keeps_its_distance():
    own = {"region": ["National", "North"], "settlement": "all", "drift": [0.01, -0.02]}
    own = pd.DataFrame(own | {"kappa": 0.2, "index_vol": 0.06, "idio_vol": 0.1})
    table = lifetime_ecl(*LOAN, "North", pd=0.01, calibration=own).table
    expected = region_lgd(table.ltv, "North", td=table.td, tl=table.tl, calibration=own)
    assert list(table.lgd) == pytest.approx(expected, rel=1e-10)
    moved = lifetime_ecl(*LOAN, "North", pd=0.01, drift=0.04, calibration=own).table
    assert list(moved.mu) == pytest.approx(list((0.04 - 0.03) * moved.tl))
    with pytest.raises(InputError, match="no row for National"):
        lifetime_ecl(*LOAN, "North", pd=0.01, drift=0, calibration=own.replace("National", "South"))


def test_the_limits_of_collateral():
    result = lifetime_ecl(1, 0.06, [12, 360, 24], [0, 0.8, 0], "Budapest", pd=0.01, k=[0.3, 1, 1])
    assert list(result.average_lgd) == pytest.approx([0, 1, 0])


def test_a_curve_from_pandas():
    frame = pd.DataFrame({"year": [2, 1], "pd": [0.03, 0.01], "cumulative_pd": [0.0397, 0.01]})
    expected = sum(twin.ecl(Loan(months=360), 0.06, [0.01, 0.03]))
    for curve in (frame, frame.set_index("year"), frame.set_index("year")["pd"]):
        result = lifetime_ecl(*LOAN, "Budapest", pd_curve=curve)
        assert result.ecl_lifetime == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("name", ["cumulative_pd", "Marginal PD"])
def test_other_kinds_of_pd_are_refused(name):
    series = pd.Series([0.01, 0.02], name=name)
    for curve in (series, series.to_frame(), {"year": [1, 2], name: [0.01, 0.02]}):
        with pytest.raises(InputError, match=f"named {name}.*give the column pd"):
            lifetime_ecl(*LOAN, "Budapest", pd_curve=curve)


def test_a_curve_as_a_dict_of_columns_or_a_named_series():
    expected = sum(twin.ecl(Loan(months=360), 0.06, [0.01, 0.03]))
    for curve in ({"year": [2, 1], "pd": [0.03, 0.01]}, pd.Series([0.01, 0.03], name="base")):
        result = lifetime_ecl(*LOAN, "Budapest", pd_curve=curve)
        assert result.ecl_lifetime == pytest.approx(expected, rel=1e-10)
    for curve in ({"year": [1, 2], "pd": [0.01]}, {1: 0.01}):
        with pytest.raises(InputError, match="columns of one length"):
            lifetime_ecl(*LOAN, "Budapest", pd_curve=curve)
