"""`lgd-xl loss` at Holló's size, on a synthetic tape: python benchmarks/bench_portfolio_loss.py"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri
from timing import best_times, report

from lgd_xl import expected_lgd, region_params

LOANS, DRAWS, RHO, LINK = 200_000, 10_000, 0.15, 0.5
PLAIN_DRAWS = 500  # The plain loop's time is scaled up from this many.


def synthetic_tape():
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "loan_id": [f"{number:08}" for number in range(LOANS)],
            "ltv": random.uniform(0.1, 1.3, LOANS).round(4),
            "region": random.choice(["Dél-Alföld", "Pest", "Heves", "Zala"], LOANS),
            "settlement": random.choice(["city", "village"], LOANS),
            "currency": random.choice(["HUF", "CHF", "EUR"], LOANS),
            "ead": random.uniform(1e6, 2e7, LOANS).round(),
            "pd": random.uniform(0.001, 0.075, LOANS).round(5),
        }
    )


def plain_numpy(tape):
    """One scenario: a normal number for each loan, and the LGD of those that default."""
    random, place = np.random.default_rng(1), region_params(tape.region, tape.settlement)
    threshold, ltv, ead = ndtri(tape.pd.to_numpy()), tape.ltv.to_numpy(), tape.ead.to_numpy()
    market, losses = np.sqrt(place.sigma**2 - 0.2**2), []
    for factor, apart in random.standard_normal((PLAIN_DRAWS, 2)):
        noise = random.standard_normal(LOANS)
        hit = np.flatnonzero(math.sqrt(RHO) * factor + math.sqrt(1 - RHO) * noise < threshold)
        move = LINK * factor + math.sqrt(1 - LINK**2) * apart
        losses.append(ead[hit] @ expected_lgd(ltv[hit], place.mu[hit] + market[hit] * move, 0.2))
    return losses


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        frame, path = synthetic_tape(), Path(scratch) / "tape.csv"
        frame.to_csv(path, index=False)
        options = ["--rho", str(RHO), "--market-correlation", str(LINK), "--draws", str(DRAWS)]
        command = [sys.executable, "-m", "lgd_xl", "loss", path, *options]
        ours, plain = best_times(
            lambda: subprocess.run(command, check=True, capture_output=True),
            lambda: plain_numpy(frame),
            rounds=2,
        )
        report("Baseline and stress, the whole command", ours, 2 * plain * DRAWS / PLAIN_DRAWS)
