"""The collateral's parameters, and the expected LGD, by region and settlement type."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, element, in_chunks, plain
from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
    unchecked_lgd,
)
from lgd_xl.models.collateral.process import refuse_explosive, variance
from lgd_xl.models.collateral.published import HORIZON, PUBLISHED
from lgd_xl.models.errors import MissingValueError, RangeError, UnknownNameError, refuse
from lgd_xl.models.names import either, unknown_name

_SIGMA = np.array([place.sigma for place in PUBLISHED.values()])


@dataclass(frozen=True)
class RegionParams:
    """`mu` and `sigma` are cumulative up to the sale; the others are annual.

    `drift` is `mu` a year. `trend` is NaN where a calibration leaves it out.
    """

    mu: Numbers
    sigma: Numbers
    kappa: Numbers
    index_vol: Numbers
    trend: Numbers
    drift: Numbers
    idio_vol: Numbers


def region_params(
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    tl: ArrayLike = DEFAULT_TL,
    calibration: Calibration | None = None,
) -> RegionParams:
    """Each place's parameters. With no calibration they are Table 7's, exactly, at four years."""
    table = calibration or BUILT_IN
    rows, years = _rows(region, settlement, table), ranges.TL.check(tl)
    shape = common_shape(region=rows, tl=years)
    rows = np.broadcast_to(rows, shape)
    drift, kappa, index_vol, idio_vol, trend = (column[rows] for column in table.columns)

    spread = variance(kappa, index_vol, idio_vol, years)
    if table is BUILT_IN:  # Scaling the printed figure keeps its last digit.
        sigma = _SIGMA[rows] * np.sqrt(spread / variance(kappa, index_vol, idio_vol, HORIZON))
    else:
        sigma = np.sqrt(spread)
    refuse_explosive(sigma, years, "tl")
    mu = drift * years
    refuse(
        RangeError,
        "tl",
        np.abs(mu) > ranges.MU.high,
        lambda i: (
            f"is {element(years, shape, i):g}, at which this region's drift takes mu past "
            f"±{ranges.MU.high:g}; check the drift, or use an earlier sale."
        ),
    )
    return RegionParams(*map(plain, (mu, sigma, kappa, index_vol, trend, drift, idio_vol)))


def region_lgd(
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    shock: ArrayLike = 0.0,
    calibration: Calibration | None = None,
) -> Numbers:
    """Expected LGD in a region, after a change `shock` in house prices (-0.2 is 20% lower)."""
    loan = ranges.LTV.check(ltv)
    params = region_params(region, settlement, tl, calibration)
    sale, change = checked_sale(k, r, td, tl), ranges.SHOCK.check(shock)
    shape = common_shape(ltv=loan, region=params.mu, shock=change, **sale._asdict())
    with np.errstate(divide="ignore"):
        mu = params.mu + np.log1p(change)
    return plain(in_chunks(unchecked_lgd, shape, loan, mu, params.sigma, *sale))


def _rows(region: ArrayLike, settlement: ArrayLike | None, table: Calibration) -> NDArray[np.intp]:
    """Each place's row in the table. A long tape has few names: each is read once."""
    region_names, region_codes = _distinct(region)
    settlement_names, settlement_codes = _distinct(settlement)
    shape = common_shape(region=region_codes, settlement=settlement_codes)
    regions = [table.region(name) for name in region_names]
    settlements = [table.settlement(name) if name else "" for name in settlement_names]

    blank = np.array([not name for name in region_names], dtype=bool)
    refuse(MissingValueError, "region", blank[region_codes], lambda _: ranges.MISSING)
    _refuse_unknown("region", region_names, regions, region_codes, table.region_spellings)
    _refuse_unknown(
        "settlement", settlement_names, settlements, settlement_codes, table.settlement_spellings
    )

    pairs = [[table.rows.get((a or "", b or ""), -1) for b in settlements] for a in regions]
    lookup = np.array(pairs, dtype=np.intp).reshape(len(regions), len(settlements))
    rows = np.asarray(lookup[region_codes, settlement_codes])

    def no_such_pair(index: int) -> str:
        name = regions[element(region_codes, shape, index)]
        given = settlement_names[element(settlement_codes, shape, index)]
        offered = either(p.settlement for p in table.places if table.region(p.region) == name)
        if not given:
            return f"has no value, but {name} needs one; use {offered}."
        return f'is "{given}", for which {name} has no parameters; use {offered}.'

    refuse(UnknownNameError, "settlement", rows < 0, no_such_pair)
    return rows


def _distinct(names: Any) -> tuple[list[str], NDArray[np.intp]]:
    array = np.asarray(names, dtype=object)
    seen: dict[object, int] = {}
    codes = [seen.setdefault(name, len(seen)) for name in array.ravel().tolist()]
    texts = ["" if name is None else str(name).strip() for name in seen]
    # pandas marks a missing name as NaN or NA.
    texts = ["" if text in ("nan", "<NA>") else text for text in texts]
    return texts, np.array(codes, dtype=np.intp).reshape(array.shape)


def _refuse_unknown(
    argument: str,
    names: list[str],
    standard: list[str | None],
    codes: NDArray[np.intp],
    spellings: dict[str, str],
) -> None:
    unknown = np.array([name is None for name in standard], dtype=bool)
    usual = tuple(dict.fromkeys(spellings.values()))
    refuse(
        UnknownNameError,
        argument,
        unknown[codes],
        lambda i: unknown_name(names[codes.flat[i]], usual, tuple(spellings)),
    )
