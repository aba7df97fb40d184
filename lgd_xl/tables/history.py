"""A bank's monthly history of loans, read into a table of default cases."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.defaults.arrears import past_due
from lgd_xl.models.defaults.events import MINIMUM_WAGE, Cases, History, Rules, default_cases
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.ranges import UNBOUNDED, Range
from lgd_xl.models.runs import Flags, Positions, first_rows, latest, previous
from lgd_xl.tables.other_columns import other_columns
from lgd_xl.tables.panel import Panel, read_panel
from lgd_xl.tables.parsing import Coded, parse_flags
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import BALANCE, DPD, EAD, LOAN_ID, PERIOD, ColumnName

if TYPE_CHECKING:
    import pandas as pd

CLIENT_ID = ColumnName(
    "client_id", "client, customer, customer id, borrower, borrower id, ügyfél, ügyfélazonosító"
)
ARREARS = ColumnName("arrears", "overdue, overdue amount, past due amount, hátralék")
DUE = ColumnName("due", "amount due, due amount, esedékes, esedékes összeg")
PAID = ColumnName("paid", "amount paid, paid amount, befizetés, befizetett összeg")
DUE_DATE = ColumnName("due_date", "esedékesség")
INSTALMENT = ColumnName("instalment", "installment, monthly instalment, törlesztőrészlet")
WAGE = ColumnName("minimum_wage", "min wage, minimálbér")
DEATH = ColumnName("death", "deceased, dead, died, death flag, elhunyt, haláleset")
FRAUD = ColumnName("fraud", "fraud flag, csalás")
CLOSED = ColumnName("closed", "closed flag, lezárt")

_AMOUNT = Range("amount", 0, 1e18)
_PAYMENT = Range("paid", -1e18, 1e18)  # A reversed payment is negative.
_DAYS_IN_PERIOD = 30


def default_table(table: Table, rules: Rules) -> pd.DataFrame:
    """One row per default case, followed by the loan's other columns at the default."""
    import pandas as pd

    panel = read_panel(table)
    exposure = EAD if table.has(EAD) else BALANCE
    day = panel.dates().astype(np.int64) if panel.dated else panel.period * _DAYS_IN_PERIOD
    client, names = _clients(panel)
    dpd, arrears = _delays(panel, day)
    history = History(
        panel.loan,
        client,
        panel.period,
        panel.numbers(exposure, _AMOUNT),
        dpd,
        (dpd > 0).astype(np.float64) if arrears is None else arrears,
        _limit(panel, arrears, rules),
        _deaths(panel),
        panel.flags(FRAUD, optional=True),
        panel.flags(CLOSED, optional=True) if table.has(CLOSED) else None,
    )
    cases = default_cases(history, rules)
    loan = panel.loan[cases.row]
    numbers = np.arange(len(loan)) - latest(first_rows(loan)) + 1
    ids = panel.ids[loan]
    frame = pd.DataFrame(
        {
            "case_id": np.array([f"{i}#{n}" for i, n in zip(ids, numbers, strict=True)], object),
            "loan_id": ids,
            "client_id": names[client[cases.row]],
            "default_date": _dates(panel, day, cases.row, cases.month),
            "ead": cases.ead,
            "end_date": _dates(panel, day, cases.end_row, cases.end_month).where(
                cases.outcome != "open"
            ),
            "outcome": cases.outcome,
            "end_balance": np.where(
                cases.outcome == "cured", history.balance[cases.end_row], np.nan
            ),
            "trigger": cases.trigger,
            "dpd": dpd[cases.row],
            "irreversible": cases.irreversible * 1,
            "note": _notes(panel, cases),
        }
    )
    read = (LOAN_ID, CLIENT_ID, PERIOD, exposure, DPD, DUE, PAID, DUE_DATE, DEATH, FRAUD, CLOSED)
    return other_columns(frame, table, panel.order[cases.row], read, "history")


def _clients(panel: Panel) -> Coded:
    """A blank takes the client of the loan's nearest row; a loan with none is its own client."""
    codes, names = panel.table.codes(CLIENT_ID, optional=True)
    codes = codes[panel.order]
    named = (names != "")[codes]
    if named.all():
        return Coded(codes, names)
    if named.any():
        codes = codes[latest(named | panel.first)]
        named = (names != "")[codes]
        ends = np.roll(panel.first, -1)
        codes = codes[::-1][latest((named | ends)[::-1])][::-1]
        named = (names != "")[codes]
    own = len(names) + panel.loan
    return Coded(np.where(named, codes, own), np.concatenate([names, np.full(len(panel.ids), "")]))


