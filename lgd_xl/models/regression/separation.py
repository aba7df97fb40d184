"""Predictors that foretell some outcomes perfectly, so that no finite estimate exists."""

from collections.abc import Sequence

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError
from lgd_xl.models.regression.design import Design

_SLACK = 1e-9
_BATCH = 200


def refuse_pure_levels(design: Design, y: Floats, target: str) -> None:
    for predictor in design.predictors:
        for outcome in (0, 1) if predictor.levels else ():
            others = np.bincount(predictor.values, y != outcome, len(predictor.levels))
            if not others.all():
                level = predictor.levels[int(others.argmin())]
                raise FitError(
                    f"Column {predictor.name} separates the outcomes: {target} is {outcome} in "
                    f'every row where it is "{level}"; merge that level with another, or leave '
                    "the column out of predictors."
                )


def refuse_separation(design: Design, terms: Sequence[int], y: Floats, target: str) -> None:
    """Names a set of predictors that separates, and from which none can be spared."""
    if not _separates(design.matrix_of(terms), y):
        return
    needed = list(terms)
    for term in reversed(terms):
        rest = [other for other in needed if other != term]
        if rest and _separates(design.matrix_of(rest), y):
            needed = rest
    subject, remedy = f"Column {design.names(needed)} separates", "it"
    if len(needed) > 1:
        subject, remedy = f"Columns {design.names(needed)} together separate", "one"
    raise FitError(
        f"{subject} the outcomes: beyond some value {target} is always 0 or always 1, so no "
        f"finite coefficient fits; leave {remedy} out of predictors, or add data."
    )


def _separates(matrix: Floats, y: Floats) -> bool:
    """Whether some direction raises a row's likelihood and lowers none.

    The linear programme takes in only the rows that contradict its last answer, which keeps it
    small however long the data.
    """
    from scipy.optimize import linprog

    # A share strictly between 0 and 1 is both outcomes at once.
    signed = np.vstack([matrix[y > 0], -matrix[y < 1]])
    gain = signed.mean(axis=0)
    if not gain.any():
        return False
    gain /= np.abs(gain).max()
    active = np.zeros(len(signed), dtype=bool)
    active[:: len(signed) // _BATCH + 1] = True
    while True:
        solved = linprog(-gain, -signed[active], np.zeros(active.sum()), bounds=(-1, 1))
        if solved.x is None:
            return False
        margins = signed @ solved.x
        wrong = np.flatnonzero((margins < -_SLACK) & ~active)
        if not len(wrong):
            return bool(margins.max() > 1e-6 and margins.min() >= -_SLACK)
        active[wrong[np.argsort(margins[wrong])[:_BATCH]]] = True
