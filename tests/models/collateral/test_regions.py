import math

import pandas as pd
import pytest
import QuantLib as ql

from lgd_xl import (
    MissingValueError,
    RangeError,
    UnknownNameError,
    expected_lgd,
    region_lgd,
    region_params,
)

# The counties of each statistical region, after the NUTS classification.
COUNTIES = {
    "Southern Great Plain": ["Bács-Kiskun", "Békés", "Csongrád-Csanád"],
    "Southern Transdanubia": ["Baranya", "Somogy", "Tolna"],
    "Northern Great Plain": ["Hajdú-Bihar", "Jász-Nagykun-Szolnok", "Szabolcs-Szatmár-Bereg"],
    "Northern Hungary": ["Borsod-Abaúj-Zemplén", "Heves", "Nógrád"],
    "Central Transdanubia": ["Fejér", "Komárom-Esztergom", "Veszprém"],
    "Central Hungary": ["Pest"],
    "Western Transdanubia": ["Győr-Moson-Sopron", "Vas", "Zala"],
}


@pytest.mark.parametrize("region", COUNTIES)
def test_counties_take_their_regions_parameters(region):
    for county in COUNTIES[region]:
        for spelling in (county, f"{county.upper()} vármegye", f"{county} County"):
            assert region_params(spelling, "village") == region_params(region, "village")


@pytest.mark.parametrize(
    ("written", "mu", "sigma"),  # Várgedő (2024), Table 7 and section 5.3.
    [
        (("ESZAK alfold", "Megyei jogú város"), -0.0251, 0.2345),
        (("Dél–Dunántúl", "nagyközség"), -0.0753, 0.2680),
        ((" gyõr moson sopron megye ", "Town"), -0.0315, 0.2380),
        (("national", "municipality"), -0.0753, 0.2488),
        (("Országos", None), -0.0066, 0.2319),
        (("Aggregate", "all"), -0.029, 0.251),
        (("Budapest", "city"), 0.0397, 0.2443),
    ],
)
def test_spellings_give_table_7_exactly(written, mu, sigma):
    params = region_params(*written)
    assert (params.mu, params.sigma) == (mu, sigma)


def test_other_horizons_follow_quantlibs_process():
    params = region_params("Heves", "city", tl=9)
    market = ql.OrnsteinUhlenbeckProcess(params.kappa, params.index_vol).variance(0, 0, 9)
    assert params.sigma == pytest.approx(math.sqrt(market + 0.01 * 9), rel=1e-13)
    assert params.mu == pytest.approx(-0.0539 * 9 / 4)
    assert params.index_vol == pytest.approx(0.070, abs=0.0005)  # Table 4, to its last digit.
    today = region_params("Heves", "city", tl=0)
    assert (today.mu, today.sigma) == (0, 0)


def test_a_shock_is_the_same_as_a_cheaper_property():
    assert region_lgd(0.6, "Budapest", shock=-0.2) == pytest.approx(region_lgd(0.75, "Budapest"))
    assert region_lgd([0, 0.6], "Budapest", shock=-1).tolist() == [0, 1]


def test_region_lgd_is_the_curve_at_the_regions_parameters():
    tape = pd.DataFrame({"region": ["Vas", "Budapest"], "settlement": ["city", None]})
    params = region_params(tape.region, tape.settlement, 6)
    expected = expected_lgd(0.7, params.mu, params.sigma, 0.2, 0.05, 2, 6)
    assert region_lgd(0.7, tape.region, tape.settlement, 0.2, 0.05, 2, 6) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        (("Budapset",), UnknownNameError, "did you mean Budapest"),
        (("Vas", "vilage"), UnknownNameError, "did you mean village"),
        (("Vas",), UnknownNameError, "Western Transdanubia needs one; use city or village"),
        (("Vas", "all"), UnknownNameError, "use city or village"),
        (("Budapest", "village"), UnknownNameError, "use capital"),
        ((["National", None],), MissingValueError, r"region \(item 2\) has no value"),
        (("National", None, 90), RangeError, "negative kappa"),
    ],
)
def test_refusals(arguments, kind, words):
    with pytest.raises(kind, match=words):
        region_params(*arguments)
