"""From predictors to a standardised design matrix, refusing what cannot be estimated."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, UnknownNameError
from lgd_xl.models.names import unknown_name
from lgd_xl.models.regression.model import text_key

MAX_LEVELS = 500
MAX_CELLS = 100_000_000
_FEW_LEVELS = 5
_COLLINEAR = 1e-10  # The share of a column's variance that the earlier ones leave unexplained.


@dataclass(frozen=True)
class Predictor:
    """Numbers, or with `levels` a category whose `values` are positions in them.

    The reference is the most frequent level unless it is named.
    """

    name: str
    values: NDArray[Any]
    levels: tuple[str, ...] = ()
    reference: str | None = None

    def take(self, keep: NDArray[np.bool_]) -> "Predictor":
        return Predictor(self.name, self.values[keep], self.levels, self.reference)


@dataclass(frozen=True)
class Design:
    """Column 0 is the constant; the others have weighted mean 0 and variance 1.

    `columns[i]` are the columns of `predictors[i]`; a category has none for its reference.
    """

    predictors: tuple[Predictor, ...]
    columns: tuple[tuple[int, ...], ...]
    matrix: Floats
    means: Floats
    scales: Floats
    correlations: Floats

    def columns_of(self, terms: Iterable[int]) -> list[int]:
        return [0, *(column for term in terms for column in self.columns[term])]

    def matrix_of(self, terms: Sequence[int]) -> Floats:
        columns = self.columns_of(terms)
        return self.matrix if columns == list(range(len(self.means))) else self.matrix[:, columns]

    def names(self, terms: Iterable[int]) -> str:
        *first, last = [self.predictors[term].name for term in terms] or ["the intercept"]
        return f"{', '.join(first)} and {last}" if first else last


def build_design(predictors: Sequence[Predictor], weights: Floats, n: float) -> Design:
    """`n` is the number of observations, which counts may make larger than that of rows."""
    tidy = tuple(_category(p, weights, n) if p.levels else _number(p) for p in predictors)
    width = 1 + sum(len(p.levels) - 1 if p.levels else 1 for p in tidy)
    if n <= width:
        raise FitError(
            f"data has {n:g} usable rows for {width} coefficients; add rows or drop predictors."
        )
    if width * len(weights) > MAX_CELLS:
        raise FitError(
            f"data has {len(weights):,} rows for {width} coefficients, which passes the limit of "
            f"{MAX_CELLS:,} for their product; merge levels, or group equal rows with counts."
        )
    shares = weights / weights.sum()
    matrix = np.ones((len(weights), width), order="F")
    means, scales = np.zeros(width), np.ones(width)
    columns, at = [], 1
    for predictor in tidy:
        start = at
        for raw in _raw_columns(predictor):
            size = np.abs(raw).max()  # Dividing first keeps the squares finite.
            mean = shares @ (raw / size)
            centred = raw / size - mean
            scale = np.sqrt(shares @ centred**2)
            if not scale * size > 1e-150:
                raise _constant(predictor.name)
            matrix[:, at], means[at], scales[at] = centred / scale, mean * size, scale * size
            at += 1
        columns.append(tuple(range(start, at)))
    correlations = matrix.T @ (matrix * shares[:, np.newaxis])
    design = Design(tidy, tuple(columns), matrix, means, scales, correlations)
    _refuse_collinear(design)
    return design


def _raw_columns(predictor: Predictor) -> Iterable[Floats]:
    if not predictor.levels:
        yield predictor.values
    for code, level in enumerate(predictor.levels):
        if level != predictor.reference:
            yield (predictor.values == code).astype(np.float64)


def _constant(name: str) -> FitError:
    return FitError(f"Column {name} is the same in every row used; leave it out of predictors.")


def _number(predictor: Predictor) -> Predictor:
    values = np.asarray(predictor.values, dtype=np.float64)
    if not np.isfinite(values).all():
        raise FitError(f"Column {predictor.name} has a missing or infinite value; correct it.")
    if values.max() / 2 - values.min() / 2 <= 1e-14 * np.abs(values).max():
        raise _constant(predictor.name)
    return Predictor(predictor.name, values)


def _natural_order(level: str) -> list[str | int]:
    parts = re.split(r"([0-9]{1,18})", level.casefold())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)]


def _category(predictor: Predictor, weights: Floats, n: float) -> Predictor:
    """Only the levels that occur, in natural order, with the reference settled."""
    name, given = predictor.name, predictor.levels
    totals = np.bincount(predictor.values, weights, len(given))
    used = np.flatnonzero(totals).tolist()
    if len(used) == 1:
        raise _constant(name)
    if len(used) > min(MAX_LEVELS, max(_FEW_LEVELS, n / 2)):
        raise FitError(
            f"Column {name} has {len(used):,} different values in {n:,.0f} rows, so it looks like "
            "an id or a date, not a category; leave it out of predictors, or group its values."
        )
    used.sort(key=lambda code: _natural_order(given[code]))
    levels = tuple(given[code] for code in used)
    reference = levels[int(totals[used].argmax())]
    if predictor.reference is not None:
        by_key = {text_key(level): level for level in levels}
        if text_key(predictor.reference) not in by_key:
            complaint = unknown_name(predictor.reference, levels)
            raise UnknownNameError(f"The reference level of {name} in categories {complaint}")
        reference = by_key[text_key(predictor.reference)]
    recode = np.zeros(len(given), dtype=np.intp)
    recode[used] = np.arange(len(used))
    return Predictor(name, recode[predictor.values], levels, reference)


def _refuse_collinear(design: Design) -> None:
    """Cholesky elimination, which meets a zero at the first column that earlier ones explain."""
    owners = [-1, *(term for term, own in enumerate(design.columns) for _ in own)]
    whole, left = design.correlations, design.correlations.copy()
    for at in range(1, len(left)):
        if left[at, at] < _COLLINEAR:
            slopes = np.linalg.solve(whole[1:at, 1:at], whole[1:at, at])
            partners = {owners[1 + i] for i in np.flatnonzero(np.abs(slopes) > 1e-4)} - {owners[at]}
            raise FitError(
                f"Column {design.names([owners[at]])} is collinear with "
                f"{design.names(sorted(partners))}, so their effects cannot be told apart; leave "
                "one of them out of predictors."
            )
        left[at:, at:] -= np.outer(left[at:, at], left[at, at:] / left[at, at])
