"""A macro or scenario file, however it is laid out, as a table with a row for each period."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from lgd_xl.files import FileRefusedError
from lgd_xl.models.errors import InputError
from lgd_xl.models.names import name_key
from lgd_xl.tables.files import ReadOptions, read_table
from lgd_xl.tables.macro import YEAR
from lgd_xl.tables.macro_model.paths import SCENARIO
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.stages.path import WEIGHT
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import PERIOD, ColumnName

_VARIABLE = ColumnName("variable", "series, indicator, változó, mutató")
_PARTS = {"quarter": "Q", "negyedev": "Q", "month": "M", "honap": "M"}


def read_series(path: Path, sheet: str | None = None, hints: ReadOptions | None = None) -> Table:
    """`hints` may be meant for another file, so they serve only where this one needs them."""
    hints, expected = hints or ReadOptions(), [PERIOD, YEAR, SCENARIO, _VARIABLE]
    try:
        table = read_table(path, ReadOptions(sheet), expected)
    except FileRefusedError:
        table = read_table(path, replace(hints, sheet=sheet), expected)
    return by_period(replace(table, decimal_mark=table.decimal_mark or hints.decimal_mark))


def by_period(table: Table) -> Table:
    across = [header for header in table.headers if read_period(header)]
    if len(across) > len(table.headers) / 2:
        return _turned(table, across)
    if table.has(YEAR):
        return _with_parts(table)
    if table.has(PERIOD):
        return table
    for position, header in enumerate(table.headers[:2]):
        if all(read_period(cell) for cell in table.frame.iloc[:, position].tolist()):
            headers = [*table.headers[:position], PERIOD.name, *table.headers[position + 1 :]]
            note = f"The periods are in column {header or position + 1}."
            frame = table.frame.set_axis(headers, axis=1)
            return replace(table, frame=frame, notes=(*table.notes, note))
    return table


def _with_parts(table: Table) -> Table:
    """A year beside its quarter or month, and perhaps written only in the year's first row."""
    part = table.find(PERIOD)
    if part is None or name_key(part) not in _PARTS:
        return table
    years = pd.Series(table.labels(YEAR, optional=True)).replace("", None).ffill()
    letter = _PARTS[name_key(part)]
    periods = [
        read_period(f"{year} {letter * text.isdecimal()}{text}")
        for year, text in zip(years, table.labels(part), strict=True)
    ]
    if not all(periods):
        return table
    frame = table.frame.drop(columns=[part, table.header(YEAR)])
    return replace(table, frame=frame.assign(period=list(map(str, periods))))


def _turned(table: Table, periods: list[str]) -> Table:
    """From a row for each variable. The new rows are numbered by the columns they came from."""
    own = [*periods, table.find(SCENARIO), table.find(WEIGHT)]
    label = table.find(_VARIABLE) or next((h for h in table.headers if h not in own), None)
    if label is None:
        raise InputError(f"{table.name} has periods across; add a column variable with the names.")
    variables = table.labels(label)
    scenarios = pd.Series(table.labels(SCENARIO, optional=True)).replace("", None).ffill()
    keys = pd.MultiIndex.from_arrays([scenarios.fillna(""), variables])
    if (repeats := keys.duplicated()).any():
        place = table.place(label, int(repeats.argmax()))
        raise InputError(f"{place} repeats a variable; keep one row for each, in each scenario.")
    values = np.column_stack([table.numbers(period, default=np.nan) for period in periods])
    weights, blocks = table.numbers(WEIGHT, default=np.nan), []
    for name in keys.unique(0):
        rows = np.asarray(keys.get_level_values(0) == name)
        block = pd.DataFrame(values[rows].T, columns=variables[rows]).assign(period=periods)
        if table.has(WEIGHT):
            block[WEIGHT.name] = (
                pd.Series(weights[rows]).dropna().drop_duplicates().reset_index(drop=True)
            )
        blocks.append(block.assign(scenario=name) if table.has(SCENARIO) else block)
    columns = np.tile([table.headers.index(period) + 1 for period in periods], len(blocks))
    return replace(table, frame=pd.concat(blocks, ignore_index=True), rows=columns)
