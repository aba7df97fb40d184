"""A book of loans, the scenario that is applied to it, and what each loan loses on default."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.capital.downturn import split_sigma
from lgd_xl.models.collateral.expected_lgd import Sale, log_cover
from lgd_xl.models.errors import UnknownNameError
from lgd_xl.models.names import name_key, unknown_name

FX_CHANGE = ranges.Range("fx_change", -0.9, 5, fraction=True)
PD_STRESS = ranges.Range("pd_stress", 0, 100)

COLLATERAL, EXCESS, SHORTFALL = LGD_RULES = ("collateral", "excess", "shortfall")


def checked_rule(given: str) -> str:
    if name_key(given) not in LGD_RULES:
        raise UnknownNameError(f"lgd_rule {unknown_name(given, LGD_RULES)}")
    return name_key(given)


@dataclass(frozen=True)
class Scenario:
    """`pd_stress` multiplies every PD, or names the tape's column of stressed PDs."""

    shock: float = 0.0
    fx_change: float = 0.0
    pd_stress: float | str = 1.0

    def __post_init__(self) -> None:
        ranges.SHOCK.check_one(self.shock)
        FX_CHANGE.check_one(self.fx_change)
        if not isinstance(self.pd_stress, str):
            PD_STRESS.check_one(self.pd_stress)


HOLLO = Scenario(shock=-0.2, fx_change=340 / 255 - 1)


@dataclass(frozen=True)
class Book:
    """Checked loans. `segment` has positions in `segments`; `stressed_pd` is a scenario's column.

    `mu`, `sigma` and `idio_vol` are those of each loan's place, and NaN if the rule needs none.
    """

    ead: Floats
    pd: Floats
    stressed_pd: Floats
    ltv: Floats
    foreign: NDArray[np.bool_]
    mu: Floats
    sigma: Floats
    idio_vol: Floats
    segment: NDArray[np.intp]
    segments: tuple[str, ...]


@dataclass(frozen=True)
class Exposures:
    """A book under a scenario. Given the market's standard normal move W, a loan's LGD is
    `shortfall(cover + market_sigma * W, own_sigma)`.
    """

    ead: Floats
    pd: Floats
    cover: Floats
    market_sigma: Floats
    own_sigma: Floats


def exposures(book: Book, scenario: Scenario, lgd_rule: str, sale: Sale) -> Exposures:
    revalued = np.where(book.foreign, 1 + scenario.fx_change, 1.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        ltv = np.where(book.ltv > 0, book.ltv * revalued / (1 + scenario.shock), 0.0)
    stress = scenario.pd_stress
    pd = book.stressed_pd if isinstance(stress, str) else np.minimum(book.pd * stress, 1.0)
    if lgd_rule == COLLATERAL:
        cover = log_cover(ltv, book.mu, sale)
        market, own = split_sigma(book.sigma, book.idio_vol, sale.tl)
    else:
        # A fixed LGD is the shortfall of proceeds that are certain to be 1 - LGD.
        with np.errstate(divide="ignore"):
            recovered = np.clip(2 - ltv if lgd_rule == EXCESS else 1 / ltv, 0.0, 1.0)
            cover = np.log(recovered)
        market = own = np.zeros(len(ltv))
    return Exposures(book.ead * revalued, pd, cover, market, own)
