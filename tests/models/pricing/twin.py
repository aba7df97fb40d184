"""The slow, obvious twin: one loan, month by month, sharing no mathematics with the product."""

import math
from dataclasses import asdict, dataclass
from statistics import NormalDist, fmean

import QuantLib as ql

from lgd_xl import region_params

NORMAL = NormalDist()


def opening_balances(amount, rate, months, kind):
    i, balance, balances = rate / 12, amount, []
    annuity = amount / math.fsum((1 + i) ** -m for m in range(1, months + 1))
    for _ in range(months):
        balances.append(balance)
        balance -= {"annuity": annuity - balance * i, "linear": amount / months, "bullet": 0}[kind]
    return balances


@dataclass
class Loan:
    amount: float = 100_000.0
    months: int = 240
    ltv: float = 0.8
    region: str = "Budapest"
    settlement: str | None = None
    pd: float = 0.01
    kind: str = "annuity"
    prepayment: float = 0.0
    drift: float | None = None
    k: float = 0.3
    r: float = 0.1
    sale_lag: float = 3.0


@dataclass
class Bank:
    funding: float = 0.05
    hurdle: float = 0.12
    operating_cost: float = 0.0
    fee: float = 0.0
    approach: str = "irb"
    capital_ratio: float = 0.08
    level: float = 0.999


def years(loan, rate, curve=None, level=0.999):
    place = region_params(loan.region, loan.settlement)
    drift = place.drift
    if loan.drift is not None:
        drift += loan.drift - region_params("National").drift
    value = loan.amount / loan.ltv

    def market(t):
        kappa = place.kappa
        return place.index_vol**2 * ((1 - math.exp(-2 * kappa * t)) / 2 / kappa if kappa > 0 else t)

    def lgd(ead, mu, variance):
        proceeds = value * (1 - loan.k) * math.exp(mu + variance / 2 - loan.r * loan.sale_lag)
        return ql.blackFormula(ql.Option.Put, ead, proceeds, math.sqrt(variance)) / ead

    balances, alive = opening_balances(loan.amount, rate, loan.months, loan.kind), 1.0
    for year, start in enumerate(range(0, loan.months, 12)):
        owed = balances[start : start + 12]
        length, ead = len(owed) / 12, fmean(owed)
        pd = curve[min(year, len(curve) - 1)] if curve else loan.pd
        td = year + length / 2
        mu, window = drift * (td + loan.sale_lag), market(length / 2 + loan.sale_lag)
        variance = market(td + loan.sale_lag) + place.idio_vol**2 * (td + loan.sale_lag)
        alive *= (1 - loan.prepayment) ** (length / 2)
        default = alive * (1 - (1 - pd) ** length)
        fall = NORMAL.inv_cdf(level) * math.sqrt(window)
        yield {
            "td": td,
            "default": default,
            "loss": default * ead * lgd(ead, mu, variance),
            "balance": (alive - default / 2) * length * ead,
            "downturn": lgd(ead, mu - fall, variance - window),
            "ltv": owed[0] / value,
        }
        alive = (alive - default) * (1 - loan.prepayment) ** (length / 2)


def ecl(loan, rate, curve=None):
    return [y["loss"] / (1 + rate / 12) ** (12 * y["td"]) for y in years(loan, rate, curve)]


def risk_weight(approach, pd, year):
    ltv = year["ltv"]
    if approach == "irb":
        pd = max(pd, 0.0005)
        z = (NORMAL.inv_cdf(pd) + 0.15**0.5 * NORMAL.inv_cdf(0.999)) / 0.85**0.5
        return 12.5 * max(year["downturn"], 0.05) * (NORMAL.cdf(z) - pd)
    if approach == "loan splitting":
        return (0.2 * min(ltv, 0.55) + 0.75 * max(ltv - 0.55, 0)) / ltv
    bands = {0.5: 0.2, 0.6: 0.25, 0.8: 0.3, 0.9: 0.4, 1: 0.5, math.inf: 0.7}
    return next(weight for top, weight in bands.items() if ltv <= top + 1e-12)


def npv_and_raroc(loan, bank, rate):
    profit, capital = bank.fee * loan.amount, 0.0
    for year in years(loan, rate, level=bank.level):
        equity = year["balance"] * risk_weight(bank.approach, loan.pd, year) * bank.capital_ratio
        earned = (rate - bank.operating_cost) * year["balance"] - bank.funding * (
            year["balance"] - equity
        )
        profit += (earned - year["loss"]) / (1 + bank.hurdle) ** year["td"]
        capital += equity / (1 + bank.hurdle) ** year["td"]
    return profit - bank.hurdle * capital, profit / capital


def columns(rows):
    return {name: [getattr(row, name) for row in rows] for name in asdict(rows[0])}


LOANS = [
    Loan(),
    Loan(months=360, ltv=1.1, region="National", prepayment=0.08, drift=0.02),
    Loan(months=127, region="Northern Hungary", settlement="village", kind="linear", pd=0.05),
    Loan(months=7, kind="bullet", ltv=0.6, k=0.2, r=0.05, sale_lag=0.0),
    Loan(months=1, region="Aggregate", pd=0.2),
    Loan(months=481, region="Vas", settlement="city", ltv=0.3, pd=0.0001, drift=-0.01),
]
