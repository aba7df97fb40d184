"""Fitting regression models and scoring with them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from lgd_xl.functions.regression import fitted_table
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.arrays import Floats
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.tables.cells import as_grid
from lgd_xl.tables.model_scoring import PREDICTION, score_table
from lgd_xl.tables.model_table import read_model

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["model_fit", "model_predict"]


def model_fit(
    data: Any,
    target: str,
    predictors: str | Iterable[str] | None = None,
    kind: str = LINEAR,
    categories: str | Iterable[str] | Mapping[str, object] | None = None,
    weights: str | None = None,
    stepwise: float | None = None,
    keep: str | Iterable[str] | None = None,
    drop_blanks: bool = False,
    counted: bool = False,
) -> pd.DataFrame:
    """Fit a linear, logit, probit or fractional logit model, as a table for `model_predict`.

    `categories` may map each column to its reference level, or to None for the most frequent.
    """
    import pandas as pd

    if isinstance(categories, Mapping):
        # The semicolon keeps a comma in a level from being read as a separator.
        categories = [k if v is None else f"{k}={v};" for k, v in categories.items()]
    header, *rows = fitted_table(
        to_table("data", data),
        target=target,
        predictors=as_grid(to_value(predictors)),
        kind=kind,
        categories=as_grid(to_value(categories)),
        weights=weights,
        stepwise=stepwise,
        keep=as_grid(to_value(keep)),
        drop_blanks=drop_blanks,
        counted=counted,
    )
    return pd.DataFrame(rows, columns=header).astype(dict.fromkeys(header[4:], float))


def model_predict(
    model: Any, data: Any, output: str = PREDICTION, *, bad_rows_as_nan: bool = False
) -> Floats:
    """A prediction for each row of `data`. The first bad row raises, unless NaN is asked for."""
    fitted = read_model(to_table("model", model))
    values, errors = score_table(fitted, to_table("data", data), output)
    if errors and not bad_rows_as_nan:
        raise errors[min(errors)]
    return values
