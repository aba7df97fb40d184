"""A loan characteristic: how it is cleansed, and how it becomes columns of numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.runs import Flags, Positions


@dataclass(frozen=True)
class Trait:
    """A number is divided by `divisor`, then capped. A category's first level is its reference.

    `fill` replaces a missing number when its period has no mean.
    """

    name: str
    levels: tuple[str, ...] = ()
    divisor: float = 1.0
    low: float = -math.inf
    high: float = math.inf
    fill: float = 0.0

    @property
    def columns(self) -> list[tuple[str, str]]:
        """The name and level of each column that it gives."""
        return [(self.name, level) for level in (self.levels[1:] if self.levels else [""])]


class Cleansed(NamedTuple):
    """`values` are numbers, or positions in the trait's levels. The masks say what changed."""

    trait: Trait
    values: NDArray[Any]
    filled: Flags
    raised: Flags
    lowered: Flags


def cleanse(trait: Trait, values: Floats, period: Positions | None) -> Cleansed:
    """Cap, then fill with the period's mean. `values` are already divided; NaN is missing."""
    filled, capped = np.isnan(values), np.clip(values, trait.low, trait.high)
    if period is None:
        capped[filled] = trait.fill
    elif filled.any():
        capped[filled] = 0
        counts, sums = np.bincount(period, ~filled), np.bincount(period, capped)
        means = np.divide(sums, counts, out=np.full(len(sums), trait.fill), where=counts > 0)
        capped[filled] = means[period[filled]]
    return Cleansed(trait, capped, filled, values < trait.low, values > trait.high)


def design(traits: Sequence[Cleansed], rows: Positions | slice) -> Floats:
    """A column for each number, and one of 0 and 1 for each level but the reference."""
    columns = []
    for trait, values, *_ in traits:
        chosen = values[rows]
        columns += [chosen == n for n in range(1, len(trait.levels))] if trait.levels else [chosen]
    return np.array(columns, dtype=np.float64).T
