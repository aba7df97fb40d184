"""Fitting a model: arrays in, a `Model` on the predictors' own scales out."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, RangeError, refuse
from lgd_xl.models.ranges import ABOVE_ZERO, WEIGHTS, Range
from lgd_xl.models.regression.design import Predictor, build_design
from lgd_xl.models.regression.estimation import Problem, Solution, solve
from lgd_xl.models.regression.model import (
    BINARY,
    FRACTIONAL,
    LINEAR,
    LOGIT,
    Estimate,
    Model,
    Term,
    model_kind,
)
from lgd_xl.models.regression.separation import refuse_pure_levels
from lgd_xl.models.regression.statistics import fit_statistics
from lgd_xl.models.regression.stepwise import select

STEPWISE = Range("stepwise", ABOVE_ZERO, 0.99, fraction=True)
_LARGEST_EXPONENT = 700


def fit_model(
    y: Floats,
    predictors: Sequence[Predictor],
    kind: str = LINEAR,
    *,
    target: str = "target",
    weights: Floats | None = None,
    counted: bool = False,
    stepwise: float | None = None,
    keep: Collection[str] = (),
) -> Model:
    """`weights` are relative, with robust errors, unless `counted` makes them numbers of rows.

    `stepwise` is the p below which a term enters and stays; those in `keep` always stay.
    """
    kind = model_kind(kind)
    y = _checked_target(y, kind, target)
    weighted = weights is not None
    weights = np.ones(len(y)) if weights is None else np.asarray(WEIGHTS.check(weights))
    if counted:
        broken = (weights % 1 != 0) | (weights > 1e12)
        refuse(RangeError, "weights", broken, lambda _: "is not a count; use a whole number.")
    used = weights > 0
    if not used.all():
        y, weights, predictors = y[used], weights[used], [p.take(used) for p in predictors]
    if not len(y):
        raise FitError("data has no row with values and a weight above 0; add some.")
    if np.ptp(y) <= max(1e-14 * np.abs(y).max(), 1e-100):
        raise FitError(f"Column {target} is {y[0]:g} in every row used; a target must vary.")
    n = float(weights.sum() if counted else len(y))
    if not counted:
        weights = weights / weights.max()
        weights *= n / weights.sum()
    design = build_design(predictors, weights, n)
    if kind != LINEAR:
        refuse_pure_levels(design, y, target)
    robust = kind == FRACTIONAL or (weighted and not counted)
    problem = Problem(kind, target, y, design, weights, n, counted, robust)

    terms = list(range(len(predictors)))
    excluded: dict[int, float] = {}
    settings = {"target": target, "errors": "robust" if robust else "classical"}
    if stepwise is not None:
        kept = [term for term in terms if predictors[term].name in keep]
        terms, excluded = select(problem, STEPWISE.check_one(stepwise), kept)
        settings["selection"] = f"stepwise at p below {stepwise:g}"
    solution = solve(problem, terms)
    model = _on_own_scales(solution)
    index = model.index({p.name: p.values for p in design.predictors}, len(y))
    counts = {"n": n, "left_out": float((~used).sum())}
    return replace(
        model,
        settings=settings,
        statistics=counts | fit_statistics(solution, index),
        excluded={predictors[term].name: p for term, p in excluded.items()},
    )


def _checked_target(given: Floats, kind: str, target: str) -> Floats:
    y = np.asarray(Range(target, -1e100, 1e100).check(given))
    if kind != LINEAR:
        wrong, need = (y < 0) | (y > 1), "from 0 to 1; cut it to that range, or use linear"
        if kind in BINARY:
            wrong, need = (y != 0) & (y != 1), "0 or 1; for shares use the kind fractional"
        refuse(RangeError, target, wrong, lambda i: f"is {y[i]:g}, but it must be {need}.")
    return y


def _on_own_scales(solution: Solution) -> Model:
    problem, columns = solution.problem, solution.columns
    design, kind = problem.design, problem.kind
    # Standard deviations are the sample's, on n - 1; in a linear model the factor cancels.
    per_sd = math.sqrt(problem.n / (problem.n - 1))
    if kind == LINEAR:
        mean = np.average(problem.y, weights=problem.weights)
        per_sd = 1 / math.sqrt(np.average((problem.y - mean) ** 2, weights=problem.weights))
    vifs = np.diag(np.linalg.inv(design.correlations[np.ix_(columns, columns)]))

    def estimate(value: float, se: float) -> Estimate:
        t = value / se if se else math.nan
        has_odds = kind in (LOGIT, FRACTIONAL) and abs(value) < _LARGEST_EXPONENT
        odds = math.exp(value) if has_odds else math.nan
        return Estimate(value, se, t, solution.wald_p(t * t, 1), odds_ratio=odds)

    def slope(column: int) -> Estimate:
        at, scale = columns.index(column), float(design.scales[column])
        beta, se = float(solution.beta[at]), math.sqrt(max(solution.covariance[at, at], 0))
        found = estimate(beta / scale, se / scale)
        return found._replace(standardised=beta * per_sd, vif=float(vifs[at]))

    terms = []
    for term in solution.terms:
        predictor, own = design.predictors[term], design.columns[term]
        estimates = [slope(column) for column in own]
        if predictor.reference is not None:
            estimates.insert(predictor.levels.index(predictor.reference), estimate(0.0, 0.0))
            estimates = [e if e.se else e._replace(se=math.nan) for e in estimates]
        levels, reference = predictor.levels, predictor.reference
        terms.append(Term(predictor.name, tuple(estimates), levels, reference, solution.p(own)))
    origin = -design.means[columns] / design.scales[columns]
    origin[0] = 1
    variance = max(float(origin @ solution.covariance @ origin), 0)
    intercept = estimate(float(origin @ solution.beta), math.sqrt(variance))
    return Model(kind, intercept, tuple(terms))
