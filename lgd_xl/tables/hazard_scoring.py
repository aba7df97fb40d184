"""A stored hazard model applied to loans, period by period along a macro path."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, RangeError
from lgd_xl.models.hazard.baseline import AGE_BAND, OLDEST, Baseline
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import Range
from lgd_xl.models.regression.model import BINARY, Model, response, text_key
from lgd_xl.models.runs import Positions
from lgd_xl.tables.cells import Grid, is_blank
from lgd_xl.tables.hazard_ranges import FittedRange, fitted_range
from lgd_xl.tables.loan_lives import AGE, ORIGINATION, months_per_period, refuse_rows
from lgd_xl.tables.macro import FINITE, POSITIVE, YEAR, Change, Macro, needed_header, read_macro
from lgd_xl.tables.model_data import find_header
from lgd_xl.tables.model_scoring import INDEX, Scores, score_table
from lgd_xl.tables.model_table import read_model
from lgd_xl.tables.parsing import parse_numbers
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import PERIOD

LOAN_AGE = Range("age", 0, OLDEST)
YEARS = Range("years", 1, 100)
MONTHS = Range("months", 1, OLDEST)
CURVE_HEADER = ("year", "pd", "cumulative_pd", "marginal_pd", "age")


@dataclass(frozen=True)
class _Hazard:
    model: Model
    step: int
    lag: int
    lagged: list[str]
    in_panel: list[str]
    changes: list[Change]

    def lag_of(self, name: str) -> int:
        return self.lag if text_key(name) in map(text_key, self.lagged) else 0


def _read_hazard(table: Table) -> _Hazard:
    model = read_model(table)

    def listed(setting: str) -> list[str]:
        parts = model.settings.get(name_key(setting), "").split(";")
        return [part.strip() for part in parts if part.strip()]

    def number(setting: str) -> float:
        try:
            return float("".join(listed(setting)).replace(",", ".") or 0)
        except ValueError:
            raise InputError(f"The setting {setting} of model is not a number; refit.") from None

    if model.kind not in BINARY or not listed("periods_per_year"):
        raise InputError(
            "model is not a hazard model, a logit or probit with the setting periods_per_year; "
            "use the table from PD_HAZARD_FIT."
        )
    step = months_per_period(number("periods_per_year"), "The periods_per_year of model")
    lag = int(Range("The macro_lag of model", 0, 120).check_one(number("macro_lag")))
    changes = list(map(Change.parse, listed("since_origination")))
    return _Hazard(model, step, lag, listed("macro"), listed("panel_macro"), changes)


@dataclass(frozen=True)
class _Path:
    """`today` is a month on the clock of `macro`, which is None if one row holds throughout."""

    table: Table
    macro: Macro | None
    today: int

    def ahead(self, name: str, months: Positions, limits: Range) -> Floats:
        if self.macro is None:
            return np.repeat(
                self.table.numbers(needed_header(self.table, name), limits), len(months)
            )
        return self.macro.values(name, self.today + months, limits, hold=True)


def _today(as_of: Grid | None, step: int) -> tuple[int, bool] | None:
    """The last month of the period, and whether it is a date."""
    cells = [cell for row in as_of or [] for cell in row if not is_blank(cell)]
    if not cells:
        return None
    if len(cells) > 1:
        raise InputError("as_of has several values; give one date or period.")
    month, dated = _last_months(Table.from_cells("as_of", [["as_of"], cells]), "as_of", step)
    if dated and (label := read_period(cells[0])) and label.per_year:
        # 2020Q1 is read as January, but the loans stand at its end.
        month += max(12 // label.per_year - step, 0)
    return int(month[0]), dated


def _last_months(table: Table, header: str, step: int) -> tuple[Positions, bool]:
    numbers, dated = table.periods(header)
    return (numbers // step if dated else numbers) * step + step - 1, dated


def _read_path(table: Table, step: int, today: tuple[int, bool] | None) -> _Path:
    if len(table) == 1:
        return _Path(table, None, 0)
    if not table.has(PERIOD) and not table.has(YEAR):
        raise InputError(
            "macro has several rows but no clock; add a column year (1, 2, 3 from today) or period."
        )
    macro = read_macro(table, step)
    if macro.unit == YEAR.name and not macro.dated:
        return _Path(table, macro, 11)  # Today is the last month of year 0.
    if today is None:
        raise MissingValueError("macro is by period; set as_of to the period in which loans stand.")
    if today[1] != macro.dated:
        raise InputError("Of as_of and macro, one has dates and one period numbers; use one kind.")
    if today[0] // macro.span > macro.keys[-1]:
        raise RangeError("macro ends before as_of; extend it to as_of at least.")
    return _Path(table, macro, today[0])


def _ages(loans: Table, step: int, today: tuple[int, bool] | None) -> Positions:
    if today is None or not loans.has(ORIGINATION):
        if not loans.has(AGE):
            raise MissingValueError(
                f"{loans.name} gives no age; add a column age, in months, or have a column "
                "origination and set as_of."
            )
        return (loans.numbers(AGE, LOAN_AGE) // step * step).astype(np.int64)
    months, dated = _last_months(loans, loans.header(ORIGINATION), step)
    if dated != today[1]:
        raise InputError(
            "Of as_of and origination, one has dates and one period numbers; use one kind."
        )
    refuse_rows(loans, ORIGINATION, months > today[0], "is after as_of; correct one of them.")
    return today[0] - months


def _bases(change: Change, loans: Table, age: Positions, path: _Path | None) -> Floats:
    """The variable at each loan's origination; NaN for a loan that it does not concern."""
    applies, bases = change.applies(loans), np.full(len(loans), np.nan)
    if not applies.any():
        return bases
    if header := find_header(loans, change.base):
        bases[applies] = loans.take(applies).numbers(header, POSITIVE)
    elif path and path.macro and (path.macro.dated or path.macro.unit == PERIOD.name):
        bases[applies] = path.ahead(change.variable, -age[applies], POSITIVE)
    else:
        raise MissingValueError(
            f"{loans.name} has no column {change.base}; add it, or give macro by period from the "
            "origination on."
        )
    return bases


