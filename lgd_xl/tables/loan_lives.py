"""When each loan was at risk and how it left, from one row a loan or from a panel."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.errors import InputError, MissingValueError, RangeError, UnknownNameError
from lgd_xl.models.hazard.baseline import OLDEST
from lgd_xl.models.hazard.vintage import DEFAULT, OPEN, PREPAID
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import Flags, Positions, ever, last_rows, previous
from lgd_xl.tables.panel import read_panel
from lgd_xl.tables.parsing import parse_codes
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.table import PeriodNumbers, Table
from lgd_xl.tables.vocabulary import LOAN_ID, PERIOD, ColumnName

ORIGINATION = ColumnName(
    "origination",
    "origination date, origination period, origination month, origination quarter, originated, "
    "granted, folyósítás, folyósítás dátuma",
)
AGE = ColumnName("age", "loan age, months on book, mob, seasoning")
_EXIT = ColumnName("exit", "exit date, exit period, exit month, exit quarter, last seen, kilépés")
_ENTRY = ColumnName("entry", "entry date, entry period, entry month, entry quarter, first seen")
_OUTCOME = ColumnName("outcome", "status, event, kimenet, státusz")
_DEFAULT = ColumnName("default", "defaulted, default flag, nemteljesítés")
_PREPAID = ColumnName("prepaid", "prepayment, prepaid flag, repaid, előtörlesztés")
_OUTCOMES = {
    key: code
    for code, words in {
        OPEN: "0, false, no, active, performing, current, censored, sold, élő, teljesítő",
        DEFAULT: "1, true, yes, defaulted, nemteljesítő",
        PREPAID: "2, prepayment, repaid, paid off, matured, előtörlesztett, visszafizetett",
    }.items()
    for key in ColumnName(("open", "default", "prepaid")[code], words).keys
}
_MOST_ROWS = 20_000_000


@dataclass(frozen=True)
class Lives:
    """One element for each loan that was ever at risk: at the ages `entry` + 1 to `last`.

    Times count periods of `step` months, from January 1970 if `dated`. `row` is the loan's first
    row of the table. A panel's rows are `seen_rows`, under the sorted `seen_keys`.
    """

    step: int
    dated: bool
    origination: Positions
    entry: Positions
    last: Positions
    outcome: Positions
    row: Positions
    counts: dict[str, int]
    seen_keys: Positions | None = None
    seen_rows: Positions | None = None

    def expanded(self) -> tuple[Positions, Positions, Positions]:
        """The loan, the age and the table's latest row, for each loan and period at risk."""
        lengths = self.last - self.entry
        if lengths.sum() > _MOST_ROWS:
            raise RangeError(
                f"data has {lengths.sum():,} loan periods, and the limit is {_MOST_ROWS:,}; use a "
                "random sample of the loans."
            )
        loan = np.repeat(np.arange(len(lengths)), lengths)
        age = np.arange(len(loan)) + (self.last + 1 - np.cumsum(lengths))[loan]
        if self.seen_keys is None or self.seen_rows is None:
            return loan, age, self.row[loan]
        latest = np.searchsorted(self.seen_keys, _key(loan, age), side="right") - 1
        return loan, age, self.seen_rows[latest]


def read_lives(data: Table, periods_per_year: float | None, plain_step: int | None = None) -> Lives:
    """`plain_step` serves period numbers of unknown length; without it they are refused."""
    is_panel = (
        data.has(PERIOD) and data.has(LOAN_ID) and (_repeats(data).any() or not data.has(_EXIT))
    )
    if not is_panel and not data.has(_EXIT):
        raise UnknownNameError(
            f"{data.name} needs the columns origination, exit and outcome, or as a panel loan_id, "
            "period, origination and outcome; add them, and select the header row too."
        )
    return (_from_panel if is_panel else _from_loans)(data, periods_per_year, plain_step)


def months_per_period(periods_per_year: float, name: str = "periods_per_year") -> int:
    if periods_per_year not in (1, 2, 4, 12):
        raise RangeError(f"{name} is {periods_per_year:g}; use 12, 4, 2 or 1.")
    return 12 // int(periods_per_year)


def spacing(months: Positions) -> int:
    """The months from one date to the next: 1, 3, 6 or 12."""
    gap = int(np.gcd.reduce(months - months.min())) or 1
    return next(step for step in (12, 6, 3, 1) if gap % step == 0)


