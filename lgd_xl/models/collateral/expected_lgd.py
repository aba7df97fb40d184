"""Expected loss given default when the collateral's sale price is lognormal.

The loan defaults at `td` and the collateral is sold at `tl`, both in years from today. The sale
loses the share `k`, and its proceeds are discounted to `td` at the continuous rate `r`. `mu` and
`sigma` are the mean and deviation of the collateral's cumulative log return up to `tl`: they are
not annual. With A = (1 - k) exp(-r (tl - td)) / ltv and d = (ln A + mu) / sigma,

    E[LGD] = N(-d) - A exp(mu + sigma^2 / 2) N(-d - sigma)
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, element, in_chunks, plain
from lgd_xl.models.errors import RangeError, refuse

DEFAULT_K = 0.3
DEFAULT_R = 0.1
DEFAULT_TD = 1.0
DEFAULT_TL = 4.0

# Past this log cover the loss is 0 to the last bit, and exp() is still far from overflow.
_MAX_LOG_COVER = 200.0


class Sale(NamedTuple):
    """The checked terms on which the collateral is sold."""

    k: Numbers
    r: Numbers
    td: Numbers
    tl: Numbers


def checked_sale(k: ArrayLike, r: ArrayLike, td: ArrayLike, tl: ArrayLike) -> Sale:
    sale = Sale(ranges.K.check(k), ranges.R.check(r), ranges.TD.check(td), ranges.TL.check(tl))
    shape = common_shape(td=sale.td, tl=sale.tl)
    if shape or sale.td > sale.tl:
        refuse(
            RangeError,
            "td",
            sale.td > sale.tl,
            lambda i: (
                f"is {element(sale.td, shape, i):g} but tl is {element(sale.tl, shape, i):g}; "
                "both count from today, so tl (the sale) must be at least td (the default)."
            ),
        )
    return sale


def log_cover(ltv: Numbers, mu: Numbers, sale: Sale) -> Numbers:
    """ln A + mu: the log of the median discounted proceeds per unit of exposure."""
    with np.errstate(divide="ignore", invalid="ignore"):
        cover = (np.log1p(-sale.k) - sale.r * (sale.tl - sale.td) + mu) - np.log(ltv)
    # NaN arises only from no exposure and no proceeds together; fmin makes that no loss.
    return np.fmin(cover, _MAX_LOG_COVER)


def standardised(cover: Numbers, sigma: Numbers) -> Numbers:
    """d. With no volatility it is infinite, and proceeds that just cover the loan lose nothing."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # abs() keeps a sigma of -0.0 from turning the sign.
        return np.fmin(np.divide(cover, np.abs(sigma)), np.inf)


def shortfall(cover: Numbers, sigma: Numbers) -> Numbers:
    """E[max(0, 1 - exp(X))] for a normal X with mean `cover` and deviation `sigma`."""
    below = -standardised(cover, sigma)
    loss = ndtr(below) - np.exp(cover + 0.5 * sigma * sigma) * ndtr(below - sigma)
    return np.maximum(loss, 0.0)


def unchecked_lgd(ltv: Numbers, mu: Numbers, sigma: Numbers, *sale: Numbers) -> Numbers:
    return shortfall(log_cover(ltv, mu, Sale(*sale)), sigma)


def expected_lgd(
    ltv: ArrayLike,
    mu: ArrayLike,
    sigma: ArrayLike,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
) -> Numbers:
    """Expected LGD as a share of the exposure. Arguments broadcast as in numpy."""
    loan, mean, deviation = ranges.LTV.check(ltv), ranges.MU.check(mu), ranges.SIGMA.check(sigma)
    sale = checked_sale(k, r, td, tl)
    shape = common_shape(ltv=loan, mu=mean, sigma=deviation, **sale._asdict())
    if not shape:
        return _single_lgd(loan, mean, deviation, sale)
    return plain(in_chunks(unchecked_lgd, shape, loan, mean, deviation, *sale))


def _single_lgd(ltv: float, mu: float, sigma: float, sale: Sale) -> float:
    """One loan without numpy's per-call cost, which a sheet pays in every cell."""
    if ltv == 0:
        return 0.0
    if sale.k == 1:
        return 1.0
    cover = (math.log1p(-sale.k) - sale.r * (sale.tl - sale.td) + mu) - math.log(ltv)
    cover = min(cover, _MAX_LOG_COVER)
    if sigma == 0:
        return max(0.0, 1 - math.exp(cover))
    d = cover / sigma
    recovered = math.exp(cover + 0.5 * sigma * sigma) * math.erfc((d + sigma) / math.sqrt(2))
    return max(0.0, 0.5 * (math.erfc(d / math.sqrt(2)) - recovered))
