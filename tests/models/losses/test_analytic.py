"""The analytic method against enumeration, plain convolution, the binomial and Vasicek's limit."""

import itertools

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr, ndtri

from lgd_xl import loss_distribution

FACTOR = np.linspace(-7, 7, 281)


def analytic(amounts, pd, rho, level=0.999):
    return loss_distribution(amounts, pd, 1, rho, level, "analytic")


def over_factor(pmf_given, pd, rho, factor=FACTOR):
    factor = factor if rho else np.zeros(1)
    weights = stats.norm.pdf(factor) / stats.norm.pdf(factor).sum()
    return weights @ pmf_given(ndtr((ndtri(pd) - rho**0.5 * factor[:, None]) / (1 - rho) ** 0.5))


def measures(losses, pmf, level):
    """sd, var, and es as the mean of the quantiles above `level`."""
    cumulative = np.cumsum(pmf)
    above = np.diff(np.maximum(cumulative, level), prepend=level)
    sd = np.sqrt(pmf @ (losses - pmf @ losses) ** 2)
    return sd, losses[np.argmax(cumulative >= level)], above @ losses / (1 - level)


def convolved(amounts, pd, rho):
    """The chances of each whole loss, adding one loan at a time."""

    def given(p):
        pmf, top = np.zeros((len(p), amounts.sum() + 1)), 1
        pmf[:, 0] = 1
        for amount, chance in zip(amounts, p.T[:, :, None], strict=True):
            moved = pmf[:, :top] * chance
            pmf[:, :top] -= moved
            pmf[:, amount : top + amount] += moved
            top += amount
        return pmf

    return np.arange(amounts.sum() + 1), over_factor(given, pd, rho)


def off_lattice(amounts):
    """Almost the same amounts, with no common unit."""
    return amounts * (1 + 1e-8 * np.random.default_rng(0).random(len(amounts)))


def synthetic(n, seed=0):
    random = np.random.default_rng(seed)
    return random.lognormal(0, 0.9, n), np.minimum(random.lognormal(-4, 0.8, n), 1)


@pytest.mark.parametrize("rho", [0, 0.15, 0.9])
@pytest.mark.parametrize("level", [0.9, 0.999])
def test_a_small_book_matches_enumeration(rho, level):
    amounts, pd = synthetic(8)
    sets = np.array(list(itertools.product([0, 1], repeat=8)))
    pmf = over_factor(lambda p: np.where(sets, p[:, None], 1 - p[:, None]).prod(axis=2), pd, rho)
    order = np.argsort(sets @ amounts)
    got = analytic(amounts, pd, rho, level)
    expected = measures((sets @ amounts)[order], pmf[order], level)
    assert (got.sd, got.var, got.es) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("rho", [0, 0.15, 0.6])
@pytest.mark.parametrize(("n", "pd"), [(19, 0.5), (100, 0.02), (5000, 0.01), (2000, 0.8)])
def test_equal_loans_match_the_binomial(n, pd, rho):
    counts = np.arange(n + 1)
    pmf = over_factor(
        lambda p: stats.binom.pmf(counts, n, np.maximum(p, 1e-200)),
        pd,
        rho,
        np.linspace(-7, 7, 1001),
    )
    got = analytic(np.full(n, 1 / 3), pd, rho)
    assert (got.sd, got.var, got.es) == pytest.approx(measures(counts / 3, pmf, 0.999), rel=1e-6)


@pytest.mark.parametrize("rho", [0, 0.3])
@pytest.mark.parametrize(
    ("n", "largest", "giant_pd"), [(50, 200, None), (500, 4, None), (200, 8, 0.01), (200, 8, 2e-4)]
)
def test_middling_and_lumpy_books_match_plain_convolution(n, largest, giant_pd, rho):
    amounts, pd = np.random.default_rng(1).integers(1, largest + 1, n), synthetic(n)[1]
    if giant_pd:
        amounts[-1], pd[-1] = 20_000, giant_pd
    losses, pmf = convolved(amounts, pd, rho)
    for level in (0.9, 0.999):
        expected = measures(losses, pmf, level)
        exact, rounded = (analytic(a, pd, rho, level) for a in (amounts, off_lattice(amounts)))
        assert (exact.var, exact.es) == pytest.approx(expected[1:], rel=1e-6)
        assert (rounded.sd, rounded.var, rounded.es) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("rho", "level"), [(0.15, 0.999), (0.04, 0.9), (0.5, 0.9999)])
def test_a_granular_book_meets_the_vasicek_limit(rho, level):
    def quantile(u):
        return ndtr((ndtri(0.02) + rho**0.5 * ndtri(u)) / (1 - rho) ** 0.5)

    got = analytic(np.random.default_rng(0).uniform(1, 2, 400_000), 0.02, rho, level)
    es = integrate.quad(quantile, level, 1)[0] / (1 - level)
    assert (got.var_share, got.es_share) == pytest.approx((quantile(level), es), rel=1e-3)


@pytest.mark.parametrize("rho", [0, 0.2])
@pytest.mark.parametrize(("n", "giant"), [(50, 0), (500, 0), (5000, 0), (5000, 3000)])
def test_long_simulations_agree_within_their_error(n, giant, rho):
    amounts, pd = synthetic(n)
    amounts[0] += giant
    exact = analytic(amounts, pd, rho, 0.995)
    drawn = loss_distribution(amounts, pd, 1, rho, 0.995, draws=60_000)
    assert drawn.el == pytest.approx(sum(amounts * pd), rel=1e-12)
    for name in ("el_simulated", "sd", "var", "es", "ul"):
        error = getattr(drawn, name.removesuffix("_simulated") + "_se")
        assert getattr(drawn, name) == pytest.approx(getattr(exact, name), abs=4 * error)
    table = drawn.histogram
    assert exact.cdf(table.upper.to_numpy()) == pytest.approx(table.cumulative, abs=0.01)


@pytest.mark.parametrize(("pd", "var", "es"), [(0.0005, 0, 50), (0.001, 0, 100), (0.002, 100, 100)])
@pytest.mark.parametrize("rho", [0, 0.3, 1])
def test_one_loan_either_side_of_the_level(pd, var, es, rho):
    got = analytic(100, pd, rho)
    assert (got.var, got.es) == pytest.approx((var, es))


def test_when_no_loss_is_likely_enough_the_shortfall_is_the_scaled_mean():
    got = analytic(synthetic(300)[0], 1e-6, 0.1)
    assert (got.var, got.es) == (0, pytest.approx(got.el / 0.001, rel=1e-3))


@pytest.mark.parametrize("rho", [1, 1 - 1e-7])
def test_full_correlation_defaults_loans_in_order_of_pd(rho):
    amounts, pd = synthetic(40)
    got = analytic(amounts, pd, rho, 0.98)
    es = amounts @ np.minimum(pd / 0.02, 1)
    assert (got.var, got.es) == pytest.approx((amounts[pd > 0.02].sum(), es), rel=1e-3)


@pytest.mark.parametrize("method", ["simulate", "analytic"])
def test_certain_outcomes(method):
    got = loss_distribution([10, 20, 40], [1, 0, 1], [0.5, 1, 0], 0.2, method=method)
    assert (got.el, got.sd, got.var, got.es, got.ul, got.var_se) == (5, 0, 5, 5, 0, 0)
    (row,) = got.histogram.query("probability > 0").itertuples()
    assert row.lower < 5 <= row.upper
