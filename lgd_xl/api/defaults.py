"""Default cases, and the collateral behind them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lgd_xl.hosts.python_values import to_table
from lgd_xl.models.defaults.events import Rules
from lgd_xl.tables.history import default_table
from lgd_xl.tables.pledges import allocation_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["collateral_allocate", "default_events"]


def default_events(
    history: Any,
    minimum_wage: float | None = None,
    threshold: float | None = None,
    share: float = Rules.share,
    default_days: float = Rules.default_days,
    irreversible_days: float = Rules.irreversible_days,
    probation: float = Rules.probation,
    cross_default: bool = Rules.cross_default,
) -> pd.DataFrame:
    """One row per default case, from a data frame with one row per loan and month."""
    rules = Rules(
        minimum_wage, threshold, share, default_days, irreversible_days, probation, cross_default
    )
    return default_table(to_table("history", history), rules)


def collateral_allocate(tape: Any, collateral: Any, links: Any = None) -> pd.DataFrame:
    """Each loan's share of its properties' values, with its most valuable one's attributes."""
    pledges = None if links is None else to_table("links", links)
    return allocation_table(to_table("tape", tape), to_table("collateral", collateral), pledges)
