"""Loans, properties and the links between them, read into one row per loan."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.defaults.allocation import allocate
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import Positions
from lgd_xl.tables.other_columns import other_columns
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import BALANCE, EAD, LOAN_ID, PROPERTY_VALUE, ColumnName

if TYPE_CHECKING:
    import pandas as pd

COLLATERAL_ID = ColumnName(
    "collateral_id", "property id, property, fedezetazonosító, ingatlanazonosító, helyrajzi szám"
)
_AMOUNT = Range("amount", 0, 1e18)


def allocation_table(tape: Table, collateral: Table, links: Table | None) -> pd.DataFrame:
    """Without `links`, `collateral` has a row for each property and loan."""
    import pandas as pd

    loan_codes, loan_ids = tape.codes(LOAN_ID)
    _refuse_repeats(tape, loan_codes, "loan", "keep one row, or one default case, for each loan")
    exposure = BALANCE if tape.has(BALANCE) and not tape.has(EAD) else EAD
    ead = tape.numbers(exposure, _AMOUNT)

    codes, property_ids = collateral.codes(COLLATERAL_ID)
    values = collateral.numbers(PROPERTY_VALUE, _AMOUNT)
    home = np.unique(codes, return_index=True)[1]
    if (differs := values != values[home][codes]).any():
        row = int(differs.argmax())
        raise InputError(
            f"{collateral.place(PROPERTY_VALUE, row)} is {values[row]:.15g}, but row "
            f"{collateral.rows[home[codes[row]]]} gives {values[home[codes[row]]]:.15g} for the "
            "same property; give its whole value on each of its rows."
        )

    links = collateral if links is None else links
    loan = _look_up(links, LOAN_ID, loan_ids, tape)
    pledged = _look_up(links, COLLATERAL_ID, property_ids, collateral)
    _refuse_repeats(links, loan * len(home) + pledged, "loan and property", "keep one of them")
    if (idle := np.bincount(pledged, minlength=len(home)) == 0).any():
        raise InputError(
            f"{collateral.place(COLLATERAL_ID, int(home[idle.argmax()]))} secures no loan in "
            f"{links.name}; link it or leave it out."
        )

    value, count, main = allocate(ead, values[home], loan, pledged)
    frame = pd.DataFrame(
        {
            "loan_id": loan_ids,
            "ead": ead,
            "property_value": value,
            "ltv": ead / np.where(value > 0, value, np.nan),
            "properties": count,
            "collateral_id": np.where(main >= 0, property_ids[main], ""),
        }
    )
    rows, read = np.where(main >= 0, home[main], -1), (COLLATERAL_ID, PROPERTY_VALUE, LOAN_ID)
    frame = other_columns(frame, collateral, rows, read, "collateral")
    return other_columns(frame, tape, np.arange(len(tape)), (LOAN_ID, exposure), "loan")


def _look_up(links: Table, column: ColumnName, ids: NDArray[Any], source: Table) -> Positions:
    import pandas as pd

    labels = links.labels(column)
    found: Positions = pd.Index(ids).get_indexer(pd.Index(labels)).astype(np.int64)
    if (found < 0).any():
        row = int(found.argmin())
        raise UnknownNameError(
            f'{links.place(column, row)} is "{labels[row]}", which is not in {source.name}; add '
            "it there or remove this row."
        )
    return found


def _refuse_repeats(table: Table, keys: Positions, what: str, remedy: str) -> None:
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    if (again := firsts[groups] != np.arange(len(keys))).any():
        row = int(again.argmax())
        raise InputError(
            f"{table.name} (rows {table.rows[firsts[groups[row]]]} and {table.rows[row]}) has the "
            f"same {what} twice; {remedy}."
        )
