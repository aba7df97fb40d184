"""Whether a column of LTVs or PDs is in percent: one decision, from all of a file's values."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError

_LARGEST_LTV = 3  # As a fraction. Above it, a value is more likely a percentage.
_SAYS_PERCENT = re.compile(r"%|pct|percent|százalék", re.IGNORECASE)


class Unit(NamedTuple):
    """In a `mixed` column of percentages, the values that look like fractions are not trusted."""

    percent: bool = False
    notes: tuple[str, ...] = ()
    mixed: bool = False


def like_a_fraction(ltv: Floats) -> NDArray[np.bool_]:
    return np.asarray((ltv > 0) & (ltv < 1.5) & (ltv != 1))


@dataclass
class Sizes:
    """How many of a column's positive numbers, written without a % sign, are of each size."""

    counts: NDArray[np.int64] = field(default_factory=lambda: np.zeros(7, dtype=np.int64))

    def add(self, values: Floats) -> None:
        sizes = [values < 0.1, values < 1, values > 1, values > _LARGEST_LTV, values > 10]
        masks = [values > 0, *((values > 0) & size for size in sizes), like_a_fraction(values)]
        self.counts += [np.count_nonzero(mask) for mask in masks]

    def ltv_unit(self, header: str) -> Unit:
        count, _, _, _, large, impossible, fractions = self.counts.tolist()
        if large > count / 2:
            notes = [_in_percent(header, "80", "ltv")]
            mixed = fractions > 0.02 * count
            if fractions and not mixed:
                notes.append(f"Values of {header} under 1.5 ({fractions:,}) are percent too.")
            return Unit(True, tuple(notes), mixed)
        high = large - impossible
        warning = f"Values of {header} from 3 to 10 ({high:,}) are read as 300% to 1,000%."
        return Unit(False, (warning,) * bool(high))

    def pd_unit(self, header: str) -> Unit:
        count, small, below_one, above_one, *_ = self.counts.tolist()
        labelled = bool(_SAYS_PERCENT.search(header))
        # Few mortgages have a PD of 10% or more, but many have one of 0.1% to 1%.
        high = below_one - small > small
        many = above_one > max(1, 0.1 * count)
        signs = many + labelled + (high and above_one > 0)
        if above_one > count / 2 or signs > 1:
            return Unit(True, (_in_percent(header, "2", "pd"),))
        if count and signs:
            raise InputError(
                f'The column "{header}" could hold fractions or percentages ({above_one:,} of its '
                f"{count:,} values are above 1); give --pd-unit fraction or --pd-unit percent."
            )
        warning = f"Read {header} as fractions (0.5 is 50%); --pd-unit percent changes that."
        return Unit(False, (warning,) * high)


def _in_percent(header: str, example: str, option: str) -> str:
    return (
        f"Read {header} as percent ({example} is {example}%); --{option}-unit fraction changes "
        "that."
    )