def _check_path(fitted: FittedRange | None, values: Floats) -> None:
    if fitted and (far := fitted.too_large(values) | fitted.like_fractions(values)).any():
        raise fitted.refusal(f"{fitted.name} in macro", values[far][0])


def _far_traits(fitted: FittedRange | None, loans: Table) -> dict[int, InputError]:
    if fitted is None:
        return {}
    header = needed_header(loans, fitted.name)
    values = parse_numbers(loans.cells(header), loans.decimal_mark).values
    small = fitted.like_fractions(values)
    # A few tiny values among ordinary ones are real: loans that are nearly repaid, say.
    far = fitted.too_large(values) | (small & (small.mean() > 0.5))
    return {
        at: fitted.refusal(f"{loans.name} (row {loans.rows[at]}, column {header})", values[at])
        for at in np.flatnonzero(far).tolist()
    }


def _far_changes(
    fitted: FittedRange | None, change: Change, loans: Table, levels: Floats, bases: Floats
) -> dict[int, InputError]:
    if fitted is None:
        return {}
    remedy = f"write {change.variable} and {change.base} in one unit"
    return {
        at: fitted.refusal(
            f"{change.term} in row {loans.rows[at]} of {loans.name}", ratios[at] - 1, remedy
        )
        for ratios in (levels.min(axis=0) / bases, levels.max(axis=0) / bases)
        for at in np.flatnonzero(fitted.too_changed(ratios)).tolist()
    }


