"""A group's equation, and the path of its default rate.

A series is an array with one element for each consecutive period, and NaN where it is unknown.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import Range
from lgd_xl.models.regression.model import LINEAR, Estimate

KINDS = (LINEAR, "logit", "probit")
LAGS = Range("lags", 0, 24)
STEP = Range("step", 1, 12)
SIGNIFICANCE = Range("significance", 1e-6, 1, fraction=True)
MAX_CORRELATION = Range("max_correlation", 0, 1, fraction=True)
DEFAULT_LAGS, DEFAULT_SIGNIFICANCE, DEFAULT_MAX_CORRELATION = 4, 0.1, 0.6
# A forecast of exactly 0 or 1 has no probit, which the shift of a stage matrix needs.
FLOOR = 1e-4


class Variable(NamedTuple):
    name: str
    logged: bool = False
    sign: int = 0


class Term(NamedTuple):
    variable: Variable
    lag: int

    def __str__(self) -> str:
        return f"{self.variable.name} lag {self.lag}"


@dataclass(frozen=True)
class Settings:
    variables: tuple[Variable, ...]
    kind: str = LINEAR
    lags: int = DEFAULT_LAGS
    step: int = 1
    significance: float = DEFAULT_SIGNIFICANCE
    max_correlation: float = DEFAULT_MAX_CORRELATION

    @property
    def candidates(self) -> list[Term]:
        return [Term(variable, lag) for variable in self.variables for lag in range(self.lags + 1)]


@dataclass(frozen=True)
class Equation:
    intercept: Estimate
    slopes: dict[Term, Estimate]
    statistics: dict[str, float] = field(default_factory=dict)


def whole(limits: Range, value: float) -> int:
    checked = limits.check_one(value)
    if checked % 1:
        raise InputError(f"{limits.name} is {checked:g}; give a whole number of periods.")
    return int(checked)


def checked_settings(
    variables: tuple[Variable, ...],
    kind: str,
    lags: float,
    step: float,
    significance: float,
    max_correlation: float,
) -> Settings:
    if name_key(kind) not in KINDS:
        raise UnknownNameError(f"kind {unknown_name(kind, KINDS)}")
    return Settings(
        variables,
        name_key(kind),
        whole(LAGS, lags),
        whole(STEP, step),
        SIGNIFICANCE.check_one(significance),
        MAX_CORRELATION.check_one(max_correlation),
    )


def to_scale(rates: Floats, kind: str) -> Floats:
    from scipy.special import logit, ndtri

    return rates if kind == LINEAR else np.asarray((logit if kind == "logit" else ndtri)(rates))


def from_scale(index: Floats, kind: str) -> Floats:
    from scipy.special import expit, ndtr

    return index if kind == LINEAR else np.asarray((expit if kind == "logit" else ndtr)(index))


def lagged(series: Floats, periods: int) -> Floats:
    return np.concatenate([np.full(periods, np.nan), series])[: len(series)]


def change(series: Floats, step: int) -> Floats:
    return series - lagged(series, step)


def term_values(term: Term, macro: Mapping[str, Floats], step: int) -> Floats:
    levels = macro[term.variable.name]
    return lagged(change(np.log(levels) if term.variable.logged else levels, step), term.lag)


def project(
    equation: Equation, rates: Floats, macro: Mapping[str, Floats], settings: Settings
) -> Floats:
    """`rates`, continued from the last known one to the end of the series."""
    kind, step = settings.kind, settings.step
    changes = np.full(len(rates), equation.intercept.value)
    for term, slope in equation.slopes.items():
        changes += slope.value * term_values(term, macro, step)
    last = int(np.flatnonzero(~np.isnan(rates))[-1])
    index = to_scale(rates, kind).copy()
    # A rate that already lies beyond a bound is not pulled in by it.
    bounds = [min(FLOOR, rates[last]), max(1 - FLOOR, rates[last])]
    low, high = to_scale(np.array(bounds), kind)
    back = step if equation.slopes else 1
    for at in range(last + 1, len(rates)):
        index[at] = np.clip(index[at - back] + changes[at], low, high)
    return np.concatenate([rates[: last + 1], from_scale(index[last + 1 :], kind)])
