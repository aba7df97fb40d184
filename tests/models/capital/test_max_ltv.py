"""LGD_MAX_LTV against EXPECTED_LGD, and against closed forms at its limits."""

import numpy as np
import pytest

from lgd_xl import expected_lgd, lgd_max_ltv

PROCEEDS = 0.7 * np.exp(-0.3)


def test_it_inverts_whole_columns_both_ways():
    draw, n = np.random.default_rng(1).uniform, 50_000
    curve = draw(-2, 2, n), 10 ** draw(-8, 0.47, n), draw(0, 0.99, n), draw(-0.2, 1, n)
    ltv = 10 ** draw(-3, 1, n)
    lgd = expected_lgd(ltv, *curve)
    found = lgd_max_ltv(lgd, *curve)
    assert np.abs(expected_lgd(found, *curve) - lgd).max() < 1e-10
    # An LGD that has rounded to 0, or nearly to 1, no longer tells LTVs apart.
    distinct = (lgd > 1e-290) & (lgd < 0.9999)
    assert distinct.sum() > n / 2
    assert np.abs(found - ltv)[distinct].max() < 1e-10


def test_with_no_volatility_it_is_the_proceeds_over_the_share_recovered():
    targets = np.array([0, 1e-9, 0.2, 0.9])
    assert lgd_max_ltv(targets, 0, 0) == pytest.approx(PROCEEDS / (1 - targets), abs=1e-13)


@pytest.mark.parametrize(
    ("target", "sigma", "k", "ltv"),
    [(0, 0.25, 0.3, 0), (1, 0.25, 0.3, 10), (1, 0, 0.3, 10), (0.99, 0.25, 0.3, 10),
     (0.5, 0.25, 1, 0), (0, 0, 1, 0), (1, 0.25, 1, 10)],
)  # fmt: skip
def test_limits(target, sigma, k, ltv):
    assert lgd_max_ltv(target, 0, sigma, k) == ltv
    assert expected_lgd(ltv, 0, sigma, k) <= target
