"""Two simpler LGD models to set beside the stochastic one."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, plain
from lgd_xl.models.collateral.expected_lgd import DEFAULT_R, DEFAULT_TD, DEFAULT_TL, checked_sale
from lgd_xl.models.errors import UnknownNameError, refuse
from lgd_xl.models.names import name_key, unknown_name

METHODS = ("excess", "shortfall")
SALES_RATIO = ranges.Range("sales_ratio", 0, 1, fraction=True)
SALES_VOL = ranges.Range("sales_vol", 0, 1, fraction=True)
COSTS = ranges.K.named("sale_costs")
_TINY_CLAIM = 1e-7  # Below this the difference of two puts is mostly rounding error.


def lgd_excess_ltv(ltv: ArrayLike, method: ArrayLike = "excess") -> Numbers:
    """Holló's max(ltv - 1, 0), or with "shortfall" the uncovered share, max(1 - 1/ltv, 0)."""
    loan, given = ranges.LTV.check(ltv), np.asarray(method, dtype=str)
    keys = np.array([name_key(name) for name in given.flat]).reshape(given.shape)
    common_shape(ltv=loan, method=keys)
    refuse(
        UnknownNameError,
        "method",
        ~np.isin(keys, METHODS),
        lambda i: unknown_name(str(given.flat[i]), METHODS),
    )
    excess = np.maximum(loan - 1, 0)
    return plain(np.where(keys == "excess", excess, excess / np.maximum(loan, 1)))


def lgd_sales_ratio(
    ltv: ArrayLike,
    sales_ratio: ArrayLike,
    sales_vol: ArrayLike,
    sale_costs: ArrayLike = 0.0,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    shock: ArrayLike = 0.0,
) -> Numbers:
    """E[max(L - S, 0)] / L for the adjusted LTV L and a normal sales ratio S cut to 0 and 1.

    It follows Várgedő's description of the ECB's model, and is not checked against the manual.
    """
    loan, change = ranges.LTV.check(ltv), ranges.SHOCK.check(shock)
    mean, vol = SALES_RATIO.check(sales_ratio), SALES_VOL.check(sales_vol)
    cost, rate, default, sold = checked_sale(COSTS.check(sale_costs), r, td, tl)
    common_shape(
        ltv=loan, sales_ratio=mean, sales_vol=vol, sale_costs=cost, r=rate, td=default, tl=sold,
        shock=change,
    )  # fmt: skip
    vol = np.maximum(vol, 1e-100)

    def put(strike: Numbers) -> Numbers:
        d = (strike - mean) / vol
        return (strike - mean) * ndtr(d) + vol * np.exp(-d * d / 2) / math.sqrt(2 * math.pi)

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        claim = np.divide(loan, (1 + change) * (1 - cost) * np.exp(-rate * (sold - default)))
        covered = np.minimum(claim, 1)
        lgd = 1 - (covered - put(covered) + put(0.0)) / claim
        lgd = np.where(claim < _TINY_CLAIM, ndtr((claim / 2 - mean) / vol), lgd)
    return plain(np.where(loan == 0, 0.0, np.clip(lgd, 0, 1)))
