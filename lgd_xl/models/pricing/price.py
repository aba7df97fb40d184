"""The break-even rate of a mortgage and its parts, and the return on an offered rate."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.capital.downturn import DEFAULT_LEVEL, checked_level
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.errors import RangeError
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG, Book, checked_book
from lgd_xl.models.pricing.economics import APPROACHES, Economics
from lgd_xl.models.pricing.life import life_of
from lgd_xl.models.ranges import Range

if TYPE_CHECKING:
    from pandas import DataFrame

FUNDING = Range("funding", -0.05, 0.5, fraction=True)
HURDLE = Range("hurdle", 0, 0.9, fraction=True)
OPERATING_COST = Range("operating_cost", 0, 0.1, fraction=True)
FEE = Range("fee", -0.1, 0.1, fraction=True)
CAPITAL_RATIO = Range("capital_ratio", 0.01, 1, fraction=True)
MINIMUM_CAPITAL_RATIO = 0.08
NO_RATE = f"no rate {inputs.RATE} makes this loan break even"
_SYNONYMS = dict.fromkeys(("sa", "standardised", "standardized"), "whole loan")


@dataclass(frozen=True)
class LoanPrice:
    """The five parts after `break_even_rate` add up to it. `table` is for a single loan.

    `margin`, `raroc` and `npv` are those of the offered rate, and NaN without one.
    """

    break_even_rate: Numbers
    funding: Numbers
    operating_cost: Numbers
    expected_loss: Numbers
    capital_cost: Numbers
    fee_income: Numbers
    risk_weight: Numbers
    margin: Numbers
    raroc: Numbers
    npv: Numbers
    _book: Book = field(repr=False)

    @property
    def table(self) -> "DataFrame":
        """The expected flows at the offered rate, or without one at the break-even rate."""
        book, terms = self._book, self._book.terms
        inputs.require_one_loan(len(book))
        rate = np.where(np.isnan(terms["rate"]), np.ravel(self.break_even_rate), terms["rate"])
        if np.isnan(rate).any():
            raise RangeError(f"The table cannot be given, because {NO_RATE}; give a rate.")
        economics = Economics(life := life_of(book))
        exposure = life.exposure(rate)
        columns = life.columns(exposure)
        weight = economics.risk_weight(rate, life.log_cover(exposure))
        balance = life.performing * columns["ead"]
        capital = balance * weight * terms["capital_ratio"]
        flows = {
            "interest": rate * balance,
            "fee_income": terms["fee"] * book.amount * (life.paid == 0),
            "funding": terms["funding"] * (balance - capital),
            "operating_cost": terms["operating_cost"] * balance,
            "expected_loss": life.default * columns["ead"] * columns["lgd"],
        }
        profit = flows["interest"] - flows["funding"] - flows["operating_cost"]
        profit = profit - flows["expected_loss"]
        charge = terms["hurdle"] * capital
        return inputs.frame(
            {
                **columns,
                "risk_weight": weight,
                "balance": balance,
                "capital": capital,
                **flows,
                "profit": profit + flows["fee_income"],
                "capital_charge": charge,
                "discount_factor": economics.discount,
                "npv": (profit - charge) * economics.discount + flows["fee_income"],
            }
        )


def _results(book: Book) -> tuple[Floats, ...]:
    economics, offered = Economics(life_of(book)), book.terms["rate"]
    parts = economics.break_even()
    break_even = np.sum(parts, axis=0)
    raroc = npv = np.full(len(book), np.nan)
    if not np.isnan(offered).all():
        values = economics.values(offered)
        profit = economics.profit(offered, values)
        raroc = profit / values.capital
        npv = book.amount * (profit - book.terms["hurdle"] * values.capital)
    first_year = Economics(life_of(book, years=1))
    rate = np.where(np.isnan(offered), break_even, offered)
    weight = first_year.risk_weight(rate, first_year.life.log_cover(first_year.life.exposure(rate)))
    weight = np.where(np.isnan(rate), np.nan, weight[0])
    return break_even, *parts, weight, offered - break_even, raroc, npv


def loan_price(
    amount: ArrayLike,
    months: ArrayLike,
    pd: ArrayLike,
    funding: ArrayLike,
    hurdle: ArrayLike,
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    rate: ArrayLike | None = None,
    kind: ArrayLike = "annuity",
    prepayment: ArrayLike = 0.0,
    drift: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    sale_lag: ArrayLike = DEFAULT_SALE_LAG,
    operating_cost: ArrayLike = 0.0,
    fee: ArrayLike = 0.0,
    approach: ArrayLike = "irb",
    capital_ratio: ArrayLike = MINIMUM_CAPITAL_RATIO,
    level: ArrayLike = DEFAULT_LEVEL,
    calibration: Calibration | None = None,
) -> LoanPrice:
    """The rate at which a loan earns `hurdle` on its capital, and what an offered `rate` earns."""
    book = checked_book(
        amount=amount,
        months=months,
        ltv=ltv,
        region=region,
        settlement=settlement,
        pd=ranges.PD.check(pd),
        pd_curve=None,
        kind=kind,
        prepayment=prepayment,
        drift=drift,
        k=k,
        r=r,
        sale_lag=sale_lag,
        calibration=calibration,
        terms={
            "funding": FUNDING.check(funding),
            "hurdle": HURDLE.check(hurdle),
            "rate": inputs.checked_or_nan(inputs.RATE, rate),
            "operating_cost": OPERATING_COST.check(operating_cost),
            "fee": FEE.check(fee),
            "approach": inputs.choice("approach", approach, APPROACHES, _SYNONYMS),
            "capital_ratio": CAPITAL_RATIO.check(capital_ratio),
            "level": checked_level(level),
        },
    )
    results: list[Numbers] = [*book.run(_results, 10), book]
    return LoanPrice(*results)
