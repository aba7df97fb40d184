"""The one-factor Gaussian model of default, and the arguments that its users share.

A loan defaults when sqrt(rho)·factor + sqrt(1 − rho)·noise < Φ⁻¹(pd): a low factor is a bad year.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import RangeError
from lgd_xl.models.ranges import UNBOUNDED, Range

EAD = Range("ead", 0, UNBOUNDED)
RHO = Range("rho", 0, 1, fraction=True)
LEVEL = Range("level", 0.5, 0.999999, fraction=True)
DRAWS = Range("draws", 100, 10_000_000)
DEFAULT_RHO = 0.0
DEFAULT_LEVEL = 0.999
DEFAULT_DRAWS = 10_000
DEFAULT_SEED = 1


def conditional_pd(threshold: Floats, factor: Floats | float, rho: float) -> Floats:
    """The chance of default once the factor is known; `threshold` is Φ⁻¹(pd)."""
    gap = threshold - math.sqrt(rho) * factor
    chance: Floats = (gap > 0).astype(np.float64) if rho == 1 else ndtr(gap / math.sqrt(1 - rho))
    return chance


def whole_number(limits: Range, value: ArrayLike) -> int:
    checked = limits.check_one(value)
    if checked % 1:
        raise RangeError(f"{limits.name} is {checked:.15g}; enter a whole number.")
    return int(checked)
