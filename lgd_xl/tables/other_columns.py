"""Carrying an input's remaining columns into a result, for segments and models."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lgd_xl.models.names import name_key
from lgd_xl.models.runs import Positions
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

if TYPE_CHECKING:
    import pandas as pd


def other_columns(
    result: pd.DataFrame, table: Table, rows: Positions, read: Iterable[ColumnName], prefix: str
) -> pd.DataFrame:
    """Append the columns not `read`, at `rows` (-1 is blank). A name in use gets the prefix."""
    import pandas as pd

    skipped = {"", *(table.find(column) for column in read)}
    taken = set(map(name_key, result.columns))
    picked = table.frame.iloc[rows].reset_index(drop=True)
    columns = {}
    for position, header in enumerate(table.headers):
        if header not in skipped:
            name = header
            while name_key(name) in taken:
                name = f"{prefix}_{name}"
            taken.add(name_key(name))
            columns[name] = picked.iloc[:, position].where(rows >= 0).infer_objects()
    return pd.concat([result, pd.DataFrame(columns, index=result.index)], axis=1)
