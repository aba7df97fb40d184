"""Where a panel's exposure stands some periods later, for every opening period at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.risk_groups.flags import Status
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.models.stages.staging import DEFAULTED


@dataclass(frozen=True)
class StagedRows:
    """A panel in order of loan and period. `period` counts steps from 0.

    `repaid` marks a repaid loan's last row, and `status` is that of the forward default flag.
    """

    first: Flags
    period: Positions
    stage: NDArray[np.int8]
    ead: Floats
    repaid: Flags
    status: NDArray[Any]


@dataclass(frozen=True)
class Migrations:
    """Opening exposure by opening period and group, and then by stage as the names say.

    `at_risk` and `defaulted` make the default rate, for which 90 days are already a default.
    """

    ead: Floats  # From, to.
    loans: Floats  # From.
    left_out: Floats  # From: the exposure whose closing stage is not known.
    at_risk: Floats
    defaulted: Floats


def count_migrations(rows: StagedRows, span: int, group: Positions, groups: int) -> Migrations:
    """Follow each row for `span` periods. The panel must be longer than that.

    A loan that reaches stage 3 on the way ends there. A repaid loan ends in its last stage. Any
    other loan with no closing row is left out.
    """
    periods = int(rows.period.max()) + 1
    key = np.cumsum(rows.first) * (periods + span) + rows.period
    end = np.searchsorted(key, key + span, side="right") - 1
    known = (key[end] - key == span) | rows.repaid[end]
    del key

    count = np.cumsum(rows.stage == DEFAULTED, dtype=np.int32)
    lost = (count[end] > count) | (rows.stage == DEFAULTED)
    unknown = np.int8(4)
    closing = np.where(lost, np.int8(DEFAULTED), np.where(known, rows.stage[end], unknown))
    outcome = (rows.status <= Status.REPAID).astype(np.int8) + (rows.status == Status.DEFAULTED)
    cell = rows.period * groups + group

    def totals(code: NDArray[np.int8], size: int, weights: Floats | Flags) -> Floats:
        sums = np.bincount(cell * size + code, weights, minlength=periods * groups * size)
        return sums.reshape(periods, groups, size)[: periods - span].astype(np.float64)

    move = rows.stage * np.int8(5) + closing
    ead, loans = (totals(move, 20, w).reshape(-1, groups, 4, 5) for w in (rows.ead, rows.ead > 0))
    risk = totals(outcome, 3, rows.ead)
    return Migrations(
        ead[..., :4], loans[..., :4].sum(-1), ead[..., 4], risk[..., 1:].sum(-1), risk[..., 2]
    )


def row_shares(ead: Floats, otherwise: Floats | float) -> Floats:
    """Each row over its sum, or `otherwise` for a row with no exposure."""
    total = ead.sum(axis=-1, keepdims=True)
    return np.where(total > 0, ead / np.where(total > 0, total, 1), otherwise)
