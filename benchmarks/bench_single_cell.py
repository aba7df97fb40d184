"""What a sheet waits for: the first call, and each single-cell call after it."""

import math
import subprocess
import sys

from timing import best_times, report

from lgd_xl import udfs

CALLS = 20_000


def plain_python(
    ltv: float, mu: float, sigma: float, k: float = 0.3, r: float = 0.1, td: int = 1, tl: int = 4
) -> float:
    cover = (1 - k) * math.exp(-r * (tl - td)) / ltv
    d = (math.log(cover) + mu) / sigma
    recovered = cover * math.exp(mu + sigma * sigma / 2) * (1 - math.erf((d + sigma) * 0.5**0.5))
    return (1 - math.erf(d * 0.5**0.5) - recovered) / 2


def start_python(script: str) -> None:
    subprocess.run([sys.executable, "-c", script], check=True)


def main() -> None:
    times = best_times(
        lambda: start_python("import lgd_xl.udfs as u; u.EXPECTED_LGD(0.8, -0.0066, 0.2319)"),
        lambda: start_python("import xlwings, scipy.special"),
    )
    report("Start and first call, against importing xlwings and scipy.special", *times, at_most=1.3)

    assert abs(udfs.EXPECTED_LGD(0.8, 0.01, 0.25) - plain_python(0.8, 0.01, 0.25)) < 1e-14
    ours, plain = best_times(
        lambda: [udfs.EXPECTED_LGD(0.8, 0.01, 0.25) for _ in range(CALLS)],
        lambda: [plain_python(0.8, 0.01, 0.25) for _ in range(CALLS)],
    )
    per_call = 1e6 / CALLS
    report("One cell, against math.erf", ours * per_call, plain * per_call, at_most=100, unit="µs")


if __name__ == "__main__":
    main()
