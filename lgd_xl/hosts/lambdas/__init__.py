"""Five functions as named LAMBDAs, for Excel with no add-in. See docs/macro-free.md."""

from lgd_xl.hosts.lambdas.definitions import NamedLambda, named_lambdas

__all__ = ["NamedLambda", "named_lambdas"]
