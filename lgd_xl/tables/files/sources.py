"""Each format's table as a header and blocks of rows."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from lgd_xl.files import FileRefusedError
from lgd_xl.models.names import either
from lgd_xl.tables.cells import Cell, is_blank
from lgd_xl.tables.files.blocks import Block, text_blocks
from lgd_xl.tables.files.dialect import Dialect, dialect_of, encoding_notes, records
from lgd_xl.tables.files.formats import format_of, reading
from lgd_xl.tables.files.header import SEARCHED_ROWS, Header, find_header, is_one_of
from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.sheets import damaged_parquet, read_sheets
from lgd_xl.tables.numbers import DecimalMark, looks_numeric
from lgd_xl.tables.vocabulary import ColumnName

_PARQUET_ROWS = 500_000
_EXACT_INTEGERS = 2**53


class Piece(NamedTuple):
    """Some rows below the header. `ragged` has those that do not fit it, by number."""

    frame: pd.DataFrame
    rows: NDArray[np.int64]
    ragged: dict[int, list[str]]
    done: float


class Source(NamedTuple):
    """`header.row` is 0 where the header is no row; `dialect` is None unless the file is text."""

    name: str
    header: Header
    pieces: Callable[[], Iterator[Piece]]
    decimal_mark: DecimalMark | None
    dialect: Dialect | None = None
    notes: tuple[str, ...] = ()


def open_source(path: Path, options: ReadOptions, expected: Sequence[ColumnName]) -> Source:
    opener = {"text": _text, "workbook": _workbook, "parquet": _parquet}[format_of(path)]
    return opener(path, options, expected)


def _frame(data: Any) -> pd.DataFrame:
    columns = [pd.arrays.ArrowExtensionArray(column) for column in data.columns]
    return pd.DataFrame(dict(enumerate(columns)), copy=False)


def _text(path: Path, options: ReadOptions, expected: Sequence[ColumnName]) -> Source:
    dialect = dialect_of(path, options)
    sample = list(islice(records(path, dialect), 2 * SEARCHED_ROWS))
    if all(is_blank(cell) for row in sample[:SEARCHED_ROWS] for cell in row):
        raise FileRefusedError(f"{path} starts with no table; save or download it again.")
    header = find_header(sample, expected)
    body = [row for row in sample[header.row :] if any(row)]
    width = len(header.names)
    while not header.names[width - 1] and not any("".join(r[width - 1 : width]) for r in body):
        width -= 1
    header = header._replace(names=header.names[:width])
    # Some programs end a row at its last value. A missing remark cannot hide a shifted number.
    needed, fitting = width, [row for row in body if not any(row[width:])]
    while needed > 1 and not (
        is_one_of(header.names[needed - 1], expected)
        or any(looks_numeric(cell) for row in fitting for cell in row[needed - 1 : needed])
    ):
        needed -= 1
    usual = max(width, mode(map(len, body or [[]])))

    def pieces() -> Iterator[Piece]:
        for block in text_blocks(path, dialect, usual):
            data, rows, ragged, done = _fitted(block, width, needed)
            start = int(np.searchsorted(rows, header.row, side="right"))
            below = {n: c for n, c in ragged.items() if n > header.row and "".join(c).strip()}
            yield Piece(_frame(data[start:]), rows[start:], below, done)

    notes = encoding_notes(path, options, dialect)
    return Source(path.name, header, pieces, dialect.decimal_mark, dialect, notes)


def _fitted(block: Block, width: int, needed: int) -> Block:
    """The block at the header's width: rows that differ only by empty cells at the end fit it."""
    data, rows, ragged = block.data, block.rows, dict(block.ragged)
    if data.num_columns > width:
        import pyarrow.compute as pc

        filled = [np.asarray(pc.utf8_length(column)) > 0 for column in data.columns[width:]]
        long = np.any(filled, axis=0)
        for number, row in zip(rows[long].tolist(), data.filter(long).to_pylist(), strict=True):
            ragged[number] = list(row.values())
        data, rows = data.select(range(width)).filter(~long), rows[~long]
    fitting = [n for n, c in ragged.items() if len(c) >= needed and not "".join(c[width:]).strip()]
    if fitting:
        padded = [(ragged.pop(number) + [""] * width)[:width] for number in fitting]
        extra = pa.table(list(map(list, zip(*padded, strict=True))), schema=data.schema)
        rows = np.concatenate([rows, fitting])
        order = rows.argsort(kind="stable")
        data, rows = pa.concat_tables([data, extra]).take(order), rows[order]
    return Block(data, rows, ragged, block.done)


