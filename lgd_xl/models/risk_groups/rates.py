"""Default rates by period and group."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.risk_groups.flags import Outcomes, Status
from lgd_xl.models.runs import Positions


@dataclass(frozen=True)
class Rates:
    """Arrays of slots by groups. The first four count only loans with a known outcome."""

    loans: Floats
    defaults: Floats
    ead: Floats
    defaulted_ead: Floats
    unobserved_loans: Floats
    unobserved_ead: Floats

    def rate(self, *, by_count: bool = False) -> Floats:
        """NaN where most of the weight was lost from sight: defaults would be all that is left."""
        part, whole, lost = (
            (self.defaults, self.loans, self.unobserved_loans)
            if by_count
            else (self.defaulted_ead, self.ead, self.unobserved_ead)
        )
        usable = (whole > 0) & (lost <= whole)
        return np.asarray(np.divide(part, whole, out=np.full(whole.shape, np.nan), where=usable))


def tally(outcomes: Outcomes, slot: Positions, group: Positions, groups: int, ead: Floats) -> Rates:
    """`group` counts from 0."""
    shape = (len(outcomes.complete), groups, len(Status))
    cell = (slot * groups + group) * len(Status) + outcomes.status
    count, amount = (
        np.bincount(cell, weights, int(np.prod(shape))).reshape(shape).astype(np.float64)
        for weights in (None, ead)
    )
    known = slice(Status.REPAID + 1)
    return Rates(
        count[..., known].sum(axis=2),
        count[..., Status.DEFAULTED],
        amount[..., known].sum(axis=2),
        amount[..., Status.DEFAULTED],
        count[..., Status.UNOBSERVED],
        amount[..., Status.UNOBSERVED],
    )
