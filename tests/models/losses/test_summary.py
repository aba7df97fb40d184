"""Measures of simulated losses, against figures worked out in each test."""

import math

import numpy as np
import pytest

from lgd_xl.models.errors import RangeError
from lgd_xl.models.losses.summary import summarise, tail_weights


def test_the_shortfall_takes_only_its_share_of_a_tie():
    losses = np.repeat([0, 0.1 + 0.2, 0.3, 1], [900, 40, 40, 20])
    got, weights = summarise(losses, losses.mean(), 2, 0.95), tail_weights(losses, 0.95)
    es = (20 * 1 + 30 * 0.3) / 50
    assert (got.var, got.es, got.es_share, weights @ losses) == pytest.approx((0.3, es, es / 2, es))
    assert weights[900:980] == pytest.approx(30 / 80 / 50)


@pytest.mark.parametrize(
    ("level", "var", "es"),
    [(0.999, 9990, 9995.5), (0.9999, 9999, 10_000), (0.99985, 9999, (10_000 + 9999 / 2) / 1.5)],
)
def test_the_quantile_is_the_least_loss_that_reaches_the_level(level, var, es):
    got = summarise(np.arange(10_000.0, 0, -1), 5000.5, 1, level)
    assert (got.var, got.es) == pytest.approx((var, es))
    assert bool(got.warning) == (level > 0.999)


def test_a_level_beyond_the_draws_gives_no_tail():
    got = summarise(np.arange(500.0), 250, 1, 0.999)
    assert (got.el, got.el_simulated) == (250, 249.5)
    assert all(map(math.isnan, (got.var, got.es, got.ul, got.es_se)))
    assert "use 10,000 draws or more" in got.warning
    with pytest.raises(RangeError, match="use 10,000 draws or more"):
        tail_weights(np.arange(500.0), 0.999)


@pytest.mark.parametrize("level", [0.6, 0.99])
def test_standard_errors_match_the_scatter_of_repeated_runs(level):
    runs = [summarise(x, 2, 1, level) for x in np.random.default_rng(0).gamma(2, 1, (600, 5000))]
    for name in ("el_simulated", "sd", "var", "es", "ul"):
        stated = np.mean([getattr(run, name.removesuffix("_simulated") + "_se") for run in runs])
        assert stated == pytest.approx(np.std([getattr(run, name) for run in runs]), rel=0.15)


def test_the_histogram_matches_numpy():
    losses = np.random.default_rng(0).gamma(2, 1, 5000)
    table, (counts, edges) = summarise(losses, 2, 10, 0.99).histogram, np.histogram(losses, 50)
    assert table.probability.to_numpy() == pytest.approx(counts / 5000)
    assert table.upper_share.to_numpy() == pytest.approx(edges[1:] / 10)
