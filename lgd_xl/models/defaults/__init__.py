"""Default cases from loan histories, and the collateral behind them."""
