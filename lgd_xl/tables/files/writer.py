"""Writing a table as CSV, TSV, xlsx or Parquet, by extension, a chunk at a time."""

import codecs
import math
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lgd_xl.files import FileRefusedError, replacing
from lgd_xl.tables.files.dialect import Dialect
from lgd_xl.tables.long_columns import is_text
from lgd_xl.tables.numbers import DecimalMark

Write = Callable[[pd.DataFrame], None]

_SHEET_ROWS, _SHEET_COLUMNS, _CELL_CHARACTERS = 1_048_576, 16_384, 32_767
_CSV_ROWS = 200_000
_FORMULA = r"^\s*[=+\-@]"
_SIGNED_NUMBER = r"^\s*[+-][\d.,\s\x{a0}\x{202f}]*(?:[eE][+-]?\d+)?%?\s*$"


def check_extension(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx", ".parquet"):
        raise FileRefusedError(f"{path} must end in .csv, .tsv, .xlsx or .parquet; rename it.")


def write_table(path: Path, frame: pd.DataFrame, dialect: Dialect | None = None) -> None:
    with writing(path, dialect) as write:
        write(frame)


@contextmanager
def writing(
    path: Path, dialect: Dialect | None = None, numerals: Collection[str] = ()
) -> Iterator[Write]:
    """Yield a function that appends a frame. `path` changes only if the whole block succeeds.

    A CSV follows `dialect`, the input's. In a workbook, the text in the `numerals` columns
    becomes a number wherever no digit is lost.
    """
    check_extension(path)
    suffix, dialect = path.suffix.lower(), dialect or Dialect()
    with replacing(path) as draft, ExitStack() as stack:
        if suffix == ".parquet":
            yield _parquet(stack, draft)
        elif suffix == ".xlsx":
            yield stack.enter_context(_xlsx(draft, path, dialect.decimal_mark, numerals))
        else:
            yield _csv(stack.enter_context(draft.open("wb")), _for_output(dialect, suffix))


def _arrow(column: "pd.Series[Any]", mark: DecimalMark | None = None) -> Any:
    """The column in Arrow. Cells of mixed kinds become text."""
    kind = pd.api.types.infer_dtype(column) if column.dtype == object else ""
    if kind.startswith("mixed") or kind in ("empty", "date", "datetime", "unknown-array"):
        if kind == "date" and not any(isinstance(cell, datetime) for cell in column):
            return pa.array(column, from_pandas=True)
        return pa.array([_spelled(cell, mark) for cell in column], pa.string())
    array = pa.array(column, from_pandas=True)
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def _spelled(cell: Any, mark: DecimalMark | None) -> str | None:
    if cell is None or cell is pd.NA or cell != cell:
        return None
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0").replace(".", mark or ".")
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def _for_output(dialect: Dialect, suffix: str) -> Dialect:
    """The nearest dialect that a spreadsheet opens under this extension."""
    separator, encoding = dialect.separator, dialect.encoding
    mark = dialect.decimal_mark or ("," if separator == ";" else ".")
    if suffix == ".tsv":
        separator = "\t"
    elif suffix == ".csv" and separator not in ",;" and not dialect.declared:
        separator = ";" if mark == "," else ","
    if encoding.startswith(("utf-16", "utf-32")):
        encoding = "utf-16" if separator == "\t" else "utf-8-sig"
    return replace(dialect, separator=separator, encoding=encoding, decimal_mark=mark)


def _csv(file: Any, dialect: Dialect) -> Write:
    encoder = codecs.getincrementalencoder(dialect.encoding)("replace")

    def put(columns: list[Any]) -> None:
        fields = [_field(column, dialect) for column in columns]
        lines = pc.binary_join_element_wise(*fields, dialect.separator)
        whole = pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), dialect.newline)
        file.write(encoder.encode(whole[0].as_py() + dialect.newline))

    def write(frame: pd.DataFrame) -> None:
        if not file.tell():
            if dialect.declared:
                file.write(encoder.encode(f"sep={dialect.separator}{dialect.newline}"))
            put([pa.array([str(name)]) for name in frame.columns])
        for start in range(0, len(frame), _CSV_ROWS):
            part = frame.iloc[start : start + _CSV_ROWS]
            put([_arrow(column, dialect.decimal_mark) for _, column in part.items()])

    return write


