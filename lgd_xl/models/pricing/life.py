"""Loans year by year: who is left, what they owe, and what a default then loses.

Arrays have a row for each year and a column for each loan. A year past a loan's end has no length
and no defaults. Nothing in `Life` depends on the loan's rate.
"""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.collateral.expected_lgd import shortfall
from lgd_xl.models.collateral.process import variance
from lgd_xl.models.pricing.book import Book
from lgd_xl.models.pricing.schedule import mean_balance_share

_MAX_LOG_COVER = 200.0  # As in `expected_lgd`: no loss to the last bit, and no overflow.


@dataclass(frozen=True)
class Life:
    """Chances are as seen today. To follow a path of house prices, replace `mu` and `sigma`."""

    book: Book
    paid: Floats  # Instalments due before the year starts.
    length: Floats  # In years: 1, or less in a loan's last.
    td: Floats
    tl: Floats
    pd: Floats  # Annual, for a loan that has come this far.
    survival: Floats  # The chance of being on the book at the start of the year.
    default: Floats  # The chance of a default in the year.
    performing: Floats  # The expected time on the book in the year.
    mu: Floats
    sigma: Floats

    def exposure(self, rate: Floats) -> Floats:
        """The year's mean scheduled balance, as a share of the amount."""
        share: Floats = mean_balance_share(rate, self.book.months, self.book.kind, self.paid)
        return share

    def log_cover(self, exposure: Floats) -> Floats:
        """The log of the median proceeds, discounted to the default, over the exposure."""
        book = self.book
        with np.errstate(divide="ignore", invalid="ignore"):
            today = np.log1p(-book.k) - book.r * book.sale_lag - np.log(book.ltv)
            cover: Floats = np.fmin(today + self.mu - np.log(exposure), _MAX_LOG_COVER)
        return cover

    def lgd(self, exposure: Floats) -> Numbers:
        return shortfall(self.log_cover(exposure), self.sigma)

    def columns(self, exposure: Floats) -> dict[str, Numbers]:
        """The start of a year-by-year table."""
        return {
            "year": self.paid / 12 + 1,
            "months": np.round(self.length * 12),
            "pd": self.pd,
            "survival": self.survival,
            "marginal_pd": self.default,
            "ead": self.book.amount * exposure,
            "ltv": self.book.ltv * exposure,
            "td": self.td,
            "tl": self.tl,
            "mu": self.mu,
            "sigma": self.sigma,
            "lgd": self.lgd(exposure),
        }


def life_of(book: Book, years: int | None = None) -> Life:
    """Defaults fall in the middle of a year, after half of its prepayments. `years` cuts short."""
    paid = np.arange(0.0, book.months.max(), 12)[:years, np.newaxis]
    length = np.clip(book.months - paid, 0, 12) / 12
    td = paid / 12 + length / 2
    tl = td + book.sale_lag
    if book.pd_curve is None:
        pd = book.pd[np.newaxis]
    else:
        pd = book.pd_curve.take(np.arange(len(paid)), mode="clip")[:, np.newaxis]

    with np.errstate(divide="ignore"):  # A curve may reach 1; the floor keeps 0 times it at 0.
        hazard = -np.expm1(length * np.maximum(np.log1p(-pd), -1e300))
    not_prepaid = np.exp(length * (np.log1p(-book.prepayment) / 2))
    survival = np.ones_like(length)
    np.cumprod(((1 - hazard) * not_prepaid**2)[:-1], axis=0, out=survival[1:])
    at_risk = survival * not_prepaid
    return Life(
        book,
        paid,
        length,
        td,
        tl,
        np.broadcast_to(pd, length.shape),
        survival,
        default=at_risk * hazard,
        performing=at_risk * (1 - hazard / 2) * length,
        mu=book.drift * tl,
        sigma=np.sqrt(variance(book.kappa, book.index_vol, book.idio_vol, tl)),
    )
