"""The table of MACRO_FIT. It is a stored format: see docs/methods/macro.md before changing it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.macro.model import (
    LAGS,
    Equation,
    Settings,
    Term,
    Variable,
    checked_settings,
    whole,
)
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import ABOVE_ZERO, PD, Range
from lgd_xl.models.regression.model import Estimate
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.macro_model.clock import SPANS, Clock, Series
from lgd_xl.tables.model_table import row_numbers
from lgd_xl.tables.table import Table

FORMAT = 1
HEADER = ("term", "group", "lag", "period", "level", "role", "row", "value", "se", "t", "p")
# Bounded so that a coefficient times a change cannot overflow.
ANY_VALUE = Range("value", -1e100, 1e100)
LOGGED_VALUE = Range("value", ABOVE_ZERO, 1e100)
_ROLES = ("intercept", "number", "statistic", "rate", "variable", "macro", "excluded", "setting")
_DATED = ("rate", "macro", "excluded")
_NUMBERS = ("lags", "step", "significance", "max_correlation")
_CHANGES = ("difference", "log difference")


@dataclass(frozen=True)
class MacroModel:
    """`rates` and `macro` hold the recent values from which a forecast starts."""

    settings: Settings
    clock: Clock
    equations: dict[str, Equation]
    rates: dict[str, Series]
    macro: dict[str, Series]
    excluded: list[int]
    history_end: int


class _Row(NamedTuple):
    term: str
    role: str
    figures: tuple[float, ...] = ()
    group: str = ""
    lag: int | None = None
    period: int | None = None
    level: str = ""


def value_limits(variable: Variable) -> Range:
    return LOGGED_VALUE if variable.logged else ANY_VALUE


def macro_model_table(model: MacroModel) -> Grid:
    rows, settings = [], model.settings
    for group, equation in model.equations.items():
        rows.append(_Row("intercept", "intercept", equation.intercept[:4], group))
        for (variable, lag), slope in equation.slopes.items():
            level = _CHANGES[variable.logged]
            rows.append(_Row(variable.name, "number", slope[:4], group, lag, level=level))
    for group, equation in model.equations.items():
        rows += [_Row(k, "statistic", (v,), group) for k, v in equation.statistics.items()]
        rows += [_Row("rate", "rate", (v,), group, period=k) for k, v in model.rates[group].items()]
    for name, logged, sign in settings.variables:
        rows.append(_Row(name, "variable", (sign,), level=_CHANGES[logged]))
    for name, series in model.macro.items():
        rows += [_Row(name, "macro", (value,), period=at) for at, value in series.items()]
    rows += [_Row("exclude", "excluded", period=at) for at in model.excluded]
    rows.append(_Row("history_end", "setting", period=model.history_end))
    rows.append(_Row("kind", "setting", level=settings.kind))
    numbers = {name: getattr(settings, name) for name in _NUMBERS}
    numbers |= {"months": model.clock.span, "format": FORMAT}
    rows += [_Row(name, "setting", (value,)) for name, value in numbers.items()]

    table: Grid = [list(HEADER)]
    for number, row in enumerate(rows, 1):
        figures: list[Cell] = [float(x) if math.isfinite(x) else None for x in row.figures]
        delay = None if row.lag is None else float(row.lag)
        period = None if row.period is None else model.clock.label(row.period)
        labels = [row.term, row.group or None, delay, period, row.level or None, row.role]
        table.append([*labels, f"{number} of {len(rows)}", *figures, *[None] * (4 - len(figures))])
    return table


def _in_order(table: Table) -> Table:
    """The rows as they were written, if all are there."""
    for name in HEADER[:8]:
        if name not in map(name_key, table.headers):
            raise UnknownNameError(
                f"{table.name} has no column {name}; select the whole table of MACRO_FIT."
            )
    table = table.without_padding()
    numbers = row_numbers(table)
    return table.take(sorted(range(len(numbers)), key=numbers.__getitem__))


class _Reader:
    def __init__(self, table: Table) -> None:
        self.table = table = _in_order(table)
        self.terms = table.labels("term").tolist()
        self.roles = [name_key(role) for role in table.labels("role")]
        self.groups = table.labels("group", optional=True).tolist()
        self.levels = table.labels("level", optional=True).tolist()
        self.values = table.numbers("value", ANY_VALUE, math.nan).tolist()

    def rows(self, role: str, group: str | None = None) -> list[int]:
        return [
            at
            for at, own in enumerate(self.roles)
            if own == role and group in (None, self.groups[at])
        ]

    def setting(self, name: str) -> int:
        for at in self.rows("setting"):
            if self.terms[at] == name:
                return at
        raise MissingValueError(
            f"{self.table.name} has no setting {name}; refit it with MACRO_FIT."
        )

    def value(self, at: int, limits: Range = ANY_VALUE) -> float:
        if not limits.low <= self.values[at] <= limits.high:
            self.table.take([at]).numbers("value", limits)  # Words the refusal.
        return float(self.values[at])

    def variable(self, at: int) -> Variable:
        if self.levels[at] not in _CHANGES:
            complaint = unknown_name(self.levels[at], _CHANGES)
            raise UnknownNameError(f"{self.table.place('level', at)} {complaint}")
        return Variable(self.terms[at], self.levels[at] == _CHANGES[1], int(self.value(at)))

    def named(self, at: int, settings: Settings) -> Variable:
        for variable in settings.variables:
            if variable.name == self.terms[at]:
                return variable
        raise UnknownNameError(
            f"{self.table.place('term', at)} is not one of the model's variables; refit it."
        )

    def equation(self, intercept: int, settings: Settings) -> Equation:
        slopes = {}
        for at in self.rows("number", self.groups[intercept]):
            row = self.table.take([at])
            if self.value(at) == 0 and abs(row.numbers("t", default=0)[0]) > 0:
                raise InputError(
                    f"{self.table.place('value', at)} is 0 but its t is not, so it was rounded "
                    "away; copy the model with all its digits, or clear t if you mean 0."
                )
            lag = whole(LAGS, row.numbers("lag", Range("lag", 0, settings.lags))[0])
            slopes[Term(self.named(at, settings), lag)] = Estimate(self.value(at))
        return Equation(Estimate(self.value(intercept)), slopes)


def read_macro_model(table: Table) -> MacroModel:
    reader = _Reader(table)
    if (version := reader.value(reader.setting("format"))) != FORMAT:
        raise InputError(
            f"{table.name} has format {version:g}, but this version reads format {FORMAT}; "
            "upgrade lgd_xl."
        )
    for at, role in enumerate(reader.roles):
        if role not in _ROLES:
            raise UnknownNameError(f"{reader.table.place('role', at)} {unknown_name(role, _ROLES)}")
    settings = checked_settings(
        tuple(map(reader.variable, reader.rows("variable"))),
        reader.levels[reader.setting("kind")],
        *(reader.value(reader.setting(name)) for name in _NUMBERS),
    )
    span = reader.value(reader.setting("months"))
    if span not in (0, *SPANS):
        raise InputError(f"{table.name} has periods of {span:g} months; refit it with MACRO_FIT.")
    end = reader.setting("history_end")
    dated = [end, *(at for role in _DATED for at in reader.rows(role))]
    numbers = reader.table.take(dated).periods("period").numbers // (int(span) or 1)
    period = dict(zip(dated, numbers.tolist(), strict=True))

    equations, rates = {}, {}
    for at in reader.rows("intercept"):
        group = reader.groups[at]
        equations[group] = reader.equation(at, settings)
        rates[group] = {period[row]: reader.value(row, PD) for row in reader.rows("rate", group)}
    if not rates or not all(rates.values()):
        raise MissingValueError(f"{table.name} lacks a group's last rate; refit it with MACRO_FIT.")
    macro: dict[str, Series] = {}
    for at in reader.rows("macro"):
        variable = reader.named(at, settings)
        macro.setdefault(variable.name, {})[period[at]] = reader.value(at, value_limits(variable))
    excluded = [period[at] for at in reader.rows("excluded")]
    return MacroModel(settings, Clock(int(span)), equations, rates, macro, excluded, period[end])
