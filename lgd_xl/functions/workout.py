"""Realised LGD from the cash flows of defaulted loans."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lgd_xl.functions.arguments import number
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.workout import book, discounting
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.ledger.arguments import (
    read_as_of,
    read_case_flows,
    read_names,
    read_rate,
)
from lgd_xl.tables.ledger.ledger import Ledger, case_table, read_ledger
from lgd_xl.tables.ledger.summaries import chosen, curve_table, pool_table
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

LEDGER = (
    Argument(
        "cases",
        "A table with case_id or loan_id, default_date and ead; for ended cases end_date, "
        "outcome and, if cured, end_balance. DEFAULT_EVENTS gives one.",
        Kind.TABLE,
    ),
    Argument(
        "cash_flows",
        "A table with case_id or loan_id, date, recovery and direct_cost; or one signed amount.",
        Kind.TABLE,
    ),
    Argument("as_of", "The reporting date. Anything later is left out.", Kind.RANGE),
    Argument(
        "rate",
        "Annual discount rate, compounded yearly: a number, the name of a column of cases, or a "
        "range with a rate for each case.",
        Kind.RANGE,
    ).optional(note="Default: the column rate."),
    Argument(
        "indirect_costs",
        "A table with month and cost. A month's cost is split evenly over the cases in default.",
        Kind.TABLE,
    ).optional(),
)
ON_PROBLEM = Argument(
    "on_problem",
    "If rows cannot be used: stop gives an error, skip goes on without them, and list returns "
    "every row left out, with the reason, in place of the result.",
    Kind.TEXT,
).optional("stop")
CAP = Argument("cap", "Whether each LGD is cut to 0 and 1.", Kind.FLAG).optional(True)
BY = Argument(
    "by", "Names of the columns to segment by, in cells or separated by commas.", Kind.RANGE
).optional()
WEIGHTING = Argument("weighting", "count or exposure.", Kind.TEXT).optional("count")

_CASES: Grid = [
    ["case_id", "default_date", "ead", "end_date"],
    ["A", "2020-01-31", 100.0, "2020-02-29"],
]
_FLOWS: Grid = [["case_id", "date", "recovery", "direct_cost"], ["A", "2020-02-29", 80.0, 5.0]]


def _workout_lgd(ead: float, months: Grid, cash_flows: Grid, rate: float, cap: bool) -> float:
    return discounting.workout_lgd(ead, *read_case_flows(months, cash_flows), rate, cap)


WORKOUT_LGD = Function(
    "WORKOUT_LGD",
    "The realised LGD of one default, from its discounted net cash flows (Tajti 2011).",
    (
        number(discounting.EAD, "Exposure at default.", "money"),
        Argument("months", "Months from the default to each flow: a row or a column.", Kind.RANGE),
        Argument("cash_flows", "Net flows: recoveries positive, costs negative.", Kind.RANGE),
        number(discounting.RATE, "Annual discount rate, compounded yearly."),
        CAP,
    ),
    _workout_lgd,
    Example((100.0, [[12.0], [24.0]], [[11.0], [60.5]], 0.1), 0.4, "1 − (10 + 50) / 100"),
    notes="For a case that cured, enter the balance that returned to performing as a last flow.",
)


def _ledger(
    on_problem: str,
    cases: Table,
    cash_flows: Table,
    as_of: Grid,
    rate: Grid | None,
    indirect_costs: Table | None,
) -> tuple[Ledger, bool]:
    """The ledger, and whether its findings are wanted in place of the result."""
    action = chosen("on_problem", on_problem, ("stop", "skip", "list"))
    day = read_as_of(as_of)
    ledger = read_ledger(cases, cash_flows, day, read_rate(rate), indirect_costs)
    if action == "stop":
        ledger.findings.stop_at_a_problem()
    return ledger, action == "list"


def _workout_table(workout_months: float, min_recovered: float, **given: Any) -> pd.DataFrame:
    ledger, listing = _ledger(**given)
    return ledger.findings.frame() if listing else case_table(ledger, workout_months, min_recovered)


_ROW: dict[str, str | float] = {
    "case_id": "A",
    "loan_id": "",
    "default_date": 43861.0,
    "ead": 100.0,
    "end_date": 43890.0,
    "outcome": "closed",
    "rate": 0.0,
    "status": book.WORKOUT_END,
    "months": 1.0,
    "recoveries": 80.0,
    "direct_costs": 5.0,
    "indirect_costs": 0.0,
    "cure_balance": 0.0,
    "nominal_recovery_rate": 0.75,
    "discounted_recovery": 75.0,
    "recovery_rate": 0.75,
    "lgd_uncut": 0.25,
    "lgd": 0.25,
    "note": "",
}

WORKOUT_TABLE = Function(
    "WORKOUT_TABLE",
    "A row for each default case, with its discounted recovery, realised LGD and status.",
    (
        *LEDGER,
        number(
            book.WORKOUT_MONTHS, "An open case older than this may be NoFurtherRec.", "months"
        ).optional(book.DEFAULT_WORKOUT_MONTHS),
        number(
            book.MIN_RECOVERED,
            "The share of the exposure that it must have recovered, net and undiscounted.",
        ).optional(book.DEFAULT_MIN_RECOVERED),
        ON_PROBLEM,
    ),
    _workout_table,
    Example((_CASES, _FLOWS, "2020-02-29", 0.0), [[*_ROW], [*_ROW.values()]], "1 − (80 − 5) / 100"),
    notes="The status is WorkoutEnd, NoFurtherRec, NotClosed or Excluded; only the first two have "
    "an LGD. A cured case recovers its `end_balance`. The other columns of `cases` follow `note`. "
    "See [the method](methods/workout.md).",
)


def _recovery_curve(by: Grid | None, weighting: str, **given: Any) -> pd.DataFrame:
    ledger, listing = _ledger(**given)
    return (
        ledger.findings.frame() if listing else curve_table(ledger, read_names("by", by), weighting)
    )


RECOVERY_CURVE = Function(
    "RECOVERY_CURVE",
    "Mean cumulative recovery by months since default, among the cases observed that long.",
    (*LEDGER, BY, WEIGHTING, ON_PROBLEM),
    _recovery_curve,
    Example(
        (_CASES, _FLOWS, "2020-02-29", 0.0),
        [
            [
                *("months", "cases", "ead"),
                *("recovery_rate", "nominal_recovery_rate", "marginal_recovery_rate"),
            ],
            [0.0, 1.0, 100.0, 0.0, 0.0, 0.0],
            [1.0, 1.0, 100.0, 0.75, 0.75, 0.75],
        ],
        "(80 − 5) / 100 in month 1",
    ),
    notes="Rates are net of costs and not cut. Open and closed cases both count. The sample "
    "shrinks with the months, so the curve can fall. `by` may name `cohort`, the year of default.",
)


def _lgd_pool(
    cases: Table, by: Grid | None, cohort: str, weighting: str, cap: bool
) -> pd.DataFrame:
    return pool_table(cases, read_names("by", by), cohort, weighting, cap)


LGD_POOL = Function(
    "LGD_POOL",
    "Mean realised LGD by cohort and segment, with the number of open cases left out.",
    (
        Argument("cases", "A table as WORKOUT_TABLE gives, with its header row.", Kind.TABLE),
        BY,
        Argument(
            "cohort", "The period of default: month, quarter, year or none.", Kind.TEXT
        ).optional("month"),
        WEIGHTING,
        CAP,
    ),
    _lgd_pool,
    Example(
        ([["ead", "lgd"], [100.0, 0.1], [300.0, 0.5], [50.0, None]], None, "none", "exposure"),
        [
            ["cohort", "cases", "open", "excluded", "ead", "lgd"],
            ["Total", 2.0, 1.0, 0.0, 400.0, 0.4],
        ],
        "(10 + 150) / 400",
    ),
    notes="The last row is the whole book. `cases` and `ead` cover the cases with a realised LGD. "
    "If the table has a column `lgd_estimate`, `estimated` and `lgd_with_estimates` are added; "
    "`lgd` never includes an estimate.",
)

FUNCTIONS = (WORKOUT_LGD, WORKOUT_TABLE, RECOVERY_CURVE, LGD_POOL)
