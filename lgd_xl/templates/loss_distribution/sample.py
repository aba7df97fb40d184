"""A synthetic economy, loan history and book. The coefficients are made up and describe no bank."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from lgd_xl.templates.kit import Value

Rows = list[list[Value]]
ID_PREFIX = "SYN-"
QUARTERS, HISTORY_LOANS, BOOK_LOANS = 24, 2200, 650
TODAY = {"house_prices": 120.0, "fx_rate": 255.0, "unemployment": 0.075}
# Log-odds of default in a quarter. The signs of the paper's variables follow its Table 2.
COEFFICIENTS = {
    "initial_ltv": 2.0, "home equity": 0.5, "higher": -0.6, "foreign_currency": 0.3,
    "unemployment": 12.0, "fx_rate_change": 2.2, "house_prices_change": -1.3,
}  # fmt: skip
_INTERCEPT, _PREPAYMENT = -7.25, 0.012
_PLACES = (
    ("Budapest", "capital"), ("Budapest", "capital"), ("Central Transdanubia", "city"),
    ("Western Transdanubia", "city"), ("Northern Hungary", "village"),
    ("Northern Great Plain", "city"), ("Southern Great Plain", "village"),
)  # fmt: skip
_TRAITS = ["foreign_currency", "purpose", "education", "initial_ltv"]


@dataclass(frozen=True)
class Sample:
    macro: Rows
    history: Rows
    loans: Rows


def _quarter(number: int) -> str:
    return f"{2020 + number // 4}Q{number % 4 + 1}"


def _economy(quarter: int) -> dict[str, float]:
    """Cycles of different lengths, so that a fit can tell the variables apart."""
    ago = QUARTERS - 1 - quarter
    return {
        "house_prices": round(TODAY["house_prices"] - 0.9 * ago + 13 * math.sin(ago / 2.1), 1),
        "fx_rate": round(TODAY["fx_rate"] + 34 * math.sin(ago / 1.4), 0),
        "unemployment": round(TODAY["unemployment"] - 0.02 * math.sin(ago / 3.3), 3),
    }


@cache
def synthetic_sample() -> Sample:
    # RandomState's stream is frozen, so that the workbook is the same under any numpy.
    random = np.random.RandomState(2009)
    economy = [_economy(quarter) for quarter in range(QUARTERS)]
    macro: Rows = [["period", *TODAY, "source"]]
    macro += [[_quarter(q), *now.values(), f"{ID_PREFIX}macro"] for q, now in enumerate(economy)]
    history: Rows = [["loan_id", "origination", "exit", "outcome", *_TRAITS]]
    loans: Rows = [
        ["loan_id", "balance", "property_value", "age", "house_prices_at_origination",
         "fx_rate_at_origination", *_TRAITS, "region", "settlement", "segment"]
    ]  # fmt: skip
    for number in range(1, HISTORY_LOANS + 1):
        start = int(random.randint(QUARTERS - 1))
        foreign = int(random.rand() < 0.45 + 0.015 * start)
        purpose = "home equity" if random.rand() < 0.35 else "housing"
        education = "higher" if random.rand() < 0.35 else "lower"
        ltv = round(float(np.clip(random.normal(0.52 + 0.008 * start, 0.16), 0.15, 1)), 2)
        own = _INTERCEPT + sum(COEFFICIENTS.get(level, 0) for level in (purpose, education))
        own += COEFFICIENTS["initial_ltv"] * ltv + COEFFICIENTS["foreign_currency"] * foreign
        end, outcome = _life(random, economy, start, own, foreign)
        name = f"{ID_PREFIX}{number}"
        traits: list[Value] = [foreign, purpose, education, ltv]
        history.append([name, _quarter(start), _quarter(end), outcome, *traits])
        if outcome == "open" and len(loans) <= BOOK_LOANS:
            then, age = economy[start], 3 * (end - start)
            value = round(12_000 * float(random.lognormal(0, 0.4)), -2)
            revalued = TODAY["fx_rate"] / then["fx_rate"] if foreign else 1
            balance = round(value * ltv * (1 - 0.0025 * age) * revalued, -1)
            place = _PLACES[random.randint(len(_PLACES))]
            segment = f"{'Euro' if foreign else 'Forint'} {purpose}"
            loans.append(
                [name, balance, value, age, then["house_prices"], then["fx_rate"], *traits, *place,
                 segment]
            )  # fmt: skip
    return Sample(macro, history, loans)


def _life(
    random: np.random.RandomState, economy: list[dict[str, float]], start: int, own: float,
    foreign: int,
) -> tuple[int, str]:  # fmt: skip
    for quarter in range(start + 1, QUARTERS):
        now, age = economy[quarter], quarter - start
        index = own + COEFFICIENTS["unemployment"] * now["unemployment"]
        index += 0.5 * min(age / 6, 1) - 0.04 * max(age - 10, 0)
        for name, felt in (("fx_rate", foreign), ("house_prices", 1)):
            index += felt * COEFFICIENTS[f"{name}_change"] * (now[name] / economy[start][name] - 1)
        if random.rand() < 1 / (1 + math.exp(-index)):
            return quarter, "default"
        if random.rand() < _PREPAYMENT:
            return quarter, "prepaid"
    return QUARTERS - 1, "open"
