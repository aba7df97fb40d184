"""Calibration on one's own data, the regional functions that use it, and the challengers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from lgd_xl.api.core import bare_cells, cells_with_index, one_series
from lgd_xl.functions.calibration import COLLATERAL_DRIFT, blend_of_ranges, calibration_table
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.arrays import Numbers
from lgd_xl.models.collateral import published, regions
from lgd_xl.models.collateral.blend import LgdBlend
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.challengers import lgd_excess_ltv, lgd_sales_ratio
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.collateral.process import collateral_vol
from lgd_xl.models.collateral.simulate import LgdSimulation, lgd_simulate
from lgd_xl.models.house_prices.statistics import HpiStats, return_statistics
from lgd_xl.tables.calibration import read_calibration
from lgd_xl.tables.cells import as_grid

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "HpiStats",
    "LgdBlend",
    "LgdSimulation",
    "collateral_drift",
    "collateral_vol",
    "hpi_stats",
    "lgd_blend",
    "lgd_excess_ltv",
    "lgd_sales_ratio",
    "lgd_simulate",
    "region_calibrate",
    "region_lgd",
    "region_params",
]


def hpi_stats(range: Any, periods_per_year: float | None = None) -> HpiStats:
    """Statistics of one index's log returns. It takes the same levels as `ou_fit`."""
    series = one_series(range, periods_per_year)
    return return_statistics(series.levels, series.periods_per_year, series.name)


def collateral_drift(returns: Any, default_rates: Any) -> float:
    """Annual log returns averaged with default rates as weights, paired by position."""
    cells = bare_cells("returns", returns), bare_cells("default_rates", default_rates)
    return float(COLLATERAL_DRIFT.compute(*cells))


def region_calibrate(
    range: Any,
    drift: float = published.DRIFT,
    idio_vol: float = published.IDIO_VOL,
    national: str | None = None,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """A calibration table from a data frame, or rows under a header, with a series a column."""
    import pandas as pd

    cells = cells_with_index(pd.DataFrame(range) if isinstance(range, dict) else range)
    header, *rows = calibration_table(cells, drift, idio_vol, national, periods_per_year)
    return pd.DataFrame(rows, columns=list(map(str, header)))


def region_params(
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    tl: ArrayLike = DEFAULT_TL,
    calibration: Any = None,
) -> regions.RegionParams:
    """Each place's parameters, from a calibration table or else the published Hungarian ones."""
    return regions.region_params(region, settlement, tl, to_calibration(calibration))


def region_lgd(
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    shock: ArrayLike = 0.0,
    calibration: Any = None,
) -> Numbers:
    """Expected LGD in a region, after a change `shock` in house prices (-0.2 is 20% lower)."""
    table = to_calibration(calibration)
    return regions.region_lgd(ltv, region, settlement, k, r, td, tl, shock, table)


def lgd_blend(
    mu: Any,
    sigma: Any,
    weights: Any,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
) -> LgdBlend:
    """The one curve closest, in least squares, to the weighted mean of several."""
    curves = bare_cells("mu", mu), bare_cells("sigma", sigma), bare_cells("weights", weights)
    return blend_of_ranges(*curves, k=k, r=r, td=td, tl=tl)


def to_calibration(given: Any) -> Calibration:
    """A data frame, a dict of columns or rows under a header; None is the built-in calibration."""
    if isinstance(given, Calibration):
        return given
    if (
        isinstance(given, list | tuple)
        and len(set(map(len, cells := as_grid(to_value(given))))) < 2
    ):
        return read_calibration(cells)
    return read_calibration(None if given is None else to_table("calibration", given))
