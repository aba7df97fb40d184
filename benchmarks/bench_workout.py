"""`lgd-xl workout` on a synthetic ledger, against reading the same files with pandas.

Ours reads and checks three CSV files, joins them, measures every case, pools the cases, draws up
the recovery curves and writes four CSV files. The baseline is `pandas.read_csv` of the same three
files with its defaults, which leaves the dates as text. Neither includes starting Python.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from timing import best_wall_and_cpu_times, report

from lgd_xl.cli.workout_report import write_results
from lgd_xl.tables.ledger.chain import Settings, Source, run_chain

CASES, MONTHS = 100_000, 36
NAMES = ("cases.csv", "flows.csv", "costs.csv")


def write_ledger(folder: Path, count: int) -> None:
    """The flows are in date order, as a ledger has them, and keyed by loan."""
    folder.mkdir()
    random = np.random.default_rng(1)
    loans = pa.array([f"L{number:07}" for number in range(count)])
    start = np.datetime64("2012-01") + random.integers(0, 96, count)
    ead = random.uniform(2e6, 3e7, count).round()
    cases = {
        "loan_id": loans,
        "default_date": start.astype("M8[D]"),
        "ead": ead,
        "end_date": pa.array((start + MONTHS + 1).astype("M8[D]"), mask=random.random(count) < 0.2),
        "rate": random.uniform(0.03, 0.1, count).round(4),
        "region": random.choice(["North", "South", "West"], count),
    }
    case = np.repeat(np.arange(count), MONTHS)
    dates = (start[case] + np.tile(np.arange(1, MONTHS + 1), count)).astype("M8[D]") + 14
    order = np.argsort(dates, kind="stable")
    flows = {
        "loan_id": loans.take(case[order]),
        "date": dates[order],
        "recovery": (ead[case[order]] * random.uniform(0, 0.05, len(case))).round(),
        "direct_cost": random.integers(0, 5000, len(case)),
    }
    months = np.arange("2012-01", "2025-01", dtype="M8[M]").astype("M8[D]")
    costs = {"month": months, "cost": np.full(len(months), count * 100)}
    options = pyarrow.csv.WriteOptions(quoting_style="none")
    for name, columns in zip(NAMES, (cases, flows, costs), strict=True):
        pyarrow.csv.write_csv(pa.table(columns), folder / name, options)


def workout(folder: Path) -> None:
    cases, flows, costs = (Source(folder / name) for name in NAMES)
    results = run_chain(cases, flows, costs, Settings(np.datetime64("2024-12-31"), by=["region"]))
    assert not results.findings.problems
    write_results(results, folder / "results", "csv")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        large, small = Path(scratch, "large"), Path(scratch, "small")
        write_ledger(large, CASES)
        write_ledger(small, CASES // 10)
        (ours, reading, tenth), cpu = best_wall_and_cpu_times(
            lambda: workout(large),
            lambda: [pd.read_csv(large / name) for name in NAMES],
            lambda: workout(small),
            rounds=5,
        )
    title = f"Workout of {CASES:,} cases and {CASES * MONTHS:,} flows, files to files"
    report(f"{title}, against pandas.read_csv", ours, reading, at_most=3)
    report("The same, in processor time", *cpu[:2])
    report("The same, against a tenth of the data", ours, tenth, at_most=12)


if __name__ == "__main__":
    main()
