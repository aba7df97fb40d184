"""A synthetic economy with planted effects on default rates."""

import numpy as np
import pandas as pd

# (group, variable, lag): the effect of a change, or of a log change for hpi.
PLANTED = {("1", "jobless", 1): 0.004, ("2", "jobless", 0): 0.008, ("2", "hpi", 3): -0.15}


def economy(n=64, seed=0, noise=3e-4):
    """Rates and macro tables. As with a forward-looking rate, the last four rates are blank."""
    random = np.random.default_rng(seed)
    changes = {"jobless": random.normal(0, 0.3, n), "hpi": random.normal(0, 0.015, n)}
    period = pd.period_range("2004Q1", periods=n, freq="Q").astype(str)
    macro = pd.DataFrame({"period": period, "jobless": 8 + changes["jobless"].cumsum()})
    macro["hpi"] = 100 * np.exp(changes["hpi"].cumsum())
    macro["bystander"] = random.normal(0, 1, n).cumsum()
    rates = pd.DataFrame({"period": period})
    for group, start in (("1", 0.05), ("2", 0.15)):
        steps = random.normal(0, noise, n)
        for (own, name, lag), slope in PLANTED.items():
            steps[lag:] += (own == group) * slope * changes[name][: n - lag]
        rates[group] = np.where(np.arange(n) < n - 4, start + steps.cumsum(), np.nan)
    return rates, macro


def slopes(model):
    rows = model[model.role == "number"]
    return {(row.group, row.term, int(row.lag)): row.value for row in rows.itertuples()}


def regression_data(model, rates, macro, group, step=1):
    """The group's change and its chosen terms, made with pandas."""
    changes = macro.drop(columns="period").assign(hpi=np.log(macro.hpi)).diff(step)
    columns = {f"{n} lag {lag}": changes[n].shift(lag) for g, n, lag in slopes(model) if g == group}
    data = pd.DataFrame(columns).assign(y=rates[group].diff(step)).iloc[4 + step :].dropna()
    return data.pop("y"), data


def cells(frame):
    return [list(frame.columns), *frame.astype(object).where(frame.notna(), None).values.tolist()]
