"""Twelve-month and lifetime expected credit loss, with an LGD that follows the loan."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG, Book, checked_book
from lgd_xl.models.pricing.life import Life, life_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class LifetimeEcl:
    """Losses are present values in the unit of the amount. `table` is for a single loan."""

    ecl_12m: Numbers
    ecl_lifetime: Numbers
    coverage: Numbers
    lifetime_pd: Numbers
    average_lgd: Numbers
    _book: Book = field(repr=False)

    @property
    def table(self) -> "DataFrame":
        inputs.require_one_loan(len(self._book))
        life, rate = life_of(self._book), self._book.terms["rate"]
        columns, discount = life.columns(life.exposure(rate)), _discount(life, rate)
        loss = life.default * columns["ead"] * columns["lgd"]
        return inputs.frame(
            columns | {"expected_loss": loss, "discount_factor": discount, "ecl": loss * discount}
        )


def _discount(life: Life, rate: Floats) -> Numbers:
    return np.exp(-12 * np.log1p(rate / 12) * life.td)


def ecl_results(life: Life, rate: Floats) -> tuple[Floats, ...]:
    """The numbers of `LifetimeEcl`, in its order, for each loan of `life`."""
    exposure = life.exposure(rate)
    defaulted = life.default * exposure * _discount(life, rate)
    losses = defaulted * life.lgd(exposure)
    coverage, amount = losses.sum(axis=0), life.book.amount
    with np.errstate(invalid="ignore"):
        average_lgd = coverage / defaulted.sum(axis=0)
    return amount * losses[0], amount * coverage, coverage, life.default.sum(axis=0), average_lgd


def lifetime_ecl(
    amount: ArrayLike,
    rate: ArrayLike,
    months: ArrayLike,
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    pd: ArrayLike | None = None,
    pd_curve: ArrayLike | None = None,
    kind: ArrayLike = "annuity",
    prepayment: ArrayLike = 0.0,
    drift: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    sale_lag: ArrayLike = DEFAULT_SALE_LAG,
    calibration: Calibration | None = None,
) -> LifetimeEcl:
    """Expected loss, discounted at `rate`, from `pd` (one a loan) or `pd_curve` (one a year)."""
    book = checked_book(
        amount=amount,
        months=months,
        ltv=ltv,
        region=region,
        settlement=settlement,
        pd=pd,
        pd_curve=pd_curve,
        kind=kind,
        prepayment=prepayment,
        drift=drift,
        k=k,
        r=r,
        sale_lag=sale_lag,
        calibration=calibration,
        terms={"rate": inputs.RATE.check(rate)},
    )
    year, lifetime, coverage, chance, lgd = book.run(
        lambda piece: ecl_results(life_of(piece), piece.terms["rate"]), 5
    )
    return LifetimeEcl(year, lifetime, coverage, chance, lgd, book)
