"""The Monte Carlo check of the closed form (Várgedő 2024, appendix)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats, Numbers, common_shape, plain
from lgd_xl.models.collateral import process, published
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
    unchecked_lgd,
)
from lgd_xl.models.errors import RangeError, refuse
from lgd_xl.models.house_prices.simulation import simulate_gaps

DRAWS = ranges.Range("draws", 100, 1_000_000)
DEFAULT_DRAWS = 10_000
DEFAULT_SEED = 1
MAX_TOTAL_DRAWS = 50_000_000


@dataclass(frozen=True)
class LgdSimulation:
    """The simulated mean, its standard error, and the closed form that it checks."""

    lgd: Numbers
    se: Numbers
    exact: Numbers


def lgd_simulate(
    ltv: ArrayLike,
    drift: ArrayLike,
    kappa: ArrayLike,
    index_vol: ArrayLike,
    idio_vol: ArrayLike = published.IDIO_VOL,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    draws: ArrayLike = DEFAULT_DRAWS,
    seed: ArrayLike = DEFAULT_SEED,
) -> LgdSimulation:
    """Expected LGD by simulation from annual parameters. Loans with one seed share their paths."""
    loan, growth = ranges.LTV.check(ltv), process.DRIFT.check(drift)
    sale = checked_sale(k, r, td, tl)
    paths = {
        "kappa": process.KAPPA.check(kappa),
        "index_vol": process.INDEX_VOL.check(index_vol),
        "idio_vol": process.IDIO_VOL.check(idio_vol),
        "tl": sale.tl,
        "draws": _whole(DRAWS, draws),
        "seed": _whole(ranges.SEED, seed),
    }
    shape = common_shape(ltv=loan, drift=growth, **(sale._asdict() | paths))
    sigma = np.sqrt(
        process.variance(paths["kappa"], paths["index_vol"], paths["idio_vol"], sale.tl)
    )
    process.refuse_explosive(sigma, sale.tl, "tl")
    if (total := np.broadcast_to(paths["draws"], shape).sum()) > MAX_TOTAL_DRAWS:
        raise RangeError(
            f"draws comes to {total:,.0f} over all the loans, past the limit of "
            f"{MAX_TOTAL_DRAWS:,}; use fewer draws or fewer loans."
        )

    prices = lru_cache(maxsize=4)(_prices)
    proceeds = (1 - sale.k) * np.exp(growth * sale.tl - sale.r * (sale.tl - sale.td))
    lgd, se = np.zeros(shape), np.zeros(shape)
    for index, (exposure, net, *terms) in enumerate(np.broadcast(loan, proceeds, *paths.values())):
        if exposure:
            losses = np.maximum(exposure - net * prices(*terms), 0) / exposure
            lgd.flat[index] = losses.mean()
            se.flat[index] = losses.std(ddof=1) / math.sqrt(len(losses))
    exact = np.broadcast_to(unchecked_lgd(loan, growth * sale.tl, sigma, *sale), shape)
    return LgdSimulation(plain(lgd), plain(se), plain(exact.copy()))


def _prices(
    kappa: float, index_vol: float, idio_vol: float, years: float, draws: float, seed: float
) -> Floats:
    """Sale prices as multiples of the price on the drift line."""
    generator = np.random.default_rng(int(seed))
    market = simulate_gaps(kappa, index_vol, years, int(draws), generator)
    return np.exp(market + generator.normal(0, abs(idio_vol * math.sqrt(years)), int(draws)))


def _whole(limits: ranges.Range, values: ArrayLike) -> Numbers:
    checked = limits.check(values)
    refuse(
        RangeError,
        limits.name,
        checked % 1 != 0,
        lambda i: f"is {np.ravel(checked)[i]:.15g}; enter a whole number.",
    )
    return checked
