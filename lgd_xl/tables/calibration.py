"""The calibration table. It is a stored format: columns may be added, never renamed or required.

One row a place, with `region`, `drift`, `kappa`, `index_vol` and `idio_vol`, and optionally
`settlement` (blank is all) and `trend`. Other columns are ignored.
"""

import math

from lgd_xl.models.collateral import places, process
from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration, Place, place_key
from lgd_xl.models.errors import InputError, MissingValueError
from lgd_xl.tables.cells import Grid, trimmed
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import REGION, SETTLEMENT

_REMEMBERED = 32
# Every formula passes the whole table, so one that was read before is not read again.
_read: dict[str, Calibration] = {}


def read_calibration(table: Table | Grid | None) -> Calibration:
    """The calibration in a table or in a range's cells; the built-in one for None."""
    if table is None:
        return BUILT_IN
    if isinstance(table, Table):
        key = repr((table.headers, table.decimal_mark, table.frame.to_numpy(object).tolist()))
    else:
        table = trimmed(table)
        key = repr(table)
    found = _read.get(key)
    if found is None:
        found = _checked(
            table if isinstance(table, Table) else Table.from_cells("calibration", table)
        )
        if len(_read) >= _REMEMBERED:
            _read.clear()
        _read[key] = found
    return found


def _checked(table: Table) -> Calibration:
    table = table.without_padding()
    if not len(table):
        raise MissingValueError(f"{table.name} has no places; add a row under its header.")
    regions = table.labels(REGION).tolist()
    settlements = [
        places.standard_settlement(name or "all") or name
        for name in table.labels(SETTLEMENT, optional=True)
    ]
    required = (process.DRIFT, process.KAPPA, process.INDEX_VOL, process.IDIO_VOL)
    numbers = [table.numbers(limits.name, limits).tolist() for limits in required]
    trends = table.numbers("trend", process.TREND, default=math.nan).tolist()

    seen: dict[tuple[str, str], int] = {}
    for row, region, settlement in zip(table.rows.tolist(), regions, settlements, strict=True):
        first = seen.setdefault(place_key(region, settlement), row)
        if first != row:
            raise InputError(
                f"{table.name} has {region} ({settlement}) in rows {first} and {row}; "
                "keep one row for each place."
            )
    rows = zip(regions, settlements, *numbers, trends, strict=True)
    return Calibration(tuple(Place(*row) for row in rows))
