"""The logit screen of loan characteristics.

A loan's rows share its traits and, through overlapping years, its default, so standard errors are
clustered by loan. Collinear traits are allowed: the principal components deal with them.
"""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.regression.statistics import auc
from lgd_xl.models.runs import Positions

_STEPS = 40
_SINGULAR = 1e-11


class Logit(NamedTuple):
    """Slopes without the intercept. `p` is the Wald test of them all."""

    slopes: Floats
    se: Floats
    p: float
    auc: float


def clustered_logit(x: Floats, y: Floats, loan: Positions) -> Logit:
    """`x` is standardised, and `loan` counts from 0. There is no small-sample correction."""
    from scipy.special import chdtrc, expit

    columns = np.vstack([np.ones(len(y)), x.T])
    beta = np.zeros(len(columns))
    beta[0] = np.log(y.mean() / (1 - y.mean()))
    for _ in range(_STEPS):
        index = beta @ columns
        chance = expit(index)
        bread = _inverse((columns * (chance * (1 - chance))) @ columns.T)
        gradient = columns @ (y - chance)
        step = bread @ gradient
        # With rare defaults a full Newton step can leap to where the curve is flat.
        beta = beta + step / max(1, np.max(np.abs(step @ columns) / (2 + np.abs(index))))
        if step @ gradient < 1e-12:
            break
    scores = np.array([np.bincount(loan, column * (y - chance)) for column in columns])
    covariance = (bread @ scores @ scores.T @ bread)[1:, 1:]
    slopes = beta[1:]
    wald = max(float(slopes @ _inverse(covariance) @ slopes), 0)
    # Summed row by row, so that equal loans tie exactly.
    ranking = auc(y, (x * slopes).sum(axis=1))
    se = np.sqrt(np.abs(np.diag(covariance)))
    return Logit(slopes, se, float(chdtrc(len(slopes), wald)), ranking)


def variance_inflation(x: Floats) -> Floats:
    """Of standardised columns; infinite for one that the others determine."""
    variances, axes = np.linalg.eigh(x.T @ x / len(x))
    flat = variances < _SINGULAR
    factors = (axes[:, ~flat] ** 2 / variances[~flat]).sum(axis=1)
    return np.where((axes[:, flat] ** 2).sum(axis=1) > 1e-8, np.inf, factors)


def _inverse(matrix: Floats) -> Floats:
    return np.asarray(np.linalg.pinv(matrix, _SINGULAR, hermitian=True), dtype=np.float64)
