"""Arrears and their age from a ledger, when each payment settles the oldest debt first."""

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.runs import Flags, Positions, latest, running_sum


def money(amounts: Floats) -> Floats:
    """Without floating-point dust, which would pass for an unpaid amount."""
    return np.round(amounts, 6)


def past_due(
    first: Flags, day: Positions, due_day: Positions, due: Floats, paid: Floats
) -> tuple[Floats, Floats]:
    """Each row's days past due and arrears. An overpayment counts towards later instalments."""
    owed, settled = running_sum(due, first), running_sum(paid, first)
    arrears = np.maximum(money(owed - settled), 0)
    late = np.flatnonzero(arrears > 0)
    # Bisect, for all late rows at once, for the loan's first row that is not paid in full.
    low, high, covered = latest(first)[late], late, np.maximum(settled[late], 0)
    while (searching := low < high).any():
        middle = (low + high) // 2
        unpaid = money(owed[middle] - covered) > 0
        low, high = np.where(searching & ~unpaid, middle + 1, low), np.where(unpaid, middle, high)
    days = np.zeros(len(day))
    days[late] = np.maximum(day[late] - due_day[low], 0)
    return days, arrears
