"""Stage matrices and balances, year by year along a scenario."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.ranges import Range
from lgd_xl.models.stages.shift import probit_distance, shifted_matrices
from lgd_xl.models.stages.staging import DEFAULTED

YEARS = Range("years", 1, 50)
REVERSION = Range("reversion", 0, 100)
DEFAULT_REVERSION = 5.0


@dataclass(frozen=True)
class Scenario:
    """`rates` has a row for each year from today and a column for each group.

    `log_prices` are house prices over today's at `times`, in years, of which the first is 0.
    """

    name: str
    weight: float
    rates: Floats
    times: Floats
    log_prices: Floats


@dataclass(frozen=True)
class StageModel:
    """Each group's one-year matrix, and the default rate at which it was observed."""

    matrices: Floats
    dr_start: Floats
    slopes: tuple[float, ...]

    def along(self, rates: Floats, years: int, reversion: float = 0.0) -> Floats:
        """(year, group, 4, 4). After `rates` end they return to `dr_start` in a straight line."""
        rates = np.broadcast_to(rates, (len(rates), len(self.dr_start)))
        beyond = np.arange(1, years - len(rates) + 1)[:, np.newaxis]
        left = np.maximum(1 - beyond / max(reversion, 1.0), 0.0)
        tail = np.clip(self.dr_start + left * (rates[-1] - self.dr_start), 0, 1)
        distance = probit_distance(self.dr_start, np.concatenate([rates[:years], tail]))
        return shifted_matrices(self.matrices, distance, self.slopes)


def cumulative(matrices: Floats) -> Floats:
    """The chances of going from today's stage to that of each year's end, from year 0."""
    steps = [np.broadcast_to(np.eye(4), matrices.shape[1:])]
    for matrix in matrices:
        steps.append(steps[-1] @ matrix)
    return np.array(steps)


def balances(opening: Floats, matrices: Floats) -> Floats:
    """(year from 0, group, stage), from `opening` by group and stage."""
    return np.asarray(np.einsum("gs,ygst->ygt", opening, cumulative(matrices)))


def default_curve(matrices: Floats, stage: int) -> Floats:
    """(group, year, months): the chance of a first default in the year's first 0 to 12 months."""
    alive = cumulative(matrices)[:-1, :, stage, :DEFAULTED]
    survival = alive.sum(axis=-1)
    defaults = (alive * matrices[:, :, :DEFAULTED, DEFAULTED]).sum(axis=-1)
    hazard = np.minimum(defaults / np.where(survival > 0, survival, 1), 1).T[..., np.newaxis]
    return np.asarray(survival.T[..., np.newaxis] * (1 - (1 - hazard) ** (np.arange(13) / 12)))
