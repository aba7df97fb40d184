"""Szabó's choice of terms: a screen, backward elimination, and a second chance for each."""

import math

import numpy as np

from lgd_xl.models.arrays import Floats

OBSERVATIONS_PER_TERM = 5
_COLLINEAR = 1e8  # A variance inflation factor.
_EXACT = 1e-12  # The unexplained share of the variance below which only rounding is left.


class _Search:
    """Least squares on the correlation matrix, since thousands of subsets are tried."""

    def __init__(self, y: Floats, x: Floats, signs: Floats, significance: float) -> None:
        from scipy.special import stdtrit

        correlations = np.asarray(np.corrcoef(np.column_stack([x, y]), rowvar=False))
        self.among, self.with_y = correlations[:-1, :-1], correlations[:-1, -1]
        self.signs, self.n = signs, len(y)
        self.most = max(1, self.n // OBSERVATIONS_PER_TERM)
        self.critical = stdtrit(self.n - 1 - np.arange(self.most + 1), 1 - significance / 2)

    def fit(self, terms: list[int]) -> tuple[Floats, float]:
        """Each term's |t|, negative if its sign is wrong, and the residual variance."""
        try:
            inverse = np.linalg.inv(self.among[terms][:, terms])
        except np.linalg.LinAlgError:
            inverse = np.zeros((len(terms), len(terms)))
        inflation = inverse.diagonal()
        if not 0 < inflation.min() <= inflation.max() < _COLLINEAR:
            return -np.arange(len(terms), dtype=float), math.inf
        slopes = inverse @ self.with_y[terms]
        unexplained = max(1 - float(slopes @ self.with_y[terms]), _EXACT)
        variance = unexplained / (self.n - len(terms) - 1)
        t, signs = slopes / np.sqrt(variance * inflation), self.signs[terms]
        return np.where(signs, t * signs, np.abs(t)), float(variance)

    def backward(self, terms: list[int], newcomer: int = -1) -> tuple[list[int], float]:
        """Gives up, with an infinite variance, as soon as the `newcomer` is eliminated."""
        terms = list(terms)
        while terms:
            strength, variance = self.fit(terms)
            weakest = int(strength.argmin())
            if len(terms) <= self.most and strength[weakest] > self.critical[len(terms)]:
                return terms, variance
            if terms.pop(weakest) == newcomer:
                break
        return [], math.inf


def varies(values: Floats) -> bool:
    """Whether the values differ by more than rounding, as a straight line's steps do not."""
    return bool(np.ptp(values) > 1e-9 * np.abs(values).max() + 1e-14)


def select(
    y: Floats, x: Floats, signs: Floats, significance: float, max_correlation: float
) -> list[int]:
    """The chosen columns of `x`. `signs` holds 1, -1 or 0 (either) for each."""
    usable = [column for column in range(x.shape[1]) if varies(x[:, column])]
    if not usable or not varies(y):
        return []
    search = _Search(y, x[:, usable], signs[usable], significance)
    clash = np.abs(search.among) > min(max_correlation, 1 - 1 / _COLLINEAR)
    alone = [round(float(search.fit([term])[0][0]), 8) for term in range(len(usable))]
    ranked = sorted(range(len(usable)), key=lambda term: -alone[term])

    terms: list[int] = []
    for term in ranked:
        passes = alone[term] > search.critical[1] and not clash[term, terms].any()
        if passes and len(terms) < search.n // 2:
            terms.append(term)
    terms, variance = search.backward(terms)

    improved = True
    while improved:  # It ends, because the residual variance falls each time.
        improved = False
        for term in (term for term in ranked if term not in terms):
            others = [other for other in terms if not clash[term, other]]
            trial, trial_variance = search.backward([*others, term], term)
            if trial_variance < variance * (1 - 1e-9):
                terms, variance, improved = trial, trial_variance, True
    return sorted(usable[term] for term in terms)