def _workbook(path: Path, options: ReadOptions, expected: Sequence[ColumnName]) -> Source:
    sheets = [s for s in read_sheets(path, options) if any(map(any, s.cells[:SEARCHED_ROWS]))]
    if not sheets:
        raise FileRefusedError(f"{path} has no header in its first {SEARCHED_ROWS} rows; add one.")
    headers = [find_header(sheet.cells, expected) for sheet in sheets]
    ranks = [
        (len(sheet.cells) > header.row, header.matches, not sheet.hidden)
        for sheet, header in zip(sheets, headers, strict=True)
    ]
    best = [i for i, rank in enumerate(ranks) if rank == max(ranks)]
    if len(best) > 1:
        offered = either(f'"{sheets[i].name}"' for i in best)
        raise FileRefusedError(
            f"{path} has several sheets that could be the table; give --sheet {offered}."
        )
    sheet, header = sheets[best[0]], headers[best[0]]
    body = sheet.cells[header.row :]
    columns = [[row[i] for row in body] for i in range(len(header.names))]
    used = [i for i, name in enumerate(header.names) if name or not all(map(is_blank, columns[i]))]
    frame = pd.DataFrame({n: pd.Series(columns[i], dtype=object) for n, i in enumerate(used)})
    piece = Piece(frame, np.arange(len(body)) + header.row + 1, {}, 1.0)
    header = header._replace(names=[header.names[i] for i in used])
    notes = (f'Read the sheet "{sheet.name}"; --sheet chooses another.',) * (len(sheets) > 1)
    return Source(path.name, header, lambda: iter([piece]), sheet.decimal_mark, None, notes)


def typed(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """A column of a sheet's cells as Arrow numbers or text, if it holds one kind only."""
    if column.dtype != object:
        return column
    cells: list[Cell] = column.tolist()
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {str}:
        array = pa.array(cells, pa.string())
    elif kinds <= {int, float}:
        array = pa.array([None if c is None else float(c) for c in column], pa.float64())
        numbers = np.asarray(array.drop_null())
        if (np.abs(numbers) < _EXACT_INTEGERS).all() and (numbers % 1 == 0).all():
            array = array.cast(pa.int64())
    else:
        return column
    return pd.Series(pd.arrays.ArrowExtensionArray(array))


def _parquet(path: Path, options: ReadOptions, _expected: Sequence[ColumnName]) -> Source:
    import pyarrow.parquet as pq

    try:
        with reading(path):
            names = [n for n in pq.read_schema(path).names if not n.startswith("__index_level_")]
    except pa.ArrowException:
        raise damaged_parquet(path) from None

    def pieces() -> Iterator[Piece]:
        start = 0
        try:
            with reading(path), pq.ParquetFile(path) as file:
                for batch in file.iter_batches(_PARQUET_ROWS, columns=names):
                    columns = [
                        c.dictionary_decode() if pa.types.is_dictionary(c.type) else c
                        for c in batch.columns
                    ]
                    rows = np.arange(start + 1, (start := start + len(batch)) + 1)
                    frame = _frame(pa.table(columns, names=batch.schema.names))
                    yield Piece(frame, rows, {}, start / file.metadata.num_rows)
        except pa.ArrowException:
            raise damaged_parquet(path) from None

    header = Header(0, [name.strip() for name in names], 0)
    return Source(path.name, header, pieces, options.decimal_mark)
