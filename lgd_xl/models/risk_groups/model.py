"""Fitted risk groups, and the assignment of loans to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.risk_groups.traits import Cleansed, Trait, design
from lgd_xl.models.runs import Positions

_CHUNK = 2**14  # Rows whose design fits the processor's cache.


class Figure(NamedTuple):
    """One number of a fit, with its address in the stored table."""

    section: str
    name: str
    level: str
    item: str
    value: float


@dataclass(frozen=True)
class Clusters:
    """`loadings` is columns by components, and `centres` is clusters by components."""

    mean: Floats
    sd: Floats
    loadings: Floats
    centres: Floats

    def nearest(self, traits: Sequence[Cleansed]) -> Positions:
        """Each row's cluster, from 0."""
        pull = self.loadings @ self.centres.T / self.sd[:, np.newaxis]
        handicap = (self.centres**2).sum(axis=1) / 2
        found = np.empty(len(traits[0].values), dtype=np.int64)
        for start in range(0, len(found), _CHUNK):
            rows = slice(start, start + _CHUNK)
            found[rows] = ((design(traits, rows) - self.mean) @ pull - handicap).argmax(axis=1)
        return found


@dataclass(frozen=True)
class RiskGroups:
    """`group_of` gives each cluster's group, from 0 for the safest; `rates` is by group."""

    traits: tuple[Trait, ...]
    clusters: Clusters
    group_of: Positions
    rates: Floats
    evidence: tuple[Figure, ...] = ()

    def assign(self, traits: Sequence[Cleansed]) -> Positions:
        return self.group_of[self.clusters.nearest(traits)]
