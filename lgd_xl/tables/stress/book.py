"""Today's loans with the terms that provisions need, and what had to be assumed for them."""

import re
from dataclasses import replace

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import Range
from lgd_xl.tables.long_columns import has_percent_sign
from lgd_xl.tables.macro import POSITIVE
from lgd_xl.tables.parsing import parse_labels
from lgd_xl.tables.stages.book import KIND, MONTHS, RATE
from lgd_xl.tables.stages.names import exposure_column
from lgd_xl.tables.stages.panel import StagedPanel
from lgd_xl.tables.stress.account import NO_COLUMN, Account, Row
from lgd_xl.tables.stress.options import Options
from lgd_xl.tables.table import Table
from lgd_xl.tables.units import Sizes, Unit, like_a_fraction
from lgd_xl.tables.vocabulary import LOAN_ID, LTV, PROPERTY_VALUE, REGION, ColumnName

TERM = ColumnName("term", "term months, term years, original term, futamidő")
ASSUMED_MONTHS = 240.0
_LONGEST_IN_YEARS = 50
_LARGEST_RATE = 0.5  # As a fraction. A median above it is in percent.


def require_ltv(table: Table) -> None:
    if not table.has(LTV) and not table.has(PROPERTY_VALUE):
        raise UnknownNameError(
            f"{table.name} has no ltv or property_value, which the LGD needs; add such a column."
        )


def closing_loans(staged: StagedPanel, options: Options, account: Account) -> Table:
    """The closing book, with ltv and rate as fractions and the months that are left."""
    book = _without_empty_columns(staged.closing_book())
    require_ltv(book)
    terms = {
        LTV: _ltv(book, options.ltv_percent, account),
        MONTHS: _months(book, staged, account),
        RATE: _rate(book, options.r, account),
    }
    if not book.has(REGION):
        account.notes.append(f"{NO_COLUMN} region, so all collateral follows one market.")
    if not book.has(KIND):
        account.notes.append(f"{NO_COLUMN} kind, so every loan is an annuity.")
    columns = {
        book.find(column) or column.name: _filled(book, column.name, values, account)
        for column, values in terms.items()
    }
    return replace(book, frame=book.frame.assign(**columns))


def _without_empty_columns(book: Table) -> Table:
    """An export often has every column of its template, filled or not."""
    optional = (LTV, PROPERTY_VALUE, MONTHS, TERM, RATE, KIND, REGION)
    headers = [header for column in optional if (header := book.find(column))]
    empty = [header for header in headers if _is_empty(book, header)]
    return replace(book, frame=book.frame.drop(columns=empty))


def _is_empty(book: Table, header: str) -> bool:
    return bool(parse_labels(book.cells(header).drop_duplicates()).blank.all())


def _filled(book: Table, name: str, values: Floats, account: Account) -> Floats:
    """Leaving a loan out would understate the provisions, so a blank takes the mean."""
    blank = np.isnan(values)
    if not blank.any():
        return values
    ead = book.numbers(exposure_column(book))
    if not ead[~blank].any():
        raise InputError(f"{book.name} has no {name} in its last period; fill that column.")
    mean = float(np.average(values[~blank], weights=ead[~blank]))
    reason = f"Kept: it has no {name}, and takes the book's mean, {mean:.4g}."
    lacking = book.take(blank)
    for row, loan in zip(lacking.rows.tolist(), lacking.labels(LOAN_ID), strict=True):
        account.rows.append(Row(book.name, row, loan, reason))
    account.warnings.append(
        f"{name} is blank for {blank.sum():,} of today's loans ({ead[blank].sum() / ead.sum():.1%} "
        f"of the exposure), which take the book's mean, {mean:.4g}."
    )
    return np.where(blank, mean, values)


def _ltv(book: Table, percent: bool | None, account: Account) -> Floats:
    if not book.has(LTV):
        debt = exposure_column(book)
        account.notes.append(f"The LTV is {book.header(debt)} over {book.header(PROPERTY_VALUE)}.")
        return book.numbers(debt) / book.numbers(PROPERTY_VALUE, POSITIVE, np.nan)
    values, bare = book.numbers(LTV, default=np.nan), ~has_percent_sign(book.cells(LTV))
    sizes = Sizes()
    sizes.add(values[bare])
    unit = sizes.ltv_unit(book.header(LTV)) if percent is None else Unit(percent)
    if unit.mixed:
        at = int((like_a_fraction(values) & bare).argmax())
        raise InputError(
            f"{book.place(LTV, at)} is {values[at]:g} in a column of percentages; correct it, or "
            "give --ltv-unit percent."
        )
    account.notes += [
        *unit.notes,
        f"{book.header(LTV)} in the last period is taken as today's LTV.",
    ]
    values = np.where(bare & unit.percent, values / 100, values)
    try:
        ranges.LTV.check(np.nan_to_num(values))
    except InputError as error:
        raise book.located(error, LTV) from None
    return values


def _rate(book: Table, otherwise: float, account: Account) -> Floats:
    if not book.has(RATE):
        account.notes.append(f"{NO_COLUMN} rate, so every loan pays --r, {otherwise:.2%}.")
        return np.full(len(book), otherwise)
    values, bare = book.numbers(RATE, default=np.nan), ~has_percent_sign(book.cells(RATE))
    given = values[bare & (values > 0)]
    if len(given) and np.median(given) > _LARGEST_RATE:
        account.notes.append(f"Read {book.header(RATE)} as percent (6 is 6%).")
        return np.where(bare, values / 100, values)
    return values


def _months(book: Table, staged: StagedPanel, account: Account) -> Floats:
    if book.has(MONTHS):
        return book.numbers(MONTHS, default=np.nan)
    if not book.has(TERM):
        account.notes.append(
            f"{NO_COLUMN} months or term, so every loan has {ASSUMED_MONTHS:g} months left."
        )
        return np.full(len(book), ASSUMED_MONTHS)
    header, limits = book.header(TERM), Range("term", 0, 720)
    terms = book.numbers(TERM, limits, np.nan)
    said = re.search(r"(month|honap)|year", name_key(header))
    in_months = bool(said[1]) if said else (terms > _LONGEST_IN_YEARS).sum() > (terms > 0).sum() / 2
    unit, scale = ("months", 1) if in_months else ("years", 12)

    panel, rows = staged.panel, staged.rows
    closing = np.flatnonzero(np.isin(panel.table.rows, book.rows)[panel.order])
    opening = np.flatnonzero(rows.first)[np.cumsum(rows.first)[closing] - 1]
    elapsed = (rows.period[closing] - rows.period[opening]) * staged.clock.months
    earliest = panel.table.take(panel.order[opening]).numbers(TERM, limits, np.nan)
    if (terms < earliest).sum() > (elapsed > 0).sum() / 2:
        account.notes.append(f"{header} falls over time, so it is read as the {unit} left.")
        return terms * scale
    account.notes.append(
        f"{NO_COLUMN} months, so the time left is {header}, read as {unit}, less the loan's "
        "time in the panel. That is too long for loans older than the panel."
    )
    return np.asarray(np.maximum(terms * scale - elapsed, 1))
