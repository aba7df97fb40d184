"""The range in which each quantity has a meaning, and the check that enforces it."""

import math
import sys
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.errors import InputError, MissingValueError, RangeError, refuse

MISSING = "has no value; supply one."
UNBOUNDED = sys.float_info.max  # Finite, so that infinity is always out of range.
ABOVE_ZERO = math.ulp(0.0)


def as_floats(name: str, values: ArrayLike) -> Floats:
    """An array of floats; text, booleans and dates are refused, not converted."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and not any(isinstance(v, str | bool) for v in array.flat):
            return array.astype(np.float64)
        if array.dtype.kind in "fiu":
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a number or an array of numbers; convert it first.")


@dataclass(frozen=True)
class Range:
    """A closed interval. A `fraction` is a quantity that people also write as a percentage."""

    name: str
    low: float
    high: float
    fraction: bool = False

    def named(self, name: str) -> "Range":
        return replace(self, name=name)

    def check(self, values: ArrayLike) -> Numbers:
        """Return `values` as a float or an array of floats, or raise about the first bad one."""
        if type(values) is float and self.low <= values <= self.high:
            return values
        array = as_floats(self.name, values)
        if array.size and not (self.low <= array.min() and array.max() <= self.high):
            refuse(MissingValueError, self.name, np.isnan(array), lambda _: MISSING)
            outside = (array < self.low) | (array > self.high)
            refuse(RangeError, self.name, outside, lambda i: self._complaint(array.flat[i]))
        return array if array.ndim else float(array)

    def check_one(self, value: ArrayLike) -> float:
        checked = self.check(value)
        if not isinstance(checked, float):
            raise InputError(f"{self.name} must be a single value, not an array.")
        return checked

    def __str__(self) -> str:
        if self.high == UNBOUNDED:
            if self.low == -UNBOUNDED:
                return "a finite number"
            return "above 0" if self.low == ABOVE_ZERO else f"{self.low:,.15g} or more"
        if self.low == ABOVE_ZERO:
            return f"above 0 and at most {self.high:,.15g}"
        return f"from {self.low:,.15g} to {self.high:,.15g}"

    def _complaint(self, value: float) -> str:
        start = f"is {value:.15g}, but it must be {self}"
        if self.fraction and self.low <= value / 100 <= self.high:
            return f"{start}; did you mean {value:.15g}%?"
        return f"{start}; correct it."


LTV = Range("ltv", 0, 10, fraction=True)
MU = Range("mu", -2, 2, fraction=True)
SIGMA = Range("sigma", 0, 3, fraction=True)
K = Range("k", 0, 1, fraction=True)
R = Range("r", -0.2, 1, fraction=True)
TD = Range("td", 0, 100)
TL = Range("tl", 0, 100)
SHOCK = Range("shock", -1, 1, fraction=True)
WEIGHTS = Range("weights", 0, UNBOUNDED)
PERIODS_PER_YEAR = Range("periods_per_year", 0.1, 366)
SEED = Range("seed", 0, 2**32 - 1)
PD = Range("pd", 0, 1, fraction=True)
LGD = Range("lgd", 0, 1, fraction=True)
