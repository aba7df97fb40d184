"""Estimated against realised LGD, as in the ECB's validation reporting (February 2019)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.backtests.statistics import band_names, band_of, ratio, spread, t_statistic
from lgd_xl.models.errors import FitError
from lgd_xl.models.realised.fit import REALISED

if TYPE_CHECKING:
    import pandas as pd

ESTIMATED = REALISED.named("estimated")
EDGES = np.array([5, *range(10, 101, 10)]) / 100
_BANDS = ["under 5%", *band_names(EDGES), "100% or more"]


@dataclass(frozen=True)
class LgdBacktest:
    """`bias` is realised less estimated, and a small `p` says that the estimates are too low."""

    n: int
    bias: float
    t: float
    p: float
    gauc: float
    r2: float
    mae: float
    bands: pd.DataFrame = field(repr=False, compare=False)


def backtest(estimated: Floats, realised: Floats) -> LgdBacktest:
    """A statistic that the data do not define is NaN."""
    import pandas as pd

    ESTIMATED.check(estimated)
    REALISED.check(realised)
    n = len(estimated)
    if n < 2:
        raise FitError(f"estimated and realised have {n} pair; a backtest needs at least 2.")
    row, column, size = band_of(estimated, EDGES), band_of(realised, EDGES), len(_BANDS)
    counts = np.bincount(row * size + column, minlength=size**2).reshape(size, size)
    bands = [
        [name, *_summary(estimated[row == band], realised[row == band])]
        for band, name in enumerate(_BANDS)
    ]
    _, _, _, bias, t, p = _summary(estimated, realised)
    errors = realised - estimated
    return LgdBacktest(
        n,
        bias,
        t,
        p,
        gauc=(_somers_d(counts.astype(np.float64)) + 1) / 2,
        r2=1 - ratio((errors**2).sum(), (n - 1) * spread(realised) ** 2),
        mae=float(np.abs(errors).mean()),
        bands=pd.DataFrame(bands, columns=["band", "n", "estimated", "realised", "bias", "t", "p"]),
    )


def _summary(estimated: Floats, realised: Floats) -> tuple[float, ...]:
    from scipy.special import stdtr

    if not (n := len(estimated)):
        return (0, *[np.nan] * 5)
    errors = realised - estimated
    t = t_statistic(errors)
    return n, estimated.mean(), realised.mean(), float(errors.mean()), t, float(stdtr(n - 1, -t))


def _somers_d(counts: Floats) -> float:
    """Concordant less discordant pairs, over the pairs that are in different rows."""
    place = np.arange(len(counts))
    order = np.sign(place[:, np.newaxis] - place)
    agreement = (counts * (order @ counts @ order.T)).sum()
    return ratio(agreement, counts.sum() ** 2 - (counts.sum(axis=1) ** 2).sum())
