"""Each loan's mean loss when its default and its collateral's price are correlated.

The loan defaults if a standard normal is below h = N^-1(pd). Its log cover is c + s V, where the
standard normal V has the correlation q with the first. With b = -c / s,

    E[default * LGD] = N2(h, b; q) - exp(c + s^2 / 2) N2(h - q s, b - s; q)
"""

import numpy as np
from scipy.special import ndtr, ndtri, owens_t

from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.expected_lgd import shortfall
from lgd_xl.models.portfolio.book import Exposures

_NEAR_ZERO = 1e-100
_NEAR_ONE = 1 - 1e-15


def expected_losses(loans: Exposures, link: float) -> Floats:
    """`link` is the correlation of a borrower's own variable with the market's move."""
    sigma = np.hypot(loans.market_sigma, loans.own_sigma)
    rate: Floats = loans.pd * shortfall(loans.cover, sigma)
    linked = (loans.market_sigma > 0) & (rate > 0) & (loans.pd < 1) & np.isfinite(loans.cover)
    if link and linked.any():
        h, c, s = ndtri(loans.pd[linked]), loans.cover[linked], sigma[linked]
        q = np.clip(link * loans.market_sigma[linked] / s, -_NEAR_ONE, _NEAR_ONE)
        short = _both_below(h, -c / s, q)
        recovered = np.exp(c + s * s / 2) * _both_below(h - q * s, -c / s - s, q)
        # Far in the tail, rounding can outweigh the difference.
        rate[linked] = np.clip(short - recovered, 0.0, np.minimum(loans.pd[linked], ndtr(-c / s)))
    return rate * loans.ead


def _both_below(h: Floats, k: Floats, q: Floats) -> Floats:
    """The bivariate normal distribution function, from Owen's T (Owen 1956)."""
    h, k = (np.where(x == 0, _NEAR_ZERO, x) for x in (h, k))
    root = np.sqrt(1 - q * q)
    wedges = owens_t(h, (k / h - q) / root) + owens_t(k, (h / k - q) / root)
    return np.asarray((ndtr(h) + ndtr(k) - ((h < 0) != (k < 0))) / 2 - wedges)
