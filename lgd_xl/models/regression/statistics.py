"""How well a model fits the data that it was estimated on."""

import math

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.regression.estimation import Solution, log_likelihood
from lgd_xl.models.regression.model import BINARY, LINEAR, response


def auc(outcomes: Floats, scores: Floats, weights: Floats | None = None) -> float:
    """The chance that a 1 scores above a 0, a tie counting half. Both must occur."""
    weights = np.ones(len(scores)) if weights is None else weights
    ranks = np.unique(scores, return_inverse=True)[1]
    ones, zeros = (np.bincount(ranks, weights * side) for side in (outcomes, 1 - outcomes))
    return float(ones @ (np.cumsum(zeros) - zeros / 2) / (ones.sum() * zeros.sum()))


def fit_statistics(solution: Solution, index: Floats) -> dict[str, float]:
    """Only those that apply to the kind of model. `index` must give equal rows equal values."""
    problem, k = solution.problem, len(solution.beta)
    y, weights, n = problem.y, problem.weights, problem.n
    mean = float(weights @ y / n)
    found = {"parameters": float(k), "mean": mean}
    likelihood = None
    if problem.kind in BINARY:
        reached = log_likelihood(problem, index)
        null = n * (mean * math.log(mean) + (1 - mean) * math.log1p(-mean))
        found["events"] = float(weights @ y if problem.counted else y.sum())
        found |= {"pseudo_r2": 1 - reached / null, "auc": auc(y, index, weights)}
        likelihood = reached
    else:
        squares = float(weights @ (y - response(problem.kind, solution.index)) ** 2)
        unexplained = squares / float(weights @ (y - mean) ** 2)
        found |= {"r2": 1 - unexplained, "rmse": math.sqrt(squares / n)}
        if problem.kind == LINEAR:
            found["adjusted_r2"] = 1 - unexplained * (n - 1) / (n - k)
            if unexplained > 1e-24:
                likelihood = -n / 2 * (math.log(2 * math.pi * squares / n) + 1)
    if likelihood is not None and not problem.robust:
        found["log_likelihood"] = likelihood
        found |= {"aic": 2 * k - 2 * likelihood, "bic": k * math.log(n) - 2 * likelihood}
    if k > 1:
        found["model_p"] = solution.p(solution.columns[1:])
    return found
