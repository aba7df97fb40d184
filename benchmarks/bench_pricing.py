"""LOAN_PRICE on 100,000 synthetic thirty-year loans, against one EXPECTED_LGD of as many rows."""

import tracemalloc

import numpy as np
from bench_expected_lgd import synthetic_loans
from timing import best_times, report

from lgd_xl import expected_lgd, loan_price, udfs
from lgd_xl.models.collateral.published import PUBLISHED

COUNT = 100_000


def main() -> None:
    rng = np.random.default_rng(2)
    ltv, mu, sigma = synthetic_loans(COUNT)
    region, settlement = np.array(list(PUBLISHED), dtype=object)[
        rng.integers(len(PUBLISHED), size=COUNT)
    ].T
    amount, pd = rng.uniform(5e6, 5e7, COUNT), rng.uniform(0.001, 0.03, COUNT)
    offered = rng.uniform(0.05, 0.09, COUNT)
    loans = (amount, 360.0, pd, 0.05, 0.12, ltv, region, settlement, offered)

    def price() -> None:
        result = loan_price(*loans, prepayment=0.05, operating_cost=0.005, fee=0.01)
        assert np.isfinite(result.break_even_rate).all()

    # The baseline runs ten times a round, so that its best time is with a warm cache.
    ours, *baselines = best_times(price, *[lambda: expected_lgd(ltv, mu, sigma)] * 10, rounds=5)
    times = [ours, min(baselines)]
    report("100,000 loans with IRB capital and an offer, Python API", *times, at_most=500)

    cells = [x[:, None].tolist() if isinstance(x, np.ndarray) else x for x in loans]
    curve = [column[:, None].tolist() for column in (ltv, mu, sigma)]
    times = best_times(lambda: udfs.LOAN_PRICE(*cells), lambda: udfs.EXPECTED_LGD(*curve), rounds=2)
    report("The same through lgd_xl.udfs, every field", *times, at_most=500)

    tracemalloc.start()
    price()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    report(
        "Peak memory allocated by the Python call, against 1 GB", peak, 1000, at_most=1, unit="MB"
    )


if __name__ == "__main__":
    main()
