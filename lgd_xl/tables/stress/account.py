"""What a stress test assumed, doubts and set aside, collected along the way."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lgd_xl.tables.table import Table

NO_COLUMN = "There is no column"  # Opens each note of what was assumed in a column's place.


class Row(NamedTuple):
    """A row of an input that was left out or completed. `start` helps to recognise it."""

    source: str
    row: int
    start: str
    reason: str


@dataclass
class Account:
    """`warnings` bear on whether the result can be trusted. `broken` counts lost rows of data."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    broken: int = 0

    def record_reading(self, table: Table) -> None:
        self.notes += [f"{table.name}: {text}" for text in table.notes]
        for row in table.left_out:
            start = ", ".join(str(cell).strip() for cell in row.cells if cell)[:60]
            self.rows.append(Row(table.name, row.row, start, f"Left out: it {row.reason}"))
        if broken := [row for row in table.left_out if row.broken]:
            self.broken += len(broken)
            self.warnings.append(
                f"The results lack {len(broken):,} of the rows of {table.name}: row "
                f"{broken[0].row} {broken[0].reason}"
            )
