"""The downturn LGD against a simulation, and against REGION_LGD once averaged."""

import numpy as np
import pytest
from scipy import integrate, stats

from lgd_xl import lgd_downturn, region_lgd, region_params
from lgd_xl.models.capital.downturn import split_sigma, unchecked_downturn_lgd
from tests.support import assert_error, sheet

HEADER = ["region", "drift", "kappa", "index_vol", "idio_vol"]
SYNTHETIC = [HEADER, ["North", 0.01, 0.2, 0.08, 0.06], ["Still", 0.0, 0.0, 0.0, 0.1]]


@pytest.mark.parametrize(
    ("place", "tl", "table"),
    [(("Budapest", None), 4, None), (("Aggregate", None), 4, None),
     (("Heves", "village"), 7, None), (("North", None), 3, SYNTHETIC)],
)  # fmt: skip
def test_its_mean_over_all_markets_is_region_lgd(place, tl, table):
    ltv, params = np.array([0.3, 0.8, 1.2]), region_params(*place, tl, table)
    deviations = split_sigma(params.sigma, params.idio_vol, tl)

    def lgd(level):
        if 0.5 <= level <= 0.999999:
            return lgd_downturn(ltv, *place, level, tl=tl, calibration=table)
        return unchecked_downturn_lgd(ltv, params.mu, *deviations, level, 0.3, 0.1, 1, tl)

    mean, _ = integrate.quad_vec(lambda z: lgd(stats.norm.cdf(z)) * stats.norm.pdf(z), -8, 8)
    assert mean == pytest.approx(region_lgd(ltv, *place, tl=tl, calibration=table), abs=1e-10)


def test_it_is_the_lgd_of_the_worst_market_in_a_hundred():
    market_sd = 0.08 * np.sqrt((1 - np.exp(-2 * 0.2 * 4)) / (2 * 0.2))
    own = np.random.default_rng(1).normal(0, 0.06 * 2, 1_000_000)
    price = np.exp(0.04 + stats.norm.ppf(0.01, 0, market_sd) + own)
    simulated = np.maximum(1 - 0.7 * np.exp(-0.3) * price / 0.8, 0).mean()
    assert lgd_downturn(0.8, "North", None, 0.99, calibration=SYNTHETIC) == pytest.approx(
        simulated, abs=3e-4
    )


def test_a_market_that_never_moves_has_no_downturn():
    still = {"region": "Still", "calibration": SYNTHETIC}
    assert lgd_downturn(0.8, **still) == pytest.approx(region_lgd(0.8, **still))


def test_the_good_tail_is_refused_with_the_level_that_was_meant():
    assert_error(sheet("LGD_DOWNTURN", 0.8, "Budapest", None, 0.001), "#NUM!", "use 99.9%")
    assert_error(sheet("LGD_DOWNTURN", 0.8, "Budapest", None, 99.0), "#NUM!", "did you mean 99%")
