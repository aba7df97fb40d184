"""The LGD risk index: a portfolio's expected LGD from its distribution over LTV bands."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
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
from lgd_xl.models.collateral.explain import normal_density
from lgd_xl.models.collateral.regions import region_params
from lgd_xl.models.errors import InputError, RangeError, refuse

_BINS = ranges.LTV.named("ltv_bins")
# Below this relative width the midpoint is closer than a difference of two integrals.
_NARROW = 1e-6


def lgd_risk_index(
    ltv_bins: ArrayLike,
    weights: ArrayLike,
    mu: float | None = None,
    sigma: float | None = None,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
) -> float:
    """The weighted mean of the LGD curve, for n weights and n points, n + 1 edges or n pairs."""
    bins = np.atleast_1d(_BINS.check(ltv_bins))
    shares = np.atleast_1d(ranges.WEIGHTS.check(weights))
    lower, upper = _bounds(bins, len(shares))
    if not shares.any():
        raise RangeError("weights are all 0; at least one band needs a positive weight.")
    sale = checked_sale(k, r, td, tl)
    if any(np.ndim(term) for term in sale):
        raise InputError("k, r, td and tl must be single values, not arrays.")
    if mu is None or sigma is None:
        aggregate = region_params("Aggregate", tl=tl)
        mu = aggregate.mu if mu is None else mu
        sigma = aggregate.sigma if sigma is None else sigma
    means = _band_means(lower, upper, ranges.MU.check_one(mu), ranges.SIGMA.check_one(sigma), sale)
    return float(np.average(means, weights=shares / shares.max()))


def _bounds(bins: Floats, count: int) -> tuple[Floats, Floats]:
    if bins.shape == (count,):
        return bins, bins
    if bins.shape == (count + 1,):
        steps = np.diff(bins)
        refuse(
            RangeError,
            "ltv_bins",
            np.r_[False, steps * steps[:1] <= 0],
            lambda i: (
                f"is {bins[i]:g} after {bins[i - 1]:g}, but one more bin than weights makes "
                "them edges, which must be in order; sort them or add the missing weight."
            ),
        )
        return np.minimum(bins[:-1], bins[1:]), np.maximum(bins[:-1], bins[1:])
    if bins.shape == (count, 2):
        lower, upper = bins.T
        refuse(
            RangeError,
            "ltv_bins",
            lower > upper,
            lambda i: f"runs from {lower[i]:g} to {upper[i]:g}; put the lower bound first.",
        )
        return lower, upper
    raise InputError(
        f"ltv_bins has {len(bins)} entries but weights has {count}; give one point, label or pair "
        "of bounds for each weight, or one edge more than weights."
    )


def _band_means(lower: Floats, upper: Floats, mu: float, sigma: float, sale: Sale) -> Floats:
    def integral(ltv: Floats) -> Floats:
        """The curve's integral from 0 to `ltv`, in closed form."""
        cover = log_cover(ltv, mu, sale)
        d = standardised(cover, sigma)
        # The floor keeps 0 * infinity out when nothing is recovered.
        slope = np.maximum(cover, -1e300) + sigma**2
        tilted = slope * ndtr(-d - sigma) - sigma * normal_density(d + sigma)
        return np.asarray(ltv * (shortfall(cover, sigma) + np.exp(cover + sigma**2 / 2) * tilted))

    width = upper - lower
    means = shortfall(log_cover((lower + upper) / 2, mu, sale), sigma)
    np.divide(integral(upper) - integral(lower), width, out=means, where=width > _NARROW * upper)
    return np.asarray(np.clip(means, 0, 1))
