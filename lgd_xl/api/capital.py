"""Basel risk weights, the downturn LGD and the highest LTV for a target LGD."""

from typing import Any

from numpy.typing import ArrayLike

from lgd_xl.api.calibration import to_calibration
from lgd_xl.models.arrays import Numbers
from lgd_xl.models.capital import downturn
from lgd_xl.models.capital.max_ltv import lgd_max_ltv
from lgd_xl.models.capital.risk_weights import irb_risk_weight, sa_risk_weight
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R, DEFAULT_TD, DEFAULT_TL

__all__ = ["irb_risk_weight", "lgd_downturn", "lgd_max_ltv", "sa_risk_weight"]


def lgd_downturn(
    ltv: ArrayLike,
    region: ArrayLike,
    settlement: ArrayLike | None = None,
    level: ArrayLike = downturn.DEFAULT_LEVEL,
    k: ArrayLike = DEFAULT_K,
    r: ArrayLike = DEFAULT_R,
    td: ArrayLike = DEFAULT_TD,
    tl: ArrayLike = DEFAULT_TL,
    calibration: Any = None,
) -> Numbers:
    """Expected LGD in a market so bad that the share `level` of all markets is better."""
    table = to_calibration(calibration)
    return downturn.lgd_downturn(ltv, region, settlement, level, k, r, td, tl, table)