def refuse_rows(table: Table, column: ColumnName | str, bad: Flags, complaint: str) -> None:
    if bad.any():
        raise InputError(f"{table.place(column, int(bad.argmax()))} {complaint}")


def _key(loan: Positions, age: Positions) -> Positions:
    return loan * (OLDEST + 1) + age


def _repeats(data: Table) -> Flags:
    codes = data.codes(LOAN_ID)[0]
    repeats = np.ones(len(codes), dtype=bool)
    repeats[np.unique(codes, return_index=True)[1]] = False
    return repeats


def _blank(data: Table, column: ColumnName) -> Flags:
    return parse_codes(data.cells(column))[0].blank


def _step(data: Table, clock: ColumnName, given: float | None, found: int | None) -> int:
    if given is not None:
        return months_per_period(given)
    if found is None:
        raise MissingValueError(
            f"Column {data.header(clock)} of {data.name} holds period numbers, not dates; set "
            "periods_per_year to 12 for months or 4 for quarters."
        )
    return found


def _label_months(data: Table, column: ColumnName) -> int:
    """The months that a label such as 2020Q1 spans; 0 for a full date."""
    label = read_period(data.take([0]).labels(column)[0])
    return 12 // label.per_year if label and label.per_year else 0


def _named_step(data: Table, clock: ColumnName) -> int | None:
    header = name_key(data.header(clock))
    words = {"month": 1, "honap": 1, "quarter": 3, "negyedev": 3}
    return next((step for word, step in words.items() if word in header), None)


def _on_clock(data: Table, column: ColumnName, dated: bool, step: int) -> Positions:
    times = data.periods(column)
    if times.dated != dated:
        raise InputError(
            f"Column {data.header(column)} of {data.name} holds "
            f"{'dates' if times.dated else 'period numbers'}, unlike the other times; use one kind."
        )
    if dated and _label_months(data, column) > step:
        raise InputError(
            f"Column {data.header(column)} of {data.name} is less exact than the periods of "
            f"{step} month(s), so ages cannot be told; give dates, or lower periods_per_year."
        )
    return _counted(times, step)


def _counted(times: PeriodNumbers, step: int) -> Positions:
    return times.numbers // step if times.dated else times.numbers


def _outcomes(data: Table) -> Positions:
    if data.has(_DEFAULT):
        defaulted = data.flags(_DEFAULT, optional=True)
        if data.has(_PREPAID) or not data.has(_OUTCOME):
            return np.where(defaulted, DEFAULT, PREPAID * data.flags(_PREPAID, optional=True))
    data.header(_OUTCOME)
    codes, labels = data.codes(_OUTCOME, optional=True)
    # name_key drops a sign and a decimal point, which would turn -1 into a default.
    keys = [name_key(text) if any(map(str.isalpha, text)) else text or "open" for text in labels]
    outcome = np.array([_OUTCOMES.get(key, -1) for key in keys])[codes]
    if (outcome < 0).any():
        at = int(outcome.argmin())
        complaint = unknown_name(labels[codes[at]], ("default", "prepaid", "open"))
        raise UnknownNameError(f"{data.place(_OUTCOME, at)} {complaint}")
    return np.where(data.flags(_DEFAULT, optional=True), DEFAULT, outcome)


def _check_ages(data: Table, clock: ColumnName, months: Positions) -> None:
    refuse_rows(data, clock, months < 0, "is before the loan's origination; correct one of them.")
    refuse_rows(data, clock, months > OLDEST, "is over 100 years after origination; correct it.")


def _from_loans(data: Table, per_year: float | None, plain_step: int | None) -> Lives:
    if data.has(LOAN_ID):
        refuse_rows(
            data, LOAN_ID, _repeats(data), "repeats a loan; keep one row, or add the column period."
        )
    if (blank := _blank(data, _EXIT)).any():
        raise MissingValueError(
            f"{data.place(_EXIT, int(blank.argmax()))} has no value; for a loan that is still "
            "open, give the last date on which it was seen."
        )
    exits = data.periods(_EXIT)
    found = _named_step(data, _EXIT) or plain_step
    if exits.dated:  # A few dates can lie whole quarters apart by chance.
        found = spacing(exits.numbers) if len(np.unique(exits.numbers)) > 5 else 1
        found = _label_months(data, _EXIT) or found
    step = _step(data, _EXIT, per_year, found)
    origination = _on_clock(data, ORIGINATION, exits.dated, step)
    last, entry = _counted(exits, step) - origination, np.zeros(len(data), dtype=np.int64)
    _check_ages(data, _EXIT, last * step)
    if data.has(_ENTRY) and (given := ~_blank(data, _ENTRY)).any():
        entry[given] = _on_clock(data.take(given), _ENTRY, exits.dated, step) - origination[given]
    entry = np.maximum(entry, 0)
    refuse_rows(data, _ENTRY, entry > last, "is after the loan's exit; correct one of them.")
    outcome = _outcomes(data)
    last = np.where(outcome == OPEN, last, np.maximum(last, 1))
    used = last > entry
    counts = _loan_counts(data, entry, outcome, used)
    columns = (origination, entry, last, outcome, np.arange(len(data)))
    origination, entry, last, outcome, row = (column[used] for column in columns)
    return Lives(step, exits.dated, origination, entry, last, outcome, row, counts)


