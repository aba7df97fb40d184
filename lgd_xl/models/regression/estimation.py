"""One estimation with statsmodels, on the standardised design."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError
from lgd_xl.models.regression.design import Design
from lgd_xl.models.regression.model import LINEAR, PROBIT, response
from lgd_xl.models.regression.separation import refuse_separation

MAX_STEPS = 60
_CONVERGED = 1e-9
_STRIDE = 2  # How far past 0 one step may take a row's linear predictor.
_CERTAIN = 1e-9  # A probability this near 0 or 1 raises the suspicion of separation.


@dataclass(frozen=True)
class Problem:
    """The weights add up to `n`, the number of observations."""

    kind: str
    target: str
    y: Floats
    design: Design
    weights: Floats
    n: float
    counted: bool
    robust: bool


@dataclass(frozen=True)
class Solution:
    """`beta` and `covariance` are in the order of `columns`, on the standardised scale."""

    problem: Problem
    terms: tuple[int, ...]
    columns: list[int]
    beta: Floats
    covariance: Floats
    index: Floats

    def p(self, columns: Sequence[int]) -> float:
        """The Wald test that these columns' coefficients are all 0."""
        return self.test(columns)[0]

    def test(self, columns: Sequence[int]) -> tuple[float, float]:
        """p, and minus the statistic, which ranks terms whose p is too small to tell apart."""
        at = [self.columns.index(column) for column in columns]
        beta = self.beta[at]
        inverse = np.linalg.pinv(self.covariance[np.ix_(at, at)], hermitian=True)
        wald = float(beta @ inverse @ beta)
        return self.wald_p(wald, len(at)), -wald / len(at)

    def wald_p(self, wald: float, restrictions: int) -> float:
        from scipy.special import chdtrc, fdtrc

        if self.problem.kind == LINEAR:
            spare = self.problem.n - len(self.beta)
            return float(fdtrc(restrictions, spare, wald / restrictions))
        return float(chdtrc(restrictions, wald))


def solve(problem: Problem, terms: Sequence[int]) -> Solution:
    matrix = problem.design.matrix_of(terms)
    if problem.kind == LINEAR:
        beta, covariance = _least_squares(problem, matrix)
    else:
        beta, covariance = _maximum_likelihood(problem, matrix, terms)
    columns = problem.design.columns_of(terms)
    return Solution(problem, tuple(terms), columns, beta, covariance, matrix @ beta)


def log_likelihood(problem: Problem, index: Floats) -> float:
    """Bernoulli's, exact far into the tails, where statsmodels clips the probabilities."""
    from scipy.special import log_expit, log_ndtr

    log_cdf = log_ndtr if problem.kind == PROBIT else log_expit
    y = problem.y
    return float(problem.weights @ (y * log_cdf(index) + (1 - y) * log_cdf(-index)))


def _sandwich(problem: Problem, matrix: Floats, bread: Floats, scores: Floats) -> Floats:
    """HC0. A row that counts for w observations adds w squared scores, not one of w times."""
    squares = scores**2 / problem.weights if problem.counted else scores**2
    return np.asarray(bread @ (matrix.T @ (matrix * squares[:, np.newaxis])) @ bread)


def _least_squares(problem: Problem, matrix: Floats) -> tuple[Floats, Floats]:
    from statsmodels.regression.linear_model import WLS

    fitted = WLS(problem.y, matrix, problem.weights, hasconst=True).fit()
    bread = fitted.normalized_cov_params
    # An exact fit leaves only rounding, which must not pass for an effect or divide by zero.
    rounding = (1e-13 * np.abs(problem.y).max()) ** 2 * bread
    if problem.robust:
        covariance = _sandwich(problem, matrix, bread, problem.weights * fitted.resid)
    else:
        covariance = bread * fitted.ssr / (problem.n - matrix.shape[1])
    return fitted.params, covariance + rounding


def _maximum_likelihood(
    problem: Problem, matrix: Floats, terms: Sequence[int]
) -> tuple[Floats, Floats]:
    from statsmodels.genmod import families
    from statsmodels.genmod.generalized_linear_model import GLM

    link = families.links.Probit() if problem.kind == PROBIT else families.links.Logit()
    family = families.Binomial(link)
    glm = GLM(problem.y, matrix, family, var_weights=problem.weights, hasconst=True)
    start = np.zeros(matrix.shape[1])
    start[0] = link(np.average(problem.y, weights=problem.weights))
    with np.errstate(all="ignore"):
        beta, step = _climb(problem, glm, start)
        converged = np.abs(step).max() < _CONVERGED * max(1, np.abs(beta).max())
        if not converged or response(problem.kind, -np.abs(matrix @ beta)).min() < _CERTAIN:
            refuse_separation(problem.design, terms, problem.y, problem.target)
        if not converged:
            column = problem.design.columns_of(terms)[1 + int(np.abs(step[1:]).argmax())]
            term = next(term for term in terms if column in problem.design.columns[term])
            raise FitError(
                f"The fit did not converge: the coefficient of {problem.design.names([term])} "
                "keeps moving; check that column for extreme values, or leave it out."
            )
        bread = np.linalg.inv(-glm.hessian(beta, scale=1.0, observed=problem.kind == PROBIT))
        if problem.robust:
            return beta, _sandwich(problem, matrix, bread, glm.score_factor(beta, scale=1.0))
    return beta, bread


def _climb(problem: Problem, glm: Any, beta: Floats) -> tuple[Floats, Floats]:
    """Newton's method on statsmodels' derivatives; gives the estimate and the last full step.

    A step is halved until it gains, as rare events need. `GLM.fit` does not do that, and it
    decomposes the whole matrix at every step.
    """
    height = log_likelihood(problem, glm.exog @ beta)
    step = np.ones_like(beta)
    for _ in range(MAX_STEPS):
        curvature = -glm.hessian(beta, scale=1.0, observed=problem.kind == PROBIT)
        try:
            step = np.linalg.solve(curvature, glm.score(beta, scale=1.0))
        except np.linalg.LinAlgError:
            break
        if np.abs(step).max() < _CONVERGED * max(1, np.abs(beta).max()):
            return beta + step, step
        index, move = glm.exog @ beta, glm.exog @ step
        # A leap to where the curve is flat may gain, yet leave no slope to come back by.
        longest = 1 / max(1, np.max(np.abs(move) / (_STRIDE + np.abs(index))))
        for share in longest * 0.5 ** np.arange(30):
            reached = log_likelihood(problem, index + share * move)
            if reached >= height - 1e-12 * abs(height):
                beta, height = beta + share * step, reached
                break
        else:
            break
    return beta, step
