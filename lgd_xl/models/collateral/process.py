"""The annual parameters of the collateral's price process, and the moments that they imply."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, element, plain
from lgd_xl.models.collateral import published
from lgd_xl.models.errors import InputError, RangeError, refuse
from lgd_xl.models.house_prices.ou import variance_time
from lgd_xl.models.ranges import Range

DRIFT = Range("drift", -0.5, 0.5, fraction=True)
KAPPA = Range("kappa", -3, 1000)
INDEX_VOL = Range("index_vol", 0, 1, fraction=True)
IDIO_VOL = Range("idio_vol", 0, 1, fraction=True)
TREND = Range("trend", -1, 1, fraction=True)
YEARS = ranges.TL.named("years")
RETURNS = Range("returns", -1, 1, fraction=True)
DEFAULT_RATES = Range("default_rates", 0, 1, fraction=True)


def variance(kappa: Numbers, index_vol: Numbers, idio_vol: Numbers, years: Numbers) -> Numbers:
    return index_vol**2 * variance_time(kappa, years) + idio_vol**2 * years


def refuse_explosive(sigma: Numbers, years: Numbers, argument: str) -> None:
    refuse(
        RangeError,
        argument,
        sigma > ranges.SIGMA.high,
        lambda i: (
            f"is {element(years, np.shape(sigma), i):g}, at which a negative kappa or a high "
            f"volatility takes sigma past {ranges.SIGMA.high:g}; {argument} is in years, so use "
            "an earlier sale."
        ),
    )


def collateral_vol(
    kappa: ArrayLike,
    index_vol: ArrayLike,
    years: ArrayLike,
    idio_vol: ArrayLike = published.IDIO_VOL,
) -> Numbers:
    """The deviation of one property's cumulative log return: the `sigma` of `expected_lgd`."""
    terms = {
        "kappa": KAPPA.check(kappa),
        "index_vol": INDEX_VOL.check(index_vol),
        "years": YEARS.check(years),
        "idio_vol": IDIO_VOL.check(idio_vol),
    }
    common_shape(**terms)
    sigma = np.sqrt(variance(**terms))
    refuse_explosive(sigma, terms["years"], "years")
    return plain(sigma)


def collateral_drift(returns: ArrayLike, default_rates: ArrayLike) -> float:
    """The mean of annual log returns, weighted by each period's default rate."""
    changes, rates = np.ravel(RETURNS.check(returns)), np.ravel(DEFAULT_RATES.check(default_rates))
    if len(changes) != len(rates):
        raise InputError(
            f"returns has {len(changes)} values but default_rates has {len(rates)}; "
            "select the same periods in both."
        )
    if not rates.any():
        raise RangeError("default_rates has no rate above 0; include a period with defaults.")
    return float(np.average(changes, weights=rates / rates.max()))
