"""LOSS_DISTRIBUTION on a synthetic book, against plain numpy and creditriskengine."""

import tracemalloc
from functools import partial

import numpy as np
from scipy.special import ndtr, ndtri
from timing import best_times, best_wall_and_cpu_times, report

from lgd_xl import loss_distribution

LOANS, DRAWS, LEVEL = 200_000, 10_000, 0.999


def synthetic_book(loans):
    """Exposures, PDs (2.1% on average, and each its own) and LGDs."""
    random = np.random.default_rng(0)
    pd = np.minimum(random.lognormal(np.log(0.015), 0.8, loans), 1)
    return random.lognormal(15, 0.7, loans), pd, random.uniform(0.05, 0.6, loans)


def plain_numpy(ead, pd, lgd, rho, draws=DRAWS):
    """One random number for each loan in each draw, as the paper describes."""
    random, amounts, threshold = np.random.default_rng(1), ead * lgd, ndtri(pd)
    losses = np.empty(draws)
    for draw, factor in enumerate(random.standard_normal(draws)):
        if rho:
            noise = random.standard_normal(pd.size)
            defaulted = noise < (threshold - rho**0.5 * factor) / (1 - rho) ** 0.5
        else:
            defaulted = random.random(pd.size) < pd
        losses[draw] = amounts[defaulted].sum()
    return losses


def long_simulation(ead, pd, lgd, rho):
    """Value at risk and expected shortfall, with an error well under 0.5%."""
    if not rho:
        result = loss_distribution(ead, pd, lgd, draws=100_000)
        return result.var, result.es
    # A million evenly spread factor values, of which only the worst can reach the tail.
    random, amounts, threshold = np.random.default_rng(2), ead * lgd, ndtri(pd)
    losses = [
        amounts[random.random(pd.size) < ndtr((threshold - rho**0.5 * z) / (1 - rho) ** 0.5)].sum()
        for z in ndtri((np.arange(1500) + 0.5) / 1_000_000)
    ]
    worst = np.sort(losses)[::-1]
    return worst[1000], worst[:1000].mean()


def peak_megabytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def at_the_papers_size(rho):
    book, large = synthetic_book(LOANS), synthetic_book(10 * LOANS)
    (plain,), (plain_cpu,) = best_wall_and_cpu_times(partial(plain_numpy, *book, rho), rounds=1)
    for method, speed_up in (("simulate", 5), ("analytic", 50)):
        job, large_job = (partial(loss_distribution, *b, rho, LEVEL, method) for b in (book, large))
        title = f"{method}, rho {rho}"
        (ours,), (cpu,) = best_wall_and_cpu_times(job, rounds=3)
        report(f"{title}: against plain numpy", ours, plain, at_most=1 / speed_up)
        report(f"{title}: the same in processor time", cpu, plain_cpu)
        # Ten short runs in a row meet as much of the machine's other load as one long run.
        (longer, ten), (longer_cpu, ten_cpu) = best_wall_and_cpu_times(
            large_job, lambda job=job: [job() for _ in range(10)], rounds=1
        )
        report(f"{title}: two million loans against 200,000", longer, ten / 10, at_most=12)
        report(f"{title}: the same in processor time", longer_cpu, ten_cpu / 10)
        report(f"{title}: peak allocation", peak_megabytes(job), 500, at_most=1, unit="MB")
    exact = loss_distribution(*book, rho, LEVEL, "analytic")
    for name, drawn in zip(("var", "es"), long_simulation(*book, rho), strict=True):
        gap = 100 * abs(getattr(exact, name) / drawn - 1)
        report(f"analytic, rho {rho}: {name} off a long simulation", gap, 0.5, at_most=1, unit="%")


def against_creditriskengine():
    try:
        from creditriskengine.portfolio.copula import simulate_single_factor
    except ImportError:
        print("creditriskengine is not installed, so it is left out; install the bench extra.")
        return
    ead, pd, lgd = synthetic_book(5000)  # It holds every loan of every draw in memory.
    theirs = partial(simulate_single_factor, pd, lgd, ead, 0.15, DRAWS, 1)
    memory = peak_megabytes(theirs)
    for method in ("simulate", "analytic"):
        ours = partial(loss_distribution, ead, pd, lgd, 0.15, LEVEL, method)
        title = f"{method}, 5,000 loans, against creditriskengine"
        report(title, *best_times(ours, theirs, rounds=2))
        report(f"{title}: peak allocation", peak_megabytes(ours), memory, unit="MB")


if __name__ == "__main__":
    at_the_papers_size(0)
    at_the_papers_size(0.15)
    against_creditriskengine()
