"""The model table. It is a stored format: see docs/methods/regression.md before changing it.

`role` and `row` stand between `term` and `value`, so no selection that has both can lack them.
"""

import math
import re
from collections import Counter

from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import MISSING, UNBOUNDED, Range
from lgd_xl.models.regression.model import Estimate, Model, Term, model_kind, text_key
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.parsing import parse_numbers
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

FORMAT = 1
HEADER = ("term", "level", "role", "row", *Estimate._fields, "term_p")
_TERM = ColumnName("term", "variable, parameter, predictor, változó")
_VALUE = ColumnName("value", "coefficient, coef, estimate, együttható")
_ROLES = ("intercept", "number", "category", "reference", "excluded", "statistic", "setting")
_RESERVED = dict.fromkeys(["intercept", "const", "constant"], "intercept")
_RESERVED |= dict.fromkeys(["kind", "format"], "setting")
_FINITE = Range("value", -UNBOUNDED, UNBOUNDED)


def model_table(model: Model) -> Grid:
    """A header and rows, with None where a figure does not apply."""
    nothing = Estimate(math.nan)
    rows: list[tuple[str, str | None, str, Estimate, float]] = [
        ("intercept", None, "intercept", model.intercept, math.nan)
    ]
    for term in model.terms:
        for level, estimate in zip(term.levels or [None], term.estimates, strict=True):
            role = "reference" if level == term.reference else "category"
            rows.append((term.name, level, role if term.levels else "number", estimate, term.p))
    rows += [(name, None, "excluded", nothing, p) for name, p in model.excluded.items()]
    rows += [(k, None, "statistic", Estimate(v), math.nan) for k, v in model.statistics.items()]
    settings = {"kind": model.kind, **model.settings}
    rows += [(name, text, "setting", nothing, math.nan) for name, text in settings.items()]
    rows.append(("format", None, "setting", Estimate(float(FORMAT)), math.nan))
    table: Grid = [list(HEADER)]
    for number, (name, level, role, estimate, p) in enumerate(rows, 1):
        figures: list[Cell] = [x if math.isfinite(x) else None for x in (*estimate, p)]
        table.append([name, level, role, f"{number} of {len(rows)}", *figures])
    return table


def read_model(table: Table) -> Model:
    """A fitted or typed model's kind, coefficients and settings: all that scoring needs."""
    table = table.without_padding()
    names, levels = table.labels(_TERM).tolist(), table.labels("level", optional=True).tolist()
    roles = [
        name_key(role) or _RESERVED.get(name_key(name), "category" if level else "number")
        for name, level, role in zip(
            names, levels, table.labels("role", optional=True), strict=True
        )
    ]
    table.header(_VALUE)
    settings = {}
    for at in (at for at, role in enumerate(roles) if role == "setting"):
        if name_key(names[at]) in settings:
            raise InputError(f"{table.place(_TERM, at)} repeats {names[at]}; keep one such row.")
        text = levels[at] or table.take([at]).labels(_VALUE, optional=True)[0]
        settings[name_key(names[at])] = text
    version = settings.pop("format", str(FORMAT))
    if not re.fullmatch(rf"{FORMAT}([.,]0*)?", version):
        raise InputError(
            f"{table.name} has format {version or 'blank'}, but this version reads format "
            f"{FORMAT}; upgrade lgd_xl."
        )
    if table.has("row"):
        row_numbers(table, ", or delete the column row if you changed the terms on purpose")
    for at, role in enumerate(roles):
        if role not in _ROLES:
            raise UnknownNameError(f"{table.place('role', at)} {unknown_name(role, _ROLES)}")
    if "kind" not in settings:
        raise MissingValueError(
            f"{table.name} does not say its kind; add a row with the term kind and the value "
            "linear, logit, probit or fractional."
        )
    kind = model_kind(settings.pop("kind"), f"The kind of {table.name}")
    if roles.count("intercept") != 1:
        raise InputError(
            f"{table.name} has {roles.count('intercept')} rows for the intercept; give it one, "
            "with the value 0 if the model has none."
        )
    values = _coefficients(table, roles)
    groups: dict[str, list[int]] = {}
    for at in values:
        if roles[at] != "intercept":
            groups.setdefault(text_key(names[at]), []).append(at)
    terms = []
    for rows in groups.values():
        _refuse_unclear(table, rows, names, levels, roles)
        estimates = tuple(Estimate(values[at]) for at in rows)
        own = tuple(levels[at] for at in rows if levels[at])
        reference = next((levels[at] for at in rows if roles[at] == "reference"), None)
        terms.append(Term(names[rows[0]], estimates, own, reference))
    terms.sort(key=lambda term: term.name)  # The order of the rows must not touch the rounding.
    return Model(kind, Estimate(values[roles.index("intercept")]), tuple(terms), settings)


def row_numbers(table: Table, remedy: str = "") -> list[int]:
    """Each row's place in a stored table, whose column row shows whether it is whole."""
    found = []
    for at, text in enumerate(table.labels("row", optional=True)):
        match = re.fullmatch(r"([0-9]{1,6}) of ([0-9]{1,6})", text)
        if not match:
            raise InputError(f'{table.place("row", at)} is not like "3 of 20"; refit{remedy}.')
        found.append((int(match[1]), int(match[2])))
    numbers, totals = Counter(number for number, _ in found), {total for _, total in found}
    if len(totals) > 1 or len(numbers) < len(found):
        raise InputError(f"{table.name} mixes or repeats rows; select one model alone{remedy}.")
    total = max(totals, default=0)
    if lost := [number for number in range(1, total + 1) if number not in numbers]:
        raise InputError(
            f'{table.name} is cut short: it has {len(found)} of its {total} rows, and "{lost[0]} '
            f'of {total}" is missing; select or enlarge the whole table{remedy}.'
        )
    return [number for number, _ in found]


def _coefficients(table: Table, roles: list[str]) -> dict[int, float]:
    rows = [at for at, role in enumerate(roles) if role in _ROLES[:4]]
    part = table.take(rows)
    values = part.numbers(_VALUE, _FINITE)
    if part.has("row") and part.has("t"):
        # A sheet saves to CSV what it shows, and a slope per forint shows as 0.000.
        rounded = (values == 0) & (abs(parse_numbers(part.cells("t")).values) > 0.005)
        if rounded.any():
            raise InputError(
                f"{part.place(_VALUE, int(rounded.argmax()))} is 0 but its t is not, so it was "
                "rounded away; copy the model with all its digits, or clear t if you mean 0."
            )
    return dict(zip(rows, values.tolist(), strict=True))


def _refuse_unclear(
    table: Table, rows: list[int], names: list[str], levels: list[str], roles: list[str]
) -> None:
    seen: dict[str, int] = {}
    for at in rows:
        place = f"{names[at]} in row {table.rows[at]} of {table.name}"
        if roles[at] == "number" and levels[at]:
            raise InputError(f"{place} is a number with a level; clear the level or the role.")
        if not levels[at] and (roles[at] != "number" or any(levels[row] for row in rows)):
            raise MissingValueError(f"The level of {place} {MISSING}")
        first = seen.setdefault(text_key(levels[at]), at)
        if first != at:
            raise InputError(f"{place} repeats row {table.rows[first]}; keep one of them.")