def _from_panel(data: Table, per_year: float | None, plain_step: int | None) -> Lives:
    panel = read_panel(data)
    first, order = panel.first, panel.order
    found = _named_step(data, PERIOD) or plain_step
    if panel.dated:
        found = max(_label_months(data, PERIOD), spacing(panel.period))
    step = _step(data, PERIOD, per_year, found)
    period = np.empty(len(data), dtype=np.int64)
    period[order] = panel.period // step if panel.dated else panel.period
    if (~first & (period[order] == np.roll(period[order], 1))).any():
        raise InputError(
            f"periods_per_year is {12 // step}, but a loan in {data.name} has two rows in one such "
            "period; leave periods_per_year out."
        )
    source = ORIGINATION if data.has(ORIGINATION) or not data.has(AGE) else AGE
    if source is AGE:
        months = data.numbers(AGE, Range("age", 0, OLDEST))
        origination = period - (months // step).astype(np.int64)
    else:
        origination = _on_clock(data, ORIGINATION, panel.dated, step)
    _check_ages(data, PERIOD, (period - origination) * step)
    moved = np.zeros(len(data), dtype=bool)
    moved[order] = ~first & (origination[order] != np.roll(origination[order], 1))
    remedy = "count age in months" if source is AGE else "give each loan one"
    refuse_rows(data, source, moved, f"gives the loan a second origination; {remedy}.")

    outcome = _outcomes(data)
    _refuse_final_outcomes(data, outcome[order] == DEFAULT, first)
    live = ~previous(ever(outcome[order] != OPEN, first), first)
    rows, first, loan = order[live], first[live], np.cumsum(first[live]) - 1
    age = (period - origination)[rows]
    outcome = outcome[rows[last_rows(first)]]
    # A late entrant's first row only shows it alive: a default there may be years old.
    entry = np.where(age[first] > 1, age[first], 0)
    last = age[last_rows(first)]
    last = np.where(outcome == OPEN, last, np.maximum(last, 1))
    used = last > entry
    counts = _loan_counts(data, entry, outcome, used)
    counts["rows_after_exit"] = int((~live).sum())
    counts["periods_filled"] = int((np.diff(age, prepend=0) - 1)[~first].sum())
    keys = _key((np.cumsum(used) - 1)[loan], age)[used[loan]]
    columns = (origination[rows[first]], entry, last, outcome, rows[first])
    origination, entry, last, outcome, row = (column[used] for column in columns)
    return Lives(
        step, panel.dated, origination, entry, last, outcome, row, counts, keys, rows[used[loan]]
    )


def _refuse_final_outcomes(data: Table, defaulted: Flags, first: Flags) -> None:
    """A final outcome, copied down its rows, would pass for a default in its first period."""
    if (defaulted & ~first).any() and not (defaulted & ~ever(defaulted & first, first)).any():
        raise InputError(
            f"Every defaulted loan in {data.name} is in default from its first row; in a panel, "
            "mark the default only from the period in which it happens."
        )


def _loan_counts(data: Table, entry: Positions, outcome: Positions, used: Flags) -> dict[str, int]:
    if not used.any():
        raise InputError(
            f"No loan in {data.name} is followed for a period after its origination or entry; "
            "add the later history."
        )
    return {
        "loans": int(used.sum()),
        "late_entries": int((used & (entry > 0)).sum()),
        "prepayments": int((used & (outcome == PREPAID)).sum()),
        "loans_never_at_risk": int((~used).sum()),
        "defaults_at_entry": int((~used & (outcome == DEFAULT)).sum()),
        "rows_after_exit": 0,
        "periods_filled": 0,
    }
