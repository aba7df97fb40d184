"""The stochastic-collateral LGD model (Várgedő 2022, 2024)."""
