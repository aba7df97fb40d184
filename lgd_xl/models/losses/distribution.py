"""The loss distribution of a book of loans with fixed exposures and LGDs (Holló, 2009)."""

import numpy as np
from numpy.typing import ArrayLike

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.losses import one_factor
from lgd_xl.models.losses.analytic import analytic
from lgd_xl.models.losses.result import LossDistribution
from lgd_xl.models.losses.sampler import DefaultSampler, Progress
from lgd_xl.models.losses.summary import summarise
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import LGD, PD

METHODS = ("simulate", "analytic")


def loss_distribution(
    ead: ArrayLike,
    pd: ArrayLike,
    lgd: ArrayLike,
    rho: float = one_factor.DEFAULT_RHO,
    level: float = one_factor.DEFAULT_LEVEL,
    method: str = "simulate",
    draws: float = one_factor.DEFAULT_DRAWS,
    seed: float = one_factor.DEFAULT_SEED,
    *,
    progress: Progress | None = None,
    threads: int | None = None,
) -> LossDistribution:
    """`ead`, `pd` and `lgd` each hold one value a loan, or a single value for all the loans."""
    exposures, chances, lgds = _book(
        ead=one_factor.EAD.check(ead), pd=PD.check(pd), lgd=LGD.check(lgd)
    )
    rho, level = one_factor.RHO.check_one(rho), one_factor.LEVEL.check_one(level)
    if name_key(str(method)) not in METHODS:
        raise UnknownNameError(f"method {unknown_name(str(method), METHODS)}")
    amounts, exposure = exposures * lgds, float(exposures.sum())
    if name_key(method) == "analytic":
        return analytic(amounts, chances, rho, level, exposure)
    sampler = DefaultSampler(chances, rho, draws, seed)
    ranked = amounts[sampler.order]
    totals = sampler.map(
        lambda block: block.total(ranked.take(block.rank)), progress, threads=threads
    )
    return summarise(
        np.concatenate(list(totals)), float((amounts * chances).sum()), exposure, level
    )


def _book(**given: Floats | float) -> list[Floats]:
    columns = {}
    for name, values in given.items():
        if np.squeeze(values).ndim > 1:
            raise InputError(f"{name} has several rows and columns; select one column or one row.")
        if not np.size(values):
            raise MissingValueError(f"{name} has no values; give one for each loan.")
        columns[name] = np.ravel(values)
    sizes = {name: column.size for name, column in columns.items() if column.size > 1}
    if len(set(sizes.values())) > 1:
        counts = ", ".join(f"{name} has {size:,}" for name, size in sizes.items())
        raise InputError(
            f"The numbers of loans differ ({counts}); give ranges of one length, or single values."
        )
    return list(np.broadcast_arrays(*columns.values()))
