"""Repayment schedules, lifetime expected loss and the price of a loan."""
