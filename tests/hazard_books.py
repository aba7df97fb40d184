"""Synthetic loans that default by a known hazard, simulated month by month."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import expit

TRUE = {"ltv": 2.0, "unemployment": 15.0, "eur_huf_change": 2.5}
LAG = 3
FIT = {
    "predictors": "ltv, currency, unemployment",
    "macro_lag": LAG,
    "since_origination": "eur_huf if currency=EUR",
    "categories": "currency=HUF",
    "periods_per_year": 12,
}
_MONTH = np.arange(73)
MACRO = pd.DataFrame(
    {
        "period": _MONTH,
        "unemployment": 0.08 + 0.03 * np.sin(_MONTH / 4),
        "eur_huf": 255 + 40 * np.sin(_MONTH / 9),
    }
)


@cache
def book(size=3000):
    """One row a loan, and the same loans as a panel. Observation starts in month 20."""
    rng = np.random.default_rng(7)
    loans, rows = [], []
    unemployment, rate = MACRO.unemployment.tolist(), MACRO.eur_huf.tolist()
    for loan in range(size):
        start, ltv = int(rng.integers(3, 60)), round(rng.uniform(0.3, 1.1), 1)
        currency = "EUR" if rng.random() < 0.6 else "HUF"
        own, outcome = [], "open"
        for month in range(start, 73):
            age = month - start
            change = (rate[month - LAG] / rate[start] - 1) * (currency == "EUR" and age > LAG)
            index = -7.5 + 0.6 * (age > 12) + 0.4 * (currency == "EUR") + TRUE["ltv"] * ltv
            index += TRUE["unemployment"] * unemployment[month - LAG]
            if age and rng.random() < expit(index + TRUE["eur_huf_change"] * change):
                outcome = "default"
            elif age and rng.random() < 0.01:
                outcome = "prepaid"
            if month >= 20:
                own.append((loan, month, start, outcome, ltv, currency, change))
            if outcome != "open":
                break
        rows += own
        if own:
            entry = 20 if start < 19 else None
            loans.append((loan, start, entry, month, outcome, ltv, currency))
    shared = ["outcome", "ltv", "currency"]
    return (
        pd.DataFrame(loans, columns=["loan_id", "origination", "entry", "exit", *shared]),
        pd.DataFrame(rows, columns=["loan_id", "period", "origination", *shared, "true_change"]),
    )


def dated(frame):
    """Month numbers as month ends, with month 1 in January 2003."""
    clocks = [c for c in ("origination", "entry", "exit", "period") if c in frame]
    ends = pd.Series(pd.date_range("2002-12-31", periods=200, freq="ME"))
    return frame.assign(**{c: frame[c].map(ends) for c in clocks})
