"""DEFAULT_EVENTS on a synthetic history of nine million rows, against reading it with pandas."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv
from timing import best_times, report

from lgd_xl import default_events
from lgd_xl.tables.panel import read_panel
from lgd_xl.tables.table import Table

LOANS, MONTHS = 150_000, 60


def synthetic_history() -> pa.Table:
    """Monthly snapshots, one after another. One loan in ten misses a run of payments."""
    random = np.random.default_rng(1)
    month, loan = np.divmod(np.arange(LOANS * MONTHS), LOANS)
    stop, pause = random.integers(10 * MONTHS, size=LOANS), random.integers(1, 12, LOANS)
    since = month - stop[loan]
    paid = np.select(
        [since == pause[loan], (since >= 0) & (since < pause[loan])], [since + 1, 0], 1
    )
    return pa.table(
        {
            "loan_id": pa.array([f"L{n}" for n in range(LOANS)]).take(loan),
            "client_id": loan * 4 // 5,
            "period": (np.datetime64("2015-01") + month).astype("datetime64[D]"),
            "balance": 9_000_000 - 20_000 * month,
            "due": np.full(len(loan), 50_000),
            "paid": 50_000 * paid,
        }
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "history.csv"
        csv.write_csv(synthetic_history(), path)
        history = pd.read_csv(path)
        reading, panel, cases = best_times(
            partial(pd.read_csv, path),
            partial(read_panel, Table.from_frame("history", history)),
            partial(default_events, history, minimum_wage=200_000),
            rounds=2,
        )
    report("Ordering a panel, against pandas.read_csv", panel, reading)
    report("DEFAULT_EVENTS from due and paid, against pandas.read_csv", cases, reading)


if __name__ == "__main__":
    main()
