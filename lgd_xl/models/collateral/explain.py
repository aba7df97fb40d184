"""The steps behind an expected LGD, and its derivative in each argument."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtr

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, plain
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    Sale,
    checked_sale,
    log_cover,
    shortfall,
    standardised,
)


@dataclass(frozen=True)
class LgdExplanation:
    """`lgd` equals `p_loss - recovery_term`, and also `p_loss * loss_given_loss`."""

    lgd: Numbers
    discount_factor: Numbers
    cover: Numbers
    expected_cover: Numbers
    d: Numbers
    p_loss: Numbers
    recovery_term: Numbers
    loss_given_loss: Numbers
    d_ltv: Numbers
    d_mu: Numbers
    d_sigma: Numbers
    d_k: Numbers
    d_r: Numbers
    d_td: Numbers
    d_tl: Numbers


def normal_density(x: Numbers) -> Numbers:
    with np.errstate(over="ignore"):
        return np.exp(-0.5 * np.square(x)) / np.sqrt(2 * np.pi)


def lgd_explain(
    ltv: ArrayLike,
    mu: ArrayLike,
    sigma: ArrayLike,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
) -> LgdExplanation:
    """Explain `expected_lgd`. With no exposure, the covers and `d` are infinite."""
    curve = {
        "ltv": ranges.LTV.check(ltv),
        "mu": ranges.MU.check(mu),
        "sigma": ranges.SIGMA.check(sigma),
    }
    terms = checked_sale(k, r, td, tl)
    common_shape(**curve, **terms._asdict())
    loan, mean, deviation, *rest = np.broadcast_arrays(*curve.values(), *terms)
    steps = _steps(loan, mean, deviation, Sale(*rest))
    # Adding zero turns -0.0 into 0.0.
    return LgdExplanation(**{name: plain(value + 0.0) for name, value in steps.items()})


def _steps(ltv: Numbers, mu: Numbers, sigma: Numbers, sale: Sale) -> dict[str, Numbers]:
    wait = sale.tl - sale.td
    discount = np.exp(-sale.r * wait)
    growth = np.exp(mu + 0.5 * sigma**2)
    lent = ltv > 0
    x = log_cover(ltv, mu, sale)
    d = np.where(lent, standardised(x, sigma), np.inf)
    p_loss = ndtr(-d)
    recovery = np.exp(x + 0.5 * sigma**2) * ndtr(-d - sigma)
    lgd = shortfall(x, sigma)
    with np.errstate(all="ignore"):
        cover = np.where(lent, (1 - sale.k) * discount / ltv, np.inf)
        # In the far tail both terms underflow, but their ratio is one of scaled error functions.
        tail = 1 - erfcx((d + sigma) / np.sqrt(2)) / erfcx(d / np.sqrt(2))
        given_loss = np.where(d > 0, np.nan_to_num(tail), lgd / p_loss)
        d_ltv = np.where(lent, recovery / ltv, 0.0)
        # Not recovery / (1 - k), which fails at k = 1.
        d_k = np.where(lent, discount * growth * ndtr(-d - sigma) / ltv, 0.0)
        expected_cover = cover * growth
    return {
        "lgd": lgd,
        "discount_factor": discount,
        "cover": cover,
        "expected_cover": expected_cover,
        "d": d,
        "p_loss": p_loss,
        "recovery_term": recovery,
        "loss_given_loss": np.clip(given_loss, 0, 1),
        "d_ltv": d_ltv,
        "d_mu": -recovery,
        "d_sigma": normal_density(d) - sigma * recovery,
        "d_k": d_k,
        "d_r": recovery * wait,
        "d_td": -recovery * sale.r,
        "d_tl": recovery * sale.r,
    }
