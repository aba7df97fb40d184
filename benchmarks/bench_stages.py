"""The stage models at the size of Szabó's panel, on synthetic loans."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_times, report

from lgd_xl import lifetime_ecl, stage_link_fit, stage_matrix, stress_ecl
from lgd_xl.tables.stages.panel import staged_panel
from lgd_xl.tables.table import Table

LOANS, QUARTERS = 370_000, 25


def main() -> None:
    random = np.random.default_rng(1)
    rows = LOANS * QUARTERS
    dates = pd.date_range("2015-03-31", periods=QUARTERS, freq="QE")
    group = random.integers(1, 4, LOANS)
    panel = pd.DataFrame(
        {
            "loan_id": np.repeat(np.arange(LOANS), QUARTERS),
            "period": np.tile(dates, LOANS),
            "dpd": random.choice([0, 60, 120], rows, p=[0.98, 0.015, 0.005]),
            "ead": random.uniform(1, 20, rows),
            "group": np.repeat(group, QUARTERS),
        }
    )
    book = panel.iloc[QUARTERS - 1 :: QUARTERS].assign(
        ltv=random.uniform(0.2, 1.1, LOANS),
        months=random.integers(12, 361, LOANS),
        rate=random.uniform(0.03, 0.08, LOANS),
        region=random.choice(["Budapest", "Pest", "Vas", "Baranya"], LOANS),
        settlement="city",
    )
    path = {
        "scenario": np.repeat(["baseline", "adverse", "severe"], 3),
        "year": [1, 2, 3] * 3,
        "default_rate": np.repeat([0.02, 0.04, 0.07], 3),
        "house_price_change": np.repeat([0.03, -0.05, -0.12], 3),
    }

    def migrations() -> pd.DataFrame:
        staged = staged_panel(Table.from_frame("panel", panel))
        matrix = stage_matrix(staged, "group")
        stage_link_fit(staged)
        return matrix

    matrix = migrations()
    terms = [book[name] for name in ("ead", "rate", "months", "ltv", "region")]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "panel.parquet"
        panel.to_parquet(file)
        counting, reading, stress, lifetime = best_times(
            migrations,
            lambda: pd.read_parquet(file),
            lambda: stress_ecl(book, matrix, path),
            lambda: lifetime_ecl(*terms, "city", 0.02),
            rounds=2,
        )
    report(f"Matrices and slopes of {rows:,} rows, against reading Parquet", counting, reading)
    report(f"STRESS_ECL of {LOANS:,} loans, 3 scenarios, against LIFETIME_ECL", stress, lifetime)


if __name__ == "__main__":
    main()
