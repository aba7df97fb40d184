"""Scenario files turned into one path of default rates, house prices and weights."""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np
import pandas as pd

from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.models.ranges import Range
from lgd_xl.models.regression.model import text_key
from lgd_xl.tables.macro import POSITIVE, YEAR
from lgd_xl.tables.macro_model.clock import Series, period_header, read_dated
from lgd_xl.tables.macro_model.paths import SCENARIO, path_table
from lgd_xl.tables.macro_model.stored import MacroModel, macro_model_table
from lgd_xl.tables.stages.path import HOUSE_PRICE, PRICE_CHANGE, SHOCK, WEIGHT
from lgd_xl.tables.stress.account import Account, Row
from lgd_xl.tables.table import Table

_WEIGHT = Range("weight", 0, 1, fraction=True)
_CHANGE = Range("change", -0.99, 1, fraction=True)


def history_before(macro: Table, scenarios: Sequence[Table], today: int, account: Account) -> Table:
    """Without the rows that the scenarios replace. `today` is the panel's last month or number."""
    starts = np.concatenate([each.periods(period_header(each)).numbers for each in scenarios])
    dated, starts = read_dated(macro), starts[starts > today]
    if not len(starts):
        raise InputError(f"{scenarios[0].name} has no period after the panel's last; add some.")
    replaced = dated.numbers >= starts.min() // (dated.clock.span or 1)
    if replaced.all():
        raise InputError(
            f"{macro.name} has no period before the scenarios; give the history to --macro."
        )
    for row, number in zip(macro.rows[replaced], dated.numbers[replaced].tolist(), strict=True):
        reason = "Left out: the scenarios cover this period."
        account.rows.append(Row(macro.name, int(row), dated.clock.text(number), reason))
    return macro.take(~replaced)


def scenario_paths(
    model: MacroModel,
    macro: Table,
    scenarios: Sequence[Table],
    today: int,
    house_prices: str | None,
    account: Account,
) -> pd.DataFrame:
    """Scenario, period, each group's rate, shock and weight. `today` is on `model.clock`."""
    stored, paths = Table.from_cells("model", macro_model_table(model)), {}
    for table in scenarios:
        header, *cells = path_table(stored, table, "all")
        frame = pd.DataFrame(cells, columns=header)
        _record_idle_columns(model, table, account)
        if not table.has(SCENARIO):
            frame.insert(0, "scenario", PurePath(table.name).stem)
        keys = np.array([text_key(label) for label in table.labels(SCENARIO, optional=True)])
        for name, path in frame.groupby("scenario", sort=False):
            if name in paths:
                raise InputError(f"Two scenarios are named {name!s}; rename one.")
            own = table.take(keys == text_key(str(name))) if table.has(SCENARIO) else table
            numbers = Table.from_frame("path", path).periods("period").numbers
            periods = (numbers // (model.clock.span or 1)).tolist()
            later = [period for period in periods if period > today]
            shocks = _shocks(model, macro, own, [today, *later], house_prices, account)
            paths[name] = path.assign(
                shock=[shocks.get(period, np.nan) for period in periods],
                weight=_weight(own, str(name)),
            )
    whole = pd.concat(paths.values(), ignore_index=True)
    if whole["weight"].notna().any():
        return whole
    if len(paths) > 1:
        account.notes.append("The scenarios have no column weight, so there is no weighted result.")
    return whole.drop(columns="weight")


def _record_idle_columns(model: MacroModel, scenario: Table, account: Account) -> None:
    """A shock that moves nothing must not pass for one that the book withstood."""
    used = {text_key(t.variable.name) for each in model.equations.values() for t in each.slopes}
    tried = {text_key(variable.name) for variable in model.settings.variables}
    own = {scenario.find(column) for column in (SCENARIO, WEIGHT, SHOCK, PRICE_CHANGE, YEAR)}
    for header in scenario.headers:
        if not header or header in {*own, period_header(scenario)} or text_key(header) in used:
            continue
        idle = f"{header} in {scenario.name} moves no default rate"
        if text_key(header) in tried:
            account.notes.append(f"{idle}: no model selected it.")
        else:
            account.warnings.append(f"{idle}: it is not among the macro history's candidates.")


def _weight(own: Table, name: str) -> float:
    weights = own.numbers(WEIGHT, _WEIGHT, np.nan)
    given = np.unique(weights[~np.isnan(weights)])
    if len(given) > 1:
        raise InputError(f"{own.name} has {len(given)} weights for scenario {name}; give one.")
    return float(given[0]) if len(given) else np.nan


def _shocks(
    model: MacroModel,
    macro: Table,
    own: Table,
    periods: list[int],
    column: str | None,
    account: Account,
) -> Series:
    """The change in house prices since today, which is the first of `periods`."""
    clock, (today, *later) = model.clock, periods
    dated = read_dated(own, clock.span or 12)

    def values(series: Series, header: str, wanted: list[int]) -> list[float]:
        if lacking := [period for period in wanted if period not in series]:
            raise MissingValueError(
                f"Neither {own.name} nor {macro.name} has {header} for {clock.text(lacking[0])}, "
                "which the collateral's value needs; add it."
            )
        return [series[period] for period in wanted]

    if header := own.header(column) if column else own.find(HOUSE_PRICE):
        index = dated.series(header, POSITIVE, clock)
        if today not in index and macro.has(header):
            index = read_dated(macro).series(header, POSITIVE, clock) | index
        levels = np.array(values(index, header, periods))
        if (jumps := np.abs(np.diff(np.log(levels))) > np.log(1.5)).any():
            at = int(jumps.argmax())
            raise InputError(
                f"{own.name} takes {header} from {levels[at]:g} to {levels[at + 1]:g} in "
                f"{clock.text(later[at])}; give an index on the history's base, or head a column "
                "of changes house_price_change."
            )
        shocks, reading = levels[1:] / levels[0] - 1, "an index"
    elif header := own.find(SHOCK):
        shocks = np.array(values(dated.series(header, _CHANGE, clock), header, later))
        reading = "the change since today"
    elif header := own.find(PRICE_CHANGE):
        if dated.clock != clock:
            raise InputError(f"{own.name} has {header} at another frequency; give an index.")
        changes = values(dated.series(header, _CHANGE, clock), header, later)
        shocks, reading = np.cumprod(np.add(changes, 1)) - 1, "the change since the row before"
    else:
        account.warnings.append(
            f"{own.name} has no column house_prices, so prices stay as they are today and the LGD "
            "is not stressed; --house-prices names another column."
        )
        return dict.fromkeys(periods, 0.0)
    account.notes.append(f"House prices follow {header} in {own.name}, read as {reading}.")
    return dict(zip(periods, [0.0, *shocks.tolist()], strict=True))
