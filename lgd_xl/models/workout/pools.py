"""Mean LGD of groups of cases."""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.workout.book import Mask, Whole


class Pooled(NamedTuple):
    """`lgd` is NaN unless it is realised, and `estimate` unless the case is open."""

    lgd: Floats
    estimate: Floats
    is_open: Mask
    ead: Floats
    weights: Floats


def pool(cases: Pooled, group: Whole, groups: int) -> dict[str, Floats | Whole]:
    """With equal weights, this is Tajti's mean of cohort means weighted by their defaults."""
    realised, estimated = ~np.isnan(cases.lgd), ~np.isnan(cases.estimate)

    def count(chosen: Mask) -> Whole:
        return np.bincount(group[chosen], minlength=groups)

    def total(values: Floats, chosen: Mask) -> Floats:
        return np.bincount(group[chosen], values[chosen], groups).astype(np.float64)

    def mean(values: Floats, chosen: Mask) -> Floats:
        weight = total(cases.weights, chosen)
        return total(values * cases.weights, chosen) / np.where(weight > 0, weight, np.nan)

    either = np.where(realised, cases.lgd, cases.estimate)
    return {
        "cases": count(realised),
        "open": count(cases.is_open),
        "excluded": count(~realised & ~cases.is_open),
        "ead": total(cases.ead, realised),
        "lgd": mean(cases.lgd, realised),
        "estimated": count(estimated),
        "lgd_with_estimates": mean(either, realised | estimated),
    }
