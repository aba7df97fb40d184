"""A synthetic loan-by-quarter panel with planted risk groups, macro effects and stage moves.

A group's default rate over the four quarters after t is, to first order,

    DEFAULT_RATES + UNEMPLOYMENT_EFFECTS * (unemployment[t] - 6)
                  + HOUSE_PRICE_EFFECTS * (house_prices[t - 1] - 100),

and `interest_rate` has no effect. Each quarter's stage matrix is `MATRICES` under the probit shift
of Szabó (2022) that gives this rate. Tables are dictionaries of columns, ready for pandas.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from lgd_xl.models.arrays import Floats

Columns = dict[str, NDArray[Any]]

# By group, from the safest.
SHARES = np.array([0.45, 0.35, 0.20])
DEFAULT_RATES = np.array([0.012, 0.035, 0.08])
UNEMPLOYMENT_EFFECTS = np.array([0.002, 0.005, 0.011])
HOUSE_PRICE_EFFECTS = np.array([-0.0002, -0.0006, -0.0013])
# Quarterly, by group, from and to the stages 1a, 1b, 2 and 3.
MATRICES = np.array([
    [[0.993, 0, 0.006, 0.001], [0, 0.945, 0.05, 0.005], [0, 0.45, 0.45, 0.10], [0, 0, 0, 1]],
    [[0.982, 0, 0.015, 0.003], [0, 0.910, 0.08, 0.010], [0, 0.38, 0.49, 0.13], [0, 0, 0, 1]],
    [[0.963, 0, 0.030, 0.007], [0, 0.860, 0.12, 0.020], [0, 0.30, 0.54, 0.16], [0, 0, 0, 1]],
])  # fmt: skip
SLOPES = (0.52438, 0.23393, -0.69007)  # Szabó's Table 3.
LAST_YEAR = 2025
SCENARIO_QUARTERS = 12

# Each group's mean, the spread, and the decimals kept.
_TRAITS = {
    "age": ((46, 39, 31), 3.5, 0),
    "pti": ((0.18, 0.32, 0.47), 0.04, 3),
    "ltv": ((0.42, 0.66, 0.90), 0.07, 3),
    "term": ((150, 228, 306), 22, 0),
    "rate": ((0.045, 0.06, 0.078), 0.005, 4),
}
_PLACES = np.array([
    ("Budapest", "capital"), ("Central Transdanubia", "city"), ("Western Transdanubia", "city"),
    ("Southern Great Plain", "city"), ("Northern Great Plain", "village"),
    ("Northern Hungary", "village"),
], dtype=object)  # fmt: skip
_LEAD_IN = 8  # Quarters of macro history before the panel, for lags.
_REPAYMENT = 0.0165  # A quarter, in stages 1a and 1b.
_AMORTISATION = 0.992
_WORKOUT_QUARTERS = 6
_OPENING_SHARE = 0.45  # Of the loans, already on the book in the first quarter.


@dataclass(frozen=True)
class Synthetic:
    """`panel` is in order of period. `scenarios` holds baseline and adverse, one under the other.

    The truth: `groups[loan_id - 1]` is a loan's group, from 1, and `matrices[t, group - 1]` moved
    the loans into the panel's quarter t, from 0.
    """

    panel: Columns
    macro: Columns
    scenarios: Columns
    groups: NDArray[np.int64]
    matrices: Floats


def synthetic_panel(loans: int = 2000, quarters: int = 56, seed: int = 1) -> Synthetic:
    """370,000 loans over 56 quarters make about 9.35 million rows. `term` is in months.

    Periods are labels such as 2025Q4. The macro history depends on `quarters` and `seed` alone.
    """
    macro_random, random = np.random.default_rng(seed).spawn(2)
    history, hazards = _economy(macro_random, quarters)
    groups = random.choice(len(SHARES), loans, p=SHARES)
    (loan, quarter, dpd, repaid, age), matrices = _lives(random, groups, hazards)
    amounts = random.lognormal(np.log(12e6), 0.35, loans)
    labels = _labels(-quarters - _LEAD_IN, quarters + _LEAD_IN)
    panel: Columns = {
        "loan_id": loan + 1,
        "period": labels[_LEAD_IN:][quarter],
        "dpd": dpd,
        "ead": np.round(amounts[loan] * _AMORTISATION**age, -3),
        "repaid": repaid,
    }
    traits = {
        name: np.round(random.normal(np.take(means, groups), spread), decimals)
        for name, (means, spread, decimals) in _TRAITS.items()
    }
    panel |= {name: np.abs(traits[name])[loan] for name in ("age", "pti", "ltv", "term")}
    place = random.integers(len(_PLACES), size=loans)[loan]
    panel |= {"region": _PLACES[place, 0], "settlement": _PLACES[place, 1]}
    panel["rate"] = traits["rate"][loan]
    return Synthetic(panel, {"period": labels} | history, _scenarios(history), groups + 1, matrices)


def _labels(start: int, count: int) -> NDArray[np.object_]:
    """Quarter 0 is the first after `LAST_YEAR`."""
    quarters = range(start, start + count)
    return np.array([f"{LAST_YEAR + 1 + q // 4}Q{q % 4 + 1}" for q in quarters], dtype=object)


def _economy(random: np.random.Generator, quarters: int) -> tuple[Columns, Floats]:
    """The macro history, and the chance of defaulting in each of the panel's quarters by group.

    A macro series is the mean of a hidden one over the year that the default rate looks at.
    """
    count = _LEAD_IN + quarters

    def hidden(middle: float, spread: float, cycle: float) -> Floats:
        wave = np.sin(2 * np.pi * (np.arange(count + 5) / cycle + random.random()))
        return middle + spread * (wave + random.uniform(-1, 1, count + 5))

    def yearly(values: Floats, skip: int) -> Floats:
        return np.round(np.convolve(values, np.full(4, 0.25), "valid")[skip : skip + count], 2)

    jobs, prices, rates = hidden(6, 1.8, 29), hidden(100, 10, 19), hidden(4, 1, 13)
    history: Columns = {
        "unemployment": yearly(jobs, 1),
        "house_prices": yearly(prices, 2),
        "interest_rate": yearly(rates, 0),
    }
    annual = (
        DEFAULT_RATES
        + UNEMPLOYMENT_EFFECTS * (jobs[_LEAD_IN:count, None] - 6)
        + HOUSE_PRICE_EFFECTS * (prices[_LEAD_IN:count, None] - 100)
    )
    return history, 1 - (1 - annual) ** 0.25


def _scenarios(history: Columns) -> Columns:
    ramp = np.minimum(np.arange(1, SCENARIO_QUARTERS + 1) / 8, 1)
    years = np.arange(1, SCENARIO_QUARTERS + 1) / 4
    jobs, prices, rate = (values[-1] for values in history.values())
    return {
        "scenario": np.repeat(np.array(["baseline", "adverse"], dtype=object), SCENARIO_QUARTERS),
        "period": np.tile(_labels(0, SCENARIO_QUARTERS), 2),
        "unemployment": np.round(jobs + np.r_[0 * ramp, 4 * ramp], 2),
        "house_prices": np.round(prices * np.r_[1.02**years, 1 - 0.25 * ramp], 2),
        "interest_rate": np.round(rate + np.r_[0 * ramp, 2 * ramp], 2),
    }


def _shifted(shift: Floats) -> Floats:
    """`MATRICES`, with each group's moves into stage 3 shifted by `shift` on the probit scale."""
    matrices = MATRICES.copy()
    for stage, (other, slope) in enumerate(zip((2, 2, 1), SLOPES, strict=True)):
        for target, factor in ((3, 1.0), (other, slope)):
            matrices[:, stage, target] = ndtr(ndtri(MATRICES[:, stage, target]) + factor * shift)
        matrices[:, stage, stage] += 1 - matrices[:, stage].sum(axis=1)
    return matrices


