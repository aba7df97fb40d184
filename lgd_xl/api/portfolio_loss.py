"""A loan tape's loss distribution with house prices that move, and the LTV brought up to date."""

from typing import Any

from lgd_xl.api.calibration import to_calibration
from lgd_xl.functions.portfolio_loss import from_tape
from lgd_xl.hosts.python_values import to_table
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL
from lgd_xl.models.losses.one_factor import DEFAULT_DRAWS, DEFAULT_LEVEL, DEFAULT_RHO, DEFAULT_SEED
from lgd_xl.models.portfolio.book import COLLATERAL
from lgd_xl.models.portfolio.current_ltv import current_ltv
from lgd_xl.models.portfolio.simulation import PortfolioLoss

__all__ = ["PortfolioLoss", "current_ltv", "portfolio_loss"]


def portfolio_loss(
    tape: Any,
    rho: float = DEFAULT_RHO,
    level: float = DEFAULT_LEVEL,
    market_correlation: float = 0.0,
    shock: float = 0.0,
    fx_change: float = 0.0,
    pd_stress: float | str = 1.0,
    lgd_rule: str = COLLATERAL,
    by: str | None = None,
    k: float = DEFAULT_K,
    r: float = DEFAULT_R,
    td: float = DEFAULT_TD,
    tl: float = DEFAULT_TL,
    calibration: Any = None,
    home_currency: str = "HUF",
    on_problem: str = "stop",
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> PortfolioLoss:
    """The loss distribution of a data frame, a dict of columns or rows under a header.

    A positive `market_correlation` makes house prices fall when defaults rise. `pd_stress`
    multiplies every PD, or names a column of stressed PDs.
    """
    return from_tape(
        to_table("tape", tape),
        rho=rho,
        level=level,
        market_correlation=market_correlation,
        shock=shock,
        fx_change=fx_change,
        pd_stress=pd_stress,
        lgd_rule=lgd_rule,
        by=by,
        k=k,
        r=r,
        td=td,
        tl=tl,
        calibration=to_calibration(calibration),
        home_currency=home_currency,
        on_problem=on_problem,
        draws=draws,
        seed=seed,
    )
