"""Loan characteristics from a table: which columns, in which units, within which limits."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import Range
from lgd_xl.models.regression.model import text_key
from lgd_xl.models.risk_groups.traits import Cleansed, Trait, cleanse
from lgd_xl.models.runs import Positions
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import VALUE
from lgd_xl.tables.default_panel import REPAID
from lgd_xl.tables.model_data import find_header
from lgd_xl.tables.table import Table
from lgd_xl.tables.units import like_a_fraction
from lgd_xl.tables.vocabulary import BALANCE, DPD, EAD, LOAN_ID, LTV, PERIOD, ColumnName, header_key

PERCENT, MONTHS_A_YEAR = 100.0, 12.0
_SIZE = Range("value", -1e18, 1e18)
_MOST_LEVELS = 30
_FEW = 10  # Fewer values than this prove nothing about a column.
_IDS = re.compile(r"(.* |loan|case|client)?id|.*azonosító")
_OUTCOMES = ColumnName(
    "default",
    "defaulted, default flag, default rate, status, stage, worst dpd, max dpd, arrears, closed, "
    "group, risk group, cluster, note",
)


class _Usual(NamedTuple):
    """Szabó's limits. A column whose median is above `other_unit` is divided by `divisor`."""

    column: ColumnName
    low: float
    high: float
    divisor: float = 1
    other_unit: float = math.inf


_USUAL = (
    _Usual(ColumnName("age", "client age, borrower age, életkor"), 18, 80),
    _Usual(ColumnName("pti", "payment to income, dsti, jtm"), 0, 1, PERCENT, 1.5),
    _Usual(LTV, 0, 2, PERCENT, 3),
    _Usual(
        ColumnName("term", "term months, term years, maturity, futamidő"), 0, 40, MONTHS_A_YEAR, 50
    ),
)


def _usual(header: str) -> _Usual | None:
    return next((each for each in _USUAL if header_key(header) in each.column.keys), None)


def _header(table: Table, name: str, argument: str) -> str:
    usual = _usual(name)
    found = find_header(table, name) or (table.find(usual.column) if usual else None)
    if not found and argument == "model":
        raise UnknownNameError(f"{table.name} has no column {name}, which the model needs; add it.")
    if not found:
        complaint = unknown_name(name, tuple(filter(None, table.headers)))
        raise UnknownNameError(f"The column in {argument} {complaint}")
    return found


def trait_headers(table: Table, predictors: Sequence[str]) -> list[str]:
    """By default every column but the panel's own, ids, and those that tell the outcome."""
    if predictors:
        return list(dict.fromkeys(_header(table, name, "predictors") for name in predictors))
    own = {table.find(column) for column in (LOAN_ID, PERIOD, DPD, REPAID)}
    own.add(table.find(EAD) or table.find(BALANCE))
    headers = [
        _header(table, header, "predictors")
        for header in table.headers
        if header and header not in own and not _IDS.fullmatch(text_key(header))
        if name_key(header) not in [*_OUTCOMES.keys, "balance"]
    ]
    if not headers:
        raise MissingValueError(f"{table.name} has no loan traits; add columns such as ltv or pti.")
    return headers


def read_limits(table: Table, limits: Table | None) -> dict[str, tuple[float, float]]:
    """By header. A blank is no limit."""
    if limits is None:
        return {}
    names = limits.labels(ColumnName("name", "predictor, trait, column, variable"))
    if not (limits.has("low") or limits.has("high")):
        raise UnknownNameError(f"{limits.name} has no column low or high; add one.")
    lows, highs = limits.numbers("low", _SIZE, -math.inf), limits.numbers("high", _SIZE, math.inf)
    found = {}
    for row, name, low, high in zip(limits.rows, names, lows, highs, strict=True):
        header = _header(table, name, limits.name)
        if low >= high:
            raise InputError(f"{limits.name} (row {row}) has low {low:g}; put it below high.")
        if header in found:
            raise InputError(f"{limits.name} (row {row}) repeats {name}; keep one such row.")
        found[header] = (float(low), float(high))
    return found


def learn_trait(
    table: Table, header: str, period: Positions, limits: tuple[float, float] | None
) -> Cleansed:
    """A column of the fitting data. Text is a category."""
    if _holds_text(table, header):
        if limits:
            raise InputError(f"limits names {header}, which holds text; remove that row.")
        return _category(table, header, Trait(header, _levels(table, header)))
    values, divisor = _numbers(table, header, None)
    usual = _usual(header)
    low, high = limits or ((usual.low, usual.high) if usual else (-math.inf, math.inf))
    given = values[~np.isnan(values)]
    fill = float(np.clip(given, low, high, out=given).mean()) if len(given) else 0.0
    cleansed = cleanse(Trait(header, (), divisor, low, high, fill), values, period)
    if limits is None:
        _refuse_mass_capping(table, header, cleansed, 0.1)
    return cleansed


