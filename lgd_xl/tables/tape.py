"""A loan tape: each row's LTV, exposure, PD and place, or the reason why it has none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.ranges import ABOVE_ZERO, MISSING, UNBOUNDED, Range
from lgd_xl.tables import parsing
from lgd_xl.tables.files.header import TOTAL, is_one_of
from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.reader import Progress, TableFile
from lgd_xl.tables.long_columns import has_percent_sign
from lgd_xl.tables.numbers import decimal_mark
from lgd_xl.tables.repeats import RepeatedIds
from lgd_xl.tables.table import LeftOut, Table
from lgd_xl.tables.units import Sizes, Unit, like_a_fraction
from lgd_xl.tables.vocabulary import (
    BALANCE,
    EAD,
    LOAN_ID,
    LTV,
    PD,
    PROPERTY_VALUE,
    REGION,
    SETTLEMENT,
    ColumnName,
)

_LIMITS = {
    LTV: ranges.LTV,
    PD: ranges.PD,
    EAD: Range("ead", 0, UNBOUNDED),
    BALANCE: Range("balance", 0, UNBOUNDED),
    PROPERTY_VALUE: Range("property_value", ABOVE_ZERO, UNBOUNDED),
}
TAPE_COLUMNS = (*_LIMITS, LOAN_ID, REGION, SETTLEMENT)
_TWO_WAYS = re.compile(r"\s*[1-9]\d{0,2}([.,])\d{3}\s*")


class Problems(dict[int, str]):
    """Sentences about the rows of a chunk, by position."""

    def add(self, index: int, sentence: str) -> None:
        if sentence not in self.get(index, ""):
            self[index] = f"{self.get(index, '')} {sentence}".lstrip()


@dataclass(frozen=True)
class Loans:
    """A chunk of a tape. Ratios are fractions. NaN means no such column, or else a problem."""

    table: Table
    ltv: Floats
    ead: Floats
    pd: Floats
    problems: Problems


@dataclass(frozen=True)
class _OneChunk:
    """A range or a data frame, read as a file is."""

    table: Table
    dialect: None = None

    def chunks(self, _: Progress | None) -> Iterator[Table]:
        yield self.table


class Tape:
    """Opening a tape reads it once, to settle what must hold for the whole file.

    `ltv_percent` and `pd_percent` state a unit instead of leaving it to be recognised, and
    `extra` names any further columns that the caller will look for. Those in `other_pds` are
    read as `pd` is.
    """

    def __init__(
        self,
        source: Path | Table,
        options: ReadOptions | None = None,
        *,
        ltv_percent: bool | None = None,
        pd_percent: bool | None = None,
        extra: Sequence[ColumnName] = (),
        other_pds: Sequence[ColumnName] = (),
        progress: Progress | None = None,
    ) -> None:
        self.is_file = not isinstance(source, Table)
        self._file = (
            _OneChunk(source)
            if isinstance(source, Table)
            else TableFile(source, options, (*TAPE_COLUMNS, *extra, *other_pds))
        )
        self.dialect = self._file.dialect
        self._repeats = RepeatedIds()
        self._limits = _LIMITS | dict.fromkeys(other_pds, ranges.PD)
        self._sizes = {column: Sizes() for column in (LTV, PD, *other_pds)}
        self._filled: set[ColumnName] = set()
        self._unreadable: set[ColumnName] = set()
        self._sum_row = 0
        self.sample = self._survey(progress)
        self.repeats_note = self._repeats.note()
        self.notes = [*self.sample.notes, *filter(None, [self.repeats_note])]
        self.exposure = next((c for c in (EAD, BALANCE) if self.has(c)), None)
        self._debt = next((c for c in (BALANCE, EAD) if self.has(c)), None)
        self._divides = self._debt is not None and self.has(PROPERTY_VALUE)
        if not self.has(LTV) and not self._divides:
            raise self._no_ltv(self.sample)
        self._units: dict[ColumnName, Unit] = {}
        for column, stated, judge in (
            (LTV, ltv_percent, Sizes.ltv_unit),
            *((each, pd_percent, Sizes.pd_unit) for each in (PD, *other_pds)),
        ):
            if self.has(column):
                header = self.sample.header(column)
                unit = judge(self._sizes[column], header) if stated is None else Unit(stated)
                self._units[column] = unit
                self.notes += unit.notes
        if self._debt and not self.has(LTV):
            debt, value = self.sample.header(self._debt), self.sample.header(PROPERTY_VALUE)
            self.notes.append(f"The LTV is {debt} divided by {value}.")

    def has(self, column: ColumnName) -> bool:
        """Whether a column of figures or places is there and holds anything."""
        return column in self._filled

    @property
    def id_headers(self) -> list[str]:
        """Ids play no part in a result, so a tape may have several."""
        return [header for header in self.sample.headers if is_one_of(header, [LOAN_ID])]

    @property
    def number_columns(self) -> list[ColumnName]:
        """The columns in which every cell is a number or blank."""
        return [c for c in _LIMITS if self.has(c) and c not in self._unreadable]

    def chunks(self, progress: Progress | None = None) -> Iterator[Loans]:
        for table in self._file.chunks(progress):
            if self._sum_row in table.rows[-1:]:
                total = LeftOut(
                    self._sum_row, "is a total.", table.frame.iloc[-1].dropna().tolist()
                )
                rest = table.take(table.rows != self._sum_row)
                table = replace(rest, left_out=(*table.left_out, total))
            problems = Problems()
            ltv = self._ltv(table, problems)
            ead, pd = (self.numbers(table, column, problems) for column in (self.exposure, PD))
            yield Loans(table, ltv, ead, pd, problems)

    def _survey(self, progress: Progress | None) -> Table:
        """Look at every row, and return the first few."""
        sample, amounts = None, 0.0
        for table in self._file.chunks(progress):
            if any(row.broken for row in table.left_out):
                self._unreadable.update(_LIMITS)
            if not len(table):
                continue
            if sample is None:
                sample = table.take(np.arange(min(len(table), 1000)))
                if not sample.has(LTV) and not sample.has(PROPERTY_VALUE):
                    raise self._no_ltv(sample)
                if self.is_file:
                    _refuse_doubtful_marks(sample)
            self._repeats.add(table)
            for column in (REGION, SETTLEMENT):
                unseen = table.has(column) and not self.has(column)
                if unseen and not parsing.parse_labels(table.cells(column)).blank.all():
                    self._filled.add(column)
            amount = next((c for c in (BALANCE, EAD) if table.has(c)), None)
            for column in filter(table.has, self._limits):
                parsed = parsing.parse_numbers(table.cells(column), table.decimal_mark)
                if not parsed.blank.all():
                    self._filled.add(column)
                if parsed.faults:
                    self._unreadable.add(column)
                if column in self._sizes:
                    self._sizes[column].add(parsed.values[~has_percent_sign(table.cells(column))])
                if column is amount:
                    amounts += float(np.nansum(parsed.values))
                    sums_up = abs(2 * parsed.values[-1] - amounts) < 1e-6 * amounts
                    self._sum_row = int(table.rows[-1]) if sums_up and _unnamed(table) else 0
        assert sample is not None  # A file without rows has been refused.
        return sample

    @staticmethod
    def _no_ltv(table: Table) -> InputError:
        listed = ", ".join(header[:30] for header in table.headers[:12] if header)
        return UnknownNameError(
            f"{table.name} needs values in a column ltv, or in balance and property_value (its "
            f"header row has {listed}); add or rename them."
        )

    def _ltv(self, table: Table, problems: Problems) -> Floats:
        """The tape's own LTV; where that is blank, the debt over the property's value."""
        if not self._divides:
            return self.numbers(table, LTV, problems)
        own = Problems()
        ltv = self.numbers(table, LTV, own, optional=True)
        blank = np.isnan(ltv)
        blank[list(own)] = False
        problems.update(own)
        if blank.any():
            part, found = table if blank.all() else table.take(blank), Problems()
            debt, value = (self.numbers(part, c, found) for c in (self._debt, PROPERTY_VALUE))
            with np.errstate(over="ignore"):
                ratio = debt / value
            for index in np.flatnonzero(ratio > ranges.LTV.high).tolist():
                found.add(
                    index,
                    f"The debt is {ratio[index]:,.1f} times the property's value; give both in "
                    "the same unit.",
                )
            ltv[blank] = np.where(ratio > ranges.LTV.high, np.nan, ratio)
            positions = np.flatnonzero(blank)
            problems.update({int(positions[index]): text for index, text in found.items()})
        return ltv

    def numbers(
        self, table: Table, column: ColumnName | None, problems: Problems, *, optional: bool = False
    ) -> Floats:
        if column is None or not self.has(column):
            return np.full(len(table), np.nan)
        header, cells = table.header(column), table.cells(column)
        values, blank, faults = parsing.parse_numbers(cells, table.decimal_mark)
        for index, fault in faults.items():
            problems.add(index, f"{header} {fault.complaint}")
        for index in [] if optional else np.flatnonzero(blank).tolist():
            problems.add(index, f"{header} {MISSING}")
        unit, limits = self._units.get(column, Unit()), self._limits[column]
        scale = np.where(has_percent_sign(cells), 1, 100) if unit.percent else 1
        ratios: Floats = values / scale
        if unit.mixed:
            for index in _blanked(ratios, like_a_fraction(values) & (scale == 100)):
                problems.add(
                    index,
                    f"{header} is {values[index]:g} in a column of percentages; correct it, or "
                    "give --ltv-unit percent.",
                )
        outside = (ratios < limits.low) | (ratios > limits.high)
        shown = ratios * 100 if unit.percent else values
        if unit.percent:
            limits = Range(limits.name, limits.low * 100, limits.high * 100)
        for index in _blanked(ratios, outside):
            try:
                limits.named(header).check(float(shown[index]))
            except InputError as error:
                problems.add(index, str(error))
        return ratios


def _blanked(values: Floats, bad: NDArray[np.bool_]) -> list[int]:
    values[bad] = np.nan
    return list(np.flatnonzero(bad).tolist())


def _unnamed(table: Table) -> bool:
    """Whether the last row says that it is a total, or lacks the id and region of the others."""
    if re.search(TOTAL, str(table.frame.iloc[-1, 0]).strip()):
        return True
    named = [i for i, header in enumerate(table.headers) if is_one_of(header, [LOAN_ID, REGION])]
    blanks = [parsing.parse_labels(table.frame.iloc[-2:, i]).blank.tolist() for i in named]
    return bool(blanks) and all(blank == [False, True] for blank in blanks)


def _refuse_doubtful_marks(sample: Table) -> None:
    """Nothing in `250.000` or `250,000` tells a quarter of a million from 250."""
    if sample.decimal_mark:
        return
    for column in filter(sample.has, _LIMITS):
        texts = [cell for cell in sample.cells(column) if isinstance(cell, str)]
        for match in [] if decimal_mark(texts) else filter(None, map(_TWO_WAYS.fullmatch, texts)):
            if match[1] == "," or column not in (LTV, PD):
                raise InputError(
                    f'{sample.name} has "{match[0]}" in the column {sample.header(column)}, and '
                    "nothing shows which decimal mark it uses; give --decimal point or "
                    "--decimal comma."
                )
