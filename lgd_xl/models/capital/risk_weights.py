"""Basel risk weights of residential mortgages, as fractions of the exposure."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, in_chunks, plain
from lgd_xl.models.errors import InputError, RangeError, UnknownNameError, refuse
from lgd_xl.models.names import name_key, unknown_name

CORRELATION = 0.15  # CRE31.14
CONFIDENCE = 0.999
PD_FLOOR = 0.0005  # CRE32.58
LGD_FLOOR = 0.05  # CRE32.59
_SYSTEMATIC_SHIFT = math.sqrt(CORRELATION) * float(ndtri(CONFIDENCE))

WHOLE_LOAN = "whole loan"
LOAN_SPLITTING = "loan splitting"
BORROWER_WEIGHT = ranges.Range("borrower_weight", 0, 1.5, fraction=True)
DEFAULT_BORROWER_WEIGHT = 0.75
SECURED_LTV = 0.55
SECURED_WEIGHT = 0.2

# CRE20.82. An edge belongs to the band below it, also when a division left it a few bits high.
_BAND_TOPS = np.array([0.5, 0.6, 0.8, 0.9, 1.0]) + 1e-12
_BAND_WEIGHTS = np.array([0.2, 0.25, 0.3, 0.4, 0.5, 0.7])
_SPLITS = {
    **dict.fromkeys(("wholeloan", "whole"), False),
    **dict.fromkeys(("loansplitting", "splitting", "loansplit", "split"), True),
}


def unchecked_irb_risk_weight(pd: Numbers, lgd: Numbers, floors: Numbers = True) -> Numbers:
    """The formula alone. It is 0 at a PD of 1, and at a PD of 0 with no floors."""
    pd, lgd = np.maximum(pd, PD_FLOOR * floors), np.maximum(lgd, LGD_FLOOR * floors)
    stressed_pd = ndtr((ndtri(pd) + _SYSTEMATIC_SHIFT) / math.sqrt(1 - CORRELATION))
    return 12.5 * lgd * np.maximum(stressed_pd - pd, 0.0)


def irb_risk_weight(pd: ArrayLike, lgd: ArrayLike, floors: ArrayLike = True) -> Numbers:
    """The IRB risk weight of a performing mortgage, from its one-year PD and downturn LGD."""
    chance, loss, floored = ranges.PD.check(pd), ranges.LGD.check(lgd), _flags("floors", floors)
    # The formula gives 0 here, which would pass for an answer when 1 was meant as 1%.
    refuse(
        RangeError,
        "pd",
        chance == 1,
        lambda _: (
            "is 1, a loan in default, whose weight is 12.5 times its LGD less the best estimate "
            "of its loss and not this formula; did you mean 1%?"
        ),
    )
    shape = common_shape(pd=chance, lgd=loss, floors=floored)
    return plain(in_chunks(unchecked_irb_risk_weight, shape, chance, loss, floored))


def unchecked_sa_risk_weight(
    ltv: Numbers, splitting: Numbers = False, borrower_weight: Numbers = DEFAULT_BORROWER_WEIGHT
) -> Numbers:
    """`splitting` is true where the loan is split, as `is_loan_splitting` gives it."""
    whole = _BAND_WEIGHTS[np.searchsorted(_BAND_TOPS, ltv)]
    unsecured_share = 1 - SECURED_LTV / np.maximum(ltv, SECURED_LTV)
    split = SECURED_WEIGHT + unsecured_share * (borrower_weight - SECURED_WEIGHT)
    return np.where(splitting, split, whole)


def sa_risk_weight(
    ltv: ArrayLike,
    method: ArrayLike = WHOLE_LOAN,
    borrower_weight: ArrayLike = DEFAULT_BORROWER_WEIGHT,
) -> Numbers:
    """The standardised risk weight, by "whole loan" or "loan splitting"."""
    loan, splitting = ranges.LTV.check(ltv), is_loan_splitting(method)
    weight = BORROWER_WEIGHT.check(borrower_weight)
    common_shape(ltv=loan, method=splitting, borrower_weight=weight)
    return plain(unchecked_sa_risk_weight(loan, splitting, weight))


def is_loan_splitting(method: ArrayLike) -> NDArray[np.bool_]:
    array = np.asarray(method, dtype=object)
    names = [str(name) for name in array.ravel().tolist()]
    known = {name: _SPLITS.get(name_key(name), -1) for name in set(names)}
    codes = np.array([known[name] for name in names], dtype=np.int8).reshape(array.shape)
    refuse(
        UnknownNameError,
        "method",
        codes < 0,
        lambda i: unknown_name(names[i], (WHOLE_LOAN, LOAN_SPLITTING)),
    )
    return np.asarray(codes == 1)


def _flags(name: str, values: ArrayLike) -> NDArray[np.bool_]:
    """Text is refused, since Python would take "False" as true."""
    array = np.asarray(values)
    if array.dtype.kind != "b" and not all(value in (0, 1) for value in array.ravel().tolist()):
        raise InputError(f"{name} must be True or False; convert it first.")
    return array.astype(bool)
