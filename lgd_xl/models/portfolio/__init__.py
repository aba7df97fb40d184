"""A book of mortgages whose defaults and house prices move together."""
