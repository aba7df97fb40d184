"""The model in classic functions, shared by the LAMBDAs and the ordinary formulas.

Every argument is a name, a reference, a call or a positive number, so none needs brackets.
"""

from lgd_xl.hosts.lambdas.notation import literal
from lgd_xl.models.collateral.published import HORIZON, IDIO_VOL
from lgd_xl.models.ranges import UNBOUNDED, Range


def outside(value: str, limits: Range) -> str:
    low = f"{value}<{literal(limits.low)}"
    return low if limits.high == UNBOUNDED else f"OR({low},{value}>{literal(limits.high)})"


def proceeds(mu: str, k: str, r: str, td: str, tl: str) -> str:
    """The median discounted proceeds of the sale, per unit of today's value."""
    return f"(1-{k})*EXP({mu}-{r}*({tl}-{td}))"


def lgd(ltv: str, median: str, sigma: str) -> str:
    """Expected LGD from the median proceeds. The opening product passes on any error."""
    below = f"LN({ltv}/{median})/{sigma}"
    loss = f"NORMSDIST({below})-{median}/{ltv}*EXP({sigma}^2/2)*NORMSDIST({below}-{sigma})"
    certain = f"IF({ltv}=0,0,MAX(0,1-{median}/{ltv}))"
    return f"IF({ltv}*{median}*{sigma}=0,{certain},MAX(0,{loss}))"


def variance_time(kappa: str, years: str) -> str:
    """(1 - exp(-2 kappa t)) / (2 kappa), with a series where that would lose its digits."""
    exact = f"(1-EXP(-2*{kappa}*{years}))/(2*{kappa})"
    return f"IF(ABS({kappa}*{years})<1E-6,{years}*(1-{kappa}*{years}),{exact})"


def index_vol(table_sigma: str, kappa: str) -> str:
    """The index volatility that Table 7's sigma implies."""
    horizon = literal(HORIZON)
    own = f"{literal(IDIO_VOL)}^2*{horizon}"
    return f"SQRT(({table_sigma}^2-{own})/{variance_time(kappa, horizon)})"


def mu_at(table_mu: str, tl: str) -> str:
    return f"{table_mu}*{tl}/{literal(HORIZON)}"


def sigma_at(volatility: str, kappa: str, tl: str) -> str:
    return f"SQRT({volatility}^2*{variance_time(kappa, tl)}+{literal(IDIO_VOL)}^2*{tl})"
