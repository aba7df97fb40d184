"""The four stages of Szabó (2022), from days past due."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models.arrays import Numbers, common_shape
from lgd_xl.models.pricing.inputs import checked_or_nan
from lgd_xl.models.ranges import UNBOUNDED, Range

STAGES = ("1a", "1b", "2", "3")
CLEAN, CURED, LATE, DEFAULTED = range(4)
LATE_AFTER, DEFAULTED_AFTER = 30, 90
DPD = Range("dpd", 0, UNBOUNDED)
WORST_DPD = DPD.named("worst_dpd")


def stage_codes(dpd: Numbers, was_late: ArrayLike) -> NDArray[np.int8]:
    """Positions in `STAGES`. `was_late` marks a loan that has ever been over 30 days past due."""
    late = np.greater(dpd, LATE_AFTER)
    codes = (late | np.asarray(was_late)).astype(np.int8) + late + (dpd > DEFAULTED_AFTER)
    return np.asarray(codes)


def ifrs9_stage(dpd: ArrayLike, worst_dpd: ArrayLike | None = None) -> Any:
    """The text 1a, 1b, 2 or 3; an array of them for arrays."""
    now, worst = DPD.check(dpd), checked_or_nan(WORST_DPD, worst_dpd)
    common_shape(dpd=now, worst_dpd=worst)
    return np.array(STAGES, dtype=object)[stage_codes(now, worst > LATE_AFTER)]
