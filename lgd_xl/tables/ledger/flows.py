"""Cash flows and indirect costs: their signs, and the case that each belongs to."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.workout.book import Mask, Whole
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import shown
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.cases import Cases, Columns, Days
from lgd_xl.tables.ledger.findings import Findings
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import LOAN_ID, ColumnName

_DAYS = 2**24  # More than any span of dates, so that an id and a day make one sortable number.
# Searched in a header's words, without accents. Hungarian joins its words, so those match within.
_MONEY = re.compile(
    r"(costs?|fees?|expenses?|recovery|recoveries)\b|\b(recovered|charges?|commissions?)\b"
    r"|\bexpenditure|koltseg|dij|kiadas|raforditas|jutalek|illetek|megterul"
)
_NOT_AN_AMOUNT = re.compile(
    r"\b(id|no|number|code|cent(re|er)|type|category|flag|date|year|month|rate|ratio|pct)$"
    r"|(hely|kod|kodja|azonosito|azonositoja|tipus|tipusa|datum|datuma|rata|arany|aranya)$"
)


class Assigned(NamedTuple):
    """`case` is a position among the cases, or -1 for a flow that has a problem.

    `spoiled` marks the cases that may own a flow that could not be read.
    """

    case: Whole
    date: Days
    recovery: Floats
    cost: Floats
    spoiled: Mask


def read_flows(table: Table, cases: Cases, findings: Findings) -> Assigned:
    import pandas as pd

    own_id = cases.table.has(names.CASE_ID)
    by_case = not table.has(LOAN_ID) or (table.has(names.CASE_ID) and own_id)
    column = names.CASE_ID if by_case else LOAN_ID
    keys = cases.case_id if by_case or not cases.table.has(LOAN_ID) else cases.loan_id
    columns = Columns(table, findings)
    parsed, labels = parsing.parse_codes(table.cells(column))
    nameless = findings.unreadable(table, column, parsed)
    dates = columns.dates(names.DATE)
    recovery, cost = _amounts(columns)

    case_key, distinct = pd.factorize(keys)
    codes, header = parsed.values, table.header(column)
    known = pd.Index(distinct, dtype=object).get_indexer(pd.Index(labels, dtype=object))
    key = np.where(labels == "", -1, known)[codes]
    findings.problem(
        table,
        (key < 0) & ~nameless,
        "orphan_flow",
        lambda i: f'{header} "{labels[codes[i]]}" is in no case; add the case or correct the id.',
    )
    case = _by_date(key, dates, case_key, cases.default_date)
    early = (key >= 0) & (dates < cases.default_date[case])
    # A flow that is dated after one default of a loan has ended may belong to the next.
    again = len(distinct) < len(keys) and (key >= 0) & (dates > cases.end_date[case])
    if len(rows := np.flatnonzero(early | again)):
        # A flow dated 2020-03 is not before a default in that month: it counts from the default.
        last = parsing.parse_dates(table.cells(names.DATE), last_day=True).values[rows]
        begun = _by_date(key[rows], last, case_key, cases.default_date)
        starts = cases.default_date[begun]
        within = (dates[rows] < starts) & (starts <= last)
        rows = rows[within]
        case[rows], dates[rows], early[rows] = begun[within], starts[within], False
    early[early] = ~cases.bad[case[early]]
    default = cases.default_date[case] if early.any() else dates
    findings.problem(
        table,
        early,
        "before_default",
        lambda i: (
            f'The flow of "{labels[codes[i]]}" is dated {dates[i]}, before its default on '
            f"{default[i]}; correct the date or remove the row."
        ),
    )
    # Without a date, a flow or a case could be any of its loan's.
    undated = [key[np.isnat(dates)], case_key[np.isnat(cases.default_date)]]
    spoiled = np.isin(case_key, np.concatenate(undated)) | (keys == "")
    at = table.headers.index(header)
    misfits = {
        str(row.cells[at]).strip() for row in table.left_out if row.broken and row.cells[at:]
    }
    spoiled |= pd.Index(keys, dtype=object).isin(misfits)
    spoiled[case[columns.bad & (key >= 0) & ~early]] = True
    case[(key < 0) | early | columns.bad] = -1
    return Assigned(case, dates, recovery, cost, spoiled)


def _by_date(key: Whole, dates: Days, case_key: Whole, defaults: Days) -> Whole:
    """Of the cases with a flow's id, the last to begin by its date, or else the first."""

    def moments(ids: Whole, days: Days) -> Whole:
        day: Whole = days.astype(np.int64).clip(1 - _DAYS // 2, _DAYS // 2 - 1)
        return ids * _DAYS + day

    counts = np.bincount(case_key)
    if len(counts) == len(case_key):  # Each id has one case, and the keys are in their order.
        return key.copy()
    starts = moments(case_key, defaults)
    order = np.argsort(starts, kind="stable")
    first = counts.cumsum() - counts
    case = order[first][key]
    shared = np.flatnonzero((counts > 1)[key] & (key >= 0))
    latest = np.searchsorted(starts[order], moments(key[shared], dates[shared]), "right") - 1
    case[shared] = order[np.maximum(latest, first[key[shared]])]
    return np.asarray(case)


def _amounts(columns: Columns) -> tuple[Floats, Floats]:
    """Recoveries and costs, both positive, from a column of each or from one of amounts."""
    table = columns.table
    column = names.RECOVERY if table.has(names.RECOVERY) else names.AMOUNT
    if not table.has(column):
        raise UnknownNameError(
            f"{table.name} has no column recovery or amount (its header row has "
            f"{', '.join(header[:30] for header in table.headers[:12])}); add one."
        )
    _refuse_unused_money(table, column)
    has_costs = table.has(names.DIRECT_COST)
    amount = columns.numbers(column, required=not has_costs)
    cost = columns.numbers(names.DIRECT_COST, required=False)
    if has_costs:
        _refuse_unknown(columns, column, amount)
        _refuse_unknown(columns, names.DIRECT_COST, cost)
    columns.problem(
        np.isnan(amount) & np.isnan(cost) & ~columns.bad,
        "missing",
        lambda _: "The row has neither a recovery nor a cost; supply one, or write 0.",
    )
    amount[np.isnan(amount)] = cost[np.isnan(cost)] = 0
    if column is names.AMOUNT and not has_costs:
        if not table.has(names.TYPE):
            _reading(columns, "Read positive amounts as recoveries, and negative ones as costs.")
            return amount.clip(min=0), (-amount).clip(min=0)
        kinds = columns.meanings(names.TYPE, names.FLOW_TYPES, ("recovery", "cost"), required=True)
        amount, cost = amount * (kinds == "recovery"), amount * (kinds == "cost")
    elif not has_costs:
        _reading(columns, "There is no column direct_cost, so there are no direct costs.")
    if amount.sum() < 0:
        raise InputError(
            f"The recoveries in {table.name} add up to {amount.sum():,.15g}; write money that the "
            "bank received as a positive number."
        )
    return amount, _as_spent(columns, cost)


def _refuse_unused_money(table: Table, amounts: ColumnName) -> None:
    """Such a column may be a further amount, a part of one or a total, so it is not guessed at."""
    used = {table.find(amounts), table.find(names.DIRECT_COST)}
    unused = []
    for at, header in enumerate(table.headers):
        words = _words(header)
        if header not in used and _MONEY.search(words) and not _NOT_AN_AMOUNT.search(words):
            values = parsing.parse_numbers(table.frame.iloc[:, at], table.decimal_mark).values
            if np.nan_to_num(values).any():
                unused.append(f'"{header[:40]}"')
    if unused:
        raise InputError(
            f"{table.name} has amounts under {', '.join(unused)} that would not be counted; put "
            "all direct costs in one column direct_cost and all recoveries in one column "
            "recovery, and leave the others out."
        )


def _words(header: str) -> str:
    """`LegalCost (HUF)` gives `legal cost huf`."""
    plain = unicodedata.normalize("NFKD", header).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", plain)).lower()


def _refuse_unknown(columns: Columns, column: ColumnName, values: Floats) -> None:
    """A blank amount is 0, but n/a says that the amount is not known."""
    header, cells = columns.table.header(column), columns.table.cells(column)
    unknown = np.isnan(values)
    unknown[unknown] = parsing.unknown_marks(cells[unknown])
    columns.problem(
        unknown,
        "unreadable",
        lambda i: f"{header} is {shown(cells.iloc[i])}; supply the amount, or write 0.",
    )


def _as_spent(columns: Columns, costs: Floats) -> Floats:
    """Ledgers write costs with either sign. The total shows which, and the other is a refund."""
    if (total := costs.sum()) >= 0 or (np.isnan(total) and np.nansum(costs) >= 0):
        return costs
    _reading(columns, "The costs add up to less than 0, so a negative cost is money spent.")
    return 0.0 - costs


def _reading(columns: Columns, text: str) -> None:
    columns.findings.readings.append((columns.table.name, text))


def read_indirect_costs(table: Table, findings: Findings) -> tuple[Days, Floats, Mask]:
    """Each row's date and cost, and whether it could be read."""
    columns = Columns(table, findings)
    dates, costs = columns.dates(names.DATE), columns.numbers(names.INDIRECT_COST)
    return dates, _as_spent(columns, costs), ~columns.bad
