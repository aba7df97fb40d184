"""A scored portfolio's totals by group, gathered a chunk at a time."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats

_EDGES = (40, 50, 60, 70, 80, 90, 100)
LTV_BANDS = (
    f"<={_EDGES[0]}%",
    *(f"{low}-{high}%" for low, high in pairwise(_EDGES)),
    f">{_EDGES[-1]}%",
)


def ltv_band(ltv: Floats) -> NDArray[np.intp]:
    """Positions in LTV_BANDS. A band includes its upper bound, rounding error and all."""
    return np.searchsorted(np.array(_EDGES) / 100 + 1e-12, ltv)


class Total(NamedTuple):
    """`ltv` and `lgd` are weighted by exposure. A figure that no loan has is NaN."""

    loans: int
    exposure: float
    ltv: float
    lgd: float
    expected_loss: float


class Totals:
    def __init__(self, groups: Sequence[str] = ()) -> None:
        """`groups` fixes the order of those that it names."""
        self._sums = {group: np.zeros(6) for group in groups}

    def add(
        self,
        names: Sequence[str],
        codes: NDArray[np.intp],
        exposure: Floats,
        ltv: Floats,
        lgd: Floats,
        expected_loss: Floats,
    ) -> None:
        """Count each loan in the group `names[code]`. A NaN adds nothing to a sum."""
        terms = (exposure, exposure * ltv, exposure * lgd, expected_loss, ~np.isnan(expected_loss))
        sums = [np.bincount(codes, minlength=len(names)).astype(float)]
        sums += [np.bincount(codes, np.nan_to_num(term), len(names)) for term in terms]
        for name, row in zip(names, np.transpose(sums), strict=True):
            if row[0]:
                self._sums[name] = self._sums.get(name, 0) + row

    def by_group(self) -> dict[str, Total]:
        return {name: _total(sums) for name, sums in self._sums.items() if sums[0]}

    def overall(self) -> Total:
        return _total(sum(self._sums.values(), np.zeros(6)))


def _total(sums: Floats) -> Total:
    loans, exposure, ltv, lgd, loss, with_loss = sums.tolist()
    weight = exposure or np.nan
    return Total(int(loans), exposure, ltv / weight, lgd / weight, loss if with_loss else np.nan)
