"""Comparisons of LGD samples, and the backtest of estimates."""

from typing import Any

from lgd_xl.api.core import bare_cells
from lgd_xl.functions.backtests import backtest_ranges, compare_ranges
from lgd_xl.models.backtests.backtest import LgdBacktest
from lgd_xl.models.backtests.compare import LgdComparison
from lgd_xl.models.backtests.jeffreys import pd_backtest

__all__ = ["LgdBacktest", "LgdComparison", "lgd_backtest", "lgd_compare", "pd_backtest"]


def lgd_compare(first: Any, second: Any, edges: Any = None) -> LgdComparison:
    """Compare two samples of LGDs. `t` pairs them by position, and is NaN if they do not pair."""
    bands = None if edges is None else bare_cells("edges", edges)
    return compare_ranges(bare_cells("first", first), bare_cells("second", second), bands)


def lgd_backtest(estimated: Any, realised: Any) -> LgdBacktest:
    """The ECB's t test and generalised AUC, on LGDs paired by position."""
    return backtest_ranges(bare_cells("estimated", estimated), bare_cells("realised", realised))
