"""A synthetic book, and ways to look into a model table."""

import numpy as np
import pandas as pd
from scipy.special import expit

PREDICTORS = ["ltv", "balance", "region"]
FORMULA = "ltv + I(balance / 1e7) + C(region, Treatment('Pest'))"


def book(n=600, seed=3):
    rng = np.random.default_rng(seed)
    region = rng.choice(["Pest", "Vas", "Győr"], n, p=[0.5, 0.3, 0.2])
    ltv, balance = rng.uniform(0.2, 1.4, n), rng.lognormal(17, 0.5, n)
    index = -2 + 2 * ltv + 1e-8 * balance + 0.9 * (region == "Vas")
    return pd.DataFrame(
        {
            "ltv": ltv,
            "balance": balance,
            "region": region,
            "noise": rng.normal(size=n),
            "colour": rng.choice(["red", "green", "blue"], n),
            "count": rng.integers(1, 4, n),
            "bad": (rng.random(n) < expit(index)).astype(float),
            "loss": np.clip(expit(index) + rng.normal(0, 0.25, n), 0, 1),
        }
    )


def estimates(model):
    return model[model.role.isin(["intercept", "number", "category"])]


def statistics(model):
    return model[model.role == "statistic"].set_index("term").value


def cells(frame):
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return [list(frame.columns), *rows]
