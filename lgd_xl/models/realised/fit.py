"""Least squares for the cure and total-loss curve, from several starts and within bounds."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
    log_cover,
    shortfall,
)
from lgd_xl.models.errors import FitError, InputError

# Wide enough for costs above the exposure and for gains; losses in whole percent fall outside.
REALISED = ranges.Range("realised", -10, 10, fraction=True)
MIN_LOANS = 10
MIN_LTVS = 4
# The search runs over mu, sigma, cure and total / (1 - cure), so that the bounds are a box.
_LOW = np.array([ranges.MU.low, 1e-3, 0, 0])
_HIGH = np.array([ranges.MU.high, ranges.SIGMA.high, 1, 1])
_START_SIGMAS = (0.05, 0.15, 0.4, 1.0)
_AT_BOUND = 1e-4
_MAX_CONDITION = 1e6
_FLAT_LINE_LIMIT = 7.81  # The 95% point of chi-square, for three parameters more than a mean.
_REMEDY = "add defaults over a wider range of LTVs, or use their mean loss."


@dataclass(frozen=True)
class LgdCurveFit:
    """The statistics are in sample; the standard errors allow for unequal variances."""

    mu: float
    sigma: float
    cure: float
    total: float
    n: int
    r2: float
    rmse: float
    mae: float
    mu_se: float
    sigma_se: float
    cure_se: float
    total_se: float


class _Losses(NamedTuple):
    """`cover` is each loan's log cover at a `mu` of 0."""

    cover: Floats
    realised: Floats

    def errors(self, point: Floats) -> Floats:
        mu, sigma, cure, share = point
        fitted: Floats = (1 - cure) * (share + (1 - share) * shortfall(self.cover + mu, sigma))
        return fitted - self.realised

    def slopes(self, point: Floats) -> Floats:
        """Derivatives in mu, sigma, cure and total."""
        mu, sigma, cure, share = point
        d = (self.cover + mu) / sigma
        recovered = np.exp(self.cover + mu + sigma**2 / 2) * ndtr(-d - sigma)
        curve, sold = ndtr(-d) - recovered, (1 - cure) * (1 - share)
        by_sigma = np.exp(-(d**2) / 2) / np.sqrt(2 * np.pi) - sigma * recovered
        return np.column_stack([-sold * recovered, sold * by_sigma, -curve, 1 - curve])

    def search_slopes(self, point: Floats) -> Floats:
        slopes = self.slopes(point)
        slopes[:, 2] -= point[3] * slopes[:, 3]
        slopes[:, 3] *= 1 - point[2]
        return slopes

    def start(self, mu: float, sigma: float) -> Floats:
        """Given mu and sigma, the two shares follow from a straight line."""
        curve = shortfall(self.cover + mu, sigma)
        centred = curve - curve.mean()
        sold = np.clip(centred @ self.realised / (centred @ centred + 1e-12), 0.01, 0.98)
        total = np.clip(self.realised.mean() - sold * curve.mean(), 0.005, 0.995 - sold)
        return np.array([mu, sigma, 1 - sold - total, total / (sold + total)])


def fit_curve(
    ltv: ArrayLike,
    realised: ArrayLike,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
) -> LgdCurveFit:
    """Fit one LTV and one realised LGD per default, each default counting equally."""
    loans, lost = _checked_sample(ltv, realised)
    sale = checked_sale(
        ranges.K.check_one(k),
        ranges.R.check_one(r),
        ranges.TD.check_one(td),
        ranges.TL.check_one(tl),
    )
    if sale.k == 1:
        raise FitError("k is 1, so every sale loses everything and no curve fits; reduce it.")
    losses = _Losses(log_cover(loans, 0.0, sale), lost)
    point = _best_point(losses)
    errors, slopes = losses.errors(point), losses.slopes(point)
    n, r2 = len(lost), float(1 - np.mean(errors**2) / lost.var())
    _refuse_unidentified(point, slopes, n * r2)
    influence = np.linalg.pinv(slopes) * errors
    standard_errors = np.sqrt((influence**2).sum(axis=1) * n / (n - len(point)))
    mu, sigma, cure, share = (float(x) if abs(x) > 1e-9 else 0.0 for x in point)
    rmse, mae = float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).mean())
    return LgdCurveFit(
        mu, sigma, cure, share * (1 - cure), n, r2, rmse, mae, *standard_errors.tolist()
    )


def _checked_sample(ltv: ArrayLike, realised: ArrayLike) -> tuple[Floats, Floats]:
    loans, lost = np.ravel(ranges.LTV.check(ltv)), np.ravel(REALISED.check(realised))
    if len(loans) != len(lost):
        raise InputError(
            f"ltv has {len(loans)} values but realised has {len(lost)}; give one of each per loan."
        )
    if len(loans) < MIN_LOANS:
        raise FitError(f"ltv has too few loans ({len(loans)}); give at least {MIN_LOANS}.")
    if len(np.unique(loans)) < MIN_LTVS:
        raise FitError(f"ltv has fewer than {MIN_LTVS} different values; {_REMEDY}")
    if np.ptp(lost) == 0:
        raise FitError(f"realised is {lost[0]:g} for every loan, which fixes no curve; {_REMEDY}")
    return loans, lost


def _best_point(losses: _Losses) -> Floats:
    from scipy.optimize import least_squares

    def cost(point: Floats) -> float:
        return float(np.sum(losses.errors(point) ** 2))

    mus = np.linspace(_LOW[0], _HIGH[0], 18)[1:-1]
    starts = [min((losses.start(mu, sigma) for mu in mus), key=cost) for sigma in _START_SIGMAS]
    runs = [
        least_squares(
            losses.errors, start, losses.search_slopes, (_LOW, _HIGH), ftol=1e-13, gtol=1e-13
        )
        for start in starts
    ]
    best = min(runs, key=lambda run: run.cost)
    if not best.success:
        raise FitError(f"The fit to realised does not converge; {_REMEDY}")
    return np.asarray(best.x, dtype=np.float64)


def _refuse_unidentified(point: Floats, slopes: Floats, explained: float) -> None:
    """`explained` is n times R², the score statistic against a flat line."""
    if explained < _FLAT_LINE_LIMIT:
        raise FitError(f"realised does not rise clearly with ltv, so it fixes no curve; {_REMEDY}")
    for name, value, low, high in zip(("mu", "sigma"), point, _LOW, _HIGH, strict=False):
        if min(value - low, high - value) < _AT_BOUND:
            raise FitError(
                f"realised does not fix {name}, which runs to its limit of {value:.3g}; {_REMEDY}"
            )
    if np.linalg.cond(slopes) > _MAX_CONDITION:
        raise FitError(f"realised is fitted equally well by many curves; {_REMEDY}")
