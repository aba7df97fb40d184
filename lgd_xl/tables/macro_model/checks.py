"""The checks of a stored macro model on the data that it was fitted to."""

import math

import numpy as np

from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.macro.backtest import HORIZON, backtest
from lgd_xl.models.macro.checks import Check, run_checks
from lgd_xl.models.macro.fit import Sample, least_squares
from lgd_xl.models.macro.model import Equation, whole
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import SEED
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.macro_model.history import join, read_tables
from lgd_xl.tables.macro_model.stored import read_macro_model
from lgd_xl.tables.table import Table

OUTPUTS = CHECKS, BACKTEST = "checks", "backtest"
HEADERS = {
    CHECKS: ("group", *Check._fields),
    BACKTEST: ("group", "origin", "period", "actual", "forecast", "no_change"),
}


def _refuse_other_data(group: str, equation: Equation, sample: Sample) -> None:
    stored = [slope.value for slope in equation.slopes.values()]
    if not np.allclose(stored, least_squares(sample.y, sample.x).values[1:], rtol=1e-3, atol=0):
        raise InputError(
            f"default_rates and macro do not give the coefficients of {group} in model; pass "
            "the tables that it was fitted to, or refit it."
        )


def check_table(
    model: Table, default_rates: Table, macro: Table, periods: float, output: str, seed: float
) -> Grid:
    fitted = read_macro_model(model)
    if name_key(output) not in OUTPUTS:
        raise UnknownNameError(f"output {unknown_name(output, OUTPUTS)}")
    output, horizon, seed = name_key(output), whole(HORIZON, periods), whole(SEED, seed)
    by_group, by_variable, clock = read_tables(default_rates, macro)
    if clock != fitted.clock:
        raise InputError("default_rates and macro have another frequency than model; refit it.")
    settings = fitted.settings
    history = join(by_group, by_variable, clock, fitted.equations, settings)
    known = history.periods

    table: Grid = [list(HEADERS[output])]
    for group, equation in fitted.equations.items():
        sample = history.sample(group, fitted.excluded).only(list(equation.slopes))
        _refuse_other_data(group, equation, sample)
        outcomes = backtest(*history.arrays(group, fitted.excluded), settings, horizon)
        if output == BACKTEST:
            for origin, at, *figures in outcomes:
                table.append([group, clock.label(known[origin]), clock.label(known[at]), *figures])
            continue
        for check, term, value, p, *words in run_checks(sample, outcomes, settings, seed):
            numbers: list[Cell] = [None if math.isnan(x) else x for x in (value, p)]
            table.append([group, check, term, *numbers, *words])
    return table
