"""A table's columns as a regression's target and predictors."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import unknown_name
from lgd_xl.models.ranges import UNBOUNDED, WEIGHTS, Range
from lgd_xl.models.regression.design import Predictor
from lgd_xl.models.regression.fit import fit_model
from lgd_xl.models.regression.model import BINARY, LINEAR, Model, model_kind, text_key
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import VALUE, CellError, Grid, is_blank, shown
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.table import Table

_FINITE = Range("value", -UNBOUNDED, UNBOUNDED)
_ID = re.compile(r"(.* |loan|case|client)?id|.*azonosító|(loan|case|contract) (no|number)")


def find_header(table: Table, name: str) -> str | None:
    """Stricter than `Table.find`: a coefficient for `balance` must not meet `balance (EUR)`."""
    for matches in (
        [header for header in table.headers if header == name],
        [header for header in table.headers if text_key(header) == text_key(name)],
    ):
        if len(matches) > 1:
            raise InputError(f"{table.name} has two columns named {name}; rename one.")
        if matches:
            return matches[0]
    return None


def _header(table: Table, argument: str, name: str) -> str:
    found = find_header(table, name)
    if not found:
        complaint = unknown_name(name, tuple(filter(None, table.headers)) or ("a header",))
        raise UnknownNameError(f"The column in {argument} {complaint}")
    return found


def _header_and_level(table: Table, argument: str, text: str) -> tuple[str, str | None]:
    if "=" not in text or find_header(table, text):
        return _header(table, argument, text), None
    name, _, level = text.partition("=")
    return _header(table, argument, name.strip()), level.strip()


def listed_names(table: Table, argument: str, cells: Grid | None) -> list[str]:
    """Names in cells of their own, or in one text with commas or semicolons between them."""
    names = []
    for cell in (cell for row in cells or [] for cell in row if not is_blank(cell)):
        if isinstance(cell, CellError):
            raise ErrorCellError(argument, cell)
        text = cell.strip() if isinstance(cell, str) else shown(cell)
        parts = [text] if find_header(table, text) else text.split(";" if ";" in text else ",")
        names += [part.strip() for part in parts if part.strip()]
    return names


def fit_table(
    data: Table,
    target: str,
    predictors: Sequence[str] = (),
    kind: str = LINEAR,
    categories: Sequence[str] = (),
    weights: str | None = None,
    stepwise: float | None = None,
    keep: Sequence[str] = (),
    drop_blanks: bool = False,
    counted: bool = False,
) -> Model:
    """MODEL_FIT on a table. With no `predictors`, every other column is one."""
    kind = model_kind(kind)
    target, event = _header_and_level(data, "target", target)
    weights = _header(data, "weights", weights) if weights else None
    if counted and not weights:
        raise InputError("counted is TRUE, but there are no weights; name their column.")
    references = dict(_header_and_level(data, "categories", text) for text in categories)
    kept = [_header(data, "keep", name) for name in keep]
    headers = _predictor_headers(data, predictors, target, weights)
    for argument, named in (("categories", references), ("keep", kept)):
        if strays := [name for name in named if name not in headers]:
            raise InputError(f"{argument} names {strays[0]}, which is not a predictor; add it.")

    is_category = {h: h in references or holds_categories(data, h) for h in headers}
    numeric = {target: event is None} | {h: not is_category[h] for h in headers}
    complete = _complete_rows(data, numeric | ({weights: True} if weights else {}), drop_blanks)
    used = data if complete.all() else data.take(complete)
    columns = [
        read_category(used, h, references.get(h))
        if is_category[h]
        else Predictor(h, used.numbers(h, _FINITE))
        for h in headers
    ]
    y = _target(used, target, event, kind)
    sizes = used.numbers(weights, WEIGHTS) if weights else None
    try:
        model = fit_model(
            y,
            columns,
            kind,
            target=target if event is None else f"{target}={event}",
            weights=sizes,
            counted=counted,
            stepwise=stepwise,
            keep=kept,
        )
    except InputError as error:
        about_weights = error.culprits is not None and error.culprits.argument == "weights"
        raise used.located(error, weights if about_weights else target) from None
    left_out = model.statistics["left_out"] + len(data) - len(used)
    weighting = {"counts" if counted else "weights": weights} if weights else {}
    return replace(
        model,
        settings={**model.settings, **weighting},
        statistics={**model.statistics, "left_out": left_out},
    )


def read_category(table: Table, header: str, reference: str | None = None) -> Predictor:
    """Spellings that differ only in case or spacing are one level."""
    codes, labels = table.codes(header)
    spellings: dict[str, str] = {}
    for label in sorted(labels):
        spellings.setdefault(text_key(label), label)
    positions = {key: position for position, key in enumerate(spellings)}
    merged = np.array([positions[text_key(label)] for label in labels], dtype=np.intp)
    return Predictor(header, merged[codes], tuple(spellings.values()), reference)


def _predictor_headers(
    data: Table, predictors: Sequence[str], target: str, weights: str | None
) -> list[str]:
    if predictors:
        headers = list(dict.fromkeys(_header(data, "predictors", name) for name in predictors))
        if target in headers:
            raise InputError(f"predictors includes the target, {target}; leave it out.")
    else:
        for position, header in enumerate(data.headers):
            if not header and not all(map(is_blank, data.frame.iloc[:, position].dropna())):
                raise InputError(f"Column {position + 1} of {data.name} has no header; name it.")
        headers = [_header(data, "data", h) for h in data.headers if h not in ("", target, weights)]
        if ids := [header for header in headers if _ID.fullmatch(text_key(header))]:
            raise InputError(f"Column {ids[0]} looks like an id; list the predictors to use.")
    if len(set(map(text_key, headers))) < len(headers):
        keys = [text_key(header) for header in headers]
        twin = next(header for header in headers if keys.count(text_key(header)) > 1)
        raise InputError(f"{data.name} has two columns named like {twin}; rename one.")
    return headers


def holds_categories(data: Table, header: str) -> bool:
    """A slip in a column of numbers must not turn it into a category."""
    cells = data.cells(header)
    if cells.dtype.kind in "fiu":
        return False
    if cells.dtype.name == "category":
        return True
    sample = data.take(np.arange(0, len(data), len(data) // 1000 + 1))
    parsed = parsing.parse_numbers(sample.cells(header), data.decimal_mark)
    texts = [at for at, fault in parsed.faults.items() if fault.code == VALUE]
    return len(texts) > int(np.isfinite(parsed.values).sum())


def _complete_rows(data: Table, numeric: Mapping[str, bool], drop: bool) -> NDArray[np.bool_]:
    blanks = {
        header: parsing.parse_numbers(data.cells(header), data.decimal_mark).blank
        if is_number
        else parsing.parse_codes(data.cells(header))[0].blank
        for header, is_number in numeric.items()
    }
    incomplete = np.any(list(blanks.values()), axis=0)
    for header, blank in blanks.items():
        if blank.all():
            raise MissingValueError(f"Column {header} has no values; fill it or leave it out.")
        if blank.any() and not drop:
            raise MissingValueError(
                f"{data.place(header, int(blank.argmax()))} has no value; fill it, or set "
                f"drop_blanks to TRUE to leave out such rows ({incomplete.sum():,} of "
                f"{len(data):,})."
            )
    if incomplete.all():
        raise MissingValueError(f"Every row of {data.name} has a blank; use fewer predictors.")
    return np.asarray(~incomplete)


def _target(data: Table, header: str, event: str | None, kind: str) -> NDArray[np.float64]:
    if event is not None:
        outcome = read_category(data, header)
        keys = [text_key(level) for level in outcome.levels]
        if text_key(event) not in keys:
            raise UnknownNameError(f"The level in target {unknown_name(event, outcome.levels)}")
        return np.asarray(outcome.values == keys.index(text_key(event)), dtype=np.float64)
    if not holds_categories(data, header):
        return data.numbers(header)
    flags = parsing.parse_flags(data.cells(header))
    if not flags.faults or (kind in BINARY and len(flags.faults) < len(data) / 2):
        return data.flags(header).astype(np.float64)
    raise InputError(
        f"Column {header} holds text; write the target with the outcome that counts as 1, such "
        f"as {header}={data.labels(header)[0][:40]}."
    )
