"""A book of checked loans, and running a kernel over it in pieces."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats, Numbers, common_shape, plain, thread_count
from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration
from lgd_xl.models.collateral.expected_lgd import DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.collateral.process import DRIFT
from lgd_xl.models.collateral.regions import region_params
from lgd_xl.models.errors import InputError, MissingValueError, RangeError, refuse
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.schedule import kind_codes

DEFAULT_SALE_LAG = DEFAULT_TL - DEFAULT_TD
PD_CURVE = ranges.PD.named("pd_curve")
_PIECE = 1024  # Loans whose years still fit the processor's cache.


@dataclass(frozen=True)
class Book:
    """Flat arrays with a value for each loan. Where `pd` is NaN the loan follows `pd_curve`.

    `drift`, `kappa` and the volatilities are the annual ones of the loan's own place. `terms`
    holds a model's further values for each loan, and `shape` is that of the caller's inputs.
    """

    amount: Floats
    months: Floats
    kind: NDArray[np.intp]
    ltv: Floats
    pd: Floats
    prepayment: Floats
    drift: Floats
    kappa: Floats
    index_vol: Floats
    idio_vol: Floats
    k: Floats
    r: Floats
    sale_lag: Floats
    terms: dict[str, Numbers]
    pd_curve: Floats | None
    shape: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.amount)

    def take(self, loans: NDArray[np.intp]) -> "Book":
        columns = {
            field.name: getattr(self, field.name)[loans]
            for field in fields(self)
            if field.name not in ("terms", "pd_curve", "shape")
        }
        terms = {name: values[loans] for name, values in self.terms.items()}
        return replace(self, **columns, terms=terms, shape=loans.shape)

    def run(self, kernel: Callable[["Book"], Sequence[Floats]], count: int) -> list[Numbers]:
        """The `count` results of `kernel` for every loan, in the shape of the inputs."""
        results = np.empty((count, len(self)))
        # Loans of like term go together, so that short ones are not padded to the longest.
        order = np.argsort(self.months, kind="stable")
        pieces = [order[start : start + _PIECE] for start in range(0, len(self), _PIECE)]

        def fill(loans: NDArray[np.intp]) -> None:
            results[:, loans] = kernel(self.take(loans))

        if len(pieces) > 1:
            with ThreadPoolExecutor(thread_count()) as pool:
                list(pool.map(fill, pieces))
        elif pieces:
            fill(order)
        return [plain(row.reshape(self.shape)) for row in results]


def checked_book(
    *,
    amount: ArrayLike,
    months: ArrayLike,
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None,
    pd: ArrayLike | None,
    pd_curve: ArrayLike | None,
    kind: ArrayLike,
    prepayment: ArrayLike,
    drift: ArrayLike | None,
    k: ArrayLike,
    r: ArrayLike,
    sale_lag: ArrayLike,
    calibration: Calibration | None,
    terms: dict[str, Numbers],
) -> Book:
    """`terms` are already checked, and are broadcast with the rest."""
    place = region_params(region, settlement, 0.0, calibration)
    curve = None if pd_curve is None else _checked_curve(pd_curve)
    national = inputs.checked_or_nan(DRIFT, drift)
    given = {
        "amount": inputs.AMOUNT.check(amount),
        "months": inputs.checked_months(months),
        "kind": kind_codes(kind),
        "ltv": ranges.LTV.check(ltv),
        "pd": _checked_pd(pd, has_curve=curve is not None),
        "prepayment": inputs.PREPAYMENT.check(prepayment),
        "k": ranges.K.check(k),
        "r": ranges.R.check(r),
        "sale_lag": inputs.SALE_LAG.check(sale_lag),
    }
    shape = common_shape(**given, **terms, region=place.drift, drift=national)
    given |= {
        "drift": place.drift + _drift_shift(national, calibration or BUILT_IN),
        # A negative kappa makes the variance grow exponentially, which no mortgage's life bears.
        "kappa": np.maximum(place.kappa, 0.0),
        "index_vol": place.index_vol,
        "idio_vol": place.idio_vol,
    }

    def flat(values: dict[str, Numbers]) -> dict[str, Numbers]:
        return {n: np.broadcast_to(v, shape).reshape(math.prod(shape)) for n, v in values.items()}

    return Book(**flat(given), terms=flat(terms), pd_curve=curve, shape=shape)


def _checked_pd(pd: ArrayLike | None, has_curve: bool) -> Floats:
    flat = inputs.checked_or_nan(ranges.PD, pd)
    if has_curve:
        both = "is given and so is pd_curve; leave one of them out."
        refuse(InputError, "pd", ~np.isnan(flat), lambda _: both)
    else:
        refuse(
            MissingValueError, "pd", np.isnan(flat), lambda _: "has no value; give it or pd_curve."
        )
    certain = "is 1, a loan in default, and this is for performing loans; did you mean 1%?"
    refuse(RangeError, "pd", flat == 1, lambda _: certain)
    return flat


def _checked_curve(pd_curve: ArrayLike) -> Floats:
    curve: Floats = np.atleast_1d(PD_CURVE.check(pd_curve))
    if curve.ndim > 1 or not 0 < len(curve) <= 100:
        raise InputError(
            "pd_curve must be one list of 1 to 100 yearly PDs; a PD for each loan goes in pd."
        )
    return curve


def _drift_shift(drift: Floats, table: Calibration) -> Numbers:
    """What moves the national drift to `drift`. Every place moves by the same."""
    given = ~np.isnan(drift)
    row = 0 if len(table.places) == 1 else table.rows.get((table.region("National") or "", ""))
    if row is None:
        complaint = (
            "replaces the National drift, but calibration has no row for National; add one, or "
            "leave drift out and change the calibration's drift column."
        )
        refuse(InputError, "drift", given, lambda _: complaint)
        return 0.0
    return np.where(given, drift - table.places[row].drift, 0.0)
