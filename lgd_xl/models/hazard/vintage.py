"""Cumulative default by age: Kaplan-Meier, or Aalen-Johansen where repayment competes."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.runs import Positions

OPEN, DEFAULT, PREPAID = range(3)


@dataclass(frozen=True)
class Curve:
    """One element for each age, in periods. `se` is that of `cumulative_default`."""

    age: Positions
    at_risk: Positions
    defaults: Positions
    prepayments: Positions
    hazard: Floats
    cumulative_default: Floats
    se: Floats
    cumulative_prepayment: Floats


def vintage_curve(entry: Positions, last: Positions, outcome: Positions, competing: bool) -> Curve:
    """A loan is at risk at the ages `entry` + 1 to `last`, of which there must be at least one.

    The curve runs from the first age with a loan at risk until the next with none.
    """
    size = int(last.max()) + 2
    changes = np.bincount(entry + 1, minlength=size) - np.bincount(last + 1, minlength=size)
    at_risk, start = np.cumsum(changes), int(entry.min()) + 1
    age = np.arange(start, start + int((at_risk[start:] == 0).argmax()))
    n = at_risk[age]
    defaults = np.bincount(last[outcome == DEFAULT], minlength=size)[age]
    prepayments = np.bincount(last[outcome == PREPAID], minlength=size)[age]
    hazard, leaving = defaults / n, (defaults + prepayments * competing) / n
    reaching = np.concatenate([[1.0], np.cumprod(1 - leaving)[:-1]])
    cumulative = np.cumsum(reaching * hazard)

    # The delta method, which is Greenwood's formula when nothing competes.
    later = cumulative[:, np.newaxis] - cumulative
    odds = np.divide(leaving, 1 - leaving, out=np.zeros(len(n)), where=leaving < 1)
    parts = later**2 * odds + reaching * hazard * (reaching * (1 - hazard) - 2 * later)
    se = np.sqrt(np.maximum(np.tril(parts / n).sum(axis=1), 0))
    prepaid = np.cumsum(reaching * prepayments / n) if competing else np.full(len(n), np.nan)
    return Curve(age, n, defaults, prepayments, hazard, cumulative, se, prepaid)
