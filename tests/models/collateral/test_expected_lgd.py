import itertools
import math

import mpmath
import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl import InputError, MissingValueError, RangeError, expected_lgd

ltvs, mus, sigmas = st.floats(0, 10), st.floats(-2, 2), st.floats(0, 3)
shares, rates, years = st.floats(0, 1), st.floats(-0.2, 1), st.floats(0, 50)


def by_quadrature(ltv, mu, sigma, k, r, td, tl):
    """The definition, E[max(0, 1 - proceeds / exposure)], integrated at 30 digits."""
    with mpmath.workdps(30):
        ltv, mu, sigma, k, r, td, tl = map(mpmath.mpf, (ltv, mu, sigma, k, r, td, tl))
        median = (1 - k) * mpmath.exp(mu - r * (tl - td)) / ltv
        top = min(-mpmath.log(median) / sigma, 12)
        if top <= -12:
            return 0.0
        points = [z for z in (-12, -6, -3, 0, 3, 6) if z < top] + [top]
        return float(
            mpmath.quad(
                lambda z: (1 - median * mpmath.exp(sigma * z)) * mpmath.npdf(z),
                points,
                method="gauss-legendre",
            )
        )


def domain_points():
    corners = itertools.product(
        (1e-300, 1e-6, 0.8, 10.0), (-2.0, 2.0), (1e-12, 0.25, 3.0), (0.0, 1 - 1e-9), (-0.2, 1.0)
    )
    points = [(*corner, 0.0, tl) for corner in corners for tl in (0.0, 100.0)]
    rng = np.random.default_rng(7)
    for _ in range(200):
        mu, sigma, k, r = rng.uniform(-2, 2), 3 * 10 ** rng.uniform(-9, 0), *rng.uniform(size=2)
        td, tl = np.sort(10 ** rng.uniform(-1, 2, 2))
        # An LTV near the kink, where the two terms cancel most.
        kink = (1 - k) * math.exp(mu - (1.2 * r - 0.2) * (tl - td) + sigma * rng.normal(0, 2))
        points.append(tuple(map(float, (min(kink, 10), mu, sigma, k, 1.2 * r - 0.2, td, tl))))
    return points


def test_single_values_and_arrays_match_quadrature_across_the_domain():
    points = domain_points()
    expected = pytest.approx([by_quadrature(*point) for point in points], rel=0, abs=1e-13)
    assert [expected_lgd(*point) for point in points] == expected
    assert expected_lgd(*np.array(points).T).tolist() == expected


@pytest.mark.parametrize("ltv", [0.2, 0.5, 0.8, 1.3])
def test_equals_quantlibs_put_on_the_proceeds(ltv):
    forward = 0.7 * math.exp(-0.3 - 0.0066 + 0.2319**2 / 2)
    put = ql.blackFormula(ql.Option.Put, ltv, forward, 0.2319)
    assert expected_lgd(ltv, -0.0066, 0.2319) == pytest.approx(put / ltv, rel=0, abs=1e-13)


@pytest.mark.parametrize("wrap", [float, lambda x: np.array([x])])
def test_limits_are_exact(wrap):
    assert expected_lgd(wrap(0), 0.1, 3) == 0
    assert expected_lgd(wrap(0), 0.1, 0.2, k=1) == 0
    assert expected_lgd(wrap(0.5), 2, 3, k=1) == 1
    assert expected_lgd(wrap(0.5), 2, 0, k=1) == 1
    assert expected_lgd(wrap(1), 0, 0, k=0, r=0) == 0
    assert expected_lgd(wrap(0.3), 0, 0) == 0
    assert expected_lgd(wrap(0.3), 0, -0.0) == 0
    assert expected_lgd(wrap(2), 0, 0, k=0, r=0) == 0.5


@given(ltvs, mus, sigmas, shares, rates, years, years)
def test_is_within_bounds_and_the_same_alone_as_in_an_array(ltv, mu, sigma, k, r, td, wait):
    single = expected_lgd(ltv, mu, sigma, k, r, td, td + wait)
    (in_array,) = expected_lgd([ltv], mu, sigma, k, r, td, td + wait)
    assert 0 <= single <= 1
    assert 0 <= in_array <= 1
    assert single == pytest.approx(in_array, rel=0, abs=1e-14)


@given(st.data(), ltvs, mus, sigmas, shares, rates)
def test_rises_with_ltv_k_and_r_and_falls_with_mu(data, ltv, mu, sigma, k, r):
    base = {"ltv": ltv, "mu": mu, "sigma": sigma, "k": k, "r": r}
    for name, values, sign in (
        ("ltv", ltvs, 1),
        ("k", shares, 1),
        ("r", rates, 1),
        ("mu", mus, -1),
    ):
        low, high = expected_lgd(**base | {name: sorted([base[name], data.draw(values)])})
        assert sign * (high - low) >= -1e-15


def test_threaded_chunks_equal_short_calls():
    rng = np.random.default_rng(3)
    ltv, sigma = rng.uniform(0, 2, (401, 1)), rng.uniform(0, 1, 250)
    assert np.array_equal(expected_lgd(ltv, 0.0, sigma), [expected_lgd(x, 0, sigma) for x in ltv])


@pytest.mark.parametrize(
    ("change", "kind", "words"),
    [
        ({"ltv": 80}, RangeError, "ltv is 80, but it must be from 0 to 10; did you mean 80%?"),
        ({"ltv": [0.5, -0.1]}, RangeError, "ltv (item 2) is -0.1"),
        ({"ltv": [[0.5, 1], [1, math.inf]]}, RangeError, "ltv (row 2, column 2) is inf"),
        ({"mu": -2.9}, RangeError, "did you mean -2.9%?"),
        ({"sigma": -0.1}, RangeError, "sigma is -0.1"),
        ({"k": 30}, RangeError, "k is 30"),
        ({"r": 10}, RangeError, "r is 10"),
        ({"td": 5}, RangeError, "td is 5 but tl is 4"),
        ({"tl": 101}, RangeError, "tl is 101"),
        ({"mu": math.nan}, MissingValueError, "mu has no value"),
        ({"ltv": [0.5, None]}, MissingValueError, "ltv (item 2) has no value"),
        ({"ltv": "0.8"}, InputError, "must be a number"),
        ({"ltv": True}, InputError, "must be a number"),
        ({"ltv": [1, 1], "mu": [0, 0, 0]}, InputError, "ltv has 2, mu has 3"),
    ],
)
def test_bad_arguments_are_named(change, kind, words):
    with pytest.raises(kind) as raised:
        expected_lgd(**{"ltv": 0.8, "mu": 0.0, "sigma": 0.25} | change)
    assert words in str(raised.value)
