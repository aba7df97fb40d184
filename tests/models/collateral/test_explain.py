from dataclasses import asdict

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl import expected_lgd, lgd_explain

NAMES = ("ltv", "mu", "sigma", "k", "r", "td", "tl")


def precise(ltv, mu, sigma, k, r, td, tl):
    """(LGD, chance of a loss) in mpmath."""
    x = mpmath.log((1 - k) / ltv) - r * (tl - td) + mu
    chance = mpmath.ncdf(-x / sigma)
    return chance - mpmath.exp(x + sigma**2 / 2) * mpmath.ncdf(-x / sigma - sigma), chance


@pytest.mark.parametrize(
    "point", [(0.8, -0.0066, 0.2319, 0.3, 0.1, 1, 4), (0.35, 0.2, 0.9, 0.05, -0.02, 2, 9)]
)
def test_sensitivities_equal_mpmaths_numerical_derivatives(point):
    explained = lgd_explain(*point)
    for position, name in enumerate(NAMES):
        orders = [int(n == position) for n in range(7)]
        slope = mpmath.diff(lambda *a: precise(*a)[0], point, orders)
        assert getattr(explained, f"d_{name}") == pytest.approx(float(slope), rel=1e-11)


@pytest.mark.parametrize("ltv", [0.001, 0.2, 0.8, 5])
def test_chance_and_size_of_a_loss_match_mpmath_even_where_the_chance_underflows(ltv):
    with mpmath.workdps(60):
        lgd, chance = precise(*map(mpmath.mpf, (ltv, 0, 0.1, 0.3, 0.1, 1, 4)))
    explained = lgd_explain(ltv, 0, 0.1)
    assert explained.p_loss == pytest.approx(float(chance), rel=1e-12)
    assert explained.loss_given_loss == pytest.approx(float(lgd / chance), rel=1e-10)


@given(st.floats(0, 10), st.floats(-2, 2), st.floats(0, 3), st.floats(0, 1))
def test_the_steps_add_up(ltv, mu, sigma, k):
    steps = lgd_explain(ltv, mu, sigma, k)
    lgd = pytest.approx(expected_lgd(ltv, mu, sigma, k), rel=0, abs=1e-13)
    assert steps.lgd == lgd
    assert steps.p_loss - steps.recovery_term == lgd
    assert steps.p_loss * steps.loss_given_loss == lgd
    assert all(value == value for value in asdict(steps).values())


def test_limits():
    assert lgd_explain(2, 0, 0, k=1, r=0).d_k == 0.5  # LGD = 1 - (1 - k) / 2
    certain = lgd_explain(2, 0, 0, k=0, r=0)
    assert (certain.p_loss, certain.loss_given_loss, certain.d_ltv) == (1, 0.5, 0.25)
    no_loan = lgd_explain(0, 0, 0.2)
    assert (no_loan.p_loss, no_loan.loss_given_loss, no_loan.d_ltv) == (0, 0, 0)
