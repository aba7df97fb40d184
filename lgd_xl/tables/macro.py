"""Macro variables by period, and their change since a loan's origination."""

import re
from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import unknown_name
from lgd_xl.models.ranges import ABOVE_ZERO, UNBOUNDED, Range
from lgd_xl.models.regression.model import text_key
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.tables.loan_lives import refuse_rows, spacing
from lgd_xl.tables.model_data import find_header
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import PERIOD, ColumnName

YEAR = ColumnName("year", "év")
FINITE = Range("value", -UNBOUNDED, UNBOUNDED)
POSITIVE = Range("value", ABOVE_ZERO, UNBOUNDED)
MACRO_LAG = Range("macro_lag", 0, 120)


def needed_header(table: Table, name: str) -> str:
    header = find_header(table, name)
    if header is None:
        raise UnknownNameError(f"{table.name} has no column {name}, which the model needs; add it.")
    return header


@dataclass(frozen=True)
class Macro:
    """Row `order[i]` holds the months whose quotient by `span` is `keys[i]`.

    Months count from January 1970 if `dated`. `unit` names a key that is not a date.
    """

    table: Table
    keys: Positions
    order: Positions
    span: int
    dated: bool
    unit: str = "period"

    def values(
        self, name: str, months: Positions, limits: Range = FINITE, *, hold: bool = False
    ) -> Floats:
        """With `hold`, the last row continues. Only the rows asked for are read."""
        wanted = months // self.span
        if hold:
            wanted = np.minimum(wanted, self.keys[-1])
        at = np.minimum(np.searchsorted(self.keys, wanted), len(self.keys) - 1)
        if (absent := self.keys[at] != wanted).any():
            key = int(wanted[absent].min())
            when = np.datetime64(key * self.span, "M") if self.dated else f"{self.unit} {key}"
            raise MissingValueError(
                f"{self.table.name} has no row for {when}, where {name} is needed; add it (a lag, "
                "or a change since origination, reaches back in time)."
            )
        used = np.bincount(at, minlength=len(self.keys)) > 0
        values = np.zeros(len(self.keys))
        header = needed_header(self.table, name)
        values[used] = self.table.take(self.order[used]).numbers(header, limits)
        return values[at]


def read_macro(table: Table, step: int) -> Macro:
    """`step` is the months in a plain period number. A quarter's row serves its three months."""
    clock = YEAR if table.has(YEAR) and not table.has(PERIOD) else PERIOD
    times = table.periods(clock)
    span = spacing(times.numbers) if times.dated else 12 if clock is YEAR else step
    keys = times.numbers // span if times.dated else times.numbers
    order = np.argsort(keys, kind="stable")
    repeated = np.zeros(len(keys), dtype=bool)
    repeated[order[1:]] = np.diff(keys[order]) == 0
    refuse_rows(table, clock, repeated, "repeats a period; keep one row for each, of one scenario.")
    return Macro(table, keys[order], order, span, times.dated, clock.name)


@dataclass(frozen=True)
class Change:
    """A variable over its value at origination, less 1; with a `column`, for some loans only."""

    variable: str
    column: str = ""
    level: str = ""

    @classmethod
    def parse(cls, text: str) -> "Change":
        variable, *condition = re.split(r"\s+if\s+", text.strip(), maxsplit=1, flags=re.IGNORECASE)
        column, equals, level = "".join(condition).partition("=")
        if equals and not (column.strip() and level.strip()):
            raise InputError(
                f'since_origination is "{text}"; write it like eur_huf if currency=EUR.'
            )
        return cls(variable, column.strip(), level.strip())

    def __str__(self) -> str:
        condition = f" if {self.column}" * bool(self.column) + f"={self.level}" * bool(self.level)
        return self.variable + condition

    @property
    def term(self) -> str:
        return f"{self.variable}_change"

    @property
    def base(self) -> str:
        return f"{self.variable}_at_origination"

    def applies(self, loans: Table, *, must_occur: bool = False) -> Flags:
        if not self.column:
            return np.ones(len(loans), dtype=bool)
        header = needed_header(loans, self.column)
        if not self.level:
            return loans.flags(header)
        codes, labels = loans.codes(header)
        matches = np.array([text_key(label) == text_key(self.level) for label in labels])
        if must_occur and not matches.any():
            complaint = unknown_name(self.level, tuple(labels))
            raise UnknownNameError(f"The level in since_origination {complaint}")
        return np.asarray(matches[codes])