def _field(column: Any, dialect: Dialect) -> Any:
    """A column as CSV fields. Text that a spreadsheet would calculate gets an apostrophe."""
    numeric = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    if is_text(column.type) or numeric or pa.types.is_primitive(column.type):
        text = column.cast(pa.string())
    else:
        text = pa.array([_spelled(cell, None) for cell in column.to_pylist()], pa.string())
    if pa.types.is_timestamp(column.type):
        text = pc.replace_substring_regex(text, r"( 00:00:00)?(\.0+)?$", "")
    text = text.fill_null("")
    if numeric and dialect.decimal_mark == ",":
        text = pc.replace_substring(text, ".", ",")
    content = bytes(text.buffers()[2] or b"")  # Searching it whole is quicker than cell by cell.
    if not numeric and any(sign in content for sign in b"=+-@"):
        risky = pc.match_substring_regex(text, _FORMULA)
        if pc.any(risky).as_py():
            risky = pc.and_not(risky, pc.match_substring_regex(text, _SIGNED_NUMBER))
            text = pc.if_else(risky, pc.binary_join_element_wise("'", text, ""), text)
    special = f'"\r\n{dialect.separator}'
    if any(sign in content for sign in special.encode()):
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        pattern = "[" + "".join(rf"\x{ord(sign):02x}" for sign in special) + "]"
        text = pc.if_else(pc.match_substring_regex(text, pattern), quoted, text)
    return text


def _parquet(stack: ExitStack, draft: Path) -> Write:
    import pyarrow.parquet as pq

    writer = None

    def write(frame: pd.DataFrame) -> None:
        nonlocal writer
        names: list[str] = []
        for position, name in enumerate(map(str, frame.columns), 1):
            names.append(name if name and name not in names else f"{name or 'column'}_{position}")
        data = pa.table([_arrow(column) for _, column in frame.items()], names=names)
        writer = writer or stack.enter_context(pq.ParquetWriter(draft, data.schema))
        writer.write_table(data.cast(writer.schema))

    return write


@contextmanager
def _xlsx(
    draft: Path, path: Path, mark: DecimalMark | None, numerals: Collection[str]
) -> Iterator[Write]:
    import xlsxwriter

    settings = {"constant_memory": True, "remove_timezone": True, "use_zip64": True}
    numeral = re.compile(rf"-?(0|[1-9][0-9]{{0,10}})([{mark or '.'}][0-9]+)?")
    with draft.open("wb") as file, xlsxwriter.Workbook(file, settings) as book:
        sheet, height = book.add_worksheet("Data"), 0
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})

        def put(column: int, cell: Any, convert: bool) -> None:
            if isinstance(cell, str) and convert and numeral.fullmatch(cell):
                sheet.write_number(height, column, float(cell.replace(",", ".")))
            elif isinstance(cell, bool):
                sheet.write_boolean(height, column, cell)
            elif isinstance(cell, float | int | Decimal) and _fits_a_cell(cell):
                sheet.write_number(height, column, cell)
            elif isinstance(cell, date) and cell.year >= 1900:
                timed = isinstance(cell, datetime) and cell.time() != time()
                sheet.write_datetime(height, column, cell, moment if timed else day)
            elif len(text := str(cell)) > _CELL_CHARACTERS:
                raise FileRefusedError(f"A text is too long for a cell of {path}; write a CSV.")
            elif text.startswith("<r>") and text.endswith("</r>"):  # Else taken for markup.
                sheet.write_rich_string(height, column, text[0], text[1], text[2:])
            elif text:
                sheet.write_string(height, column, text)

        def write(frame: pd.DataFrame) -> None:
            nonlocal height
            if max(height, 1) + len(frame) > _SHEET_ROWS or frame.shape[1] > _SHEET_COLUMNS:
                raise FileRefusedError(
                    f"{path} would pass a sheet's {_SHEET_ROWS:,} rows or {_SHEET_COLUMNS:,} "
                    "columns; write a .csv or .parquet file."
                )
            if not height:
                bold = book.add_format({"bold": True, "bottom": 1})
                for column, name in enumerate(map(str, frame.columns)):
                    texts = [c for c in frame.iloc[:500, column] if isinstance(c, str)]
                    longest = max(len(name) + 2, 11, *map(len, texts))
                    sheet.set_column(column, column, min(longest + 2, 60))
                    sheet.write_string(0, column, name, bold)
                sheet.freeze_panes(1, 0)
                height = 1
            converts = [name in numerals for name in frame.columns]
            for row in frame.astype(object).where(frame.notna(), None).to_numpy().tolist():
                for column, cell in enumerate(row):
                    if cell is not None:
                        put(column, cell, converts[column])
                height += 1
            sheet.autofilter(0, 0, height - 1, frame.shape[1] - 1)

        yield write


def _fits_a_cell(number: float | int | Decimal) -> bool:
    """A sheet keeps 15 digits, so a longer whole number, which is an id, stays text."""
    return abs(number) < 10**15 if isinstance(number, int) else math.isfinite(number)
