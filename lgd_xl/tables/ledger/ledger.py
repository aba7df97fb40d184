"""The three tables joined, as they stood at a reporting date."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.names import name_key
from lgd_xl.models.workout.book import (
    EXCLUDED,
    Book,
    Flows,
    Mask,
    Whole,
    cases_in_default,
    measure,
)
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.cases import Cases, Labels, Rate, read_cases
from lgd_xl.tables.ledger.findings import Findings
from lgd_xl.tables.ledger.flows import Assigned, read_flows, read_indirect_costs
from lgd_xl.tables.parsing import months_of
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Ledger:
    """`book` holds the cases that are `used`, in their order."""

    cases: Cases
    used: Mask
    book: Book
    findings: Findings
    notes: Labels


def read_ledger(
    cases: Table,
    cash_flows: Table,
    as_of: np.datetime64,
    rate: Rate = None,
    indirect_costs: Table | None = None,
) -> Ledger:
    findings = Findings()
    for table in (cases, cash_flows, indirect_costs):
        if table is not None:
            findings.passed_over(table)
    given = read_cases(cases, rate, findings)
    flows = read_flows(cash_flows, given, findings)
    later = (given.default_date > as_of) & ~given.bad
    findings.note(cases, later, "after_reporting_date", "The default is after the reporting date.")
    sound = ~given.bad & ~later
    findings.problem(
        cases,
        flows.spoiled & sound,
        "incomplete",
        lambda _: "The case's cash flows cannot all be read or told apart; correct their rows.",
    )
    used = sound & ~flows.spoiled

    closed = given.end_date <= as_of
    now = int(as_of.astype("M8[M]").astype(np.int64))
    start = months_of(given.default_date)
    months = np.where(closed, months_of(given.end_date), now) - start
    first = int(start[sound].min(initial=now))
    in_default = cases_in_default(start[sound] - first, months[sound], now - first + 1)
    overhead = _overhead(indirect_costs, first, in_default, findings)

    cured = given.cured & closed
    counted = _counted(cash_flows, flows, given, used, as_of, findings)
    kept = slice(None) if counted.all() else counted  # A slice spares the copies.
    case, month = flows.case[kept], months_of(flows.date[kept])
    month -= start[case]
    own = Flows(
        case if used.all() else (used.cumsum() - 1)[case],
        month,
        flows.recovery[kept],
        flows.cost[kept],
    )
    book = Book(
        given.ead[used],
        given.rate[used],
        start[used] - first,
        now - start[used],
        months[used],
        closed[used],
        cured[used],
        given.end_balance[used],
        own,
        overhead,
    )
    idle = used & closed & ~cured & (np.bincount(case, minlength=len(used)) == 0)
    findings.note(cases, idle, "no_flows", "Closed with no cash flows and no cure: a total loss.")
    findings.note(
        cases,
        used & cured & np.isnan(given.end_balance),
        "cure_balance_assumed",
        "Cured with no end_balance, so only its costs are lost.",
    )
    return Ledger(given, used, book, findings, _notes(cases, findings))


def _counted(
    table: Table, flows: Assigned, cases: Cases, used: Mask, day: np.datetime64, findings: Findings
) -> Mask:
    """The flows that enter an LGD. The others are recorded."""
    left = flows.case >= 0
    after_cure = _of_cases(cases.cured, flows.case)
    after_cure[after_cure] = flows.date[after_cure] > cases.end_date[flows.case[after_cure]]
    for mask, kind, text in (
        (flows.date > day, "after_reporting_date", "The flow is after the reporting date."),
        (_of_cases(~used, flows.case), "case_excluded", "The flow's case is excluded."),
        (after_cure, "after_cure", "The flow is after the cure, when the balance was recovered."),
    ):
        left &= ~findings.note(table, left & mask, kind, text)
    return left


def _of_cases(marked: Mask, case: Whole) -> Mask:
    return marked[case] if marked.any() else np.zeros(len(case), dtype=bool)


def _overhead(table: Table | None, first: int, in_default: Whole, findings: Findings) -> Floats:
    """The cost of one case in each calendar month from `first`."""
    length = len(in_default)
    if table is None:
        return np.zeros(length)
    dates, costs, left = read_indirect_costs(table, findings)
    month = months_of(dates) - first
    idle = (month < 0) | (in_default[month.clip(0, length - 1)] == 0)
    for mask, kind, text in (
        (month >= length, "after_reporting_date", "The month is after the reporting date."),
        (idle, "unallocated", "No case was in default in this month, so none bears its cost."),
    ):
        left &= ~findings.note(table, left & mask, kind, text)
    return np.asarray(np.bincount(month[left], costs[left], length) / np.maximum(in_default, 1))


def _notes(cases: Table, findings: Findings) -> Labels:
    """The first thing found about each case."""
    notes = np.full(len(cases), "", dtype=object)
    for finding in reversed(findings.found):
        if finding.table is cases:
            notes[finding.positions] = list(map(finding.complaint, finding.positions.tolist()))
    return notes


def case_table(ledger: Ledger, workout_months: float, min_recovered: float) -> pd.DataFrame:
    """A row for each row of the cases, followed by their other columns."""
    import pandas as pd

    cases, used = ledger.cases, ledger.used
    ended = np.ones(len(used), dtype=bool)
    ended[used] = ledger.book.closed
    columns: dict[str, Any] = {
        "case_id": cases.case_id,
        "loan_id": cases.loan_id,
        "default_date": cases.default_date,
        "ead": cases.ead,
        "end_date": np.where(ended, cases.end_date, np.datetime64("NaT")),
        "outcome": np.where(ended, cases.outcome, "open"),
        "rate": cases.rate,
    }
    for name, values in measure(ledger.book, workout_months, min_recovered)._asdict().items():
        is_status = name == "status"
        columns[name] = np.full(
            len(used), EXCLUDED if is_status else np.nan, object if is_status else float
        )
        columns[name][used] = values
    columns["note"] = ledger.notes

    table = cases.table
    shown = [table.find(column) for column in names.CASE_COLUMNS if column.name in columns]
    taken = set(map(name_key, columns))
    for position, header in enumerate(table.headers):
        # A column that was passed over for another discount rate stays, under a new name.
        is_rate = header == table.find(names.RATE)
        if header and (header not in shown or (is_rate and not cases.own_rate)):
            name = header
            while name_key(name) in taken:
                name += "_given"
            taken.add(name_key(name))
            columns[name] = table.frame.iloc[:, position]
    return pd.DataFrame(columns)
