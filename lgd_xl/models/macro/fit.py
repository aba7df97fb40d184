"""The regression of one group's change in default rate on lagged macro changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.macro.model import Equation, Settings, Term, change, term_values, to_scale
from lgd_xl.models.macro.selection import select
from lgd_xl.models.regression.model import Estimate
from lgd_xl.models.runs import Flags, Positions

FEWEST = 8


@dataclass(frozen=True)
class Sample:
    """The changes that can be fitted. `at` has their positions in the series."""

    y: Floats
    x: Floats
    at: Positions
    terms: list[Term]

    def rows(self, keep: Flags | Positions) -> "Sample":
        return replace(self, y=self.y[keep], x=self.x[keep], at=self.at[keep])

    def only(self, terms: Sequence[Term]) -> "Sample":
        columns = [self.terms.index(term) for term in terms]
        return replace(self, x=self.x[:, columns], terms=list(terms))


class LeastSquares(NamedTuple):
    """The intercept comes first."""

    values: Floats
    se: Floats
    t: Floats
    p: Floats
    residuals: Floats


def sample_of(rates: Floats, macro: Mapping[str, Floats], settings: Settings) -> Sample:
    """Every candidate is judged on the same periods: those in which all are known."""
    y = change(to_scale(rates, settings.kind), settings.step)
    terms = settings.candidates
    x = np.column_stack([term_values(term, macro, settings.step) for term in terms])
    known = np.isfinite(y) & np.isfinite(x).all(axis=1)
    return Sample(y, x, np.arange(len(y)), terms).rows(known)


def least_squares(y: Floats, x: Floats) -> LeastSquares:
    """All NaN if the columns are collinear or the rows too few."""
    from scipy.special import stdtr

    design = np.column_stack([np.ones(len(y)), x])
    size = np.abs(design).max(axis=0, initial=0)
    size[size == 0] = 1
    freedom = len(y) - len(size)
    if freedom < 1 or np.linalg.matrix_rank(design / size) < len(size):
        unknown = np.full(len(size), np.nan)
        return LeastSquares(unknown, unknown, unknown, unknown, np.full(len(y), np.nan))
    inverse = np.linalg.pinv(design / size) / size[:, np.newaxis]
    values = inverse @ y
    residuals = y - design @ values
    se = np.sqrt((inverse**2).sum(axis=1) * (residuals @ residuals) / freedom)
    with np.errstate(divide="ignore", invalid="ignore"):
        t = values / se
    return LeastSquares(values, se, t, 2 * stdtr(freedom, -np.abs(t)), residuals)


def fit_equation(sample: Sample, settings: Settings) -> Equation:
    """With no term selected the intercept is 0 too: a drift alone is not extrapolated."""
    signs = np.array([term.variable.sign for term in sample.terms], dtype=float)
    chosen = select(sample.y, sample.x, signs, settings.significance, settings.max_correlation)
    n = len(sample.y)
    statistics = {"n": float(n), "terms": float(len(chosen))}
    if not chosen:
        return Equation(Estimate(0.0), {}, statistics)
    fit = least_squares(sample.y, sample.x[:, chosen])
    unexplained = float(fit.residuals.var() / sample.y.var())
    statistics |= {
        "r2": 1 - unexplained,
        "adjusted_r2": 1 - unexplained * (n - 1) / (n - len(chosen) - 1),
        "rmse": float(fit.residuals.std()),
    }
    intercept, *slopes = (Estimate(*row) for row in np.column_stack(fit[:4]).tolist())
    terms = [sample.terms[column] for column in chosen]
    return Equation(intercept, dict(zip(terms, slopes, strict=True)), statistics)
