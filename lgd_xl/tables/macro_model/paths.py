"""Scenarios, and the default-rate paths along them."""

from collections.abc import Iterator

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.macro.model import Variable, project
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.regression.model import text_key
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.macro import needed_header
from lgd_xl.tables.macro_model.clock import (
    Dated,
    Series,
    as_array,
    period_header,
    read_dated,
    refuse_unlike,
)
from lgd_xl.tables.macro_model.stored import MacroModel, read_macro_model, value_limits
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

SCENARIO = ColumnName("scenario", "scenario name, forgatókönyv, szcenárió")
OUTPUTS = PATH, ALL = "path", "all"
_ROUNDING = 0.01  # How far repeated history may stray, as a share of the variable's size.


def _scenarios(model: MacroModel, table: Table) -> Iterator[tuple[str, Dated]]:
    """Rows under no name, or under one that has no later period, are history common to all."""
    table = table.without_padding()
    numbers, dated = table.periods(period_header(table))
    refuse_unlike(table.name, model.clock._replace(span=int(dated)), "model", model.clock)
    later = numbers // (model.clock.span or 1) > model.history_end
    if not later.any():
        raise InputError(
            f"{table.name} has no period after {model.clock.text(model.history_end)}, where the "
            "model's history ends; add later ones, or refit with macro ending before the scenario."
        )
    names = table.labels(SCENARIO, optional=True)
    keys = np.array([text_key(name) for name in names])
    if table.has(SCENARIO) and (unnamed := later & (keys == "")).any():
        place = table.place(SCENARIO, int(unnamed.argmax()))
        raise MissingValueError(f"{place} is blank; name the scenario in each of its rows.")
    common = ~np.isin(keys, keys[later])
    for key in dict.fromkeys(keys[later].tolist()):
        own = keys == key
        rows = own | (common & ~np.isin(numbers, numbers[own]))
        yield names[own.argmax()], read_dated(table.take(rows), model.clock.span or 12)


def _continued(model: MacroModel, variable: Variable, scenario: Dated, title: str) -> Series:
    """The stored values and the scenario's, unless they are plainly not the same series."""
    name, clock = variable.name, model.clock
    given = scenario.series(needed_header(scenario.table, name), value_limits(variable), clock)
    stored = model.macro.get(name, {})
    if not stored:
        return given
    size, last = max(map(abs, stored.values())), max(stored)
    for at in sorted(stored.keys() & given.keys()):
        if abs(given[at] - stored[at]) > _ROUNDING * size:
            raise InputError(
                f"{title} has {given[at]:g} for {name} in {clock.text(at)}, but the model's "
                f"history has {stored[at]:g}; use the same series, or refit with macro ending "
                "before the scenario."
            )
    if last + 1 in given and min(map(abs, stored.values())) > size / 2:
        ratio = given[last + 1] / stored[last]
        if 70 < ratio < 140 or 70 * ratio < 1 < 140 * ratio:
            raise InputError(
                f"{title} takes {name} from {stored[last]:g} to {given[last + 1]:g} in "
                f"{clock.text(last + 1)}; write it in the unit of the history, percent or fraction."
            )
    return given | stored


def _refuse_gaps(
    model: MacroModel, group: str, macro: dict[str, Series], end: int, title: str
) -> None:
    step, last = model.settings.step, max(model.rates[group])
    slopes = model.equations[group].slopes
    if slopes and len(model.rates[group]) < step:
        raise MissingValueError(
            f"model lacks one of the last {step} rates of {group}; fill it in default_rates "
            "and refit."
        )
    for variable, lag in slopes:
        for at in range(last + 1 - lag - step, end + 1 - lag):
            if at not in macro[variable.name]:
                raise MissingValueError(
                    f"{title} has no {variable.name} for {model.clock.text(at)}; give a value for "
                    "every period, at the frequency of the history."
                )


def _paths(model: MacroModel, scenario: Dated, title: str) -> tuple[range, list[Floats]]:
    settings, clock = model.settings, model.clock
    used = dict.fromkeys(term.variable for each in model.equations.values() for term in each.slopes)
    macro = {variable.name: _continued(model, variable, scenario, title) for variable in used}
    parts = clock.span // scenario.clock.span if clock.span else 1
    end = (int(scenario.numbers.max()) + 1) // parts - 1
    first = min(min(rates) for rates in model.rates.values())
    periods = range(first - settings.lags, end + 1)
    arrays = {name: as_array(series, periods) for name, series in macro.items()}
    paths = []
    for group, equation in model.equations.items():
        _refuse_gaps(model, group, macro, end, title)
        paths.append(project(equation, as_array(model.rates[group], periods), arrays, settings))
    return periods, paths


def path_table(model: Table, scenario: Table, output: str) -> Grid:
    fitted = read_macro_model(model)
    if name_key(output) not in OUTPUTS:
        raise UnknownNameError(f"output {unknown_name(output, OUTPUTS)}")
    first = {
        PATH: fitted.history_end,  # Today: its rate looks ahead over the first year.
        ALL: max(max(rates) for rates in fitted.rates.values()),
    }[name_key(output)]
    named = scenario.has(SCENARIO)
    table: Grid = [[*["scenario"] * named, "period", *fitted.equations]]
    for name, dated in _scenarios(fitted, scenario):
        periods, paths = _paths(fitted, dated, f"scenario {name}".strip())
        for at, rates in zip(periods, np.column_stack(paths).tolist(), strict=True):
            if at >= first:
                labels: list[Cell] = [*[name] * named, fitted.clock.label(at)]
                table.append([*labels, *rates])
    return table
