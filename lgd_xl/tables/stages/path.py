"""Scenarios of default rates and house prices, by period or by year."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, RangeError, UnknownNameError
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import Range
from lgd_xl.models.stages.projection import YEARS, Scenario
from lgd_xl.models.stages.shift import DR
from lgd_xl.tables.cells import Cell
from lgd_xl.tables.loan_lives import refuse_rows
from lgd_xl.tables.macro import POSITIVE
from lgd_xl.tables.stages import names
from lgd_xl.tables.stages.timeline import SCENARIO, Timeline, doubted_today, read_timeline
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

WEIGHT = ColumnName("weight", "probability, scenario weight, súly")
HOUSE_PRICE = ColumnName("house_price", "house prices, house price index, hpi, lakásárindex")
PRICE_CHANGE = ColumnName("house_price_change", "hpi change, lakásárváltozás")
SHOCK = ColumnName("shock")
_PRICES = (HOUSE_PRICE, PRICE_CHANGE, SHOCK)
WEIGHTED = "weighted"
_CHANGE = replace(ranges.SHOCK, low=-0.99)
_WEIGHT = Range("weight", 0, 1, fraction=True)


@dataclass(frozen=True)
class Path:
    """With `by_group` the rates have a column for each group asked for, and otherwise one.

    `assumed_today` names the first period if it was taken for today, and is otherwise empty.
    """

    scenarios: list[Scenario]
    years: int
    by_group: bool
    year_ends: list[str | float]
    assumed_today: str = ""

    @property
    def is_weighted(self) -> bool:
        return len(self.scenarios) > 1 and not np.isnan(self.scenarios[0].weight)


def rate_columns(table: Table, groups: list[str]) -> list[str]:
    """The header of each group's default rate; empty unless the table has some."""
    keys = [names.group_key(header) for header in table.headers]
    if not any(names.group_key(group) in keys for group in groups):
        return []
    return [table.headers[names.group_position(g, table.headers, table.name)] for g in groups]


