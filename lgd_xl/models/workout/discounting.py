"""The LGD of one case. Rates compound once a year, and time is in months since the default."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import ABOVE_ZERO, UNBOUNDED, Range

EAD = Range("ead", ABOVE_ZERO, UNBOUNDED)
MONTHS = Range("months", 0, 1200)
CASH_FLOWS = Range("cash_flows", -UNBOUNDED, UNBOUNDED)
RATE = ranges.R.named("rate")


def discount_factors(rate: ArrayLike, months: ArrayLike) -> Floats:
    return np.asarray(np.exp(np.log1p(rate) * np.asarray(months) / -12))


def workout_lgd(
    ead: float, months: ArrayLike, cash_flows: ArrayLike, rate: float, cap: bool = True
) -> float:
    """One less the present value of the net flows over the exposure; `cap` cuts it to 0 and 1."""
    exposure, annual = EAD.check_one(ead), RATE.check_one(rate)
    times, amounts = np.ravel(MONTHS.check(months)), np.ravel(CASH_FLOWS.check(cash_flows))
    if len(times) != len(amounts):
        raise InputError(
            f"months has {len(times)} values and cash_flows has {len(amounts)}; give each cash "
            "flow its month."
        )
    lgd = 1 - float(amounts @ discount_factors(annual, times)) / exposure
    return min(max(lgd, 0.0), 1.0) if cap else lgd
