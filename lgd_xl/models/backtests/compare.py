"""Whether two samples of LGDs differ (Tajti 2011, section 2.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.backtests.statistics import (
    band_names,
    band_of,
    ratio,
    snapped,
    spread,
    t_statistic,
)
from lgd_xl.models.errors import FitError, RangeError, refuse
from lgd_xl.models.ranges import Range
from lgd_xl.models.realised.fit import REALISED

if TYPE_CHECKING:
    import pandas as pd

EDGES = Range("edges", 0, 1, fraction=True)
DEFAULT_EDGES = np.array([2, 5, *range(10, 91, 10), 95, 98]) / 100
_MIN_EXPECTED = 5
_LARGE_SAMPLE = 30


@dataclass(frozen=True)
class LgdComparison:
    """Differences are first less second, and p-values of z and t are two-sided."""

    n_first: int
    n_second: int
    mean_first: float
    mean_second: float
    difference: float
    chi2: float
    chi2_df: int
    chi2_p: float
    z: float
    z_p: float
    t: float
    t_p: float
    min_expected: float
    warning: str
    statistics: pd.DataFrame = field(repr=False, compare=False)
    bands: pd.DataFrame = field(repr=False, compare=False)


def compare(first: Floats, second: Floats, edges: Floats | None = None) -> LgdComparison:
    """NaN is a blank record, and the samples are paired only if their blanks line up."""
    from scipy.special import chdtrc, ndtr, stdtr

    a, b = _sample("first", first), _sample("second", second)
    names, counts = _counts(a, b, DEFAULT_EDGES if edges is None else edges)
    sizes = np.array([[len(a)], [len(b)]])
    expected = sizes * counts.sum(axis=0) / sizes.sum()
    used = counts.any(axis=0)
    parts = ((counts - expected) ** 2 / np.where(used, expected, np.nan)).sum(axis=0)
    freedom = int(used.sum()) - 1
    chi2 = float(parts[used].sum()) if freedom else math.nan

    difference = float(a.mean() - b.mean())
    z = ratio(difference, math.sqrt(spread(a) ** 2 / len(a) + spread(b) ** 2 / len(b)))
    paired = np.array_equal(np.isnan(first), np.isnan(second))
    t = t_statistic(a - b) if paired else math.nan
    return LgdComparison(
        n_first=len(a),
        n_second=len(b),
        mean_first=float(a.mean()),
        mean_second=float(b.mean()),
        difference=difference,
        chi2=chi2,
        chi2_df=freedom,
        chi2_p=float(chdtrc(freedom, chi2)),
        z=z,
        z_p=float(2 * ndtr(-abs(z))),
        t=t,
        t_p=float(2 * stdtr(len(a) - 1, -abs(t))),
        min_expected=float(expected[:, used].min()),
        warning=_warning(expected[:, used], min(len(a), len(b))),
        statistics=_statistics(a, b),
        bands=_band_table(names, counts, parts),
    )


def _sample(name: str, values: Floats) -> Floats:
    blank = np.isnan(values)
    REALISED.named(name).check(np.where(blank, 0, values))
    if (n := int((~blank).sum())) < 2:
        raise FitError(f"{name} has {n} value{'s' * (n != 1)}; a comparison needs at least 2.")
    return values[~blank]


def _counts(a: Floats, b: Floats, edges: Floats) -> tuple[list[str], Floats]:
    """No loss and total loss are bands of their own, whatever the edges between them."""
    EDGES.check(edges)
    edges = snapped(edges)
    refuse(
        RangeError,
        "edges",
        np.diff(edges, prepend=-1) <= 0,
        lambda i: f"is {edges[i]:g}, no more than the one before; list them in rising order.",
    )
    edges = np.union1d(edges, [0, 1])
    counts = [
        np.bincount(np.where(snapped(x) > 0, band_of(x, edges), 0), minlength=len(edges) + 1)
        for x in (a, b)
    ]
    return ["0% or less", *band_names(edges), "100% or more"], np.array(counts)


def _warning(expected: Floats, smaller: int) -> str:
    warnings = []
    if few := int((expected < _MIN_EXPECTED).sum()):
        warnings.append(
            f"{few} of {expected.size} expected counts are under {_MIN_EXPECTED}, so chi2_p is "
            "rough; give fewer edges."
        )
    if smaller < _LARGE_SAMPLE:
        warnings.append(f"A sample has under {_LARGE_SAMPLE} values, so z_p is rough.")
    return " ".join(warnings)


def _band_table(names: list[str], counts: Floats, parts: Floats) -> pd.DataFrame:
    import pandas as pd

    shares = counts / counts.sum(axis=1, keepdims=True)
    headers = ("band", "n_first", "n_second", "share_first", "share_second", "chi2")
    return pd.DataFrame(dict(zip(headers, (names, *counts, *shares, parts), strict=True)))


def _statistics(a: Floats, b: Floats) -> pd.DataFrame:
    import pandas as pd

    def describe(x: Floats) -> dict[str, float]:
        n, sd = len(x), spread(x)
        scores = (x - x.mean()) / (sd or math.nan)
        fourth = ratio(n * (n + 1) * (scores**4).sum(), (n - 1) * (n - 2) * (n - 3))
        quartiles = np.quantile(x, [0, 0.25, 0.5, 0.75, 1])
        return {
            "n": n,
            "mean": x.mean(),
            "sd": sd,
            **dict(zip(("min", "q1", "median", "q3", "max"), quartiles, strict=True)),
            "skewness": ratio(n * (scores**3).sum(), (n - 1) * (n - 2)),
            "kurtosis": fourth - ratio(3 * (n - 1) ** 2, (n - 2) * (n - 3)),
            "no_loss": np.mean(snapped(x) <= 0),
            "total_loss": np.mean(snapped(x) >= 1),
        }

    frame = pd.DataFrame({"first": describe(a), "second": describe(b)})
    return frame.rename_axis("statistic").reset_index()
