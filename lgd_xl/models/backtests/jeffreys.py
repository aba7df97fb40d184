"""The Jeffreys test of a PD against the defaults that followed."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.errors import InputError, RangeError, refuse
from lgd_xl.models.ranges import PD, Range

LOANS = Range("loans", 1, 1e10)
DEFAULTS = Range("defaults", 0, 1e10)


def pd_backtest(pd: ArrayLike, loans: ArrayLike, defaults: ArrayLike) -> Numbers:
    """The one-sided Jeffreys p-value. A small one says that `pd` is too low."""
    from scipy.special import betainc

    checked = PD.check(pd), LOANS.check(loans), DEFAULTS.check(defaults)
    try:
        chance, n, d = np.broadcast_arrays(*checked)
    except ValueError:
        raise InputError("pd, loans and defaults differ in length; make them equal.") from None
    n, d = _counts("loans", n), _counts("defaults", d)
    refuse(
        RangeError,
        "defaults",
        d > n,
        lambda i: f"is {d.flat[i]:,.0f}, more than the {n.flat[i]:,.0f} loans; correct it.",
    )
    p = betainc(d + 0.5, n - d + 0.5, chance)
    return np.asarray(p) if np.ndim(p) else float(p)


def _counts(name: str, values: Floats) -> Floats:
    """A rate times a count is whole up to rounding; a rate or an exposure is not."""
    whole = np.round(values)
    refuse(
        RangeError,
        name,
        np.abs(values - whole) > 1e-6,
        lambda i: f"is {values.flat[i]:.15g}; give a whole number of loans, not a rate or amount.",
    )
    return np.asarray(whole)
