"""The one reader of CSV, TSV, xlsx, xls, ods and Parquet files. `writer` writes tables."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.sheets import SheetCells, read_sheets
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import ColumnName

__all__ = ["ReadOptions", "SheetCells", "read_chunks", "read_sheets", "read_table"]


def read_table(
    path: Path,
    options: ReadOptions | None = None,
    expected: Sequence[ColumnName | str] = (),
    progress: Callable[[float], None] | None = None,
) -> Table:
    """The table of records. `expected` finds its header row and sheet; none of it is required."""
    from lgd_xl.tables.files.reader import TableFile

    return TableFile(path, options, expected).whole(progress)


def read_chunks(
    path: Path,
    options: ReadOptions | None = None,
    expected: Sequence[ColumnName | str] = (),
    progress: Callable[[float], None] | None = None,
) -> Iterator[Table]:
    """`read_table` a few hundred thousand rows at a time. A workbook comes as one chunk."""
    from lgd_xl.tables.files.reader import TableFile

    return TableFile(path, options, expected).chunks(progress)