def _delays(panel: Panel, day: Positions) -> tuple[Floats, Floats | None]:
    """Days past due, and the arrears if the history shows them."""
    table = panel.table
    given = panel.numbers(ARREARS, _AMOUNT) if table.has(ARREARS) else None
    has_ledger = table.has(DUE) and table.has(PAID)
    dpd = panel.numbers(DPD, Range("dpd", 0, UNBOUNDED)) if table.has(DPD) else None
    if dpd is not None and (given is not None or not has_ledger):
        return dpd, given
    if not has_ledger:
        raise UnknownNameError(
            f"{table.name} has no column dpd; add days past due, or the columns due and paid."
        )
    due, paid = panel.numbers(DUE, _AMOUNT), panel.numbers(PAID, _PAYMENT)
    if given is not None:  # The first row brings forward what was already overdue.
        due = np.where(panel.first & (given > 0), np.maximum(given + paid, 0), due)
    due_day = day
    if panel.dated and table.has(DUE_DATE):
        dates = table.dates(DUE_DATE, optional=True)[panel.order]
        due_day = np.where(np.isnat(dates), day, dates.astype(np.int64))
    days, arrears = past_due(panel.first, day, due_day, due, paid)
    if dpd is not None and (opening := panel.first & (dpd > 31)).any():
        raise InputError(
            f"{panel.place(DPD, int(opening.argmax()))} shows a delay from before the loan's "
            "first row, whose amount due and paid cannot give; add a column arrears."
        )
    return days if dpd is None else dpd, arrears if given is None else given


def _limit(panel: Panel, arrears: Floats | None, rules: Rules) -> Floats:
    """The fixed threshold, or the lesser of the minimum wage and one instalment."""
    table = panel.table
    if arrears is None:
        if rules.threshold or (rules.threshold is None and rules.minimum_wage is not None):
            raise UnknownNameError(
                f"{table.name} has no amounts to compare with the materiality threshold; add a "
                "column arrears, or due and paid, or set threshold to 0."
            )
        return np.zeros(len(panel))
    if rules.threshold is not None:
        return np.full(len(panel), float(rules.threshold))
    wage: float | Floats
    if rules.minimum_wage is not None:
        wage = rules.minimum_wage
    elif table.has(WAGE):  # The wage in force when the delay began.
        began = latest(~previous(arrears > 0, panel.first))
        wage = panel.numbers(WAGE, MINIMUM_WAGE)[began]
    else:
        raise MissingValueError(
            "minimum_wage has no value; supply it, or a fixed threshold (0 counts any arrears)."
        )
    if not table.has(INSTALMENT) and not table.has(DUE):
        raise UnknownNameError(
            f"{table.name} has no column instalment, which the materiality rule needs; add one, "
            "or supply a fixed threshold."
        )
    instalment = panel.numbers(INSTALMENT if table.has(INSTALMENT) else DUE, _AMOUNT, default=0)
    instalment = instalment[latest((instalment > 0) | panel.first)]
    return np.minimum(wage, np.where(instalment > 0, instalment, np.inf))


def _deaths(panel: Panel) -> Flags:
    """A blank keeps the state before it, so a death may be marked just once."""
    dead = panel.flags(DEATH, optional=True)
    if not dead.any():
        return dead
    blank = parse_flags(panel.table.cells(DEATH)).blank[panel.order]
    return dead[latest(~blank | panel.first)]


def _dates(panel: Panel, day: Positions, rows: Positions, months: Positions) -> pd.Series[Any]:
    """The row's own date, or the history's last date in a month that the loan misses."""
    import pandas as pd

    if not panel.dated:
        return pd.Series(months, dtype=np.float64)
    days, missed = day[rows], panel.period[rows] != months
    if missed.any():
        start = panel.period.min()
        last = np.full(panel.period.max() - start + 1, day.min())
        np.maximum.at(last, panel.period - start, day)
        days = np.where(missed, last[months - start], days)
    return pd.Series(days.astype("datetime64[D]").astype("datetime64[s]"))


def _notes(panel: Panel, cases: Cases) -> list[str]:
    opens = panel.first[cases.row] & (panel.period[cases.row] == cases.month)
    words = ("in default on the loan's first row", "the loan's rows stop early")
    return [
        "; ".join(word for word, applies in zip(words, marks, strict=True) if applies)
        for marks in zip(opens, cases.stops_early, strict=True)
    ]
