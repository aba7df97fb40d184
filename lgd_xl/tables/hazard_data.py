"""Loans and macro variables as the rows of a hazard model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, RangeError, UnknownNameError
from lgd_xl.models.hazard.baseline import AGE_BAND, OLDEST
from lgd_xl.models.hazard.fit import fit_hazard
from lgd_xl.models.hazard.vintage import DEFAULT
from lgd_xl.models.names import unknown_name
from lgd_xl.models.ranges import Range
from lgd_xl.models.regression.design import Predictor
from lgd_xl.models.regression.model import Model, text_key
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.tables.hazard_ranges import range_settings
from lgd_xl.tables.loan_lives import AGE, read_lives
from lgd_xl.tables.macro import FINITE, MACRO_LAG, POSITIVE, Change, Macro, read_macro
from lgd_xl.tables.model_data import find_header, holds_categories, read_category
from lgd_xl.tables.table import Table


@dataclass(frozen=True)
class _Rows:
    """Each loan and period at risk: its row of `data`, and the last month of two periods."""

    data: Table
    macro: Macro | None
    row: Positions
    month: Positions
    origination: Positions
    lag: int

    def find(self, name: str, argument: str) -> tuple[str, Macro | None]:
        """The header, and the macro table if the column is there."""
        own, shared = find_header(self.data, name), None
        if self.macro and (shared := find_header(self.macro.table, name)):
            if own:
                raise InputError(f"Both data and macro have the column {name}; keep one of them.")
            return shared, self.macro
        if not own:
            headers = [*self.data.headers, *(self.macro.table.headers if self.macro else ())]
            complaint = unknown_name(name, tuple(filter(None, headers)))
            raise UnknownNameError(f"The column in {argument} {complaint}")
        return own, None

    def numbers(self, header: str, limits: Range) -> Floats:
        return self.data.numbers(header, limits)[self.row]

    def only(self, keep: Flags) -> "_Rows":
        """Rows of `data` that are not used are not read, so they may hold blanks."""
        used = np.bincount(self.row[keep], minlength=len(self.data)) > 0
        row = (np.cumsum(used) - 1)[self.row[keep]]
        return _Rows(
            self.data.take(used),
            self.macro,
            row,
            self.month[keep],
            self.origination[keep],
            self.lag,
        )

    def follows_calendar(self, values: Floats) -> bool:
        """Whether a column of `data` is the same for every loan in a period."""
        _, seen = np.unique(self.row, return_index=True)
        slot = self.month[seen] - self.month.min()
        by_month = np.zeros(slot.max() + 1)
        by_month[slot] = values[seen]
        return len(seen) > 2 * len(np.unique(slot)) and bool((by_month[slot] == values[seen]).all())

    def change(self, change: Change, macro: Macro | None) -> Floats:
        applies = change.applies(self.data, must_occur=True)[self.row]
        # Under a lag, a young loan has yet to feel any change.
        applies &= self.month - (self.lag if macro else 0) > self.origination
        values = np.zeros(len(applies))
        if not applies.any():
            return values
        own = self.only(applies)
        if header := find_header(self.data, change.base):
            base = own.numbers(header, POSITIVE)
        elif macro:
            base = macro.values(change.variable, own.origination, POSITIVE)
        else:
            raise UnknownNameError(
                f"data has no column {change.base}; add it, or give {change.variable} in macro."
            )
        if macro:
            values[applies] = (
                macro.values(change.variable, own.month - self.lag, POSITIVE) / base - 1
            )
        else:
            values[applies] = own.numbers(change.variable, POSITIVE) / base - 1
        return values


def fit_hazard_table(
    data: Table,
    predictors: Sequence[str] = (),
    macro: Table | None = None,
    macro_lag: float = 0,
    since_origination: Sequence[str] = (),
    categories: Sequence[str] = (),
    age_bands: Floats | None = None,
    periods_per_year: float | None = None,
) -> Model:
    lives = read_lives(data, periods_per_year)
    step, lag = lives.step, MACRO_LAG.check_one(macro_lag)
    if lag % step:
        raise RangeError(f"macro_lag is {lag:g} months; use a multiple of the period, {step}.")
    if lag and macro is None:
        raise InputError("macro_lag applies to the table macro; give it, or leave macro_lag out.")
    series = None if macro is None else read_macro(macro, step)
    if series and (series.dated != lives.dated or not (series.dated or series.unit == "period")):
        kind = "dates" if lives.dated else "period numbers"
        raise InputError(f"data has {kind}, but macro has not; give it a column period of {kind}.")
    loan, age, row = lives.expanded()
    origination = lives.origination[loan] * step + step - 1
    rows = _Rows(data, series, row, origination + age * step, origination, int(lag))
    rows = rows.only(np.ones(len(row), dtype=bool))

    terms, lagged, in_panel = _terms(rows, predictors, categories)
    if lives.seen_rows is None:  # With one row a loan, nothing in data moves over time.
        in_panel = []
    changes = []
    for change in map(Change.parse, since_origination):
        header, source = rows.find(change.variable, "since_origination")
        changes.append(change := replace(change, variable=header))
        terms.append(Predictor(change.term, rows.change(change, source)))
        (lagged if source else in_panel).append(header)
    if series and not lagged:
        raise InputError(
            "No column of macro is used; name some in predictors or since_origination."
        )
    names = [AGE_BAND, *(text_key(term.name) for term in terms)]
    if twins := [n for n in names[1:] if names.count(n) > 1 or n == text_key(AGE_BAND)]:
        raise InputError(f"The model would have two terms named {twins[0]}; rename a column.")

    defaulted = (age == lives.last[loan]) & (lives.outcome[loan] == DEFAULT)
    model = fit_hazard(age * step, defaulted, terms, _band_ends(age_bands))
    settings = {
        "periods_per_year": str(12 // step),
        "macro": "; ".join(dict.fromkeys(lagged)),
        "macro_lag": f"{lag:g}" if lag else "",
        "panel_macro": "; ".join(dict.fromkeys(in_panel)),
        "since_origination": "; ".join(map(str, changes)),
        **range_settings(terms),
    }
    statistics = {k: v for k, v in model.statistics.items() if k != "left_out"}
    return replace(
        model,
        settings={**model.settings, **{name: text for name, text in settings.items() if text}},
        statistics=statistics | {name: float(count) for name, count in lives.counts.items()},
    )


def _terms(
    rows: _Rows, predictors: Sequence[str], categories: Sequence[str]
) -> tuple[list[Predictor], list[str], list[str]]:
    """The predictors, and the names of the macro variables in `macro` and in `data`."""
    sources = dict(rows.find(name, "predictors") for name in predictors)
    references = {}
    for name, _, level in (text.partition("=") for text in categories):
        header, macro = rows.find(name.strip(), "categories")
        if macro or header not in sources:
            raise InputError(f"categories names {header}, which is not a predictor from data.")
        references[header] = level.strip() or None
    terms, lagged, in_panel = [], [], []
    for header, macro in sources.items():
        if macro:
            terms.append(Predictor(header, macro.values(header, rows.month - rows.lag)))
            lagged.append(header)
        elif header == rows.data.find(AGE):
            raise InputError(
                f"predictors includes {header}, but the loan's age is the baseline; leave it out, "
                "or rename it if it is the borrower's."
            )
        elif header in references or holds_categories(rows.data, header):
            category = read_category(rows.data, header, references.get(header))
            terms.append(replace(category, values=category.values[rows.row]))
        else:
            terms.append(Predictor(header, rows.numbers(header, FINITE)))
            if rows.follows_calendar(terms[-1].values):
                in_panel.append(header)
    return terms, lagged, in_panel


def _band_ends(age_bands: Floats | None) -> Positions | None:
    if age_bands is None:
        return None
    Range("age_bands", 0, OLDEST).check(age_bands)
    if (age_bands % 1).any() or (np.diff(age_bands) <= 0).any():
        raise RangeError("age_bands must be whole months in rising order, such as 12, 24, 48.")
    return age_bands.astype(np.int64)