def read_path(
    table: Table,
    groups: list[str],
    as_of: Cell = None,
    years: float | None = None,
    periods_per_year: float | None = None,
    macro: Table | None = None,
    *,
    prices: bool = False,
) -> Path:
    """`macro` holds the house prices and weights that a path of default rates lacks."""
    columns = rate_columns(table, groups)
    if not columns and not table.has(names.DEFAULT_RATE):
        raise UnknownNameError(
            f"{table.name} has no column default_rate; add it, or give book a column group and "
            f"{table.name} a column of rates under each group's name."
        )
    line = read_timeline(table, as_of, periods_per_year)
    codes, labels = table.codes(SCENARIO, optional=not table.has(SCENARIO))
    if len(labels) > 1 and WEIGHTED in map(name_key, labels):
        raise InputError(f"{table.name} has a scenario {WEIGHTED}, as the result has; rename it.")
    horizon = max(-(-int(line.ahead.max()) // 12), 1)
    horizon = names.whole(YEARS, horizon if years is None else years)
    lines = markets = [line.take(codes == code) for code in range(len(labels))]
    if macro is not None:
        if prices and any(map(table.has, _PRICES)):
            raise InputError(
                f"{table.name} has house prices, so {macro.name} is not needed; leave it out."
            )
        beside = line.beside(macro, periods_per_year)
        markets = [beside.scenario(label) for label in labels]
    weights = _weights([each.table for each in (lines if table.has(WEIGHT) else markets)], labels)

    scenarios = []
    for label, own, market, weight in zip(labels, lines, markets, weights, strict=True):
        which = f" (scenario {label})" * bool(label)
        rates = _rates(
            own, columns or [table.header(names.DEFAULT_RATE)], horizon, table.name + which
        )
        times, logs = np.zeros(1), np.zeros(1)
        if prices:
            times, logs = _prices(market, horizon, market.table.name + which)
        scenarios.append(Scenario(label or "scenario", weight, rates, times, logs))
    ends = [line.label(12 * year) for year in range(horizon + 1)]
    return Path(scenarios, horizon, bool(columns), ends, line.shown(0) if line.assumed else "")


def _rates(line: Timeline, columns: list[str], years: int, whose: str) -> Floats:
    """Each year's rates, as far as they go. A period's rate looks forward, so it opens a year."""
    first = 12 * line.by_year
    used = (line.ahead >= first) & (line.ahead % 12 == 0)
    table, year = line.table.take(used), (line.ahead[used] - first) // 12
    rates = np.full((max(years, int(year.max(initial=0)) + 1), len(columns)), np.nan)
    if len(year):
        rates[year] = np.column_stack([table.numbers(header, DR, np.nan) for header in columns])
    given = np.flatnonzero(~np.isnan(rates).all(axis=1))
    rates = rates[: max(years, int(given.max(initial=0)) + 1)]
    for at, column in np.argwhere(np.isnan(rates)):
        why = "" if line.by_year else f", whose rate looks ahead over year {at + 1}"
        remedy = "add it, or give fewer years"
        if not at:
            remedy = "add it (MACRO_FORECAST's default output begins today)"
        raise MissingValueError(
            f"{whose} has no value in column {columns[column]} for "
            f"{line.shown(first + 12 * at)}{why}; {remedy}."
        )
    return rates


def _prices(line: Timeline, years: int, whose: str) -> tuple[Floats, Floats]:
    """Years from today, and the log of prices over today's."""
    given = [column for column in _PRICES if line.table.has(column)]
    if len(given) != 1:
        raise InputError(
            f"{line.table.name} needs exactly one of the columns house_price (an index), "
            f"house_price_change (since the row before) and shock (since today), but has "
            f"{len(given)}; they may also stand in a table of their own, given as macro."
        )
    (column,) = given
    later = line.ahead > 0
    times, future = line.ahead[later] / 12, line.table.take(later)
    if not len(times) or times[-1] <= years - 1:
        raise MissingValueError(f"{whose} has no house prices in year {years}; add later rows.")
    today = line.ahead == 0
    if line.assumed and column is not HOUSE_PRICE and today.any():
        now = line.table.take(today)
        refuse_rows(
            now,
            column,
            np.abs(now.numbers(column, _CHANGE, 0.0)) > 1e-12,
            f"is not 0, but path's first period, {line.shown(0)}, is taken for today, so that move "
            f"would be left out. {doubted_today(line.shown(0))}",
        )
    if column is PRICE_CHANGE:
        logs = np.log1p(future.numbers(column, _CHANGE)).cumsum()
    elif column is SHOCK:
        # What has happened by today is already in the book's LTVs.
        past = line.table.take(today).numbers(column, _CHANGE, 0.0)[0] if today.any() else 0.0
        logs = np.log1p(future.numbers(column, _CHANGE)) - np.log1p(past)
    elif today.any():
        base = line.table.take(today).numbers(column, POSITIVE)
        logs = np.log(future.numbers(column, POSITIVE) / base)
        refuse_rows(
            future,
            column,
            np.abs(np.diff(logs, prepend=0.0))
            > np.log(2) * np.diff(times, prepend=0.0).clip(1) + 1e-12,
            "is over double or under half the row before, so it is no index; for changes, head "
            "the column house_price_change.",
        )
    else:
        raise MissingValueError(
            f"{whose} has no row for today, {line.shown(0)}, from which the index is measured; "
            "add that row with today's index, or give house_price_change instead."
        )
    return np.append(0.0, times), np.append(0.0, logs)


def _weights(scenarios: list[Table], labels: Iterable[str]) -> list[float]:
    """A scenario's weight stands in any or all of its rows."""
    table, weights = scenarios[0], []
    if len(scenarios) == 1:
        return [1.0]
    if not table.has(WEIGHT):
        return [np.nan] * len(scenarios)
    for label, rows in zip(labels, scenarios, strict=True):
        column = rows.numbers(WEIGHT, _WEIGHT, np.nan)
        values = np.unique(column[~np.isnan(column)])
        if len(values) != 1:
            raise InputError(
                f"{table.name} has {len(values) or 'no'} weights for scenario {label}; give one."
            )
        weights.append(float(values[0]))
    if abs(sum(weights) - 1) > 0.0101:
        raise RangeError(
            f"The scenarios' weights in {table.name} sum to {sum(weights):.6g}; make them sum to 1."
        )
    return [weight / sum(weights) for weight in weights]