def apply_trait(table: Table, trait: Trait, period: Positions | None) -> Cleansed:
    """A fitted trait in other data, whose unit may differ."""
    header = _header(table, trait.name, "model")
    if trait.levels:
        return _category(table, header, trait)
    values, divisor = _numbers(table, header, trait.divisor)
    cleansed = cleanse(replace(trait, divisor=divisor), values, period)
    usual = _usual(header)
    if usual and (trait.low, trait.high) == (usual.low, usual.high):
        _refuse_mass_capping(table, header, cleansed, 0.5)
    return cleansed


def _holds_text(table: Table, header: str) -> bool:
    """A slip in a column of numbers must not turn it into a category."""
    cells = table.cells(header)
    if cells.dtype.kind in "fiu" or _usual(header):
        return False
    cells = cells.dropna()
    parsed = parsing.parse_numbers(cells.iloc[:: len(cells) // 1000 + 1], table.decimal_mark)
    texts = sum(fault.code == VALUE for fault in parsed.faults.values())
    return texts > int(np.isfinite(parsed.values).sum())


def _levels(table: Table, header: str) -> tuple[str, ...]:
    """The commonest first. Spellings that differ only in case or spacing are one level."""
    codes, labels = table.codes(header, optional=True)
    spellings: dict[str, str] = {}
    counts: dict[str, int] = {}
    for label, count in sorted(zip(labels, np.bincount(codes).tolist(), strict=True)):
        if label:
            level = spellings.setdefault(text_key(label), label)
            counts[level] = counts.get(level, 0) + count
    if len(counts) > _MOST_LEVELS:
        raise InputError(
            f"Column {header} has {len(counts):,} different texts or dates, and a category may "
            f"have {_MOST_LEVELS}; band it, or list the predictors without it."
        )
    return tuple(sorted(counts, key=lambda level: -counts[level]))


def _category(table: Table, header: str, trait: Trait) -> Cleansed:
    codes, labels = table.codes(header, optional=True)
    known = {"": 0} | {text_key(level): at for at, level in enumerate(trait.levels)}
    for code, label in enumerate(labels):
        if text_key(label) not in known:
            place = table.place(header, int((codes == code).argmax()))
            raise UnknownNameError(f"{place} {unknown_name(label, trait.levels)}")
    positions = np.array([known[text_key(label)] for label in labels], dtype=np.int16)
    never = np.zeros(len(table), dtype=bool)
    return Cleansed(trait, positions[codes], (labels == "")[codes], never, never)


def _numbers(table: Table, header: str, fitted: float | None) -> tuple[Floats, float]:
    """In fractions and years, with the divisor that this took. `fitted` is the model's."""
    values, usual = table.numbers(header, _SIZE, np.nan), _usual(header)
    if usual is None or usual.divisor == 1:
        return values, 1.0
    count = np.count_nonzero(values > 0)
    divide = bool(np.count_nonzero(values > usual.other_unit) > count / 2)
    if usual.divisor == PERCENT:
        strays = like_a_fraction(values) if divide else values > 5 * usual.high
        if np.count_nonzero(strays) > max(0.02 * count, 0 if count < _FEW else 1):
            at = int(strays.argmax())
            raise InputError(
                f"{table.place(header, at)} is {values[at]:g}, so the column mixes fractions and "
                "percentages; write them all as fractions, such as 0.8 or 80%."
            )
    elif said := re.search(r"(month|honap)|year", name_key(header)):
        divide = bool(said[1])
    elif count < _FEW and fitted == usual.divisor:
        divide = True
    return (values / usual.divisor, usual.divisor) if divide else (values, 1.0)


def _refuse_mass_capping(table: Table, header: str, cleansed: Cleansed, share: float) -> None:
    """The usual limits are for slips. A loan's age in months is not a client's in years."""
    capped = int(np.count_nonzero(cleansed.raised | cleansed.lowered))
    if capped >= _FEW and capped > share * np.count_nonzero(~cleansed.filled):
        trait = cleansed.trait
        raise InputError(
            f"Column {header} of {table.name} has {capped:,} of its {len(table):,} values outside "
            f"{trait.low:g} to {trait.high:g}; check its meaning and unit, or fit with limits of "
            "your own."
        )
