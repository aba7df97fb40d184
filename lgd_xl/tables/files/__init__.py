"""The one reader of CSV, TSV, xlsx, xls, ods and Parquet files, and the writer of tables."""

from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.sheets import SheetCells, read_sheets

__all__ = ["ReadOptions", "SheetCells", "read_sheets"]
