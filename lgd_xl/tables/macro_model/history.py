"""Default rates and macro variables joined by period, and the fit of every group."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, InputError, MissingValueError, UnknownNameError
from lgd_xl.models.macro.fit import FEWEST, Sample, fit_equation, sample_of
from lgd_xl.models.macro.model import Settings, Variable, checked_settings
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import PD
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.macro import needed_header
from lgd_xl.tables.macro_model.clock import (
    Clock,
    Dated,
    Series,
    as_array,
    read_dated,
    read_exclusions,
    refuse_unlike,
)
from lgd_xl.tables.macro_model.stored import ANY_VALUE, MacroModel, value_limits
from lgd_xl.tables.model_data import find_header, listed_names
from lgd_xl.tables.parsing import parse_numbers
from lgd_xl.tables.table import Table

LOG_ABOVE = 30  # A median above it marks a price or an amount; rates in percent lie below.
_NOT_VARIABLES = ("scenario", "weight", "year")


@dataclass(frozen=True)
class History:
    settings: Settings
    clock: Clock
    rates: dict[str, Series]
    macro: dict[str, Series]

    @property
    def periods(self) -> range:
        known = [at for series in (*self.rates.values(), *self.macro.values()) for at in series]
        return range(min(known, default=0), max(known, default=0) + 1)

    def arrays(self, group: str, excluded: Collection[int]) -> tuple[Floats, dict[str, Floats]]:
        """The group's rates, unknown in the excluded periods, and the macro variables."""
        periods = self.periods
        rates = {at: rate for at, rate in self.rates[group].items() if at not in excluded}
        self.refuse_certain(group, rates)
        macro = {name: as_array(series, periods) for name, series in self.macro.items()}
        return as_array(rates, periods), macro

    def refuse_certain(self, group: str, rates: Series) -> None:
        for at, rate in rates.items():
            if rate in (0, 1) and self.settings.kind != LINEAR:
                raise FitError(
                    f"default_rates is {rate:g} for {group} in {self.clock.text(at)}, which has no "
                    f"{self.settings.kind}; use the kind linear, or clear that rate."
                )

    def sample(self, group: str, excluded: Collection[int]) -> Sample:
        sample = sample_of(*self.arrays(group, excluded), self.settings)
        if len(sample.y) < FEWEST:
            shortest = min(self.macro, key=lambda name: len(self.macro[name]))
            raise FitError(
                f"default_rates has {len(sample.y)} usable changes for {group}, and {FEWEST} are "
                f"needed: it covers {self._extent(self.rates[group])}, and {shortest} in macro "
                f"covers {self._extent(self.macro[shortest])}; add periods, or use fewer lags."
            )
        return sample

    def _extent(self, series: Series) -> str:
        if not series:
            return "no period"
        return f"{self.clock.text(min(series))} to {self.clock.text(max(series))}"


def read_tables(rates: Table, macro: Table) -> tuple[Dated, Dated, Clock]:
    """The two tables, and the slower of their clocks."""
    by_group, by_variable = read_dated(rates.without_padding()), read_dated(macro.without_padding())
    refuse_unlike("default_rates", by_group.clock, "macro", by_variable.clock)
    return by_group, by_variable, max(by_group.clock, by_variable.clock)


def join(
    rates: Dated, macro: Dated, clock: Clock, groups: Collection[str], settings: Settings
) -> History:
    by_group = {
        group: rates.series(needed_header(rates.table, group), PD, clock, closing=True)
        for group in groups
    }
    by_variable = {
        each.name: macro.series(needed_header(macro.table, each.name), value_limits(each), clock)
        for each in settings.variables
    }
    return History(settings, clock, by_group, by_variable)


def _numeric_headers(dated: Dated) -> list[str]:
    """Columns of notes and empty ones are passed over."""
    table, found = dated.table, []
    for position, header in enumerate(table.headers):
        if header == dated.header or name_key(header) in _NOT_VARIABLES:
            continue
        if np.isfinite(
            parse_numbers(table.frame.iloc[:, position], table.decimal_mark).values
        ).any():
            if not header:
                raise InputError(f"{table.name} has no header over column {position + 1}; add one.")
            found.append(header)
    if not found:
        raise MissingValueError(
            f"{table.name} has no column of numbers beside its periods; add one."
        )
    return found


def _known(macro: Table, argument: str, name: str, headers: list[str]) -> str:
    header = find_header(macro, name)
    if header is None or header not in headers:
        raise UnknownNameError(f"The column in {argument} {unknown_name(name, tuple(headers))}")
    return header


def _variables(
    dated: Dated, predictors: Grid | None, logs: Grid | None, signs: Grid | None
) -> tuple[Variable, ...]:
    macro, numeric = dated.table, _numeric_headers(dated)
    asked = {
        _known(macro, "predictors", n, numeric)
        for n in listed_names(macro, "predictors", predictors)
    }
    headers = [header for header in numeric if header in asked or not asked]

    named = listed_names(macro, "logs", logs)
    logged = {_known(macro, "logs", name, numeric) for name in named if name_key(name) != "none"}
    for header in [] if named else headers:
        values = macro.numbers(header, ANY_VALUE, np.nan)
        if np.nanmin(values) > 0 and np.nanmedian(values) > LOG_ABOVE:
            logged.add(header)

    expected = {}
    for text in listed_names(macro, "signs", signs):
        match = re.fullmatch(r"(.+?)[\s=:]*([-+−–])", text)
        if not match:
            raise InputError(f'signs has "{text[:60]}"; write it like unemployment+, hpi-.')
        expected[_known(macro, "signs", match[1], numeric)] = 1 if match[2] == "+" else -1
    return tuple(Variable(name, name in logged, expected.get(name, 0)) for name in headers)


def fit_macro_model(
    default_rates: Table,
    macro: Table,
    predictors: Grid | None,
    lags: float,
    exclude: Grid | None,
    signs: Grid | None,
    logs: Grid | None,
    kind: str,
    significance: float,
    max_correlation: float,
    step: float,
) -> MacroModel:
    by_group, by_variable, clock = read_tables(default_rates, macro)
    candidates = _variables(by_variable, predictors, logs, signs)
    settings = checked_settings(candidates, kind, lags, step, significance, max_correlation)
    history = join(by_group, by_variable, clock, _numeric_headers(by_group), settings)
    periods, spans = history.periods, read_exclusions(exclude, clock)
    excluded = [at for at in periods if any(at in span for span in spans)]

    equations, recent = {}, {}
    needed_from: dict[str, int] = {}
    for group, series in history.rates.items():
        equations[group] = fit_equation(history.sample(group, excluded), settings)
        start = max(series) - settings.step + 1
        recent[group] = {at: rate for at, rate in series.items() if at >= start}
        history.refuse_certain(group, recent[group])
        for variable, lag in equations[group].slopes:
            needed_from[variable.name] = min(start - lag, needed_from.get(variable.name, start))
    kept = {
        name: {at: value for at, value in history.macro[name].items() if at >= start}
        for name, start in needed_from.items()
    }
    return MacroModel(settings, clock, equations, recent, kept, excluded, periods[-1])
