"""A table with one row per loan and period, put in order of loan and then of period."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import Flags, Positions, first_rows
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import LOAN_ID, PERIOD, ColumnName

_SLOTS_PER_ROW = 4


@dataclass(frozen=True)
class Panel:
    """Arrays are in the panel's order: its row `i` is the table's row `order[i]`.

    `ids[loan]` is each row's id, with loans in order of first appearance. `period` counts months
    since January 1970 if `dated`, and is otherwise the number given. Periods may be missing.
    """

    table: Table
    order: Positions
    loan: Positions
    ids: NDArray[np.object_]
    period: Positions
    dated: bool
    clock: ColumnName | str

    def __len__(self) -> int:
        return len(self.order)

    @cached_property
    def first(self) -> Flags:
        """Marks each loan's first row, for the functions of `models.runs`."""
        return first_rows(self.loan)

    @cached_property
    def step(self) -> int:
        """The spacing of the periods: 3 for quarterly dates."""
        seen = np.flatnonzero(np.bincount(self.period - self.period.min()))
        return int(np.gcd.reduce(seen)) or 1

    def numbers(
        self, column: ColumnName | str, limits: Range | None = None, default: float | None = None
    ) -> Floats:
        return self.table.numbers(column, limits, default)[self.order]

    def flags(self, column: ColumnName | str, *, optional: bool = False) -> Flags:
        return self.table.flags(column, optional=optional)[self.order]

    def dates(self) -> NDArray[np.datetime64]:
        """Each row's day, in a dated panel. A label such as 2020-03 stands for its last day."""
        months = self._label_months()
        if not months:
            return self.table.dates(self.clock)[self.order]
        start = self.period.min()
        following = np.arange(start, self.period.max() + 1) + months
        ends = following.astype("datetime64[M]").astype("datetime64[D]") - 1
        return np.asarray(ends[self.period - start])

    def _label_months(self) -> int:
        """The months that one label spans, or 0 if the periods are full dates."""
        cell = str(self.table.cells(self.clock).iloc[self.order[0]]).strip()
        if not re.fullmatch(r"\d+([.,]\d+)?", cell):
            period = read_period(cell)
            return 12 // period.per_year if period and period.per_year else 0
        number = float(cell.replace(",", "."))
        if number > 1e7 or 21_000 <= number < 1e5:  # 20200331, or a spreadsheet's date number.
            return 0
        # Quarters and years start in January, April, July or October.
        return 1 if (self.period % 3).any() else self.step

    def place(self, column: ColumnName | str, index: int) -> str:
        return self.table.place(column, int(self.order[index]))


def _order_by_slots(key: Positions) -> Positions | None:
    """Each row dropped into its key's slot, with no sort; None if keys repeat or lie far apart."""
    size = int(key.max()) + 1
    if size > _SLOTS_PER_ROW * len(key):
        return None
    slots = np.full(size, -1)
    slots[key] = np.arange(len(key))
    order = slots[slots >= 0]
    return order if len(order) == len(key) else None


def read_panel(
    table: Table, loan_id: ColumnName | str = LOAN_ID, period: ColumnName | str = PERIOD
) -> Panel:
    """Rows may come in any order. A loan with two rows in one month is refused."""
    codes, ids = table.codes(loan_id)
    periods, dated = table.periods(period)
    start = periods.min()
    key = codes.astype(np.int64) * (periods.max() - start + 1) + (periods - start)
    if (key[1:] > key[:-1]).all():
        return Panel(table, np.arange(len(key)), codes, ids, periods, dated, period)
    if (slotted := _order_by_slots(key)) is not None:
        return Panel(table, slotted, codes[slotted], ids, periods[slotted], dated, period)
    order = np.argsort(key)
    repeats = ~first_rows(key[order])
    if repeats.any():
        one, other = np.flatnonzero(key == key[order[repeats.argmax()]])[:2]
        when = np.datetime64(int(periods[one]), "M") if dated else f"period {periods[one]}"
        more = f" ({repeats.sum():,} rows are repeats)" if repeats.sum() > 1 else ""
        raise InputError(
            f"{table.name} (rows {table.rows[one]} and {table.rows[other]}) has loan "
            f"{ids[codes[one]]} twice in {when}{more}; keep one row for each loan and period."
        )
    return Panel(table, order, codes[order], ids, periods[order], dated, period)
