"""The distribution of a portfolio's credit loss over one period."""
