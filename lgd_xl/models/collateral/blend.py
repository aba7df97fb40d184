"""One curve in place of a weighted mean of curves: the paper's Aggregate (section 5.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.expected_lgd import checked_sale, unchecked_lgd
from lgd_xl.models.errors import FitError, InputError, RangeError

LTVS = np.linspace(0.2, 1, 81)  # The span of the paper's Table 8.
_FLAT = 1e-4


@dataclass(frozen=True)
class LgdBlend:
    """The fitted curve, and its distance from the weighted mean over LTVs of 20% to 100%."""

    mu: float
    sigma: float
    rmse: float
    max_error: float


def lgd_blend(
    mu: ArrayLike, sigma: ArrayLike, weights: ArrayLike, k: float, r: float, td: float, tl: float
) -> LgdBlend:
    from scipy.optimize import least_squares

    means, deviations = np.ravel(ranges.MU.check(mu)), np.ravel(ranges.SIGMA.check(sigma))
    shares, sale = np.ravel(ranges.WEIGHTS.check(weights)), checked_sale(k, r, td, tl)
    if any(map(np.ndim, sale)):
        raise InputError("k, r, td and tl must be single values, not arrays.")
    if not len(means) == len(deviations) == len(shares):
        raise InputError(
            f"mu has {len(means)} values, sigma {len(deviations)} and weights {len(shares)}; "
            "give one of each for every curve."
        )
    if not shares.any():
        raise RangeError("weights has no value above 0; give at least one curve a weight.")
    shares = shares / shares.max()
    shares /= shares.sum()
    target = unchecked_lgd(LTVS[:, np.newaxis], means, deviations, *sale) @ shares
    if np.ptp(target) < _FLAT:
        raise FitError(
            "The blended LGD is flat from an LTV of 20% to 100%, so it fixes no mu and sigma; "
            "check mu, k and r."
        )

    def errors(curve: Floats) -> Floats:
        return np.asarray(unchecked_lgd(LTVS, curve[0], curve[1], *sale) - target)

    centre = shares @ means
    spread = np.sqrt(shares @ (deviations**2 + (means - centre) ** 2))
    low, high = [ranges.MU.low, 0.0], [ranges.MU.high, ranges.SIGMA.high]
    start = np.clip([centre, spread], low, high)
    fit = least_squares(errors, start, bounds=(low, high), xtol=1e-13, ftol=1e-13, gtol=1e-14)
    rmse, worst = np.sqrt(np.mean(fit.fun**2)), np.abs(fit.fun).max()
    return LgdBlend(float(fit.x[0]), float(fit.x[1]), float(rmse), float(worst))
