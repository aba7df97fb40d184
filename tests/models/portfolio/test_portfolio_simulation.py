"""Synthetic books, against quadrature, enumeration and a plain simulation written here."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr, ndtri

from lgd_xl import (
    expected_lgd,
    lgd_downturn,
    loss_distribution,
    portfolio_loss,
    region_lgd,
    region_params,
)
from lgd_xl.models.losses import sampler

OWN = 0.1 * math.sqrt(4)


@pytest.fixture(scope="module")
def tape():
    random, size = np.random.default_rng(3), 120
    return pd.DataFrame(
        {
            "ead": random.lognormal(3, 1, size),
            "pd": [0, 0.5, 1, 0.9, *random.uniform(0.001, 0.1, size - 4)],
            "ltv": [*random.uniform(0.2, 1.4, size - 3), 0, 1e-6, 10],
            "region": random.choice(["Pest", "Zala", "Heves"], size),
            "settlement": random.choice(["city", "village"], size),
            "currency": random.choice(["HUF", "CHF"], size),
        }
    )


def lgd_given(tape, moves):
    """A row for each standard normal move of the market."""
    place = region_params(tape.region, tape.settlement)
    market = np.sqrt(place.sigma**2 - OWN**2)
    return expected_lgd(tape.ltv.to_numpy(), place.mu + np.outer(moves, market), OWN)


def near_the_draws(result):
    return pytest.approx(result.el_simulated, abs=4 * result.sd / 100)  # 10,000 draws.


@pytest.mark.parametrize("rho", [0, 0.3])
def test_with_no_correlation_the_mean_is_pd_times_ead_times_region_lgd(tape, rho):
    terms = {"k": 0.2, "r": 0.05, "td": 2, "tl": 3, "shock": -0.2}
    result = portfolio_loss(tape, rho, fx_change=0.25, pd_stress=1.5, **terms)
    fx = np.where(tape.currency == "CHF", 1.25, 1)
    ltv = tape.ltv * fx
    # REGION_LGD stops at an LTV of 10, so the excess goes into its shock.
    beyond = np.maximum(ltv / 10, 1)
    terms["shock"] = 0.8 / beyond - 1
    lgd = region_lgd(np.minimum(ltv, 10), tape.region, tape.settlement, **terms)
    expected = (np.minimum(1.5 * tape.pd, 1) * tape.ead * fx * lgd).sum()
    assert result.el == pytest.approx(expected, rel=1e-12)
    assert expected == near_the_draws(result)
    assert result.exposure == pytest.approx((tape.ead * fx).sum())


@pytest.mark.parametrize(("rho", "link"), [(0.15, 0.5), (0.4, -0.8), (0.5, 1)])
def test_the_correlated_mean_is_the_quadrature_over_factor_and_market(tape, rho, link):
    nodes, weights = np.polynomial.hermite_e.hermegauss(50)
    weights, expected = weights / weights.sum(), 0
    for factor, weight in zip(nodes, weights, strict=True):
        chance = ndtr((ndtri(tape.pd) - math.sqrt(rho) * factor) / math.sqrt(1 - rho))
        moves = np.clip(link * factor + math.sqrt(1 - link**2) * nodes, -9, 9)
        expected += weight * (chance * tape.ead) @ (weights @ lgd_given(tape, moves))
    result = portfolio_loss(tape, rho, market_correlation=link)
    assert result.el == pytest.approx(expected, rel=1e-9)
    assert expected == near_the_draws(result)


def test_a_positive_correlation_raises_the_mean_and_the_tail(tape):
    low, none, high = (portfolio_loss(tape, 0.2, 0.99, link) for link in (-0.8, 0, 0.8))
    assert low.el < none.el < high.el
    assert low.es < none.es < high.es


def test_the_tail_and_its_parts_match_a_plain_simulation(tape):
    random, draws = np.random.default_rng(9), 40_000
    factor, apart = random.standard_normal((2, draws))
    noise = random.standard_normal((draws, len(tape)))
    defaults = 0.5 * factor[:, None] + math.sqrt(0.75) * noise < ndtri(tape.pd.to_numpy())
    losses = defaults * tape.ead.to_numpy() * lgd_given(tape, 0.6 * factor + 0.8 * apart)
    worst = losses[np.argsort(losses.sum(axis=1))[-draws // 20 :]]
    result = portfolio_loss(tape, 0.25, 0.95, 0.6, by="currency", draws=draws)
    both = 4 * math.sqrt(2)
    assert result.var == pytest.approx(worst[0].sum(), abs=both * result.var_se)
    assert result.es == pytest.approx(worst.sum(axis=1).mean(), abs=both * result.es_se)
    parts = pd.Series(worst.mean(axis=0)).groupby(tape.currency).sum()
    assert result.contributions.es.tolist() == pytest.approx(
        parts.tolist(), abs=both * result.es_se
    )


def test_a_certain_default_has_the_downturn_lgd_as_its_quantile():
    result = portfolio_loss({"ead": [1], "pd": [1], "ltv": [0.8]}, level=0.99, draws=100_000)
    expected = lgd_downturn(0.8, "Aggregate", level=0.99)
    assert result.var == pytest.approx(expected, abs=4 * result.var_se)


@pytest.mark.parametrize("by", [None, "currency", "ltv band", "ead"])
def test_contributions_add_up(tape, by):
    result = portfolio_loss(tape, 0.15, 0.9975, 0.5, by=by, draws=3001)
    totals = result.contributions.drop(columns="segment").sum().tolist()
    assert totals == pytest.approx([120, result.exposure, result.el, result.es, 1], rel=1e-12)


def test_tied_losses_share_the_tail():
    """Either loan alone loses 50 (9% each), both 100 (1%): the worst 5% has a mean of 60."""
    book = {"ead": [100, 100], "pd": [0.1, 0.1], "ltv": [1.5, 1.5], "segment": ["a", "b"]}
    result = portfolio_loss(book, level=0.95, lgd_rule="excess", draws=200_000)
    assert (result.var, result.es) == (pytest.approx(50), pytest.approx(60, abs=4 * result.es_se))
    assert result.contributions.es.sum() == pytest.approx(result.es, rel=1e-12)
    assert result.contributions.es.tolist() == pytest.approx([30, 30], abs=1)


@pytest.mark.parametrize(
    ("rule", "lgd"), [("excess", lambda x: x - 1), ("shortfall", lambda x: 1 - 1 / x)]
)
def test_the_fixed_rules_give_loss_distribution(tape, rule, lgd):
    fx = np.where(tape.currency == "CHF", 340 / 255, 1)
    lgds = np.clip(lgd(tape.ltv * fx / 0.8), 0, 1)
    expected = loss_distribution(tape.ead * fx, tape.pd, lgds, 0.1)
    result = portfolio_loss(tape, 0.1, shock=-0.2, fx_change=340 / 255 - 1, lgd_rule=rule)
    found = [result.el_simulated, result.var, result.es]
    assert found == pytest.approx([expected.el_simulated, expected.var, expected.es], rel=1e-12)
    assert result.el == pytest.approx(expected.el, rel=1e-12)
    assert result.el == pytest.approx((tape.ead * fx * tape.pd * lgds).sum(), rel=1e-12)


def test_the_result_is_the_same_on_any_number_of_threads(tape, monkeypatch):
    found = []
    for threads in (1, 3):
        monkeypatch.setattr(sampler, "thread_count", lambda threads=threads: threads)
        result = portfolio_loss(tape, 0.2, market_correlation=0.5)
        found.append((result.es, result.contributions.es.tolist()))
    assert found[0] == found[1]


@pytest.mark.parametrize("terms", [{"k": 1}, {"shock": -1}])
def test_worthless_collateral_loses_the_whole_exposure(tape, terms):
    result = portfolio_loss(tape, 1, market_correlation=1, **terms)
    assert result.el == pytest.approx((tape.pd * tape.ead)[tape.ltv > 0].sum())
    assert result.el == near_the_draws(result)


def test_a_book_that_cannot_lose(tape):
    result = portfolio_loss(tape, 0.2, market_correlation=0.5, pd_stress=0)
    assert (result.el, result.es, result.contributions.es.sum()) == (0, 0, 0)
