"""The collateral's parameters, and the expected LGD, by region and settlement type."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Numbers, common_shape, element, in_chunks, plain
from lgd_xl.models.collateral import places
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
    unchecked_lgd,
)
from lgd_xl.models.collateral.published import HORIZON, IDIO_VOL, PUBLISHED
from lgd_xl.models.errors import MissingValueError, RangeError, UnknownNameError, refuse
from lgd_xl.models.house_prices.ou import variance_time
from lgd_xl.models.names import either, unknown_name


@dataclass(frozen=True)
class RegionParams:
    """`mu` and `sigma` are cumulative up to the sale; the other three are annual."""

    mu: Numbers
    sigma: Numbers
    kappa: Numbers
    index_vol: Numbers
    trend: Numbers


_MU, _SIGMA, _TREND, _KAPPA = np.array(list(PUBLISHED.values())).T
# Backed out of Table 7, whose sigma has more digits than Table 4's index volatility.
_INDEX_VOL = np.sqrt((_SIGMA**2 - IDIO_VOL**2 * HORIZON) / variance_time(_KAPPA, HORIZON))

_ROWS = {place: row for row, place in enumerate(PUBLISHED)}
_ROWS |= {(region, ""): _ROWS[region, "all"] for region in ("National", "Aggregate")}
_ROWS |= dict.fromkeys(
    [("Budapest", ""), ("Budapest", "all"), ("Budapest", "city"), ("National", "capital")],
    _ROWS["Budapest", "capital"],
)


def region_params(
    region: ArrayLike, settlement: ArrayLike | None = None, tl: ArrayLike = DEFAULT_TL
) -> RegionParams:
    """The published parameters: Table 7 exactly at four years, and its process at other `tl`."""
    rows, years = _rows(region, settlement), ranges.TL.check(tl)
    shape = common_shape(region=rows, tl=years)
    rows = np.broadcast_to(rows, shape)
    kappa, index_vol = _KAPPA[rows], _INDEX_VOL[rows]

    def variance(horizon: Numbers) -> Numbers:
        return index_vol**2 * variance_time(kappa, horizon) + IDIO_VOL**2 * horizon

    sigma = _SIGMA[rows] * np.sqrt(variance(years) / variance(HORIZON))
    refuse(
        RangeError,
        "tl",
        sigma > ranges.SIGMA.high,
        lambda i: (
            f"is {element(years, shape, i):g}, at which this region's negative kappa takes "
            f"sigma past {ranges.SIGMA.high:g}; tl is in years, so use an earlier sale."
        ),
    )
    mu = _MU[rows] * (years / HORIZON)
    return RegionParams(*map(plain, (mu, sigma, kappa, index_vol, _TREND[rows])))


def region_lgd(
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    shock: ArrayLike = 0.0,
) -> Numbers:
    """Expected LGD in a region, after a change `shock` in house prices (-0.2 is 20% lower)."""
    loan = ranges.LTV.check(ltv)
    params = region_params(region, settlement, tl)
    sale, change = checked_sale(k, r, td, tl), ranges.SHOCK.check(shock)
    shape = common_shape(ltv=loan, region=params.mu, shock=change, **sale._asdict())
    with np.errstate(divide="ignore"):
        mu = params.mu + np.log1p(change)
    return plain(in_chunks(unchecked_lgd, shape, loan, mu, params.sigma, *sale))


def _rows(region: ArrayLike, settlement: ArrayLike | None) -> NDArray[np.intp]:
    """Each place's row in the published table. A long tape has few names: each is read once."""
    region_names, region_codes = _distinct(region)
    settlement_names, settlement_codes = _distinct(settlement)
    shape = common_shape(region=region_codes, settlement=settlement_codes)
    regions = [places.standard_region(name) for name in region_names]
    settlements = [places.standard_settlement(name) if name else "" for name in settlement_names]

    blank = np.array([not name for name in region_names], dtype=bool)
    refuse(MissingValueError, "region", blank[region_codes], lambda _: ranges.MISSING)
    _refuse_unknown("region", region_names, regions, region_codes, places.REGION_SPELLINGS)
    _refuse_unknown(
        "settlement", settlement_names, settlements, settlement_codes, places.SETTLEMENT_SPELLINGS
    )

    table = [[_ROWS.get((a or "", b or ""), -1) for b in settlements] for a in regions]
    lookup = np.array(table, dtype=np.intp).reshape(len(regions), len(settlements))
    rows = np.asarray(lookup[region_codes, settlement_codes])

    def no_such_pair(index: int) -> str:
        name = regions[element(region_codes, shape, index)]
        given = settlement_names[element(settlement_codes, shape, index)]
        offered = either(kind for place, kind in PUBLISHED if place == name)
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