def _matrices_for(hazard: Floats, counts: NDArray[Any]) -> Floats:
    """The matrices under which the loans in `counts`, by group and stage, default at `hazard`."""
    mix = counts[:, :3] + 1e-9
    low, high = np.full(len(hazard), -2.0), np.full(len(hazard), 1.5)
    for _ in range(20):
        shift = (low + high) / 2
        chances = ndtr(ndtri(MATRICES[:, :3, 3]) + shift[:, None])
        above = (mix * chances).sum(axis=1) > hazard * mix.sum(axis=1)
        low, high = np.where(above, low, shift), np.where(above, shift, high)
    return _shifted(shift)


def _lives(
    random: np.random.Generator, groups: NDArray[np.int64], hazards: Floats
) -> tuple[list[NDArray[Any]], Floats]:
    """The columns loan, quarter, dpd, repaid and quarters on the book; and the matrices used."""
    count, quarters = len(groups), len(hazards)
    late = random.integers(1, max(quarters, 2), count)
    opens = np.where(random.random(count) < _OPENING_SHARE, 0, late)
    stage, in_default = np.zeros(count, dtype=np.int64), np.zeros(count, dtype=np.int64)
    gone = np.zeros(count, dtype=bool)
    pieces, matrices = [], []
    for quarter, hazard in enumerate(hazards):
        old = np.flatnonzero((opens < quarter) & ~gone)
        cell = groups[old] * 4 + stage[old]
        counts = np.bincount(cell, minlength=4 * len(SHARES)).reshape(-1, 4)
        matrices.append(_matrices_for(hazard, counts) if quarter else MATRICES)
        bounds = matrices[-1].cumsum(axis=2).reshape(-1, 4)[cell, :3]
        stage[old] = (random.random(len(old))[:, None] >= bounds).sum(axis=1)
        loan = np.flatnonzero((opens <= quarter) & ~gone)
        now = stage[loan]
        in_default[loan] += now == 3
        arrears = random.integers(31, 90, len(loan))
        dpd = np.select([now == 2, now == 3], [arrears, 90 * in_default[loan] + arrears - 30], 0)
        repaid = (now < 2) & (random.random(len(loan)) < _REPAYMENT)
        gone[loan] = repaid | (in_default[loan] >= _WORKOUT_QUARTERS)
        when = np.full(len(loan), quarter, dtype=np.int16)
        pieces.append((loan, when, dpd, repaid.astype(np.int8), quarter - opens[loan]))
    return [np.concatenate(column) for column in zip(*pieces, strict=True)], np.array(matrices)
