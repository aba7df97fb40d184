"""A regression model, fitted or typed in, and its predictions."""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import UnknownNameError
from lgd_xl.models.names import name_key, unknown_name

LINEAR, LOGIT, PROBIT, FRACTIONAL = KINDS = ("linear", "logit", "probit", "fractional")
BINARY = (LOGIT, PROBIT)
_KINDS = {kind: kind for kind in KINDS} | {
    "ols": LINEAR,
    "logistic": LOGIT,
    "fractionallogit": FRACTIONAL,
}


def model_kind(name: str, argument: str = "kind") -> str:
    if name_key(name) not in _KINDS:
        raise UnknownNameError(f"{argument} {unknown_name(name, KINDS)}")
    return _KINDS[name_key(name)]


def text_key(text: str) -> str:
    """Ignores case and spacing only: ratings A+ and A- differ, and so do LTV and LTV (%)."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().replace("_", " ").split())


class Estimate(NamedTuple):
    """A coefficient. NaN marks a figure that does not apply."""

    value: float
    se: float = math.nan
    t: float = math.nan
    p: float = math.nan
    standardised: float = math.nan
    odds_ratio: float = math.nan
    vif: float = math.nan


@dataclass(frozen=True)
class Term:
    """A number has one estimate. A category has one for each level, 0 for its reference.

    `p` tests the term as a whole.
    """

    name: str
    estimates: tuple[Estimate, ...]
    levels: tuple[str, ...] = ()
    reference: str | None = None
    p: float = math.nan

    @property
    def coefficients(self) -> Floats:
        return np.array([estimate.value for estimate in self.estimates])


@dataclass(frozen=True)
class Model:
    """`excluded` has the predictors that stepwise selection left out, with their p to enter."""

    kind: str
    intercept: Estimate
    terms: tuple[Term, ...]
    settings: Mapping[str, str] = field(default_factory=dict)
    statistics: Mapping[str, float] = field(default_factory=dict)
    excluded: Mapping[str, float] = field(default_factory=dict)

    def index(self, columns: Mapping[str, NDArray[Any]], rows: int) -> Floats:
        """The linear predictor. A category's column holds positions in its `levels`."""
        total = np.full(rows, self.intercept.value)
        with np.errstate(over="ignore", invalid="ignore"):
            for term in self.terms:
                values, slopes = columns[term.name], term.coefficients
                total += slopes[values] if term.levels else slopes[0] * values
        return total


def response(kind: str, index: Floats) -> Floats:
    """The expected target at a value of the linear predictor."""
    if kind == LINEAR:
        return index
    from scipy.special import expit, ndtr

    return np.asarray(ndtr(index) if kind == PROBIT else expit(index))
