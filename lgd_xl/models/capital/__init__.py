"""Risk weights, the downturn LGD and the highest LTV for a target LGD."""
