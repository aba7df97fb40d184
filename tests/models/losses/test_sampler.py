"""The sampler's frequencies against the model's own probabilities."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtri

from lgd_xl.models.errors import RangeError
from lgd_xl.models.losses.sampler import DefaultSampler

# Neighbours that share a band, both sides of the switch to one number a loan, and the ends.
PDS = np.array([0.3, 0, 0.021, 1, 0.02, 0.025, 0.58, 0.62, 0.33, 0.999, 0.001, 0.9, 1e-300])


def defaults(sampler, loans, **options):
    counts = np.zeros((sampler.draws, loans), dtype=np.int8)
    for block in sampler.map(lambda block: block, **options):
        np.add.at(counts[block.draws], (block.draw, block.loan), 1)
    return counts


@pytest.mark.parametrize("rho", [0, 0.3, 0.95])
def test_single_and_joint_frequencies_match_the_bivariate_normal(rho):
    draws = 200_000
    counts = defaults(DefaultSampler(PDS, rho, draws, 3), PDS.size).astype(float)
    assert counts.max() == 1
    t = np.clip(ndtri(PDS), -9, 9)
    pairs = np.stack(np.meshgrid(t, t), axis=-1)
    expected = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf(pairs).clip(0, 1)
    np.fill_diagonal(expected, PDS)
    low, high = stats.binom.interval(1 - 1e-5, draws, expected.round(12))
    assert ((low <= counts.T @ counts) & (counts.T @ counts <= high)).all()


def test_full_correlation_leaves_the_factor_to_decide():
    sampler = DefaultSampler(PDS, 1, 5000, 1)
    assert (defaults(sampler, PDS.size) == (sampler.factor[:, None] < ndtri(PDS))).all()


def test_the_count_of_equal_loans_is_binomial():
    sampler = DefaultSampler(np.full(1000, 0.05), 0, 20_000, 1)
    counts = np.concatenate(list(sampler.map(lambda b: b.total(np.ones(b.draw.size)))))
    grid = np.arange(20, 90)
    seen = (counts[:, None] <= grid).mean(axis=0)
    assert seen == pytest.approx(stats.binom.cdf(grid, 1000, 0.05), abs=1.95 / 20_000**0.5)


def test_threads_change_nothing_and_the_seed_does():
    pd = np.random.default_rng(0).uniform(0, 0.2, 500)
    one, five = (defaults(DefaultSampler(pd, 0.2, 5000, 7), 500, threads=n) for n in (1, 5))
    assert (one == five).all()
    assert (one != defaults(DefaultSampler(pd, 0.2, 5000, 8), 500)).any()


def test_marked_draws_can_be_drawn_again_alone():
    sampler = DefaultSampler(np.full(500, 0.1), 0.2, 5000, 1)
    marked = np.arange(5000) == 4000
    again = defaults(sampler, 500, only=marked)
    assert (again[4000] == defaults(sampler, 500)[4000]).all()
    assert not again[:1000].any()


def test_blocks_stay_small_and_progress_reaches_the_end():
    seen = []
    sampler = DefaultSampler(np.full(5000, 0.05), 0.5, 5000, 1)
    assert max(sampler.map(lambda b: b.draw.size, lambda *both: seen.append(both))) < 70_000
    assert seen == sorted(seen)
    assert seen[-1] == (5000, 5000)


def test_too_much_work_is_refused_with_the_most_draws():
    with pytest.raises(RangeError, match="use at most 200,000 draws"):
        DefaultSampler(np.full(100_000, 0.5), 0, 1_000_000, 1)
