"""One regression facility: a fit that is a plain table, and scoring with such a table."""

from typing import Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.errors import InputError
from lgd_xl.models.regression.fit import STEPWISE
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.model_data import fit_table, listed_names
from lgd_xl.tables.model_scoring import PREDICTION, beside_rows, score_table
from lgd_xl.tables.model_table import HEADER, model_table, read_model
from lgd_xl.tables.table import Table


def fitted_table(data: Table, **given: Any) -> Grid:
    for argument in ("predictors", "categories", "keep"):
        given[argument] = listed_names(data, argument, given[argument])
    return model_table(fit_table(data, **given))


def _example_table() -> Grid:
    rows: list[tuple[str, str, str, list[float | str]]] = [
        ("intercept", "", "intercept", [0.5, 1.161895, 0.430331, 0.708889]),
        ("x", "", "number", [0.8, 0.424264, 1.885618, 0.2, 0.8, "", 1.0, 0.2]),
    ]
    statistics = {"n": 4.0, "left_out": 0.0, "parameters": 2.0, "mean": 2.5, "r2": 0.64}
    statistics |= {"rmse": 0.67082, "adjusted_r2": 0.46, "log_likelihood": -4.078739}
    statistics |= {"aic": 12.157477, "bic": 10.930066, "model_p": 0.2}
    rows += [(name, "", "statistic", [value]) for name, value in statistics.items()]
    settings = {"kind": LINEAR, "target": "y", "errors": "classical"}
    rows += [(name, text, "setting", []) for name, text in settings.items()]
    rows.append(("format", "", "setting", [1.0]))
    table: Grid = [list(HEADER)]
    for number, (*labels, figures) in enumerate(rows, 1):
        table.append([*labels, f"{number} of {len(rows)}", *figures, *[""] * (8 - len(figures))])
    return table


MODEL_FIT = Function(
    "MODEL_FIT",
    "Fits a linear, logit, probit or fractional logit model, as a table for MODEL_PREDICT.",
    (
        Argument("data", "The observations, under a header row.", Kind.TABLE),
        Argument(
            "target",
            "The header of the column to explain. status=closed explains whether status is closed.",
            Kind.TEXT,
        ),
        Argument(
            "predictors", "Headers, in cells or in one text with commas.", Kind.RANGE
        ).optional(note="Default: every other column."),
        Argument(
            "kind", "linear; logit or probit for 0 or 1; fractional for shares.", Kind.TEXT
        ).optional(LINEAR),
        Argument(
            "categories",
            "Predictors to take as categories, as text columns always are. region=Pest also "
            "sets the reference level, which is otherwise the most frequent.",
            Kind.RANGE,
        ).optional(),
        Argument(
            "weights", "The header of a column of weights on any scale, such as EAD.", Kind.TEXT
        ).optional(),
        shared.number(
            STEPWISE, "Select predictors stepwise: the p below which one enters and stays."
        ).optional(note="Default: use them all."),
        Argument("keep", "Predictors that stepwise selection must keep.", Kind.RANGE).optional(),
        Argument(
            "drop_blanks", "TRUE leaves out rows with a blank, and counts them.", Kind.FLAG
        ).optional(False),
        Argument(
            "counted", "TRUE if a weight is the number of observations in its row.", Kind.FLAG
        ).optional(False),
    ),
    fitted_table,
    Example(
        ([["x", "y"], [1.0, 1.0], [2.0, 3.0], [3.0, 2.0], [4.0, 4.0]], "y"),
        _example_table(),
        "statsmodels, on synthetic data",
        1e-6,
    ),
    notes="A row for each coefficient, statistic and setting. The table may be pasted as values, "
    "sorted or saved as CSV. See [Regression](methods/regression.md).",
)


def _model_predict(model: Table, data: Grid, output: str) -> list[list[float | InputError]]:
    fitted, table = read_model(model), Table.from_cells("data", data)
    return beside_rows(data, table, score_table(fitted, table, output))


MODEL_PREDICT = Function(
    "MODEL_PREDICT",
    "Scores rows with a model from MODEL_FIT, or with one that you typed in.",
    (
        Argument("model", "The whole model table, with its header row.", Kind.TABLE),
        Argument("data", "The rows to score, under headers that name the predictors.", Kind.RANGE),
        Argument(
            "output", "prediction, or index for the sum before the logit or probit link.", Kind.TEXT
        ).optional(PREDICTION),
    ),
    _model_predict,
    Example(
        (
            [["term", "value"], ["kind", "logit"], ["intercept", -2.0], ["ltv", 2.5]],
            [["ltv"], [0.8], [1.2]],
        ),
        [[0.5], [0.731058579]],
        "1 / (1 + exp(2 − 2.5 × ltv))",
    ),
    notes="One column with no header: a result for each row under the header of `data`. A row "
    "with a blank, an error or an unseen category gets its own error.",
)

FUNCTIONS = (MODEL_FIT, MODEL_PREDICT)
