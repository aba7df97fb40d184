"""`lgd-xl stress` at the size of Szabó's sample, against pandas reading the same Parquet file.

The panel is synthetic and in order of period, so the command has to order it by loan.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
from timing import best_times, report

from lgd_xl.templates.synthetic_panel import synthetic_panel

LOANS = 370_000


def write_inputs(folder):
    book = synthetic_panel(LOANS)
    pd.DataFrame(book.panel).to_parquet(folder / "panel.parquet")
    pd.DataFrame(book.macro).to_csv(folder / "macro.csv", index=False)
    pd.DataFrame(book.scenarios).to_csv(folder / "scenarios.csv", index=False)
    print(f"{len(book.panel['dpd']):,} rows of {LOANS:,} loans", flush=True)


def measure(folder):
    """Our time is the whole command's, start-up included; pandas' is its one call."""
    command = [sys.executable, "-m", "lgd_xl", "stress", "panel.parquet", "--macro", "macro.csv"]
    command += ["--scenario", "scenarios.csv", "-o", "report.xlsx"]
    quiet = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(subprocess.Popen(command, **quiet).pid, 0)
        assert status == 0
        peak = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
        report("Peak memory, against the limit", peak, 4, at_most=1, unit="GB")
    times = best_times(
        lambda: subprocess.run(command, check=True, **quiet),
        lambda: pd.read_parquet(folder / "panel.parquet"),
        rounds=2,
    )
    report("From Parquet to report, against pandas' read", *times, at_most=30)


if __name__ == "__main__":
    if sys.argv[1:]:
        write_inputs(Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            # In another process: a child's peak counts what its parent held when it started.
            subprocess.run([sys.executable, __file__, scratch], check=True)
            measure(Path(scratch))
