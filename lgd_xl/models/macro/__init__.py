"""Default rates explained by macro variables, after Szabó (2022)."""
