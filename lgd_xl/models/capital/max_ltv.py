"""The inverse of the expected LGD curve."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, in_chunks, plain
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    Sale,
    checked_sale,
    log_cover,
    shortfall,
)

TARGET_LGD = ranges.LGD.named("target_lgd")
# The widest bracket is under 2^7, so this leaves the log of the LTV within 2^-47, or 7e-15.
_HALVINGS = 54


def _cover_at(target: Numbers, sigma: Numbers) -> Numbers:
    """The log cover whose shortfall is `target`, which is strictly between 0 and 1."""
    # The LGD is at least the shortfall at the mean price, and at most the chance of a loss.
    too_low, enough = np.log1p(-target) - 0.5 * sigma * sigma, -sigma * ndtri(target)
    for _ in range(_HALVINGS):
        middle = 0.5 * (too_low + enough)
        within = shortfall(middle, sigma) <= target
        too_low, enough = np.where(within, too_low, middle), np.where(within, middle, enough)
    return enough


def unchecked_max_ltv(target: Numbers, mu: Numbers, sigma: Numbers, *sale: Numbers) -> Numbers:
    cover = _cover_at(np.where((target > 0) & (target < 1), target, 0.5), sigma)
    # With any volatility, only a loan of nothing is sure to lose nothing.
    cover = np.where(target == 0, np.where(sigma == 0, 0.0, np.inf), cover)
    ltv = np.minimum(np.exp(log_cover(1.0, mu, Sale(*sale)) - cover), ranges.LTV.high)
    return np.where(target == 1, ranges.LTV.high, ltv)


def lgd_max_ltv(
    target_lgd: ArrayLike,
    mu: ArrayLike,
    sigma: ArrayLike,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
) -> Numbers:
    """The highest LTV, from 0 to 10, whose expected LGD is no more than `target_lgd`."""
    target = TARGET_LGD.check(target_lgd)
    mean, deviation = ranges.MU.check(mu), ranges.SIGMA.check(sigma)
    sale = checked_sale(k, r, td, tl)
    shape = common_shape(target_lgd=target, mu=mean, sigma=deviation, **sale._asdict())
    return plain(in_chunks(unchecked_max_ltv, shape, target, mean, deviation, *sale))
