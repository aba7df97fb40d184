"""House price indices as stochastic processes."""
