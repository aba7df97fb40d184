"""A file's table of records, whole or in chunks. Importing this loads pandas and Arrow."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.cells import Cell, is_blank
from lgd_xl.tables.files.header import TOTAL, TOTAL_PARTS, Header, is_note, not_data
from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.sources import Piece, open_source, typed
from lgd_xl.tables.long_columns import as_text
from lgd_xl.tables.table import LeftOut, Table
from lgd_xl.tables.text_bytes import empty_cells, may_hold
from lgd_xl.tables.vocabulary import ColumnName

Progress = Callable[[float], None]  # Is told the share that is done.

_FOOT_ROWS = 50
_PADDING = " \t\u00a0\ufeff"


class TableFile:
    """A table found in a file, by the names in `expected`. Its rows can be read many times."""

    def __init__(
        self,
        path: Path,
        options: ReadOptions | None = None,
        expected: Sequence[ColumnName | str] = (),
    ) -> None:
        columns = [ColumnName(each) if isinstance(each, str) else each for each in expected]
        self._path = path
        self._source = open_source(path, options or ReadOptions(), columns)
        self.dialect = self._source.dialect

    def chunks(self, progress: Progress | None = None) -> Iterator[Table]:
        """The rows in order. Blank ones are passed over, and a chunk may have none."""
        source, count = self._source, 0
        for piece in source.pieces():
            keep, left_out = _sorted_out(piece, source.header)
            frame, rows = piece.frame, piece.rows
            if not keep.all():
                frame, rows = frame[keep].reset_index(drop=True), rows[keep]
            frame = pd.DataFrame({key: typed(frame[key]) for key in frame}, copy=False)
            frame.columns = pd.Index(source.header.names)
            count += len(frame)
            if piece.done == 1 and not count:
                self._refuse_empty(left_out)
            yield Table(source.name, frame, rows, source.decimal_mark, left_out, source.notes)
            if progress:
                progress(piece.done)
        if not count:
            self._refuse_empty(())

    def whole(self, progress: Progress | None = None) -> Table:
        chunks = list(self.chunks(progress))
        return replace(
            chunks[0],
            frame=pd.concat([chunk.frame for chunk in chunks], ignore_index=True),
            rows=np.concatenate([chunk.rows for chunk in chunks]),
            left_out=tuple(row for chunk in chunks for row in chunk.left_out),
        )

    def _refuse_empty(self, left_out: Sequence[LeftOut]) -> None:
        for row in left_out:
            if row.broken:
                raise FileRefusedError(
                    f"No row of {self._path} fits its header: row {row.row} {row.reason} If the "
                    "separator was misread, give --separator."
                )
        raise FileRefusedError(f"{self._path} has a header but no rows; export it with its data.")


def _sorted_out(piece: Piece, header: Header) -> tuple[NDArray[np.bool_], tuple[LeftOut, ...]]:
    """Which rows are records, and the account of the others."""
    keep = np.ones(len(piece.rows), dtype=bool)
    if not header.row:
        return keep, ()
    suspects = _suspects(piece.frame, header)
    suspects[:1] = True
    suspects[-_FOOT_ROWS:] = True
    positions = dict(zip(piece.rows[suspects].tolist(), np.flatnonzero(suspects), strict=True))
    cells: dict[int, Sequence[Cell]] = dict(piece.ragged)
    cells.update(zip(positions, piece.frame[suspects].to_numpy(object).tolist(), strict=True))
    last = max(cells, default=0)
    left_out, at_foot = [], piece.done == 1
    for number in sorted(cells, reverse=True):
        row, reason = cells[number], None
        if not all(map(is_blank, row)):
            reason = not_data(row, header, number)
            at_foot = at_foot and number > last - _FOOT_ROWS
            if not reason and at_foot and is_note(row, header):
                reason = "is a footnote"
            at_foot = at_foot and bool(reason)
            if reason:
                left_out.append(LeftOut(number, f"{reason}.", row))
            elif number in piece.ragged:
                left_out.append(LeftOut(number, _misfit(len(row), len(header.names)), row, True))
            else:
                continue
        if number in positions:
            keep[positions[number]] = False
    return keep, tuple(reversed(left_out))


def _misfit(cells: int, width: int) -> str:
    remedy = "put quotes round text that holds the separator" if cells > width else "complete it"
    return f"has {cells} cell{'s' * (cells != 1)} where the header has {width}; {remedy}."


def _suspects(frame: pd.DataFrame, header: Header) -> NDArray[np.bool_]:
    """The rows that are blank, or whose first cell reads like a total or the header."""
    suspects = np.zeros(len(frame), dtype=bool)
    blank = np.arange(len(frame))
    for position, name in enumerate(header.names):
        column = frame.iloc[:, position]
        column = column if len(blank) == len(frame) else column.iloc[blank]
        if column.dtype == object:
            column = column.map(lambda c: c if isinstance(c, str) else "" if c is None else "0")
        text: Any = as_text(column)
        if text is None or not len(blank):
            break
        if may_hold(text, [*_PADDING, *TOTAL_PARTS, name or TOTAL]):
            text = pc.utf8_trim(text, _PADDING)
            odd = pc.or_(pc.match_substring_regex(text, TOTAL), pc.equal(text, name or TOTAL))
            suspects[blank[np.asarray(odd)]] = True
        blank = blank[empty_cells(text)]
    suspects[blank] = True
    return suspects
