"""Default rates and risk groups."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lgd_xl.functions.arguments import SEED, number
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import PERIODS_PER_YEAR
from lgd_xl.models.risk_groups import fit, flags
from lgd_xl.models.risk_groups.fit import Settings
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.default_panel import flag_table, option, rates_table, read_defaults, read_groups
from lgd_xl.tables.group_table import HEADER, VIEWS, group_table, read_group_table
from lgd_xl.tables.model_data import listed_names
from lgd_xl.tables.panel import read_panel
from lgd_xl.tables.risk_groups import assign_groups, assignment_table, fit_panel, group_names
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

_SEE = "See [Default rates and risk groups](methods/risk_groups.md)."
_PANEL = "A table with a row per loan and period: loan_id, period, dpd, ead or balance"
_DEFINITION = (
    number(flags.DEFAULT_DAYS, "This many days past due, or more, is a default.", "days").optional(
        flags.DAYS
    ),
    number(flags.MONTHS, "How far ahead to look for a default.", "months").optional(flags.YEAR),
    number(PERIODS_PER_YEAR, "Periods in a year, if they are plain numbers.", "count").optional(
        note="Default: 4, or 12 in a column headed month."
    ),
)
_EXAMPLE_PANEL: Grid = [
    ["loan_id", "period", "dpd", "ead", "ltv"],
    ["A", 2020.0, 0.0, 100.0, 0.9],
    ["A", 2021.0, 120.0, 100.0, 0.9],
    ["B", 2020.0, 0.0, 300.0, 0.9],
    ["B", 2021.0, 0.0, 280.0, 0.9],
    ["C", 2020.0, 0.0, 100.0, 0.3],
    ["C", 2021.0, 0.0, 90.0, 0.3],
]
_EXAMPLE_FIGURES = (
    ("format", "risk_groups", "", 1.0),
    ("group", "group_1", "default_rate", 0.01),
    ("group", "group_2", "default_rate", 0.04),
    ("component", "component_1", "variance_share", 1.0),
    ("cluster", "cluster_1", "group", 1.0),
    ("cluster", "cluster_2", "group", 2.0),
    ("trait", "ltv", "position", 1.0),
    ("trait", "ltv", "divisor", 1.0),
    ("trait", "ltv", "fill", 0.6),
    ("scaling", "ltv", "mean", 0.6),
    ("scaling", "ltv", "sd", 0.2),
    ("loading", "ltv", "component_1", 1.0),
    ("centre", "cluster_1", "component_1", -1.0),
    ("centre", "cluster_2", "component_1", 1.0),
)
_EXAMPLE_MODEL: Grid = [list(HEADER)]
_EXAMPLE_MODEL += [
    [section, name, None, f"{n} of {len(_EXAMPLE_FIGURES)}", item or None, value]
    for n, (section, name, item, value) in enumerate(_EXAMPLE_FIGURES, 1)
]


def flags_of(panel: Table, **definition: Any) -> pd.DataFrame:
    return flag_table(read_defaults(read_panel(panel), **definition))


DEFAULT_FLAG = Function(
    "DEFAULT_FLAG",
    "Flags each row of a panel: 1 if the performing loan defaults in the year ahead, 0 if not.",
    (Argument("panel", f"{_PANEL}, and optionally repaid.", Kind.TABLE), *_DEFINITION),
    flags_of,
    Example(
        (_EXAMPLE_PANEL[:5],),
        [
            ["loan_id", "period", "default", "status"],
            ["A", 2020.0, 1.0, "defaulted"],
            ["A", 2021.0, "", "in_default"],
            ["B", 2020.0, 0.0, "survived"],
            ["B", 2021.0, "", "incomplete_period"],
        ],
        "two synthetic loans, of which A is 120 days past due a year later",
    ),
    notes="Rows keep the panel's order. `default` is empty unless `status` is defaulted, survived "
    "or repaid. The others are in_default, closed (no exposure), unobserved (the loan is lost "
    f"from sight) and incomplete_period (the panel lacks part of the year ahead). {_SEE}",
)


def rates_of(
    panel: Table,
    by: str | None,
    model: Table | None,
    output: str,
    weighting: str,
    **definition: Any,
) -> pd.DataFrame:
    if by and model is not None:
        raise InputError("by and model both give the groups; leave one out.")
    book = read_defaults(read_panel(panel), **definition)
    if model is not None:
        fitted = read_group_table(model)
        return rates_table(
            book, assign_groups(fitted, panel), group_names(fitted), output, weighting
        )
    if by:
        return rates_table(book, *read_groups(book.panel, by), output, weighting)
    return rates_table(book, output=output, weighting=weighting)


DEFAULT_RATES = Function(
    "DEFAULT_RATES",
    "Gives each period's exposure-weighted default rate over the year ahead, by group.",
    (
        Argument("panel", f"{_PANEL}, and optionally repaid.", Kind.TABLE),
        Argument("by", "The name of a column of groups.", Kind.TEXT).optional(),
        Argument("model", "A table from RISK_GROUPS_FIT, in place of by.", Kind.TABLE).optional(),
        Argument(
            "output",
            "wide for a column of rates per group, or long for a row per period and group, with "
            "counts and exposures.",
            Kind.TEXT,
        ).optional("wide"),
        Argument("weighting", "exposure, or count to weigh loans equally.", Kind.TEXT).optional(
            "exposure"
        ),
        *_DEFINITION,
    ),
    rates_of,
    Example(
        (_EXAMPLE_PANEL,),
        [["period", "default_rate"], [2020.0, 0.2]],
        "a synthetic book in which 100 of 500 defaults",
    ),
    notes="A rate is dated at the start of its year, and periods without a full year ahead are "
    "left out. A rate is empty if the group has no loans, or most are lost from sight. The wide "
    f"table is ready for MACRO_FIT. {_SEE}",
)


def fit_of(
    panel: Table,
    predictors: Grid | None,
    limits: Table | None,
    output: str,
    default_days: float,
    months: float,
    periods_per_year: float | None,
    **settings: float,
) -> pd.DataFrame:
    output, chosen = option("output", output, ("model", *VIEWS)), Settings(**settings)
    book = read_defaults(read_panel(panel), default_days, months, periods_per_year)
    model, _ = fit_panel(book, listed_names(panel, "predictors", predictors), chosen, limits)
    return group_table(model, output)


RISK_GROUPS_FIT = Function(
    "RISK_GROUPS_FIT",
    "Finds groups of loans with alike traits, numbered by default rate, and gives them as a table.",
    (
        Argument("panel", f"{_PANEL}, the loans' traits, and optionally repaid.", Kind.TABLE),
        Argument(
            "predictors", "The traits' column names, in cells or separated by commas.", Kind.RANGE
        ).optional(note="Default: the other columns, except ids and outcomes."),
        number(fit.CLUSTERS, "The most clusters, before merging.", "count").optional(
            Settings.clusters
        ),
        number(fit.COMPONENTS, "The most principal components.", "count").optional(
            Settings.components
        ),
        number(
            fit.MERGE, "Clusters merge if one's default rate is within this share of the next."
        ).optional(Settings.merge),
        number(
            fit.SCREEN, "A trait is dropped if its own logit's p-value is above this; 1 keeps all."
        ).optional(Settings.screen),
        Argument(
            "limits", "A table of caps: name, low and high. A blank is no cap.", Kind.TABLE
        ).optional(note="Default: age 18 to 80, pti 0 to 100%, ltv 0 to 200%, term 0 to 40 years."),
        Argument(
            "output",
            "model for the table to store and apply; or, to read, groups, clusters, cleansing, "
            "screening, logit or components.",
            Kind.TEXT,
        ).optional("model"),
        *_DEFINITION,
        number(
            fit.SAMPLE, "The most rows for the screen, components and clusters.", "count"
        ).optional(Settings.sample),
        SEED,
    ),
    fit_of,
    Example(
        (_EXAMPLE_PANEL, "ltv", 2.0, None, None, 1.0, None, "groups"),
        [
            ["name", "rows", "defaults", "ead_share", "default_rate"],
            ["group_1", 1.0, 0.0, 0.2, 0.0],
            ["group_2", 2.0, 1.0, 0.8, 0.25],
        ],
        "a synthetic book in which 100 of the 400 lent at an LTV of 90% defaults",
    ),
    notes="Group 1 is the safest. Columns of text are categories. `ltv` and `pti` in whole percent "
    f"and `term` in months are converted, and the table records it. {_SEE}",
)


def assignment_of(model: Table, data: Table) -> pd.DataFrame:
    return assignment_table(read_group_table(model), data)


RISK_GROUPS_ASSIGN = Function(
    "RISK_GROUPS_ASSIGN",
    "Puts each loan in one of the risk groups of a fit, which may come from other loans.",
    (
        Argument("model", "The whole table from RISK_GROUPS_FIT.", Kind.TABLE),
        Argument("data", "A table of loans, or a panel, with the model's traits.", Kind.TABLE),
    ),
    assignment_of,
    Example(
        (_EXAMPLE_MODEL, [["loan_id", "ltv"], ["A", 0.55], ["B", 0.65]]),
        [["loan_id", "group", "default_rate", "note"], ["A", 1.0, 0.01, ""], ["B", 2.0, 0.04, ""]],
        "synthetic centres at LTVs of 40% and 80%, which part at 60%",
    ),
    notes="Rows keep the order of `data`. `default_rate` is the group's in the fitting data, and "
    f"`note` says what was converted, capped or filled. {_SEE}",
)

FUNCTIONS = (DEFAULT_FLAG, DEFAULT_RATES, RISK_GROUPS_FIT, RISK_GROUPS_ASSIGN)
