"""The account of every row that is left out of a workout calculation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.errors import InputError, MissingValueError, RangeError
from lgd_xl.models.ranges import MISSING, Range
from lgd_xl.models.workout.book import Mask
from lgd_xl.tables.cells import VALUE, CellError
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.parsing import Parsed
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("table", "row", "severity", "kind", "message")


class Finding(NamedTuple):
    """Rows with one thing in common. A problem needs correcting; a note follows from a rule.

    `complaint` takes a position in the table, and says what is the matter with that row.
    """

    table: Table
    positions: NDArray[np.intp]
    kind: str
    complaint: Callable[[int], str]
    is_problem: bool = True
    error: type[InputError] = InputError

    def sentence(self, position: int) -> str:
        return f"{self.table.name}, row {self.table.rows[position]}: {self.complaint(position)}"


@dataclass
class Findings:
    """`readings` say how a whole column was understood."""

    found: list[Finding] = field(default_factory=list)
    readings: list[tuple[str, str]] = field(default_factory=list)
    _error_cell: InputError | None = None

    def problem(
        self,
        table: Table,
        mask: Mask,
        kind: str,
        complaint: Callable[[int], str],
        error: type[InputError] = InputError,
    ) -> Mask:
        if mask.any():
            self.found.append(Finding(table, np.flatnonzero(mask), kind, complaint, True, error))
        return mask

    def note(self, table: Table, mask: Mask, kind: str, complaint: str) -> Mask:
        if mask.any():
            self.found.append(
                Finding(table, np.flatnonzero(mask), kind, lambda _: complaint, False)
            )
        return mask

    def passed_over(self, table: Table) -> None:
        """Record how a file was read, and its rows that are not in the table."""
        self.readings += [(table.name, text) for text in table.notes]
        rows = table.left_out
        listed = replace(table, rows=np.array([row.row for row in rows], dtype=np.int64))
        broken = np.array([row.broken for row in rows], dtype=bool)
        for mask, kind, is_problem in ((broken, "broken_row", True), (~broken, "not_data", False)):
            if mask.any():
                at = np.flatnonzero(mask)
                self.found.append(
                    Finding(listed, at, kind, lambda i: f"The row {rows[i].reason}", is_problem)
                )

    def unreadable(
        self, table: Table, column: ColumnName | str, parsed: Parsed, *, required: bool = True
    ) -> Mask:
        """Record the cells of a column that could not be read, and return them."""
        header, faults = table.header(column), parsed.faults
        bad = np.zeros(len(table), dtype=bool)
        bad[list(faults)] = True
        for index, fault in faults.items():
            if fault.code != VALUE and self._error_cell is None:
                self._error_cell = ErrorCellError(table.place(column, index), CellError(fault.code))
        self.problem(table, bad, "unreadable", lambda i: f"{header} {faults[i].complaint}")
        blank = parsed.blank & required
        self.problem(table, blank, "missing", lambda _: f"{header} {MISSING}", MissingValueError)
        return bad | blank

    def outside(self, table: Table, limits: Range, values: NDArray[Any], kind: str) -> Mask:
        known = np.where(np.isnan(values), limits.low, values)
        try:
            limits.check(known)
        except RangeError as error:
            if culprits := error.culprits:
                complaint = culprits.complaint
                return self.problem(
                    table,
                    culprits.mask,
                    kind,
                    lambda i: f"{limits.name} {complaint(i)}",
                    RangeError,
                )
        return np.zeros(len(table), dtype=bool)

    @property
    def problems(self) -> list[Finding]:
        return [finding for finding in self.found if finding.is_problem]

    def stop_at_a_problem(self) -> None:
        if self._error_cell:
            raise self._error_cell
        for first in self.problems:
            count = sum(len(finding.positions) for finding in self.problems)
            raise first.error(
                f"{first.sentence(int(first.positions[0]))} Set on_problem to list to see "
                f"{'it' if count == 1 else f'all {count:,} problems'}, or to skip to go on without."
            )

    def frames(self) -> Iterator[pd.DataFrame]:
        """The account in parts of one layout, problems first. There is always a part."""
        import pandas as pd

        def part(*values: Any) -> pd.DataFrame:
            return pd.DataFrame(dict(zip(COLUMNS, values, strict=True))).astype({"row": "Int64"})

        for each in sorted(self.found, key=lambda finding: not finding.is_problem):
            messages = list(map(each.complaint, each.positions.tolist()))
            severity = "problem" if each.is_problem else "note"
            yield part(
                each.table.name, each.table.rows[each.positions], severity, each.kind, messages
            )
        for name, text in self.readings:
            yield part(name, [None], "note", "reading", text)
        if not self.found and not self.readings:
            yield part("", [None], "note", "none", "Every row was used.")

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.concat(self.frames(), ignore_index=True)