def _hazards(
    hazard: _Hazard, loans: Table, age: Positions, path: _Path | None, months: int
) -> tuple[Iterator[Floats], dict[int, InputError]]:
    """Every loan's chance of default in each coming period, and the rows that have none."""
    ahead = np.arange(hazard.step, months + 1, hazard.step)
    terms = {text_key(term.name): term for term in hazard.model.terms}
    baseline = Baseline.from_term(terms.pop(text_key(AGE_BAND), None))
    moving = []
    far: dict[int, InputError] = {}
    for change in hazard.changes:
        if term := terms.pop(text_key(change.term), None):
            lag, bases = hazard.lag_of(change.variable), _bases(change, loans, age, path)
            if path:
                levels = path.ahead(change.variable, ahead - lag, POSITIVE)
            else:
                now = loans.numbers(needed_header(loans, change.variable), POSITIVE)
                levels = np.broadcast_to(now, (len(ahead), len(now)))
            moving.append((term.coefficients[0], levels, bases, lag))
            far |= _far_changes(fitted_range(hazard.model, term.name), change, loans, levels, bases)
    shared = np.zeros(len(ahead))
    if path:
        required = set(map(text_key, hazard.lagged + hazard.in_panel))
        along = [k for k, t in terms.items() if k in required or find_header(path.table, t.name)]
        if not along and not moving:
            raise InputError(
                "The model uses no column of macro; check its headers, or leave it out."
            )
        for term in map(terms.pop, along):
            if term.levels:
                raise InputError(f"macro has {term.name}, a category; give it in {loans.name}.")
            values = path.ahead(term.name, ahead - hazard.lag_of(term.name), FINITE)
            _check_path(fitted_range(hazard.model, term.name), values)
            shared += term.coefficients[0] * values
    own, errors = score_table(replace(hazard.model, terms=tuple(terms.values())), loans, INDEX)
    for term in terms.values():
        far |= _far_traits(fitted_range(hazard.model, term.name), loans)
    own[list(far)] = np.nan

    def periods() -> Iterator[Floats]:
        for at, month in enumerate(ahead.tolist()):
            index = own + shared[at] + baseline.at(age + month)
            for slope, levels, bases, lag in moving:
                felt = (age + month > lag) & ~np.isnan(bases)
                index += slope * np.where(felt, levels[at] / bases - 1, 0)
            yield response(hazard.model.kind, index)

    return periods(), far | errors


def _prepared(
    model: Table, macro: Table | None, as_of: Grid | None
) -> tuple[_Hazard, _Path | None, tuple[int, bool] | None]:
    hazard = _read_hazard(model)
    today = _today(as_of, hazard.step)
    return hazard, None if macro is None else _read_path(macro, hazard.step, today), today


def score_loans(
    model: Table, loans: Table, macro: Table | None, as_of: Grid | None, months: float
) -> Scores:
    """Each loan's chance of default within `months`, prepayment aside."""
    hazard, path, today = _prepared(model, macro, as_of)
    if MONTHS.check_one(months) % hazard.step:
        raise RangeError(f"months is {months:g}; use a multiple of the period, {hazard.step}.")
    periods, errors = _hazards(hazard, loans, _ages(loans, hazard.step, today), path, int(months))
    defaulted = np.zeros(len(loans))
    for chance in periods:
        defaulted += (1 - defaulted) * chance
    return Scores(defaulted, errors)


def curve_table(
    model: Table,
    loan: Table | None,
    macro: Table | None,
    as_of: Grid | None,
    age: float | None,
    years: float,
) -> Grid:
    hazard, path, today = _prepared(model, macro, as_of)
    if loan is None:
        loan = Table.from_cells("loan", [["age"], [0.0]])
    if len(loan) > 1:
        raise InputError(
            f"loan has {len(loan):,} rows; select one loan, or use PD_HAZARD_PREDICT for a tape."
        )
    if YEARS.check_one(years) % 1:
        raise RangeError(f"years is {years:g}; use a whole number.")
    if age is None and (loan.has(AGE) or loan.has(ORIGINATION)):
        ages = _ages(loan, hazard.step, today)
    else:
        ages = np.array([int(LOAN_AGE.check_one(age or 0.0)) // hazard.step * hazard.step])
    periods, errors = _hazards(hazard, loan, ages, path, 12 * int(years))
    if errors:
        raise errors[0]
    staying = (1 - np.array(list(periods))).reshape(int(years), -1).prod(axis=1)
    cumulative, year = 1 - np.cumprod(staying), np.arange(1, years + 1)
    marginal = np.diff(cumulative, prepend=0)
    columns = [year, 1 - staying, cumulative, marginal, ages[0] + 12 * year]
    return [list(CURVE_HEADER), *np.column_stack(columns).astype(np.float64).tolist()]
