"""Default risk by loan age: vintage curves, and a hazard model with macro variables."""

from typing import Any

from lgd_xl.functions.arguments import number
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.errors import InputError
from lgd_xl.tables import hazard_scoring as scoring
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.hazard_data import fit_hazard_table
from lgd_xl.tables.macro import MACRO_LAG
from lgd_xl.tables.model_data import listed_names
from lgd_xl.tables.model_scoring import beside_rows
from lgd_xl.tables.model_table import HEADER, model_table
from lgd_xl.tables.table import Table
from lgd_xl.tables.vintages import CUMULATIVE_DEFAULT, vintage_table

_METHODS = "See [Default by loan age](methods/hazard.md)."
_DATA = Argument(
    "data",
    "A row per loan: origination, exit (or last seen), outcome (default, prepaid or open) and "
    "optionally entry. Or a panel: loan_id, period, origination and outcome.",
    Kind.TABLE,
)
_PERIODS_PER_YEAR = Argument("periods_per_year", "12 for months, 4 for quarters, 2 or 1.").optional(
    note="Default: from the dates."
)
_MODEL = Argument("model", "The whole table from PD_HAZARD_FIT.", Kind.TABLE)
_PATH = Argument(
    "macro",
    "The macro path: one row that holds throughout, or rows by year (1, 2, 3 from today) or by "
    "period. The last row continues.",
    Kind.TABLE,
).optional(note="Default: the loan's own columns.")
_AS_OF = Argument(
    "as_of", "Today's date or period, for a path by period or an age from origination.", Kind.RANGE
).optional()
_EXAMPLE_LOANS: Grid = [
    ["origination", "exit", "outcome"],
    ["2020-01", "2020-02", "default"],
    ["2020-01", "2020-03", "open"],
    ["2020-01", "2020-04", "default"],
    ["2020-01", "2020-05", "open"],
]
_EXAMPLE_MODEL: Grid = [
    ["term", "role", "value"],
    ["kind", "setting", "logit"],
    ["periods_per_year", "setting", 12.0],
    ["intercept", "intercept", -8.0],
    ["ltv", "number", 2.5],
]

VINTAGE_CURVES = Function(
    "VINTAGE_CURVES",
    "Cumulative default by vintage and loan age, allowing for censoring and late entry.",
    (
        _DATA,
        Argument(
            "by", "year, quarter or month of origination, all, or a column's header.", Kind.TEXT
        ).optional(note="Default: year; for period numbers, each period."),
        Argument(
            "competing", "TRUE makes prepayment a competing risk; FALSE censors it.", Kind.FLAG
        ).optional(False),
        Argument(
            "output",
            "cumulative_default, se, hazard, at_risk, defaults, prepayments or "
            "cumulative_prepayment; table for them all; counts for what was set aside.",
            Kind.TEXT,
        ).optional(CUMULATIVE_DEFAULT),
        _PERIODS_PER_YEAR,
    ),
    vintage_table,
    Example(
        (_EXAMPLE_LOANS,),
        [["age", "2020"], [1.0, 0.25], [2.0, 0.25], [3.0, 0.625], [4.0, 0.625]],
        "1 − (1 − 1/4)(1 − 1/2), on synthetic loans",
    ),
    notes="A row for each `age`, in months, and a column for each vintage, with empty text where "
    f"the data stop. {_METHODS}",
)


def fitted_table(data: Table, age_bands: Grid | None, **given: Any) -> Grid:
    for argument in ("predictors", "since_origination", "categories"):
        given[argument] = listed_names(data, argument, given[argument])
    ends = listed_names(data, "age_bands", age_bands)
    bands = required_numbers(ends, "age_bands") if ends else None
    return model_table(fit_hazard_table(data, age_bands=bands, **given))


def _example_fit() -> Grid:
    rows: list[tuple[str, str, str, list[float | str]]] = [
        ("intercept", "", "intercept", [-1.386294, 0.790569, -1.753539, 0.079509, "", 0.25])
    ]
    statistics = {"n": 10, "parameters": 1, "mean": 0.2, "events": 2, "pseudo_r2": 0, "auc": 0.5}
    statistics |= {"log_likelihood": -5.004024, "aic": 12.008048, "bic": 12.310634}
    rows += [(name, "", "statistic", [float(value)]) for name, value in statistics.items()]
    counts = {"youngest_age": 1, "oldest_age": 4, "loans": 4, "late_entries": 0, "prepayments": 0}
    counts |= {"loans_never_at_risk": 0, "defaults_at_entry": 0}
    counts |= {"rows_after_exit": 0, "periods_filled": 0}
    rows += [(name, "", "statistic", [float(value)]) for name, value in counts.items()]
    settings = {"kind": "logit", "target": "default", "errors": "classical"}
    settings["periods_per_year"] = "12"
    rows += [(name, text, "setting", []) for name, text in settings.items()]
    rows.append(("format", "", "setting", [1.0]))
    table: Grid = [list(HEADER)]
    for at, (*labels, figures) in enumerate(rows, 1):
        table.append([*labels, f"{at} of {len(rows)}", *figures, *[""] * (8 - len(figures))])
    return table


