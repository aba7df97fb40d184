"""Whether a performing loan defaults in the year ahead (Szabó 2022, section 2.2)."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import Flags, Positions, first_rows

DEFAULT_DAYS = Range("default_days", 1, 3650)
MONTHS = Range("months", 1, 600)
DAYS, YEAR = 90.0, 12.0


class Status(IntEnum):
    """What became of a row. Only the first three are outcomes."""

    DEFAULTED = 0
    SURVIVED = 1
    REPAID = 2
    UNOBSERVED = 3
    INCOMPLETE_PERIOD = 4
    IN_DEFAULT = 5
    CLOSED = 6


class Outcomes(NamedTuple):
    """`complete` marks the slots after which the panel has every period of the horizon."""

    status: NDArray[np.int8]
    complete: Flags

    @property
    def known(self) -> Flags:
        return self.status <= Status.REPAID

    @property
    def defaulted(self) -> Flags:
        return np.asarray(self.status == Status.DEFAULTED)


def forward_outcomes(
    loan: Positions, slot: Positions, late: Flags, closed: Flags, repaid: Flags, horizon: int
) -> Outcomes:
    """Rows are in order of `loan`, then of `slot`; both count from 0. `repaid` is by loan.

    A slot without the whole horizon after it has no outcomes at all. Its early defaults can be
    seen but its survivors cannot, so keeping what is known would push its rate towards 100%.
    """
    slots = int(slot.max()) + 1
    present = np.cumsum(np.bincount(slot, minlength=slots + horizon) > 0)
    complete: Flags = present[horizon:] - present[:-horizon] == horizon
    # Two loans' keys are always more than a horizon apart.
    key = loan.astype(np.int64) * (slots + horizon) + slot

    status = np.full(len(key), Status.UNOBSERVED, dtype=np.int8)
    last = np.flatnonzero(np.roll(first_rows(loan), -1))
    ends = last[repaid[loan[last]]]
    for back in range(min(horizon, slots)):
        ends = ends[ends >= back]
        ends = ends[key[ends] - key[ends - back] == back]
        status[ends - back] = Status.REPAID
    status[:-horizon][key[horizon:] - key[:-horizon] == horizon] = Status.SURVIVED
    next_late = np.minimum.accumulate(np.where(late, key, np.iinfo(np.int64).max)[::-1])[::-1]
    status[next_late - key <= horizon] = Status.DEFAULTED
    status[~complete[slot]] = Status.INCOMPLETE_PERIOD
    status[closed] = Status.CLOSED
    status[late] = Status.IN_DEFAULT
    return Outcomes(status, complete)
