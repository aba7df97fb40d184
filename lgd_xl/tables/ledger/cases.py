"""The table of default cases, with every unusable row accounted for."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, RangeError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import UNBOUNDED, Range
from lgd_xl.models.workout import discounting
from lgd_xl.models.workout.book import Mask
from lgd_xl.tables import parsing
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.findings import Findings
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import EAD, LOAN_ID, ColumnName

Days = NDArray[np.datetime64]
Labels = NDArray[np.object_]
Rate = float | str | Floats | None

_END_BALANCE = Range("end_balance", 0, UNBOUNDED)
_OUTCOMES_OFFERED = ("open", "cured", "closed", "repaid", "sold", "written_off")


@dataclass(frozen=True)
class Cases:
    """Every row of the table. The values of a row that is `bad` may be missing."""

    table: Table
    case_id: Labels
    loan_id: Labels
    default_date: Days
    ead: Floats
    end_date: Days
    outcome: Labels
    cured: Mask
    end_balance: Floats
    rate: Floats
    own_rate: bool  # Whether `rate` is the table's column of that name.
    bad: Mask


class Columns:
    """Reads a table's columns, and keeps the rows in which a cell was unusable."""

    def __init__(self, table: Table, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.bad = np.zeros(len(table), dtype=bool)

    def _read(self, column: ColumnName | str, parse: Any, nothing: Any, required: bool) -> Any:
        if not required and not self.table.has(column):
            return np.full(len(self.table), nothing, dtype=object if nothing == "" else None)
        parsed = parse(self.table.cells(column))
        self.bad |= self.findings.unreadable(self.table, column, parsed, required=required)
        return parsed.values

    def numbers(self, column: ColumnName | str, *, required: bool = True) -> Floats:
        mark = self.table.decimal_mark
        values = self._read(column, lambda c: parsing.parse_numbers(c, mark), np.nan, required)
        infinite = np.isinf(values)
        self.problem(infinite, "unreadable", lambda _: "An amount is infinite; correct it.")
        values[infinite] = np.nan
        return np.asarray(values)

    def dates(self, column: ColumnName, *, required: bool = True) -> Days:
        nothing = np.datetime64("NaT", "D")
        return np.asarray(self._read(column, parsing.parse_dates, nothing, required))

    def labels(self, column: ColumnName, *, required: bool = True) -> Labels:
        return np.asarray(self._read(column, parsing.parse_labels, "", required))

    def flags(self, column: ColumnName) -> Mask:
        return np.asarray(self._read(column, parsing.parse_flags, np.nan, False) == 1)

    def meanings(
        self, column: ColumnName, words: dict[str, str], offered: tuple[str, ...], *, required: bool
    ) -> Labels:
        """What each cell's word stands for; empty for a blank or an unknown word."""
        if not self.table.has(column):
            return np.full(len(self.table), "", dtype=object)
        header = self.table.header(column)
        parsed, labels = parsing.parse_codes(self.table.cells(column))
        self.bad |= self.findings.unreadable(self.table, column, parsed, required=required)
        meant, codes = (
            np.array([words.get(name_key(w), "") for w in labels], object),
            parsed.values,
        )
        self.problem(
            ((meant == "") & (labels != ""))[codes],
            "unknown_word",
            lambda i: f"{header} {unknown_name(labels[codes[i]], offered)}",
            UnknownNameError,
        )
        return np.asarray(meant[codes])

    def problem(
        self, mask: Mask, kind: str, complaint: Any, error: type[InputError] = InputError
    ) -> None:
        self.bad |= self.findings.problem(self.table, mask, kind, complaint, error)


def read_cases(table: Table, rate: Rate, findings: Findings) -> Cases:
    """`rate` is a number, a column's name or a rate for each row; None is the column rate."""
    columns = Columns(table, findings)
    has_case_id = table.has(names.CASE_ID) or not table.has(LOAN_ID)
    ids = columns.labels(names.CASE_ID if has_case_id else LOAN_ID)
    loans = columns.labels(LOAN_ID, required=False) if has_case_id else ids
    start, ead = columns.dates(names.DEFAULT_DATE), columns.numbers(EAD)
    columns.problem(
        ead <= 0,
        "zero_exposure",
        lambda i: f"ead is {ead[i]:.15g}, which gives no LGD; correct it or remove the case.",
        RangeError,
    )
    end, cured = _ending(columns, start)
    balance = columns.numbers(names.END_BALANCE, required=False)
    balance = np.where(cured, balance, np.nan)
    columns.bad |= findings.outside(table, _END_BALANCE, balance, "out_of_range")
    rates = _rates(columns, rate)
    repeated = _refuse_duplicates(columns, ids) if has_case_id else np.zeros(len(ids), dtype=bool)
    _refuse_overlaps(columns, np.where(repeated, "", loans), start, end)
    outcome = np.where(cured, "cured", np.where(np.isnat(end), "open", "closed")).astype(object)
    if table.has(names.OUTCOME):
        given = parsing.parse_labels(table.cells(names.OUTCOME)).values
        outcome = np.where((given == "") | cured, outcome, given)
    own_rate = rate is None or (
        isinstance(rate, str) and table.find(rate) == table.find(names.RATE)
    )
    values = ids, loans, start, ead, end, outcome, cured, balance, rates
    return Cases(table, *values, own_rate, columns.bad)


def _ending(columns: Columns, start: Days) -> tuple[Days, Mask]:
    if not columns.table.has(names.END_DATE):
        reading = "There is no column end_date, so every case is taken to be open."
        columns.findings.readings.append((columns.table.name, reading))
    before = columns.bad.copy()
    end = columns.dates(names.END_DATE, required=False)
    readable = ~columns.bad | before
    meant = columns.meanings(names.OUTCOME, names.OUTCOMES, _OUTCOMES_OFFERED, required=False)
    cured = (meant == "cured") | columns.flags(names.CURED)
    columns.problem(
        (cured | (meant == "closed")) & np.isnat(end) & readable,
        "missing",
        lambda _: "The case has cured or closed, but has no end_date; supply one.",
    )
    columns.problem(
        (meant == "open") & ~np.isnat(end),
        "contradiction",
        lambda i: f"The case is open, but its end_date is {end[i]}; correct one of them.",
    )
    columns.problem(
        end < start,
        "contradiction",
        lambda i: f"end_date is {end[i]}, before the default on {start[i]}; correct one of them.",
    )
    return end, cured


def _rates(columns: Columns, rate: Rate) -> Floats:
    table = columns.table
    if isinstance(rate, np.ndarray):
        if len(rate) != len(table):
            raise InputError(
                f"rate has {len(rate):,} values for {len(table):,} cases; give one for each "
                "case, one for all, or the name of a column."
            )
        return np.asarray(discounting.RATE.check(rate))
    if rate is not None and not isinstance(rate, str):
        return np.full(len(table), discounting.RATE.check_one(rate))
    if rate is None and not table.has(names.RATE):
        raise UnknownNameError(
            f"{table.name} has no column rate; add one, or give the discount rate as a number, "
            "such as 5%, or as the name of a column."
        )
    header = table.header(rate or names.RATE)
    rates = columns.numbers(header)
    # In a column of percentages, 0.9 would pass for 90%, so the unit is the whole column's.
    if np.count_nonzero(rates > 1) > np.count_nonzero(rates <= 1):
        from lgd_xl.tables.long_columns import has_percent_sign

        if "%" not in header:
            raise RangeError(
                f'The column "{header}" of {table.name} is mostly above 1; write 5% as 0.05, or '
                f'head the column "{header} (%)".'
            )
        rates = np.where(has_percent_sign(table.cells(header)), rates, rates / 100)
        columns.findings.readings.append((table.name, f"Read {header} as percent (5 is 5%)."))
    limits = discounting.RATE.named(header)
    columns.bad |= columns.findings.outside(table, limits, rates, "out_of_range")
    return rates


def _refuse_duplicates(columns: Columns, ids: Labels) -> Mask:
    import pandas as pd

    codes, _ = pd.factorize(ids)
    copies = np.bincount(codes)[codes]
    repeated = (copies > 1) & (ids != "")
    columns.problem(
        repeated,
        "duplicate_id",
        lambda i: f'The id "{ids[i]}" is in {copies[i]} rows; give each case an id of its own.',
    )
    return np.asarray(repeated)


def _refuse_overlaps(columns: Columns, loans: Labels, start: Days, end: Days) -> None:
    """A loan may default again, but not while it is in default."""
    import pandas as pd

    known = np.flatnonzero((loans != "") & ~np.isnat(start))
    codes, _ = pd.factorize(loans[known])
    order = np.lexsort((start[known], codes))
    first, second = known[order[:-1]], known[order[1:]]
    clash = (np.diff(codes[order]) == 0) & (
        ~(end[first] <= start[second]) | (start[first] == start[second])
    )
    other = np.full(len(loans), -1)
    other[first[clash]], other[second[clash]] = second[clash], first[clash]
    rows = columns.table.rows
    columns.problem(
        other >= 0,
        "duplicate_id",
        lambda i: (
            f'The loan "{loans[i]}" is in default at the same time in row {rows[other[i]]}; '
            "remove one of the rows, or end the earlier case."
        ),
    )
