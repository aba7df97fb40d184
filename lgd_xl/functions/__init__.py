"""The catalogue: one declaration for each spreadsheet function, and `call` to run one."""

from lgd_xl.functions import (
    backtests,
    calibration,
    capital,
    collateral,
    defaults,
    forecast,
    hazard,
    house_prices,
    loss_distribution,
    macro,
    portfolio_loss,
    pricing,
    regression,
    risk_groups,
    stages,
    workout,
)
from lgd_xl.functions.contract import call
from lgd_xl.functions.declaration import Function
from lgd_xl.functions.why import declare_why

__all__ = ["CATALOGUE", "TOPICS", "Function", "call"]

TOPICS: dict[str, tuple[Function, ...]] = {
    "Collateral LGD": collateral.FUNCTIONS,
    "House prices": house_prices.FUNCTIONS,
    "Calibration": calibration.FUNCTIONS,
    "Forecasts and realised losses": forecast.FUNCTIONS,
    "Pricing": pricing.FUNCTIONS,
    "Capital and downturn": capital.FUNCTIONS,
    "Default cases": defaults.FUNCTIONS,
    "Workout LGD": workout.FUNCTIONS,
    "Regression": regression.FUNCTIONS,
    "Comparisons and backtests": backtests.FUNCTIONS,
    "Default risk": hazard.FUNCTIONS,
    "Loss distribution": loss_distribution.FUNCTIONS,
    "Portfolio loss": portfolio_loss.FUNCTIONS,
    "Default rates and risk groups": risk_groups.FUNCTIONS,
    "Macro models": macro.FUNCTIONS,
    "IFRS 9 stages and provisions": stages.FUNCTIONS,
}
TOPICS["Errors"] = (declare_why({f.name: f for topic in TOPICS.values() for f in topic}),)

CATALOGUE = {function.name: function for topic in TOPICS.values() for function in topic}
