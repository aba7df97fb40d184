"""The collateral LGD curve, the index fit and the errors."""

from typing import Any

import numpy as np

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.python_values import to_cell, to_value
from lgd_xl.models.arrays import Numbers
from lgd_xl.models.collateral import risk_index
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    expected_lgd,
)
from lgd_xl.models.collateral.explain import LgdExplanation, lgd_explain
from lgd_xl.models.collateral.regions import RegionParams
from lgd_xl.models.errors import (
    FitError,
    InputError,
    MissingValueError,
    RangeError,
    UnknownNameError,
)
from lgd_xl.models.house_prices.ou import OuFit, fit_ou
from lgd_xl.tables.cells import Cell, CellError, Grid, as_grid, transposed
from lgd_xl.tables.distribution import read_distribution, read_weights
from lgd_xl.tables.periods import Period
from lgd_xl.tables.series import IndexSeries, UnreadSeries, read_series
from lgd_xl.tables.timeline import read_periods

__all__ = [
    "FitError",
    "InputError",
    "LgdExplanation",
    "MissingValueError",
    "OuFit",
    "RangeError",
    "RegionParams",
    "UnknownNameError",
    "expected_lgd",
    "lgd_explain",
    "lgd_risk_index",
    "lgd_why",
    "ou_fit",
]


def ou_fit(range: Any, periods_per_year: float | None = None) -> OuFit:
    """Fit one index: a list, an array, (period, level) rows, or a pandas Series or DataFrame.

    Dates, also in a pandas index, set the order and the frequency; with none the default is 4.
    """
    series = one_series(range, periods_per_year)
    return fit_ou(series.levels, series.periods_per_year, series.name)


def lgd_risk_index(
    ltv_bins: Any,
    weights: Any,
    mu: float | None = None,
    sigma: float | None = None,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
) -> Numbers:
    """A portfolio's expected LGD. Bins are points, edges, pairs of bounds or labels.

    Several columns of weights give an array, with one index each.
    """
    distribution = read_distribution(
        bare_cells("ltv_bins", ltv_bins), bare_cells("weights", weights)
    )
    indices = [
        risk_index.lgd_risk_index(distribution.bins, read_weights(cells), mu, sigma, k, r, td, tl)
        for cells in distribution.weight_sets
    ]
    return indices[0] if len(indices) == 1 else np.array(indices)


def lgd_why(function_name: str, *arguments: Any) -> str:
    """Why a spreadsheet function gives an error for these arguments, or "OK"."""
    reason = call(CATALOGUE["LGD_WHY"], [function_name, *map(to_value, arguments)])
    if isinstance(reason, CellError):
        raise UnknownNameError(reason.reason)
    return str(reason)


def one_series(levels: Any, periods_per_year: float | None) -> IndexSeries:
    first, *others = read_series(cells_with_index(levels), periods_per_year, "range")
    if others:
        raise InputError(f"range holds {len(others) + 1} series; pass one at a time.")
    if isinstance(first, UnreadSeries):
        raise first.error
    return first


def cells_with_index(levels: Any) -> Grid:
    """The cells, led by each level of a pandas index that does more than number the rows."""
    cells = _cells("range", levels)
    index = getattr(levels, "index", None)
    if index is None or not hasattr(index, "nlevels") or not len(index):
        return cells
    if len(cells) > len(index) > 1 and len(index) >= len(cells[0]):
        # A column named 0 or 2015 is not a level.
        cells[0] = [name if isinstance(name, str) else None for name in cells[0]]
    columns = [[to_cell(x) for x in index.get_level_values(n)] for n in range(index.nlevels)]
    if index.dtype.kind in "iu" and not _are_periods(columns[0]):
        return cells
    labels: Grid = [[None] * len(columns)] * (len(cells) - len(index))
    return [[*a, *b] for a, b in zip(labels + transposed(columns), cells, strict=True)]


def _are_periods(numbers: list[Cell]) -> bool:
    """Years and codes such as 202001 are; row numbers, even if like date serials, are not."""
    return any(
        isinstance(period, Period) and (period.per_year or float(str(number)) > 1e7)
        for period, number in zip(read_periods(numbers) or [], numbers, strict=False)
    )


def bare_cells(name: str, values: Any) -> Grid:
    """Without a DataFrame's column names, which as years would pass for weights."""
    return _cells(name, values.to_numpy() if hasattr(values, "columns") else values)


def _cells(name: str, values: Any) -> Grid:
    cells = as_grid(to_value(values))
    if len(set(map(len, cells))) > 1:
        raise InputError(f"{name} has rows of different lengths; make them equal.")
    return cells
