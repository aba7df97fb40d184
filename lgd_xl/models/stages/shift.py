"""One-year stage matrices, and how a change in the default rate moves them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from lgd_xl.models.arrays import Floats, Numbers, common_shape, element, plain
from lgd_xl.models.errors import RangeError, refuse
from lgd_xl.models.ranges import Range
from lgd_xl.models.stages.staging import CLEAN, CURED, DEFAULTED, LATE, STAGES

TP = Range("tp", 0, 1, fraction=True)
DR = Range("dr", 0, 1, fraction=True)
DR_START = DR.named("dr_start")
SLOPE = Range("slopes", -5, 5)


class Link(NamedTuple):
    """A move that follows its stage's move into default, with the slope of Szabó's Table 3."""

    start: int
    end: int
    published: float

    @property
    def move(self) -> str:
        return f"{STAGES[self.start]}_to_{STAGES[self.end]}"

    @property
    def driver(self) -> str:
        return f"{STAGES[self.start]}_to_3"


LINKS = (Link(CLEAN, LATE, 0.52438), Link(CURED, LATE, 0.23393), Link(LATE, CURED, -0.69007))
PUBLISHED_SLOPES = tuple(link.published for link in LINKS)


def probit_distance(dr_start: ArrayLike, dr: ArrayLike) -> Floats:
    """Φ⁻¹(dr) − Φ⁻¹(dr_start), which is infinite for a `dr` of 0 or 1."""
    start, end = DR_START.check(dr_start), DR.check(dr)
    shape = common_shape(dr_start=start, dr=end)
    refuse(
        RangeError,
        "dr_start",
        ((start == 0) | (start == 1)) & (start != end),
        lambda i: (
            f"is {element(start, shape, i):g}, from which no change can be measured; give a "
            "default rate between 0 and 1, such as that of a longer period."
        ),
    )
    with np.errstate(invalid="ignore"):
        return np.where(start == end, 0.0, ndtri(end) - ndtri(start))


def moved(chance: Numbers, distance: Numbers, slope: float = 1.0) -> Floats:
    """A chance of 0 or 1 stays as it is, however far the rest move."""
    still = (chance == 0) | (chance == 1) | (distance == 0) | (slope == 0)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.where(still, chance, ndtr(ndtri(chance) + slope * distance)))


def shifted_chance(tp: ArrayLike, dr_start: ArrayLike, dr: ArrayLike) -> Numbers:
    chance = TP.check(tp)
    common_shape(tp=chance, dr_start=DR_START.check(dr_start), dr=DR.check(dr))
    return plain(moved(chance, probit_distance(dr_start, dr)))


def shifted_matrices(
    matrix: Floats, distance: Floats, slopes: tuple[float, ...] = PUBLISHED_SLOPES
) -> Floats:
    """`matrix` is (..., 4, 4), and `distance` broadcasts against its leading axes.

    A row's room goes first to default, then to the linked move, then to the move that has no
    model. What is left stays in the stage, so no stress takes a row's sum from 1.
    """
    distance = np.asarray(distance)
    shape = np.broadcast_shapes(matrix.shape[:-2], distance.shape)
    result = np.broadcast_to(matrix, (*shape, 4, 4)).copy()
    for (start, end, _), slope in zip(LINKS, slopes, strict=True):
        before, row = matrix[..., start, :], result[..., start, :]
        (other,) = {CLEAN, CURED, LATE} - {start, end}
        room = np.ones(shape)
        for stage, wanted in (
            (DEFAULTED, moved(before[..., DEFAULTED], distance)),
            (end, moved(before[..., end], distance, slope)),
            (other, before[..., other]),
        ):
            row[..., stage] = np.minimum(wanted, room)
            room = room - row[..., stage]
        row[..., start] = room
    return np.where((distance == 0)[..., np.newaxis, np.newaxis], matrix, result)


def rounding_allowance(chances: Floats) -> float:
    """How far rounding can take a row's sum from 1, judged by the decimals that are shown."""
    for decimals, allowance in ((2, 0.01), (3, 0.002)):
        if np.allclose(chances, chances.round(decimals), rtol=0, atol=1e-12):
            return allowance + 1e-12
    return 0.001


def checked_row(row: Floats, stage: int, allowance: float, place: str) -> Floats:
    """A row that sums to 1. Rounding is taken up by the stayers; an empty stage keeps its own."""
    total, stays = float(row.sum()), np.eye(4)[stage]
    if (wrong := (row < 0) | (row > 1)).any():
        value = row[wrong.argmax()]
        remedy = f"did you mean {value:g}%?" if abs(total - 100) < 2 else "correct it."
        raise RangeError(f"{place} holds {value:g}, but a probability is from 0 to 1; {remedy}")
    if total == 0:
        return np.asarray(stays)
    if abs(total - 1) > allowance:
        raise RangeError(
            f"{place} sums to {total:.6g}, further from 1 than rounding explains; a row holds "
            "the chances of going from its stage to 1a, 1b, 2 and 3."
        )
    if stage == DEFAULTED and row[:DEFAULTED].any():
        raise RangeError(f"{place} has moves out of stage 3, which has no exit; write 0, 0, 0, 1.")
    if abs(total - 1) < 1e-15:
        return row
    mended: Floats = np.maximum(row + stays * (1 - total), 0)
    return mended / max(float(mended.sum()), 1.0)
