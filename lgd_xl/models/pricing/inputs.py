"""The ranges of a loan's terms, and the checks that the pricing models share."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models.arrays import Floats, Numbers
from lgd_xl.models.errors import InputError, RangeError, UnknownNameError, refuse
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import Range, as_floats

if TYPE_CHECKING:
    from pandas import DataFrame

AMOUNT = Range("amount", 0, 1e15)
RATE = Range("rate", -0.1, 0.9, fraction=True)
MONTHS = Range("months", 1, 720)
PREPAYMENT = Range("prepayment", 0, 0.99, fraction=True)
SALE_LAG = Range("sale_lag", 0, 20)


def checked_months(months: ArrayLike) -> Numbers:
    term = MONTHS.check(months)
    whole = np.round(term)
    refuse(
        RangeError,
        "months",
        np.abs(term - whole) > 1e-6,
        lambda i: f"is {np.ravel(term)[i]:g}; give the term as a whole number of months.",
    )
    return whole


def checked_or_nan(limits: Range, values: ArrayLike | None) -> Floats:
    """An optional number, which is NaN where it is left out."""
    array = as_floats(limits.name, np.nan if values is None else values)
    limits.check(np.where(np.isnan(array), limits.low, array))
    return array


def choice(
    argument: str, given: ArrayLike, options: tuple[str, ...], synonyms: Mapping[str, str]
) -> NDArray[np.intp]:
    """Each name's position among `options`. A long column has few names: each is read once."""
    array = np.asarray(given, dtype=object)
    spellings = {option: option for option in options} | dict(synonyms)
    by_key = {name_key(name): options.index(option) for name, option in spellings.items()}
    names = list(map(str, array.ravel().tolist()))
    known = {name: by_key.get(name_key(name), -1) for name in set(names)}
    codes = np.fromiter(map(known.__getitem__, names), np.intp, len(names)).reshape(array.shape)
    refuse(UnknownNameError, argument, codes < 0, lambda i: unknown_name(names[i], options))
    return codes


def require_one_loan(count: int) -> None:
    if count != 1:
        raise InputError(
            f"The table is for one loan, but the inputs hold {count:,}; give single values, or "
            "use another field."
        )


def frame(columns: Mapping[str, Numbers]) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame({name: np.ravel(values) for name, values in columns.items()})
