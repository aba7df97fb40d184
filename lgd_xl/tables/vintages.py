"""Loans grouped into vintages, and their curves laid out as a table."""

from dataclasses import fields

import numpy as np

from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.hazard.vintage import Curve, vintage_curve
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.runs import Positions
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.loan_lives import Lives, read_lives
from lgd_xl.tables.model_data import find_header, read_category
from lgd_xl.tables.periods import nth_period
from lgd_xl.tables.table import Table

CUMULATIVE_DEFAULT = "cumulative_default"
_MEASURES = tuple(field.name for field in fields(Curve))[1:]
_OUTPUTS = (*_MEASURES, "table", "counts")
_SPANS = {"year": 12, "quarter": 3, "month": 1}
_MOST_VINTAGES = 1000


def vintage_table(
    data: Table, by: str | None, competing: bool, output: str, periods_per_year: float | None
) -> Grid:
    """A header and rows, with None where a curve has no value."""
    chosen = next((name for name in _OUTPUTS if name_key(name) == name_key(output)), None)
    if chosen is None:
        raise UnknownNameError(f"output {unknown_name(output, _OUTPUTS)}")
    if chosen == "cumulative_prepayment" and not competing:
        raise InputError("cumulative_prepayment needs competing risks; set competing to TRUE.")
    needs_length = name_key(by or "") in _SPANS
    lives = read_lives(data, periods_per_year, None if needs_length else 1)
    if chosen == "counts":
        counts: Grid = [[name, float(count)] for name, count in lives.counts.items()]
        return [["count", "value"], *counts]
    group, names = _vintages(data, lives, by)
    if len(names) > _MOST_VINTAGES:
        raise InputError(f"by makes {len(names):,} vintages; group them into {_MOST_VINTAGES:,}.")
    curves = {}
    for code, name in enumerate(names):
        own = group == code
        curves[name] = vintage_curve(
            lives.entry[own], lives.last[own], lives.outcome[own], competing
        )
    if chosen == "table":
        rows: Grid = [["vintage", "age", *_MEASURES]]
        for name, curve in curves.items():
            block = np.column_stack(
                [curve.age * lives.step, *(getattr(curve, m) for m in _MEASURES)]
            )
            rows += [[name, *map(_cell, row)] for row in block.tolist()]
        return rows
    wide = np.full((max(c.age[-1] for c in curves.values()), 1 + len(curves)), np.nan)
    wide[:, 0] = np.arange(1, len(wide) + 1) * lives.step
    for column, curve in enumerate(curves.values(), 1):
        wide[curve.age - 1, column] = getattr(curve, chosen)
    return [["age", *curves], *(list(map(_cell, row)) for row in wide.tolist())]


def _cell(value: float) -> Cell:
    return None if np.isnan(value) else value


def _vintages(data: Table, lives: Lives, by: str | None) -> tuple[Positions, list[str]]:
    key = name_key(by or "")
    if key == "all":
        return np.zeros(len(lives.row), dtype=np.int64), ["all"]
    if by and key not in _SPANS:
        header = find_header(data, by)
        if header is None:
            valid = (*_SPANS, "all", *filter(None, data.headers))
            raise UnknownNameError(f"by {unknown_name(by, valid)}")
        category = read_category(data.take(lives.row), header)
        return category.values, list(category.levels)
    span = _SPANS.get(key, 12 if lives.dated else lives.step)
    if span < lives.step:
        raise InputError(f"by is {by}, but the periods are {lives.step} months long; use year.")
    # Period numbers count from 1, so that the months 1 to 12 are year 1.
    months = (lives.origination - (not lives.dated)) * lives.step
    starts, group = np.unique(months // span * span, return_inverse=True)
    if not lives.dated:
        return group, [str(start // span + 1) for start in starts.tolist()]
    return group, [
        str(nth_period(1970 + start // 12, start % 12 // span + 1, 12 // span))
        for start in starts.tolist()
    ]
