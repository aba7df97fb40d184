"""Default risk by loan age: vintage curves, and a hazard model with macro variables."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from lgd_xl.functions.hazard import fitted_table
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.arrays import Floats
from lgd_xl.tables.cells import Grid, as_grid
from lgd_xl.tables.hazard_scoring import curve_table, score_loans
from lgd_xl.tables.table import Table
from lgd_xl.tables.vintages import CUMULATIVE_DEFAULT, vintage_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["pd_hazard_curve", "pd_hazard_fit", "pd_hazard_predict", "vintage_curves"]


def _frame(grid: Grid, labels: int) -> pd.DataFrame:
    """The columns after the first `labels` are numbers."""
    import pandas as pd

    header, *rows = grid
    return pd.DataFrame(rows, columns=header).astype(dict.fromkeys(header[labels:], float))


def _optional(name: str, given: Any) -> Table | None:
    """A table, or one row as a dict or series of single values."""
    import pandas as pd

    if isinstance(given, pd.Series):
        given = given.to_dict()
    if isinstance(given, dict) and not any(map(pd.api.types.is_list_like, given.values())):
        given = {header: [value] for header, value in given.items()}
    return None if given is None else to_table(name, given)


def vintage_curves(
    data: Any,
    by: str | None = None,
    competing: bool = False,
    output: str = CUMULATIVE_DEFAULT,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """Cumulative default by age in months, a column for each vintage; NaN where the data stop."""
    grid = vintage_table(to_table("data", data), by, competing, output, periods_per_year)
    return _frame(grid, labels=int(grid[0][0] != "age"))


def pd_hazard_fit(
    data: Any,
    predictors: str | Iterable[str] | None = None,
    macro: Any = None,
    macro_lag: float = 0,
    since_origination: str | Iterable[str] | None = None,
    categories: str | Iterable[str] | None = None,
    age_bands: str | Iterable[float] | None = None,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """Fit a discrete-time hazard of default to a panel or to one row a loan, as a model table."""
    grid = fitted_table(
        to_table("data", data),
        predictors=as_grid(to_value(predictors)),
        macro=_optional("macro", macro),
        macro_lag=macro_lag,
        since_origination=as_grid(to_value(since_origination)),
        categories=as_grid(to_value(categories)),
        age_bands=as_grid(to_value(age_bands)),
        periods_per_year=periods_per_year,
    )
    return _frame(grid, labels=4)


def pd_hazard_curve(
    model: Any,
    loan: Any = None,
    macro: Any = None,
    as_of: Any = None,
    age: float | None = None,
    years: float = 30,
) -> pd.DataFrame:
    """One loan's annual, conditional PDs under a macro path: a `pd_curve` for `lifetime_ecl`."""
    tables = to_table("model", model), _optional("loan", loan), _optional("macro", macro)
    return _frame(curve_table(*tables, as_grid(to_value(as_of)), age, years), labels=0)


def pd_hazard_predict(
    model: Any,
    data: Any,
    macro: Any = None,
    as_of: Any = None,
    months: float = 12,
    *,
    bad_rows_as_nan: bool = False,
) -> Floats:
    """Each loan's PD within `months`. The first bad trait raises, unless NaN is asked for."""
    tables = to_table("model", model), to_table("data", data), _optional("macro", macro)
    values, errors = score_loans(*tables, as_grid(to_value(as_of)), months)
    if errors and not bad_rows_as_nan:
        raise errors[min(errors)]
    return values
