"""Repayment schedules, lifetime expected loss and the price of a loan."""

from typing import Any

from numpy.typing import ArrayLike

from lgd_xl.api.calibration import to_calibration
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.capital.downturn import DEFAULT_LEVEL
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.errors import InputError
from lgd_xl.models.pricing import ecl, price
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.pricing.ecl import LifetimeEcl
from lgd_xl.models.pricing.price import MINIMUM_CAPITAL_RATIO, LoanPrice
from lgd_xl.models.pricing.schedule import LoanSchedule, loan_schedule
from lgd_xl.tables.cells import Grid, as_grid
from lgd_xl.tables.pd_curve import read_pd_curve, refuse_other_pds

__all__ = [
    "LifetimeEcl",
    "LoanPrice",
    "LoanSchedule",
    "lifetime_ecl",
    "loan_price",
    "loan_schedule",
]


def _curve_cells(curve: Any) -> Grid:
    if isinstance(curve, dict):
        try:
            curve = to_table("pd_curve", curve).frame
        except InputError:
            raise
        except ValueError:
            raise InputError(
                "pd_curve is a dict, but not of columns of one length; write it like "
                '{"year": [1, 2], "pd": [0.01, 0.02]}.'
            ) from None
    if not hasattr(curve, "columns"):
        refuse_other_pds(getattr(curve, "name", None))
    if hasattr(curve, "reset_index") and curve.index.name == "year":
        curve = curve.reset_index(drop="year" in getattr(curve, "columns", ()))
    return as_grid(to_value(curve))


def lifetime_ecl(
    amount: ArrayLike,
    rate: ArrayLike,
    months: ArrayLike,
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    pd: ArrayLike | None = None,
    pd_curve: Any = None,
    *,
    kind: ArrayLike = "annuity",
    prepayment: ArrayLike = 0.0,
    drift: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    sale_lag: ArrayLike = DEFAULT_SALE_LAG,
    calibration: Any = None,
) -> LifetimeEcl:
    """Twelve-month and lifetime expected loss, discounted at `rate`. kappa is floored at 0.

    Give `pd`, a flat annual PD for each loan, or `pd_curve`, the annual conditional PD of each
    year for all loans: a list, or a data frame or dict with the columns `year` and `pd`.
    """
    curve = None if pd_curve is None else read_pd_curve(_curve_cells(pd_curve))
    loans = (amount, rate, months, ltv, region, settlement, pd)
    table = to_calibration(calibration)
    return ecl.lifetime_ecl(*loans, curve, kind, prepayment, drift, k, r, sale_lag, table)


def loan_price(
    amount: ArrayLike,
    months: ArrayLike,
    pd: ArrayLike,
    funding: ArrayLike,
    hurdle: ArrayLike,
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    rate: ArrayLike | None = None,
    *,
    kind: ArrayLike = "annuity",
    prepayment: ArrayLike = 0.0,
    drift: ArrayLike | None = None,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    sale_lag: ArrayLike = DEFAULT_SALE_LAG,
    operating_cost: ArrayLike = 0.0,
    fee: ArrayLike = 0.0,
    approach: ArrayLike = "irb",
    capital_ratio: ArrayLike = MINIMUM_CAPITAL_RATIO,
    level: ArrayLike = DEFAULT_LEVEL,
    calibration: Any = None,
) -> LoanPrice:
    """The break-even rate and its parts; with an offered `rate`, also RAROC and NPV."""
    loans = (amount, months, pd, funding, hurdle, ltv, region, settlement, rate)
    life = (kind, prepayment, drift, k, r, sale_lag)
    bank = (operating_cost, fee, approach, capital_ratio, level)
    return price.loan_price(*loans, *life, *bank, to_calibration(calibration))
