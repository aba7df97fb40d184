"""The collateral curve with cures, which lose nothing, and total losses, which lose everything."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, element, plain
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    expected_lgd,
)
from lgd_xl.models.errors import RangeError, refuse

CURE = ranges.Range("cure", 0, 1, fraction=True)
TOTAL = ranges.Range("total", 0, 1, fraction=True)
_ROUNDING_NOISE = 1e-12


def lgd_curve(
    ltv: ArrayLike,
    mu: ArrayLike,
    sigma: ArrayLike,
    cure: ArrayLike,
    total: ArrayLike,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
) -> Numbers:
    """total + (1 - total - cure) * expected_lgd. Arguments broadcast as in numpy."""
    sold = expected_lgd(ltv, mu, sigma, k, r, td, tl)
    cured, lost = CURE.check(cure), TOTAL.check(total)
    common_shape(**{"the curve": sold}, cure=cured, total=lost)
    shape = common_shape(cure=cured, total=lost)
    refuse(
        RangeError,
        "cure",
        cured + lost > 1 + _ROUNDING_NOISE,
        lambda i: (
            f"is {element(cured, shape, i):g} and total is {element(lost, shape, i):g}; "
            "both are shares of the same defaults, so keep their sum at most 1."
        ),
    )
    return plain(lost + np.maximum(1 - lost - cured, 0) * sold)
