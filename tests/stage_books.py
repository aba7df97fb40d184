"""Synthetic matrices, panels, books and paths for the tests of the stage functions."""

from statistics import NormalDist

import numpy as np
import pandas as pd

STAGES = ["1a", "1b", "2", "3"]
TO = [f"to_{stage}" for stage in STAGES]
PUBLISHED = (0.52438, 0.23393, -0.69007)  # Szabó (2022), Table 3.
MATRIX = np.array(
    [[0.93, 0.02, 0.04, 0.01], [0, 0.75, 0.17, 0.08], [0, 0.35, 0.4, 0.25], [0, 0, 0, 1]]
)
NORMAL = NormalDist()


def slow_shift(matrix, dr_start, dr, slopes=PUBLISHED):
    """The paper's formulas, with the standard library's normal, for a stress that fits."""
    result = np.array(matrix, dtype=float)
    for (start, end), slope in zip([(0, 2), (1, 2), (2, 1)], slopes, strict=True):
        before = NORMAL.inv_cdf(matrix[start][3])
        after = before + NORMAL.inv_cdf(dr) - NORMAL.inv_cdf(dr_start)
        result[start, 3] = NORMAL.cdf(after)
        result[start, end] = NORMAL.cdf(
            NORMAL.inv_cdf(matrix[start][end]) + slope * (after - before)
        )
        result[start, start] += 1 - result[start].sum()
    return result


def chain_panel(quarterly, loans, quarters, seed=1):
    """Loans that follow one quarterly matrix, whose 1a never moves straight to 1b."""
    random = np.random.default_rng(seed)
    stage = [random.choice(3, loans)]
    for _ in range(quarters - 1):
        stage.append((random.random((loans, 1)) > quarterly.cumsum(1)[stage[-1], :3]).sum(1))
    stage = np.array(stage).T.ravel()
    return pd.DataFrame(
        {
            "loan_id": np.repeat(np.arange(loans), quarters),
            "period": np.tile(np.arange(1, quarters + 1), loans),
            "dpd": np.array([0, 10, 60, 120])[stage],
            "worst_dpd": np.where(stage == 1, 45, 0),
            "ead": np.repeat(random.uniform(50, 150, loans), quarters),
        }
    )


def ragged_panel(seed=2, loans=300):
    """Late entries, gaps, cures, exactly 30 and 90 days, repayments and disappearances."""
    random, rows = np.random.default_rng(seed), []
    for loan in range(loans):
        first = int(random.integers(0, 5))
        last = int(min(random.integers(first, 30), 11))
        repaid = last < 11 and random.random() < 0.6
        for quarter in range(first, last + 1):
            if quarter in (first, last) or random.random() > 0.03:
                dpd = random.choice([0, 30, 31, 90, 91], p=[0.75, 0.08, 0.09, 0.04, 0.04])
                period = f"{2018 + quarter // 4}Q{quarter % 4 + 1}"
                ead, gone = random.uniform(1, 9), repaid and quarter == last
                rows.append((f"L{loan}", period, dpd, ead, gone, 1 + loan % 2))
    frame = pd.DataFrame(rows, columns=["loan_id", "period", "dpd", "ead", "repaid", "group"])
    return frame.sample(frac=1, random_state=seed).reset_index(drop=True)


def book():
    return pd.DataFrame(
        {
            "stage": ["1a", "1b", "2", "3", "2", "1a"],
            "ead": [1000.0, 300, 200, 100, 50, 700],
            "ltv": [0.8, 0.9, 1.1, 1.0, 0.7, 0.5],
            "months": [240, 77, 130, 60, 7, 12],
            "rate": [0.06, 0.04, 0.08, 0.05, 0.0, 0.03],
            "region": ["Budapest", "Pest", "National", "Vas", "Budapest", "Baranya"],
            "settlement": ["", "city", "all", "village", "capital", "city"],
            "group": [1, 2, 1, 2, 2, 1],
        }
    )


def path():
    return pd.DataFrame(
        {
            "scenario": ["baseline"] * 3 + ["adverse"] * 3,
            "year": [1, 2, 3] * 2,
            "default_rate": [0.02, 0.018, 0.017, 0.04, 0.06, 0.05],
            "house_price_change": [0.03, 0.02, 0.02, -0.15, -0.1, 0.01],
            "weight": [0.7] * 3 + [0.3] * 3,
        }
    )
