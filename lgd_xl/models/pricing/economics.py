"""What a loan earns and costs each year, per unit lent, and the rate at which they balance."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.capital import risk_weights
from lgd_xl.models.collateral.expected_lgd import shortfall
from lgd_xl.models.house_prices.ou import variance_time
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.life import Life
from lgd_xl.models.pricing.schedule import balance_share

APPROACHES = ("irb", risk_weights.WHOLE_LOAN, risk_weights.LOAN_SPLITTING)
IRB, WHOLE_LOAN, LOAN_SPLITTING = range(3)
_TOLERANCE = 2e-15
_MAX_STEPS = 60


class Values(NamedTuple):
    """Present values at the hurdle, per unit lent. Balance and capital are held for a year."""

    balance: Floats
    loss: Floats
    capital: Floats


class Economics:
    """Holds what does not depend on the loan's rate, since the search tries several."""

    def __init__(self, life: Life) -> None:
        self.life, book = life, life.book
        self.terms = terms = book.terms
        self.discount = np.exp(-np.log1p(terms["hurdle"]) * life.td)
        self._balance_weight = self.discount * life.performing
        self._loss_weight = self.discount * life.default
        self._is_irb = terms["approach"] == IRB
        if self._is_irb.any():
            # A year's capital is set at its start, so the downturn runs from then to the sale.
            market = book.index_vol**2 * variance_time(book.kappa, life.length / 2 + book.sale_lag)
            self._fall = ndtri(terms["level"]) * np.sqrt(market)
            self._sigma = np.sqrt(np.maximum(life.sigma**2 - market, 0.0))
            pd = book.pd if book.pd_curve is None else life.pd
            self._weight_per_lgd = risk_weights.unchecked_irb_risk_weight(pd, 1.0)

    def risk_weight(self, rate: Floats, log_cover: Floats) -> Numbers:
        book, irb = self.life.book, 0.0
        if self._is_irb.any():
            downturn_lgd = shortfall(log_cover - self._fall, self._sigma)
            irb = self._weight_per_lgd * np.maximum(downturn_lgd, risk_weights.LGD_FLOOR)
            if self._is_irb.all():
                return irb
        ltv = book.ltv * balance_share(rate, book.months, book.kind, self.life.paid)
        splitting = self.terms["approach"] == LOAN_SPLITTING
        return np.where(self._is_irb, irb, risk_weights.unchecked_sa_risk_weight(ltv, splitting))

    def values(self, rate: Floats) -> Values:
        exposure = self.life.exposure(rate)
        cover = self.life.log_cover(exposure)
        balance = self._balance_weight * exposure
        loss = self._loss_weight * exposure * shortfall(cover, self.life.sigma)
        weighted = (balance * self.risk_weight(rate, cover)).sum(axis=0)
        return Values(balance.sum(axis=0), loss.sum(axis=0), weighted * self.terms["capital_ratio"])

    def parts(self, values: Values) -> tuple[Floats, ...]:
        """Funding, operating cost, expected loss, capital cost and fee, each as an annual rate."""
        terms = self.terms
        # Capital takes the place of funding, so it costs only the excess of the hurdle.
        capital_cost = (terms["hurdle"] - terms["funding"]) * values.capital
        spread = (cost / values.balance for cost in (values.loss, capital_cost, 0 - terms["fee"]))
        return terms["funding"], terms["operating_cost"], *spread

    def profit(self, rate: Floats, values: Values) -> Numbers:
        """The present value of profit before the cost of capital."""
        terms = self.terms
        margin = (rate - terms["funding"] - terms["operating_cost"]) * values.balance
        return margin + terms["funding"] * values.capital - values.loss + terms["fee"]

    def break_even(self) -> tuple[Floats, ...]:
        """The parts of the rate that pays for its own schedule; NaN if no allowed rate does.

        The rate that a schedule needs barely moves with the rate that shaped it, so the secant
        method takes a few steps. A band of the standardised approach can make it jump, but only
        upwards, so a solution still exists; a plain step replaces a secant across a jump.
        """
        low, high = inputs.RATE.low, inputs.RATE.high
        rate = np.clip(self.terms["funding"] + self.terms["operating_cost"] + 0.005, low, high)
        last_rate, last_needed = rate, rate
        for _ in range(_MAX_STEPS):
            parts = self.parts(self.values(rate))
            needed = np.sum(parts, axis=0)
            done = np.abs(np.clip(needed, low, high) - rate) <= _TOLERANCE
            if done.all():
                break
            with np.errstate(divide="ignore", invalid="ignore"):
                slope = (needed - last_needed) / (rate - last_rate)
            step = (needed - rate) / (1 - np.where((slope > -5) & (slope < 0.8), slope, 0.0))
            last_rate, last_needed = rate, needed
            rate = np.where(done, rate, np.clip(rate + step, low, high))
        found = done & (low <= needed) & (needed <= high)
        return tuple(np.where(found, part, np.nan) for part in parts)
