"""Default cases, and the collateral behind them."""

from typing import Any

from lgd_xl.functions.arguments import number
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.defaults import events
from lgd_xl.models.defaults.events import Rules
from lgd_xl.tables.history import default_table
from lgd_xl.tables.pledges import allocation_table
from lgd_xl.tables.table import Table


def _default_events(history: Table, **rules: Any) -> object:
    return default_table(history, Rules(**rules))


DEFAULT_EVENTS = Function(
    "DEFAULT_EVENTS",
    "Finds the default cases in a monthly history of loans, as a table for WORKOUT_TABLE.",
    (
        Argument(
            "history",
            "A table with a row per loan and month: loan_id, period, balance, and dpd or else due "
            "and paid. Optional: client_id, arrears, instalment, due_date, minimum_wage, death, "
            "fraud, closed.",
            Kind.TABLE,
        ),
        number(
            events.MINIMUM_WAGE,
            "Monthly minimum wage. Arrears are material above the least of this, share of the "
            "client's balances and one instalment.",
            "money",
        ).optional(note="Default: the history's column of that name."),
        number(
            events.THRESHOLD, "A fixed materiality threshold, which replaces that rule.", "money"
        ).optional(),
        number(events.SHARE, "The rule's share of the client's balances.").optional(Rules.share),
        number(
            events.DEFAULT_DAYS, "Material arrears older than this are a default.", "days"
        ).optional(Rules.default_days),
        number(
            events.IRREVERSIBLE_DAYS, "After a longer delay than this a loan cannot cure.", "days"
        ).optional(Rules.irreversible_days),
        number(
            events.PROBATION, "Months that a default lasts after its cause has gone.", "months"
        ).optional(Rules.probation),
        Argument(
            "cross_default", "Whether a default spreads to the client's other loans.", Kind.FLAG
        ).optional(Rules.cross_default),
    ),
    _default_events,
    Example(
        (
            [
                ["loan_id", "period", "balance", "dpd"],
                ["A", "2020-03-31", 1000.0, 75.0],
                ["A", "2020-04-30", 1010.0, 105.0],
                ["A", "2020-05-31", 900.0, 0.0],
            ],
        ),
        [
            [
                *("case_id", "loan_id", "client_id", "default_date", "ead", "end_date"),
                *("outcome", "end_balance", "trigger", "dpd", "irreversible", "note"),
            ],
            [
                *("A#1", "A", "", 43951.0, 1010.0, 43982.0),
                *("cured", 900.0, "past_due", 105.0, 0.0, ""),
            ],
        ],
        "a synthetic loan that is over 90 days past due in April only",
    ),
    notes="`outcome` is cured, closed or open, and `trigger` is past_due, death, fraud or "
    "cross_default. The history's other columns follow, as they stood at the default. With `dpd` "
    "and no amounts, every delay is material. See [Default cases](methods/defaults.md).",
)

COLLATERAL_ALLOCATE = Function(
    "COLLATERAL_ALLOCATE",
    "Shares each property's value among its loans by exposure, and gives one row per loan.",
    (
        Argument("tape", "A table with a row per loan: loan_id and ead.", Kind.TABLE),
        Argument(
            "collateral",
            "A table with collateral_id, property_value and any attributes. Without links it also "
            "has loan_id, and a shared property has a row, with its whole value, for each loan.",
            Kind.TABLE,
        ),
        Argument(
            "links", "A table with a row per pledge: loan_id and collateral_id.", Kind.TABLE
        ).optional(),
    ),
    allocation_table,
    Example(
        (
            [["loan_id", "ead"], ["A", 60.0], ["B", 20.0]],
            [
                ["collateral_id", "loan_id", "property_value"],
                ["House", "A", 100.0],
                ["House", "B", 100.0],
                ["Garage", "B", 15.0],
            ],
        ),
        [
            ["loan_id", "ead", "property_value", "ltv", "properties", "collateral_id"],
            ["A", 60.0, 75.0, 0.8, 1.0, "House"],
            ["B", 20.0, 40.0, 0.5, 2.0, "House"],
        ],
        "100 split 60 to 20, and 15 more for B",
    ),
    notes="The allocated values add up to the properties' values. `collateral_id` and the "
    "attributes after it are those of the loan's most valuable property; the loan's own other "
    "columns come last. An unsecured loan has a value of 0 and an empty `ltv`.",
)

FUNCTIONS = (DEFAULT_EVENTS, COLLATERAL_ALLOCATE)
