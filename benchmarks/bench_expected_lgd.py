"""EXPECTED_LGD on synthetic loans, against what a desk would write instead."""

import math

import numpy as np
import QuantLib as ql
from scipy.special import ndtr
from timing import best_times, report

from lgd_xl import expected_lgd, udfs
from lgd_xl.models.arrays import Floats


def synthetic_loans(count: int) -> tuple[Floats, Floats, Floats]:
    rng = np.random.default_rng(1)
    return (
        rng.uniform(0.1, 1.2, count),
        rng.uniform(-0.08, 0.04, count),
        rng.uniform(0.2, 0.3, count),
    )


def plain_numpy(ltv: Floats, mu: Floats, sigma: Floats) -> Floats:
    cover = 0.7 * math.exp(-0.3) / ltv
    d = (np.log(cover) + mu) / sigma
    return ndtr(-d) - cover * np.exp(mu + sigma**2 / 2) * ndtr(-d - sigma)


def quantlib_loop(*columns: list[list[float]]) -> list[list[float]]:
    put, black, exp, proceeds = ql.Option.Put, ql.blackFormula, math.exp, 0.7 * math.exp(-0.3)
    return [
        [black(put, ltv, proceeds * exp(mu + sigma * sigma / 2), sigma) / ltv]
        for (ltv,), (mu,), (sigma,) in zip(*columns, strict=True)
    ]


def main() -> None:
    loans = synthetic_loans(1_000_000)
    np.testing.assert_allclose(expected_lgd(*loans), plain_numpy(*loans), rtol=0, atol=1e-14)
    times = best_times(lambda: expected_lgd(*loans), lambda: plain_numpy(*loans), rounds=15)
    report("A million loans, Python API against plain numpy", *times, at_most=1 / 1.5)

    columns = [column[:, None].tolist() for column in synthetic_loans(100_000)]
    ours, theirs = udfs.EXPECTED_LGD(*columns), quantlib_loop(*columns)
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-12)
    times = best_times(lambda: udfs.EXPECTED_LGD(*columns), lambda: quantlib_loop(*columns))
    report("100,000 rows, lgd_xl.udfs against a loop over QuantLib", *times, at_most=1)


if __name__ == "__main__":
    main()