PD_HAZARD_FIT = Function(
    "PD_HAZARD_FIT",
    "Fits the chance of default in a period to loan age, loan traits and macro variables.",
    (
        _DATA,
        Argument(
            "predictors", "Headers of data or macro, in cells or one text with commas.", Kind.RANGE
        ).optional(note="Default: age alone."),
        Argument("macro", "A table with period and the macro variables.", Kind.TABLE).optional(),
        number(MACRO_LAG, "Months by which defaults trail the table macro.", "months").optional(0),
        Argument(
            "since_origination",
            "Variables to take as their relative change since origination, such as eur_huf, or "
            "eur_huf if currency=EUR for some loans only.",
            Kind.RANGE,
        ).optional(),
        Argument(
            "categories",
            "Predictors to take as categories, as text columns always are. currency=HUF also "
            "sets the reference level.",
            Kind.RANGE,
        ).optional(),
        Argument("age_bands", "The last month of each band of the baseline.", Kind.RANGE).optional(
            note="Default: bands with 20 defaults or more."
        ),
        _PERIODS_PER_YEAR,
    ),
    fitted_table,
    Example(
        (_EXAMPLE_LOANS,), _example_fit(), "the log-odds of 2 defaults in 10 synthetic months", 1e-6
    ),
    notes="A model table like that of MODEL_FIT, for PD_HAZARD_CURVE and PD_HAZARD_PREDICT. Its "
    f"statistics count what was set aside. {_METHODS}",
)

PD_HAZARD_CURVE = Function(
    "PD_HAZARD_CURVE",
    "One loan's PD year by year under a macro path, as a pd_curve for LIFETIME_ECL.",
    (
        _MODEL,
        Argument("loan", "The loan's traits: a header row and one row.", Kind.TABLE).optional(),
        _PATH,
        _AS_OF,
        number(scoring.LOAN_AGE, "The loan's age today.", "months").optional(
            note="Default: from its column age or origination, or else 0."
        ),
        number(scoring.YEARS, "The length of the curve.", "years").optional(30),
    ),
    scoring.curve_table,
    Example(
        (_EXAMPLE_MODEL, [["ltv"], [0.8]], None, None, 24.0, 2.0),
        [
            list(scoring.CURVE_HEADER),
            [1.0, 0.029271, 0.029271, 0.029271, 36.0],
            [2.0, 0.029271, 0.057686, 0.028414, 48.0],
        ],
        "1 − (1 − 1 / (1 + exp(6)))^12, with made-up coefficients",
        1e-6,
    ),
    notes="`pd` is annual and conditional, and `age` is in months at the year's end. Past the "
    f"oldest age observed, the last band continues. {_METHODS}",
)


def _predict(data: Grid, **given: Any) -> list[list[float | InputError]]:
    table = Table.from_cells("data", data)
    return beside_rows(data, table, scoring.score_loans(loans=table, **given))


PD_HAZARD_PREDICT = Function(
    "PD_HAZARD_PREDICT",
    "The twelve-month PD of every loan in a tape, under a macro path.",
    (
        _MODEL,
        Argument(
            "data",
            "A row per loan under a header row: its traits, and age in months or origination.",
            Kind.RANGE,
        ),
        _PATH,
        _AS_OF,
        number(scoring.MONTHS, "The horizon.", "months").optional(12),
    ),
    _predict,
    Example(
        (_EXAMPLE_MODEL, [["age", "ltv"], [24.0, 0.8], [6.0, 1.2]]),
        [[0.029271], [0.077423]],
        "1 − (1 − 1 / (1 + exp(8 − 2.5 × ltv)))^12, with made-up coefficients",
        1e-6,
    ),
    notes="One column with no header: a PD for each row under the header of `data`. A row with a "
    f"bad trait gets its own error. {_METHODS}",
)

FUNCTIONS = (VINTAGE_CURVES, PD_HAZARD_FIT, PD_HAZARD_CURVE, PD_HAZARD_PREDICT)
