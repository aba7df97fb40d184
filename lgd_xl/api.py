"""The Python functions that read their input as the spreadsheet functions do."""

from typing import Any

import numpy as np

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.python_values import to_cell, to_value
from lgd_xl.models.arrays import Numbers
from lgd_xl.models.collateral import risk_index
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.house_prices.ou import OuFit, fit_ou
from lgd_xl.tables.cells import CellError, Grid, as_grid
from lgd_xl.tables.distribution import read_distribution, read_weights
from lgd_xl.tables.series import IndexSeries, UnreadSeries, read_series


def ou_fit(levels: Any, periods_per_year: float | None = None) -> OuFit:
    """Fit one index: a list, an array, (period, level) rows, or a pandas Series or DataFrame.

    Dates, also in a pandas index, set the order and the frequency; with none the default is 4.
    """
    series = one_series(levels, periods_per_year)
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
    distribution = read_distribution(_bare_cells(ltv_bins), _bare_cells(weights))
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
    cells = as_grid(to_value(levels))
    index = getattr(levels, "index", None)
    if index is not None and hasattr(index, "dtype") and not _counts_rows(index):
        labels = [None] * (len(cells) - len(index)) + [to_cell(label) for label in index]
        cells = [[label, *row] for label, row in zip(labels, cells, strict=True)]
    first, *others = read_series(cells, periods_per_year, "levels")
    if others:
        raise InputError(f"levels holds {len(others) + 1} series; pass one at a time.")
    if isinstance(first, UnreadSeries):
        raise first.error
    return first


def _counts_rows(index: Any) -> bool:
    """A pandas index of whole numbers says nothing of time, unless they are years."""
    return index.dtype.kind in "iu" and not (1900 <= index.min() <= index.max() <= 2100)


def _bare_cells(values: Any) -> Grid:
    """Without a DataFrame's column names, which as years would pass for weights."""
    return as_grid(to_value(values.to_numpy() if hasattr(values, "columns") else values))
