"""An LTV brought up to date for house prices and the exchange rate (Holló 2009)."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, plain
from lgd_xl.models.errors import MissingValueError, RangeError, refuse
from lgd_xl.models.ranges import ABOVE_ZERO, UNBOUNDED, Range

BALANCE = Range("balance", 0, UNBOUNDED)
PROPERTY_VALUE = Range("property_value", ABOVE_ZERO, UNBOUNDED)
INDEX_THEN, INDEX_NOW, FX_THEN, FX_NOW = map(
    PROPERTY_VALUE.named, ("index_then", "index_now", "fx_then", "fx_now")
)


def current_ltv(
    balance: ArrayLike,
    property_value: ArrayLike,
    index_then: ArrayLike,
    index_now: ArrayLike,
    fx_then: ArrayLike | None = None,
    fx_now: ArrayLike | None = None,
) -> Numbers:
    """The balance times fx_now / fx_then, over the property's value times index_now / index_then.

    Rates are home currency per foreign unit. A home-currency loan has None or NaN for both.
    """
    given = {
        "balance": BALANCE.check(balance),
        "property_value": PROPERTY_VALUE.check(property_value),
        "index_then": INDEX_THEN.check(index_then),
        "index_now": INDEX_NOW.check(index_now),
        "fx_then": ranges.as_floats("fx_then", np.nan if fx_then is None else fx_then),
        "fx_now": ranges.as_floats("fx_now", np.nan if fx_now is None else fx_now),
    }
    common_shape(**given)
    debt, value, first, last, then, now = given.values()
    with np.errstate(all="ignore"):
        ltv = np.asarray(np.divide(debt, value) * np.divide(first, last) * _fx_ratio(then, now))
    refuse(
        RangeError,
        "balance",
        ~(ltv <= ranges.LTV.high),
        lambda i: (
            f"comes to {ltv.flat[i]:,.4g} times the property's value; give both in the same "
            "unit, and check the index levels and rates."
        ),
    )
    return plain(ltv)


def _fx_ratio(then: Numbers, now: Numbers) -> Numbers:
    for name, own, other in (("fx_then", then, now), ("fx_now", now, then)):
        refuse(
            MissingValueError,
            name,
            np.isnan(own) & ~np.isnan(other),
            lambda _: "has no value; give both rates, or neither for a home-currency loan.",
        )
    then, now = (np.where(np.isnan(rate), 1.0, rate) for rate in (then, now))
    return FX_NOW.check(now) / FX_THEN.check(then)
