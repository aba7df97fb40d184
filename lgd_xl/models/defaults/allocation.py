"""Sharing properties among the loans that they secure (Tajti 2011, section 2.3)."""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.runs import Positions, first_rows


class Allocation(NamedTuple):
    """For each loan. `main` is its most valuable property, or -1 if it has none."""

    value: Floats
    properties: Positions
    main: Positions


def allocate(ead: Floats, value: Floats, loan: Positions, pledged: Positions) -> Allocation:
    """Link `i` pledges the property `pledged[i]` for the loan `loan[i]`."""
    nothing_owed = np.bincount(pledged, ead[loan])[pledged] == 0
    weight = np.where(nothing_owed, 1.0, ead[loan])
    part = value[pledged] * (weight / np.bincount(pledged, weight)[pledged])
    ranked = np.lexsort((pledged, -value[pledged], loan))
    best = ranked[first_rows(loan[ranked])]
    main = np.full(len(ead), -1)
    main[loan[best]] = pledged[best]
    total = np.bincount(loan, part, len(ead)).astype(np.float64)
    return Allocation(total, np.bincount(loan, minlength=len(ead)), main)
