"""The hazard's baseline: bands of loan age, in months, as a category of the regression."""

import re
from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, InputError
from lgd_xl.models.regression.design import Predictor
from lgd_xl.models.regression.model import Term, text_key
from lgd_xl.models.runs import Flags, Positions

AGE_BAND = "age_band"
OLDEST = 1200
LEAST_DEFAULTS = 20
_CANDIDATES = np.array([3, 6, 12, 18, *range(24, OLDEST, 12)])


def automatic_ends(age: Positions, defaulted: Flags) -> Positions:
    """The last age of each band but the oldest. Every band has enough of both outcomes."""
    slot = np.searchsorted(_CANDIDATES, age)
    counts = [np.bincount(slot[rows], minlength=slot.max() + 1) for rows in (defaulted, ~defaulted)]
    so_far = np.cumsum(counts, axis=1).T
    ends, taken = [], np.zeros(2)
    for end, total in zip(_CANDIDATES, so_far, strict=False):
        if min(*(total - taken), *(so_far[-1] - total)) >= LEAST_DEFAULTS:
            ends.append(end)
            taken = total
    return np.array(ends, dtype=np.int64)


def age_predictor(age: Positions, defaulted: Flags, ends: Positions) -> Predictor | None:
    """None if one band covers every age, so that the intercept is the baseline."""
    youngest, oldest = int(age.min()), int(age.max())
    ends = ends[(ends >= youngest) & (ends < oldest)]
    if not len(ends):
        return None
    edges = [0, *ends.tolist(), oldest]
    levels = tuple(f"months {edges[i] + 1} to {edges[i + 1]}" for i in range(len(ends) + 1))
    band = np.searchsorted(ends, age)
    defaults = np.bincount(band[defaulted], minlength=len(levels))
    if not defaults.all():
        raise FitError(
            f"age_bands leaves {levels[defaults.argmin()]} with no default; widen that band, or "
            "leave age_bands out."
        )
    return Predictor(AGE_BAND, band, levels)


@dataclass(frozen=True)
class Baseline:
    """`effects[i]` holds up to the age `ends[i]`, and the last effect for ever after."""

    ends: Positions
    effects: Floats

    @classmethod
    def from_term(cls, term: Term | None) -> "Baseline":
        if term is None:
            return cls(np.zeros(0, dtype=np.int64), np.zeros(1))
        bands = []
        for level, effect in zip(term.levels or ("",), term.coefficients, strict=True):
            match = re.fullmatch(r"months ([0-9]{1,4}) to ([0-9]{1,4})", text_key(level))
            if not match:
                raise InputError(
                    f'model has the {AGE_BAND} "{level}"; write it like "months 1 to 12".'
                )
            bands.append((int(match[1]), int(match[2]), effect))
        starts, ends, effects = map(np.array, zip(*sorted(bands), strict=True))
        if (starts != np.concatenate([[0], ends[:-1]]) + 1).any() or (ends < starts).any():
            raise InputError(
                f"The levels of {AGE_BAND} in model overlap or leave a gap; start at month 1, "
                "and each band in the month after the one before."
            )
        return cls(ends[:-1], effects)

    def at(self, age: Positions) -> Floats:
        return self.effects[np.searchsorted(self.ends, age)]
