"""A synthetic book of defaulted mortgages: its ledgers, and a monthly history of loans."""

import math
import random
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import NamedTuple

from lgd_xl.templates.kit import Value

Rows = list[list[Value]]
Draw = Callable[[], float]
ID_PREFIX = "SYN-"
CASES, MONTHS = 300, 96
_FIRST_YEAR = 2017
_LOANS, _HISTORY_MONTHS = 48, 18


class Ledgers(NamedTuple):
    cases: Rows
    flows: Rows
    costs: Rows


def month_end(month: int) -> int:
    """The serial number of a month's last day, counting from January of the first year."""
    year, within = divmod(month + 1, 12)
    return (date(_FIRST_YEAR + year, within + 1, 1) - date(1899, 12, 31)).days


def _workout(
    draw: Draw, ead: float, ltv: float, rate: float, risky: bool
) -> tuple[str, dict[int, float]]:
    """The outcome, and net cash by month after default. The last entry ends the case."""
    if draw() < 0.85 - 0.6 * ltv - 0.15 * risky:
        month = 3 + int(14 * draw())
        return "cured", {month: ead * ((1 + rate) ** (month / 12) - 0.99 + 0.01 * draw())}
    month = 12 + int(16 * (draw() + draw()))
    noise = math.sqrt(-2 * math.log(1 - draw())) * math.cos(2 * math.pi * draw())
    price = ead / ltv * (0.72 - 0.08 * risky) * math.exp(0.24 * noise)
    if draw() < 0.03:
        return "written_off", {4: -0.02 * ead, month: -0.01 * ead}
    early = {2 + int(8 * draw()): 0.08 * ead * draw(), 11: -600 - 0.02 * ead * draw()}
    return "sold", early | {month: min(price, ead * (1 + rate * month / 24))}


@cache
def synthetic_ledgers() -> Ledgers:
    # Only random() is guaranteed to give the same numbers in every Python.
    draw = random.Random(6).random
    cases: Rows = [
        ["case_id", "default_date", "ead", "rate", "end_date", "outcome", "end_balance",
         "segment", "ltv"]
    ]  # fmt: skip
    flows: Rows = [["case_id", "date", "recovery", "direct_cost"]]
    busy = [0] * MONTHS
    for number, start in enumerate(sorted(int(draw() * (MONTHS - 6)) for _ in range(CASES)), 1):
        case, risky = f"{ID_PREFIX}{number:03}", draw() < 0.4
        ltv = round(0.4 + 0.45 * (draw() + draw()), 2)
        ead = round(ltv * (50_000 + 110_000 * draw()), -2)
        rate = round(0.04 + 0.02 * risky + 0.03 * draw(), 4)
        outcome, cash = _workout(draw, ead, ltv, rate, risky)
        end = start + max(cash)
        segment = "Equity release" if risky else "Home purchase"
        ending: list[Value] = [None, "open", None]
        if end < MONTHS:
            ending = [month_end(end), outcome, round(0.99 * ead) if outcome == "cured" else None]
        cases.append([case, month_end(start), ead, rate, *ending, segment, ltv])
        flows += [
            [case, month_end(start + month), max(round(net), 0), max(-round(net), 0)]
            for month, net in sorted(cash.items())
            if start + month < MONTHS
        ]
        for month in range(start + 1, min(end, MONTHS)):
            busy[month] += 1
    costs: Rows = [
        [month_end(month), round(count * (25 + 10 * draw())), f"{ID_PREFIX}COST"]
        for month, count in enumerate(busy)
        if count
    ]
    return Ledgers(cases, flows, [["month", "cost", "source"], *costs])


@cache
def synthetic_history() -> Rows:
    """Loans that pay, fall a little short for a while, pause and catch up, or stop."""
    draw = random.Random(7).random
    rows: Rows = [["loan_id", "period", "balance", "instalment", "arrears", "dpd"]]
    for number in range(1, _LOANS + 1):
        balance = round(40_000 + 80_000 * draw(), -2)
        due, arrears, late = round(balance * 0.007), 0, 0
        habit, start, length = number % 6, 1 + int(8 * draw()), 4 + int(3 * draw())
        slip = round(due * 0.9 * draw() ** 3) + 2
        for month in range(_HISTORY_MONTHS):
            paid = due
            if habit in (1, 2) and start <= month < start + length:
                paid = 0 if habit == 1 else due // 2
            elif habit == 3 and month >= start:
                paid = 0
            elif habit in (4, 5) and start <= month < start + length:
                paid = due - slip if month == start else due
            else:
                paid += arrears
            arrears += due - paid
            balance += round(balance * 0.005) - paid
            late = late + 1 if arrears else 0
            when = month_end(MONTHS - _HISTORY_MONTHS + month)
            rows.append(
                [f"{ID_PREFIX}L{number:02}", when, balance, due, arrears, max(30 * late - 15, 0)]
            )
    return rows
