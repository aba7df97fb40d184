"""Realised LGD from ledgers. A table is a data frame, a dict of columns or rows under a header."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lgd_xl.functions.workout import LGD_POOL, RECOVERY_CURVE, WORKOUT_TABLE
from lgd_xl.hosts.python_values import to_table, to_value
from lgd_xl.models.workout.book import DEFAULT_MIN_RECOVERED, DEFAULT_WORKOUT_MONTHS
from lgd_xl.models.workout.discounting import workout_lgd
from lgd_xl.tables.cells import as_grid

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["lgd_pool", "recovery_curve", "workout_lgd", "workout_table"]


def workout_table(
    cases: Any,
    cash_flows: Any,
    as_of: Any,
    rate: Any = None,
    indirect_costs: Any = None,
    workout_months: float = DEFAULT_WORKOUT_MONTHS,
    min_recovered: float = DEFAULT_MIN_RECOVERED,
    on_problem: str = "stop",
) -> pd.DataFrame:
    """A row for each case, with its discounted recovery, realised LGD and status.

    Rows that cannot be used raise an error, unless `on_problem` is "skip" or "list".
    """
    table: pd.DataFrame = WORKOUT_TABLE.compute(
        **_ledger(cases, cash_flows, as_of, rate, indirect_costs),
        workout_months=workout_months,
        min_recovered=min_recovered,
        on_problem=on_problem,
    )
    return table


def recovery_curve(
    cases: Any,
    cash_flows: Any,
    as_of: Any,
    rate: Any = None,
    indirect_costs: Any = None,
    by: Any = None,
    weighting: str = "count",
    on_problem: str = "stop",
) -> pd.DataFrame:
    """Mean cumulative recovery by months since default, among the cases observed that long."""
    curve: pd.DataFrame = RECOVERY_CURVE.compute(
        **_ledger(cases, cash_flows, as_of, rate, indirect_costs),
        by=as_grid(to_value(by)),
        weighting=weighting,
        on_problem=on_problem,
    )
    return curve


def lgd_pool(
    cases: Any, by: Any = None, cohort: str = "month", weighting: str = "count", cap: bool = True
) -> pd.DataFrame:
    """Mean realised LGD of `workout_table`'s result by cohort and segment. The total is last."""
    table, names = to_table("cases", cases), as_grid(to_value(by))
    pools: pd.DataFrame = LGD_POOL.compute(table, names, cohort, weighting, cap)
    return pools


def _ledger(cases: Any, flows: Any, day: Any, rate: Any, costs: Any) -> dict[str, Any]:
    return {
        "cases": to_table("cases", cases),
        "cash_flows": to_table("cash_flows", flows),
        "as_of": as_grid(to_value(day)),
        "rate": as_grid(to_value(rate)),
        "indirect_costs": None if costs is None else to_table("indirect_costs", costs),
    }
