"""A table with a header row, from a range, a data frame or a file: columns found by name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import MISSING, Range
from lgd_xl.tables import parsing
from lgd_xl.tables.cells import VALUE, Cell, CellError, Grid, is_blank, shown
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.numbers import DecimalMark
from lgd_xl.tables.padding import is_padding, unpadded
from lgd_xl.tables.parsing import Coded, Parsed
from lgd_xl.tables.vocabulary import ColumnName, header_key

if TYPE_CHECKING:
    import pandas as pd

_FIRST_YEAR = 1900  # Smaller whole numbers count periods; larger ones are years or dates.


class PeriodNumbers(NamedTuple):
    """Months since January 1970 if `dated`; otherwise the plain period numbers as given."""

    numbers: NDArray[np.int64]
    dated: bool


class LeftOut(NamedTuple):
    """A row of a file that is not in the table. A `broken` one is data; a total or note is not.

    `reason` completes a sentence that starts with the row.
    """

    row: int
    reason: str
    cells: Sequence[Cell]
    broken: bool = False


@dataclass(frozen=True)
class Table:
    """`rows` has each row's number in the range or file, which is what messages quote.

    The typed readers refuse at the first bad cell. To report every bad row and go on with the
    rest, pass `cells(column)` to a function of `tables.parsing`.

    A command that reads a file must show its `notes` and `left_out`: see `cli.printing`.
    """

    name: str
    frame: pd.DataFrame
    rows: NDArray[np.int64]
    decimal_mark: DecimalMark | None = None
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[str, ...] = ()

    @classmethod
    def from_cells(cls, name: str, cells: Grid) -> Table:
        """The first row that holds anything is the header. Blank rows and padding are not data."""
        import pandas as pd

        grid = unpadded(cells)
        used = [(n, row) for n, row in enumerate(grid, 1) if not all(map(is_blank, row))]
        if not used:
            raise MissingValueError(f"{name} is empty; select the table with its header row.")
        (first, header), *body = used
        for position, cell in enumerate(header, 1):
            if isinstance(cell, CellError):
                raise ErrorCellError(f"{name} (row {first}, column {position})", cell)
        if not body:
            raise MissingValueError(f"{name} has only one row; select a header row and the data.")
        names = [c.strip() if isinstance(c, str) else "" if c is None else shown(c) for c in header]
        frame = pd.DataFrame([row for _, row in body], columns=names, dtype=object)
        return cls(name, frame, np.array([number for number, _ in body]))

    @classmethod
    def from_frame(cls, name: str, frame: pd.DataFrame) -> Table:
        """A named index counts as columns. Rows count from 1."""
        named = any(level is not None and level not in frame for level in frame.index.names)
        flat = frame.reset_index(drop=not named).rename(columns=lambda header: str(header).strip())
        if flat.empty:
            raise MissingValueError(f"{name} has no rows; pass a table with data.")
        return cls(name, flat, np.arange(1, len(flat) + 1))

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def headers(self) -> list[str]:
        return list(self.frame.columns)

    def find(self, column: ColumnName | str) -> str | None:
        """The column's header. Its own name beats a synonym, and two synonyms are refused."""
        wanted = ColumnName(column) if isinstance(column, str) else column
        own, *synonyms = wanted.keys or ["?"]
        for matches in (
            [h for h in self.headers if h == wanted.name],
            [h for h in self.headers if name_key(h) == own],
            [h for h in self.headers if header_key(h) == own],
            [h for h in self.headers if name_key(h) in synonyms or header_key(h) in synonyms],
        ):
            if len(matches) > 1:
                raise InputError(
                    f'{self.name} has the columns "{matches[0]}" and "{matches[1]}", and either '
                    f"could be {wanted.name}; name only the right one {wanted.name}."
                )
            if matches:
                return matches[0]
        return None

    def has(self, column: ColumnName | str) -> bool:
        return self.find(column) is not None

    def header(self, column: ColumnName | str) -> str:
        found = self.find(column)
        if found is None:
            name = column if isinstance(column, str) else column.name
            listed = ", ".join(header[:30] for header in self.headers[:12] if header)
            raise UnknownNameError(
                f"{self.name} has no column {name} (its header row has {listed}); add one."
            )
        return found

    def cells(self, column: ColumnName | str) -> pd.Series[Any]:
        return self.frame[self.header(column)]

    def place(self, column: ColumnName | str, index: int) -> str:
        return f"{self.name} (row {self.rows[index]}, column {self.header(column)})"

    def take(self, keep: NDArray[Any] | Sequence[int]) -> Table:
        """Some of the rows, by mask or position, with their numbers."""
        chosen = np.asarray(keep)
        frame = self.frame.iloc[chosen].reset_index(drop=True)
        return replace(self, frame=frame, rows=self.rows[chosen])

    def without_padding(self) -> Table:
        """For a stored result, in which sorting or a file may have put padding rows anywhere."""
        cells = self.frame.astype(object).where(self.frame.notna(), None).to_numpy().tolist()
        return self.take([not is_padding(row) for row in cells])

    def numbers(
        self, column: ColumnName | str, limits: Range | None = None, default: float | None = None
    ) -> Floats:
        """With a `default` (NaN will do), the column or any of its cells may be missing."""
        if default is not None and not self.has(column):
            return np.full(len(self), default, dtype=np.float64)
        parsed = parsing.parse_numbers(self.cells(column), self.decimal_mark)
        values = self._whole(column, parsed, blanks=default is not None)
        try:
            if limits is not None:
                limits.check(np.where(parsed.blank, limits.low, values))
        except InputError as error:
            raise self.located(error, column) from None
        return values if default is None else np.where(parsed.blank, default, values)

    def labels(self, column: ColumnName | str, *, optional: bool = False) -> NDArray[np.object_]:
        """Ids and categories as text. An optional column, or cell, that is missing gives ""."""
        if optional and not self.has(column):
            return np.full(len(self), "", dtype=object)
        return self._whole(column, parsing.parse_labels(self.cells(column)), blanks=optional)

    def codes(self, column: ColumnName | str, *, optional: bool = False) -> Coded:
        """`labels` as whole numbers from 0, for grouping and joining a long table."""
        if optional and not self.has(column):
            return Coded(np.zeros(len(self), dtype=np.intp), np.array([""], dtype=object))
        parsed, labels = parsing.parse_codes(self.cells(column))
        return Coded(self._whole(column, parsed, blanks=optional), labels)

    def flags(self, column: ColumnName | str, *, optional: bool = False) -> NDArray[np.bool_]:
        if optional and not self.has(column):
            return np.zeros(len(self), dtype=bool)
        parsed = parsing.parse_flags(self.cells(column))
        return np.asarray(self._whole(column, parsed, blanks=optional) == 1)

    def dates(self, column: ColumnName | str, *, optional: bool = False) -> NDArray[np.datetime64]:
        """Days. An optional column, or cell, that is missing gives NaT."""
        if optional and not self.has(column):
            return np.full(len(self), "NaT", dtype="datetime64[D]")
        return self._whole(column, parsing.parse_dates(self.cells(column)), blanks=optional)

    def periods(self, column: ColumnName | str) -> PeriodNumbers:
        """A panel's clock, from dates, labels such as 2020Q1, or plain period numbers."""
        cells = self.cells(column)
        if cells.dtype.kind != "M":
            counts = parsing.parse_numbers(cells.iloc[:1000], self.decimal_mark).values
            if (np.abs(counts) < _FIRST_YEAR).any():
                numbers = self.numbers(column, Range("period", -_FIRST_YEAR, _FIRST_YEAR))
                if (broken := numbers % 1 != 0).any():
                    index = int(broken.argmax())
                    raise InputError(
                        f"{self.place(column, index)} is {numbers[index]:g}; write a period as a "
                        "date, like 2020Q1, or as a whole number."
                    )
                return PeriodNumbers(numbers.astype(np.int64), dated=False)
        return PeriodNumbers(parsing.months_of(self.dates(column)), dated=True)

    def located(self, error: InputError, column: ColumnName | str | None = None) -> InputError:
        """A model's refusal of an element of a column, reworded to name the table's row."""
        culprits = error.culprits
        if culprits is None or culprits.mask.shape != (len(self),):
            return error
        index = int(culprits.mask.argmax())
        column = column or culprits.argument
        unnamed = f"{culprits.argument} in row {self.rows[index]} of {self.name}"
        place = self.place(column, index) if self.has(column) else unnamed
        return type(error)(f"{place} {culprits.complaint(index)}")

    def _whole(self, column: ColumnName | str, parsed: Parsed, *, blanks: bool) -> NDArray[Any]:
        for index, fault in parsed.faults.items():
            if fault.code != VALUE:
                raise ErrorCellError(self.place(column, index), CellError(fault.code))
            raise InputError(f"{self.place(column, index)} {fault.complaint}")
        if not blanks and parsed.blank.any():
            raise MissingValueError(f"{self.place(column, int(parsed.blank.argmax()))} {MISSING}")
        return parsed.values
