"""Default rates and risk groups."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lgd_xl.api.core import bare_cells
from lgd_xl.functions.risk_groups import assignment_of, fit_of, flags_of, rates_of
from lgd_xl.hosts.python_values import to_table
from lgd_xl.models.risk_groups.fit import Settings
from lgd_xl.models.risk_groups.flags import DAYS, YEAR

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["default_flag", "default_rates", "risk_groups_assign", "risk_groups_fit"]


def default_flag(
    panel: Any,
    default_days: float = DAYS,
    months: float = YEAR,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """For each row, in order: 1 for a default in the year ahead, 0 for none, or NaN, and why."""
    return flags_of(
        to_table("panel", panel),
        default_days=default_days,
        months=months,
        periods_per_year=periods_per_year,
    )


def default_rates(
    panel: Any,
    by: str | None = None,
    model: Any = None,
    output: str = "wide",
    weighting: str = "exposure",
    default_days: float = DAYS,
    months: float = YEAR,
    periods_per_year: float | None = None,
) -> pd.DataFrame:
    """Each period's default rate over the year ahead, by a column or by fitted risk groups."""
    return rates_of(
        to_table("panel", panel),
        by,
        None if model is None else to_table("model", model),
        output,
        weighting,
        default_days=default_days,
        months=months,
        periods_per_year=periods_per_year,
    )


def risk_groups_fit(
    panel: Any,
    predictors: Any = None,
    clusters: float = Settings.clusters,
    components: float = Settings.components,
    merge: float = Settings.merge,
    screen: float = Settings.screen,
    limits: Any = None,
    output: str = "model",
    default_days: float = DAYS,
    months: float = YEAR,
    periods_per_year: float | None = None,
    sample: float = Settings.sample,
    seed: float = Settings.seed,
) -> pd.DataFrame:
    """Risk groups numbered by default rate, as a table to store and to apply to other loans."""
    return fit_of(
        to_table("panel", panel),
        None if predictors is None else bare_cells("predictors", predictors),
        None if limits is None else to_table("limits", limits),
        output,
        default_days,
        months,
        periods_per_year,
        clusters=clusters,
        components=components,
        merge=merge,
        screen=screen,
        sample=sample,
        seed=seed,
    )


def risk_groups_assign(model: Any, data: Any) -> pd.DataFrame:
    """For each row, in order: its group, the group's default rate, and what was cleansed."""
    return assignment_of(to_table("model", model), to_table("data", data))
