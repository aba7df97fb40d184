"""IFRS 9 stages and provisions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.api.calibration import to_calibration
from lgd_xl.hosts.python_values import to_cell, to_table, to_value
from lgd_xl.models.arrays import Numbers
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.stages.projection import DEFAULT_REVERSION
from lgd_xl.models.stages.shift import shifted_chance
from lgd_xl.models.stages.staging import ifrs9_stage
from lgd_xl.tables.cells import Grid, as_grid
from lgd_xl.tables.default_panel import DefaultPanel
from lgd_xl.tables.panel import Panel
from lgd_xl.tables.stages.names import chosen_output
from lgd_xl.tables.stages.panel import StagedPanel, link_table, matrix_table, staged_panel
from lgd_xl.tables.stages.shifting import is_matrix, shifted_cells
from lgd_xl.tables.stages.stress import ECL_OUTPUTS, Stress, read_stress
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "ifrs9_stage",
    "stage_link_fit",
    "stage_matrix",
    "stage_project",
    "stage_shift",
    "stress_ecl",
]


def _panel(given: Any, periods_per_year: float | None) -> StagedPanel:
    read = (
        given if isinstance(given, Panel | DefaultPanel | StagedPanel) else to_table("panel", given)
    )
    return staged_panel(read, periods_per_year)


def _cells(given: Any) -> Grid:
    """A data frame's index is kept unless it only numbers the rows."""
    if isinstance(given, dict):
        given = to_table("table", given).frame
    if hasattr(given, "columns"):
        if all(isinstance(header, int) for header in given.columns):
            given = given.to_numpy()
        elif given.index.dtype.kind != "i" or given.index.name:
            given = given.reset_index()
    return as_grid(to_value(given))


def _stress(
    book: Any,
    matrix: Any,
    path: Any,
    dr_start: Any,
    slopes: Any,
    as_of: Any,
    macro: Any,
    **others: Any,
) -> Stress:
    if isinstance(book, Panel | DefaultPanel):
        book = staged_panel(book, others["periods_per_year"])
    elif isinstance(book, dict) or hasattr(book, "columns"):
        book = to_table("book", book)
    elif not isinstance(book, Table | StagedPanel):
        book = _cells(book)
    if isinstance(dr_start, Mapping) or getattr(dr_start, "ndim", 0) == 1:
        pairs = dr_start.items() if hasattr(dr_start, "items") else None
        dr_start = dr_start if pairs is None else [["group", "default_rate"], *pairs]
    matrices = matrix if isinstance(matrix, Table) else _cells(matrix)
    options = _cells(dr_start), _cells(slopes), to_cell(as_of)
    others["macro"] = None if macro is None else to_table("macro", macro)
    return read_stress(book, matrices, to_table("path", path), *options, **others)


def stage_matrix(
    panel: Any,
    by: str | None = None,
    start: Any = None,
    end: Any = None,
    months: float = 12,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """Exposure-weighted moves between stages: the latest year's, or all from `start` to `end`."""
    return matrix_table(_panel(panel, periods_per_year), by, to_cell(start), to_cell(end), months)


def stage_shift(tp: Any, dr_start: Any, dr: Any, slopes: Any = None) -> Numbers:
    """The probit shift of one-year chances of reaching stage 3, or of a matrix (a 4 by 4 array)."""
    cells: Grid = _cells(tp) if isinstance(tp, dict) or np.ndim(tp) > 1 else [[None]]
    if slopes is None and not is_matrix(cells):
        return shifted_chance(tp, dr_start, dr)
    return shifted_cells(_cells(tp), _cells(dr_start), _cells(dr), _cells(slopes))


def stage_link_fit(
    panel: Any, output: str = "slopes", periods_per_year: float | None = None
) -> pd.DataFrame:
    """The slopes of the moves 1a to 2, 1b to 2 and 2 to 1b on the moves into stage 3."""
    return link_table(_panel(panel, periods_per_year), output)


def stage_project(
    book: Any,
    matrix: Any,
    path: Any,
    output: str = "balances",
    dr_start: Any = None,
    slopes: Any = None,
    as_of: Any = None,
    years: float | None = None,
    periods_per_year: float | None = None,
    macro: Any = None,
) -> pd.DataFrame:
    """Exposure by stage, or the matrices, in each year of each scenario of the default rate."""
    timing = {"years": years, "periods_per_year": periods_per_year}
    stress = _stress(book, matrix, path, dr_start, slopes, as_of, macro, prices=False, **timing)
    return stress.projection_table(output)


def stress_ecl(
    book: Any,
    matrix: Any,
    path: Any,
    output: str = "years",
    dr_start: Any = None,
    slopes: Any = None,
    as_of: Any = None,
    years: float | None = None,
    periods_per_year: float | None = None,
    macro: Any = None,
    prepayment: float = 0.0,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    sale_lag: float = DEFAULT_SALE_LAG,
    reversion: float = DEFAULT_REVERSION,
    calibration: Any = None,
) -> pd.DataFrame:
    """Provisions and the yearly charge by stage and scenario, with LGD along its house prices.

    A house price index, in `path` or `macro`, needs a row for today.
    """
    chosen_output(output, ECL_OUTPUTS)
    timing = {"years": years, "periods_per_year": periods_per_year}
    stress = _stress(book, matrix, path, dr_start, slopes, as_of, macro, **timing)
    terms = (k, r, sale_lag, prepayment, reversion)
    places = to_calibration(calibration)
    stress.book.refuse_unread_places(places)
    return stress.provisions(*terms, places).table(output)
