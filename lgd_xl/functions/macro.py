"""Macro models of default rates: the fit as a table, its checks, and paths along scenarios."""

from typing import Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions import macro_examples as examples
from lgd_xl.functions.declaration import Argument, Function, Kind
from lgd_xl.models.macro import model as limits
from lgd_xl.models.macro.backtest import DEFAULT_HORIZON, HORIZON
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.macro_model.checks import CHECKS, check_table
from lgd_xl.tables.macro_model.history import LOG_ABOVE, fit_macro_model
from lgd_xl.tables.macro_model.paths import PATH, path_table
from lgd_xl.tables.macro_model.stored import macro_model_table

RATES = Argument(
    "default_rates",
    "Default rates: a period column and one for each group, with headers.",
    Kind.TABLE,
)
MACRO = Argument(
    "macro", "The history: a period column and one for each variable, with headers.", Kind.TABLE
)
MODEL = Argument("model", "The whole table of MACRO_FIT, with its header row.", Kind.TABLE)
_SEE = "See [Macro models](methods/macro.md)."


def fitted_table(**given: Any) -> Grid:
    return macro_model_table(fit_macro_model(**given))


MACRO_FIT = Function(
    "MACRO_FIT",
    "Explains each group's change in default rate by lagged macro changes, as a table for "
    "MACRO_FORECAST.",
    (
        RATES,
        MACRO,
        Argument(
            "predictors",
            "Headers of the candidates, in cells or in one text with commas.",
            Kind.RANGE,
        ).optional(note="Default: every column of numbers."),
        shared.number(limits.LAGS, "The longest lag to try.", "periods").optional(
            limits.DEFAULT_LAGS
        ),
        Argument(
            "exclude", "Periods to leave out, such as 2011Q4, 2015 or 2020Q2 to 2021Q1.", Kind.RANGE
        ).optional(),
        Argument(
            "signs", "The signs that effects must have, such as unemployment+, hpi-.", Kind.RANGE
        ).optional(),
        Argument("logs", "Variables to take in log differences, or none.", Kind.RANGE).optional(
            note=f"Default: those that are always positive, with a median above {LOG_ABOVE}."
        ),
        Argument(
            "kind", "The scale on which the rate changes: linear, logit or probit.", Kind.TEXT
        ).optional(LINEAR),
        shared.number(limits.SIGNIFICANCE, "The p below which a term stays.").optional(
            limits.DEFAULT_SIGNIFICANCE
        ),
        shared.number(
            limits.MAX_CORRELATION, "The most that two terms may be correlated."
        ).optional(limits.DEFAULT_MAX_CORRELATION),
        shared.number(
            limits.STEP, "Periods over which a change is taken: 4 is yearly in quarters.", "periods"
        ).optional(1),
    ),
    fitted_table,
    examples.FIT,
    notes="Coefficients first, then statistics, the latest values and the settings. A group for "
    f"which no term is selected keeps its last rate under every scenario. {_SEE}",
)

MACRO_CHECKS = Function(
    "MACRO_CHECKS",
    "Diagnostics, refits and an out-of-sample backtest of a macro model, each with a verdict.",
    (
        MODEL,
        RATES,
        MACRO,
        shared.number(HORIZON, "How far ahead the backtest forecasts.", "periods").optional(
            DEFAULT_HORIZON
        ),
        Argument(
            "output", "checks, or backtest for each forecast beside its outcome.", Kind.TEXT
        ).optional(CHECKS),
        shared.SEED,
    ),
    check_table,
    examples.CHECKS,
    notes="The columns are `group`, `check`, `term`, `value`, `p`, `verdict` (pass, warn, fail or "
    f"not tested) and `note`. `default_rates` and `macro` are those of the fit. {_SEE}",
)

MACRO_FORECAST = Function(
    "MACRO_FORECAST",
    "Each group's default rate along one or more macro scenarios, between 0 and 1.",
    (
        MODEL,
        Argument(
            "scenario",
            "Macro variables in later periods, with headers. A scenario column may name several.",
            Kind.TABLE,
        ),
        Argument(
            "output",
            "path begins today, in the history's last period, as STAGE_PROJECT and STRESS_ECL "
            "expect; all begins at the last observed rate.",
            Kind.TEXT,
        ).optional(PATH),
    ),
    path_table,
    examples.FORECAST,
    notes="The columns are `scenario` if the input has one, `period`, and one for each group. "
    f"Periods between the last rate and the scenario follow the macro history. {_SEE}",
)

FUNCTIONS = (MACRO_FIT, MACRO_CHECKS, MACRO_FORECAST)
