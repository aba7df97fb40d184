"""Macro models of default rates: the fit, its checks, and paths along scenarios."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from lgd_xl.functions.macro import fitted_table
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.macro.backtest import DEFAULT_HORIZON
from lgd_xl.models.macro.model import DEFAULT_LAGS, DEFAULT_MAX_CORRELATION, DEFAULT_SIGNIFICANCE
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.tables.cells import Grid, as_grid
from lgd_xl.tables.macro_model.checks import CHECKS, check_table
from lgd_xl.tables.macro_model.paths import PATH, path_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["macro_checks", "macro_fit", "macro_forecast"]


def _frame(table: Grid) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(table[1:], columns=table[0])


def macro_fit(
    default_rates: Any,
    macro: Any,
    predictors: str | Iterable[str] | None = None,
    lags: int = DEFAULT_LAGS,
    exclude: Any = None,
    signs: str | Iterable[str] | Mapping[str, str] | None = None,
    logs: str | Iterable[str] | None = None,
    kind: str = LINEAR,
    significance: float = DEFAULT_SIGNIFICANCE,
    max_correlation: float = DEFAULT_MAX_CORRELATION,
    step: int = 1,
) -> pd.DataFrame:
    """Each group's equation, as a table for `macro_forecast` and `macro_checks`.

    `signs` may map each variable to "+" or "-".
    """
    if isinstance(signs, Mapping):
        signs = [f"{name}={sign};" for name, sign in signs.items()]
    lists = {"predictors": predictors, "exclude": exclude, "signs": signs, "logs": logs}
    table = fitted_table(
        default_rates=to_table("default_rates", default_rates),
        macro=to_table("macro", macro),
        lags=lags,
        kind=kind,
        significance=significance,
        max_correlation=max_correlation,
        step=step,
        **{name: as_grid(to_value(given)) for name, given in lists.items()},
    )
    return _frame(table)


def macro_checks(
    model: Any,
    default_rates: Any,
    macro: Any,
    periods: int = DEFAULT_HORIZON,
    output: str = CHECKS,
    seed: int = 1,
) -> pd.DataFrame:
    """Diagnostics, refits and the backtest with verdicts, or the backtest's forecasts."""
    tables = (
        to_table("model", model),
        to_table("default_rates", default_rates),
        to_table("macro", macro),
    )
    return _frame(check_table(*tables, periods, output, seed))


def macro_forecast(model: Any, scenario: Any, output: str = PATH) -> pd.DataFrame:
    """A row for each scenario and period, with a column of default rates for each group."""
    return _frame(path_table(to_table("model", model), to_table("scenario", scenario), output))
