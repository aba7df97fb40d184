import math

import numpy as np
import pytest

from lgd_xl.models.errors import RangeError
from lgd_xl.models.house_prices.bootstrap import _simulated_estimates, bootstrap_kappa
from lgd_xl.models.house_prices.ou import fit_ou
from tests.support import synthetic_index
from tools.validate import synthetic_indices


def test_the_running_sums_give_the_fits_own_estimate():
    betas, estimates = _simulated_estimates(50, 200, 3)
    shocks = np.random.default_rng(3).standard_normal((50, 200))[:, 7]
    for row in (15, 30, -1):
        path = [shocks[0] / math.sqrt(1 - betas[row] ** 2) if betas[row] < 1 else 0]
        for shock in shocks[1:]:
            path.append(betas[row] * path[-1] + shock)
        assert estimates[row, 7] == pytest.approx(fit_ou(np.exp(path)).beta)


@pytest.mark.parametrize("kappa", [0.1, 1.0])
def test_coverage_and_median_on_simulated_paths(kappa):
    """Each share is within three binomial standard errors of what it claims."""
    runs = [bootstrap_kappa(path) for path in synthetic_indices(kappa, 80, 400)]
    assert np.mean([r.lower <= kappa <= r.upper for r in runs]) == pytest.approx(0.9, abs=0.045)
    assert np.mean([r.unbiased > kappa for r in runs]) == pytest.approx(0.5, abs=0.075)
    assert np.mean([r.kappa > kappa for r in runs]) > 0.575


def test_the_seed_fixes_the_result():
    levels = synthetic_index(60, beta=0.7)
    first = bootstrap_kappa(levels)
    _simulated_estimates.cache_clear()
    assert first == bootstrap_kappa(levels) != bootstrap_kappa(levels, seed=2)


def test_an_empty_interval_is_not_shown_as_a_precise_one():
    result = bootstrap_kappa(np.exp(1.05 ** np.arange(80) / 50))
    assert (result.unbiased, result.lower) == (0, 0)
    assert math.isnan(result.upper)


@pytest.mark.parametrize("options", [{"seed": 1.5}, {"confidence": 0.999}, {"draws": 10}])
def test_unusable_draws_and_seeds_are_refused(options):
    with pytest.raises(RangeError, match=r"draws|seed"):
        bootstrap_kappa(synthetic_index(), **options)
