"""Expected LGD when the housing market has a bad outcome and the property's own is still open.

The collateral's log return is mu + M + E, with the market part M and the property's own part E
independent normals of mean 0. A downturn fixes M at its quantile 1 - level.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, in_chunks, plain
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
    unchecked_lgd,
)
from lgd_xl.models.collateral.regions import region_params
from lgd_xl.models.errors import RangeError, refuse

LEVEL = ranges.Range("level", 0.5, 0.999999, fraction=True)
DEFAULT_LEVEL = 0.999


def split_sigma(sigma: Numbers, idio_vol: Numbers, years: Numbers) -> tuple[Numbers, Numbers]:
    """The deviations of the market's part and the property's own part of a total `sigma`."""
    own = idio_vol * np.sqrt(years)
    return np.sqrt(np.maximum(sigma * sigma - own * own, 0.0)), own


def unchecked_downturn_lgd(
    ltv: Numbers,
    mu: Numbers,
    market_sigma: Numbers,
    own_sigma: Numbers,
    level: Numbers,
    *sale: Numbers,
) -> Numbers:
    """`sale` is k, r, td and tl. Any `level` between 0 and 1 works; higher is worse."""
    return unchecked_lgd(ltv, mu - ndtri(level) * market_sigma, own_sigma, *sale)


def checked_level(level: ArrayLike) -> Numbers:
    """Refuse the good tail: 1% meant as the worst 1% would otherwise give the LGD of a boom."""
    given = ranges.as_floats("level", level)
    refuse(
        RangeError,
        "level",
        (given > 0) & (given < LEVEL.low),
        lambda i: (
            f"is {given.flat[i]:g}, which is a good market, since higher is "
            f"worse; for the worst {100 * given.flat[i]:g}% of markets use "
            f"{100 * (1 - given.flat[i]):.10g}%."
        ),
    )
    return LEVEL.check(given)


def lgd_downturn(
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    level: ArrayLike = DEFAULT_LEVEL,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    calibration: Calibration | None = None,
) -> Numbers:
    """Expected LGD in a market so bad that the share `level` of all markets is better."""
    loan = ranges.LTV.check(ltv)
    params = region_params(region, settlement, tl, calibration)
    level, sale = checked_level(level), checked_sale(k, r, td, tl)
    shape = common_shape(ltv=loan, region=params.mu, level=level, **sale._asdict())
    market, own = split_sigma(params.sigma, params.idio_vol, sale.tl)
    return plain(
        in_chunks(unchecked_downturn_lgd, shape, loan, params.mu, market, own, level, *sale)
    )
