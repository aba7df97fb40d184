import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from lgd_xl import InputError, expected_lgd, lgd_risk_index, region_lgd


@pytest.mark.parametrize("sigma", [0, 0.01, 0.251, 3])
@pytest.mark.parametrize("band", [(0, 0.4), (0.4, 0.6), (0.8, 10), (0.7, 0.7001)])
def test_a_band_counts_with_the_quadrature_mean_of_the_curve(band, sigma):
    kink = min(max(0.7 * math.exp(-0.3 + 0.1), band[0]), band[1])
    area, _ = quad(expected_lgd, *band, args=(0.1, sigma), points=[kink], epsabs=1e-14)
    expected = area / (band[1] - band[0])
    assert lgd_risk_index([band], [1], 0.1, sigma) == pytest.approx(expected, abs=1e-10)


def test_points_use_the_aggregate_curve_at_tl():
    expected = region_lgd([0.5, 0.9], "Aggregate", tl=7) @ [0.25, 0.75]
    assert lgd_risk_index([0.5, 0.9], [10, 30], tl=7) == pytest.approx(expected, rel=1e-14)


def test_nothing_recovered_loses_all():
    assert lgd_risk_index([0, 0.5, 1], [1, 1], k=1) == 1


def test_edges_may_run_downwards():
    assert lgd_risk_index([1, 0.5, 0], [1, 3]) == pytest.approx(lgd_risk_index([0, 0.5, 1], [3, 1]))


@given(st.lists(st.floats(0.01, 100), min_size=3, max_size=3), st.floats(1e-100, 1e100))
def test_weights_have_any_scale_and_the_index_lies_on_the_curve(weights, scale):
    edges = [0.3, 0.6, 0.8, 1]
    index = lgd_risk_index(edges, weights)
    assert lgd_risk_index(edges, [w * scale for w in weights]) == pytest.approx(index, rel=1e-12)
    assert region_lgd(0.3, "Aggregate") < index < region_lgd(1, "Aggregate")


@pytest.mark.parametrize(
    ("bins", "weights", "words"),
    [
        ([0, 40, 80], [1, 1], "did you mean 40%"),
        ([0, 0.8, 0.4], [1, 1], r"ltv_bins \(item 3\) is 0.4 after 0.8"),
        ([0.5, 0.6], [1, -1], r"weights \(item 2\) is -1"),
        ([0.5, 0.6], [0, 0], "all 0"),
        ([0.5, 0.6], [1, 1, 1], "has 2 entries but weights has 3"),
        ([[0, 0.5], [0.9, 0.5]], [1, 1], "lower bound first"),
    ],
)
def test_refusals(bins, weights, words):
    with pytest.raises(InputError, match=words):
        lgd_risk_index(bins, weights)
