"""`lgd-xl score` and the table reader against pandas: python benchmarks/bench_score.py [PART...]

The parts are speed, reader and memory. Every tape is synthetic.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_times, report

from lgd_xl.tables.files import read_table
from lgd_xl.tables.files.dialect import Dialect
from lgd_xl.tables.files.writer import write_table, writing

MILLION = 1_000_000
PLAIN, HUNGARIAN = Dialect("utf-8", newline="\n"), Dialect("cp1250", ";", ",")


def write_tape(path, millions, dialect):
    random = np.random.default_rng(0)
    regions = ["Dél-Alföld", "Pest", "Győr-Moson-Sopron", "Heves", "Zala"]
    with writing(path, dialect) as write:
        for start in range(0, millions * MILLION, MILLION // 4):
            size = MILLION // 4
            columns = {
                "loan_id": [f"{number:010}" for number in range(start, start + size)],
                "ltv": random.uniform(0.1, 1.3, size).round(4),
                "region": random.choice(regions, size),
                "settlement": random.choice(["city", "village"], size),
                "ead": random.uniform(1e6, 6e7, size).round(2),
                "pd": random.uniform(0.001, 0.08, size).round(5),
            }
            write(pd.DataFrame(columns))


def command(tape):
    return [sys.executable, "-m", "lgd_xl", "score", tape, "-o", tape.with_name("out.csv")]


def speed(folder):
    """Our time is the whole command's, start-up included; pandas' is its two calls alone."""
    for dialect in (PLAIN, HUNGARIAN):
        tape = folder / "tape.csv"
        write_tape(tape, 1, dialect)
        mark = dialect.decimal_mark or "."
        style = {"sep": dialect.separator, "decimal": mark, "encoding": dialect.encoding}
        times = best_times(
            lambda tape=tape: subprocess.run(command(tape), check=True, capture_output=True),
            lambda tape=tape, style=style: pd.read_csv(tape, **style).to_csv(
                folder / "copy.csv", index=False, **style
            ),
            rounds=2,
        )
        report(f"Score a million rows in {dialect.encoding}", *times, at_most=2)


def reader(folder):
    """Both sides end with numbers, days and integer codes for the ids."""
    for name, rows, baseline in (
        ("ledger.csv", 3_600_000, lambda path: pd.read_csv(path, dtype={"loan_id": str})),
        ("panel.parquet", 9_000_000, pd.read_parquet),
    ):
        path, months = folder / name, np.arange("2020-01", "2023-01", dtype="datetime64[M]")
        ids = pd.Series([f"{number:08}" for number in range(rows // 36)]).repeat(36)
        amounts = np.random.default_rng(0).uniform(0, 1e6, rows).round(2)
        days = np.tile(months.astype("datetime64[s]"), rows // 36)
        write_table(path, pd.DataFrame({"loan_id": ids, "date": days, "amount": amounts}), PLAIN)

        def ours(path=path):
            table = read_table(path, None, ["loan_id", "date", "amount"])
            return table.codes("loan_id"), table.dates("date"), table.numbers("amount")

        def theirs(path=path, baseline=baseline):
            frame = baseline(path)
            return frame.loan_id.factorize(), pd.to_datetime(frame.date), frame.amount.to_numpy()

        report(f"Read {rows:,} rows of {name}", *best_times(ours, theirs, rounds=2))


def memory(folder):
    if not hasattr(os, "wait4"):
        print("Peak memory is measured on Linux and macOS only.")
        return
    write_tape(folder / "long.csv", 10, PLAIN)
    process = subprocess.Popen(command(folder / "long.csv"), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    peak = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    report("Peak memory on ten million rows, against the limit", peak, 2, at_most=1, unit="GB")


if __name__ == "__main__":
    # Memory comes first: a child's peak counts what its parent held when it started.
    for part in (memory, speed, reader):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            with tempfile.TemporaryDirectory() as scratch:
                part(Path(scratch))
