"""The choices of a stress test. Each default is that of the spreadsheet function for its step."""

from dataclasses import dataclass, field

from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.macro.model import DEFAULT_LAGS, DEFAULT_MAX_CORRELATION, DEFAULT_SIGNIFICANCE
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.models.risk_groups.fit import Settings
from lgd_xl.models.risk_groups.model import RiskGroups
from lgd_xl.models.stages.projection import DEFAULT_REVERSION


@dataclass(frozen=True)
class Options:
    """Lists of names are one text with commas, as typed."""

    by: str | None = None
    groups: RiskGroups | None = None
    predictors: str | None = None
    clustering: Settings = field(default_factory=Settings)
    macro_predictors: str | None = None
    lags: int = DEFAULT_LAGS
    exclude: str | None = None
    signs: str | None = None
    logs: str | None = None
    kind: str = LINEAR
    significance: float = DEFAULT_SIGNIFICANCE
    max_correlation: float = DEFAULT_MAX_CORRELATION
    step: int = 1
    start: str | None = None
    fit_slopes: bool = False
    years: int | None = None
    house_prices: str | None = None
    k: float = DEFAULT_K
    r: float = DEFAULT_R
    sale_lag: float = DEFAULT_SALE_LAG
    prepayment: float = 0.0
    reversion: float = DEFAULT_REVERSION
    calibration: Calibration | None = None
    ltv_percent: bool | None = None
