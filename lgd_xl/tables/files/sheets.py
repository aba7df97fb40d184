"""A whole file as grids of cells, for layouts that have to be searched."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.cells import Cell, CellError, Grid, trimmed
from lgd_xl.tables.files.dialect import dialect_of, encoding_notes, records, shown_mark
from lgd_xl.tables.files.formats import check_cells, chosen_sheets, format_of, reading, unopened
from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.files.survey import Extent, survey
from lgd_xl.tables.numbers import DecimalMark
from lgd_xl.tables.padding import unpadded


@dataclass(frozen=True)
class SheetCells:
    """A rectangle that starts at the file's first row and column. An empty cell is None.

    An error value is its text, such as #REF!, as it would be in a CSV file. The one sheet of a
    text or Parquet file is named after the file.
    """

    name: str
    cells: Grid
    decimal_mark: DecimalMark | None = None
    hidden: bool = False
    notes: tuple[str, ...] = ()


def read_sheets(path: Path, options: ReadOptions | None = None) -> list[SheetCells]:
    """The sheets that hold anything, or the one that `options` names. Text stays text."""
    options = options or ReadOptions()
    kind = format_of(path)
    if kind == "workbook":
        sheets = _workbook(path, options)
    elif kind == "parquet":
        sheets = [SheetCells(path.stem, _parquet(path), options.decimal_mark)]
    else:
        dialect = dialect_of(path, options)
        rows: Grid = []
        width = 0
        for row in records(path, dialect):
            rows.append([cell or None for cell in row])
            width = max(width, len(row))
            check_cells(path, width * len(rows))
        notes = encoding_notes(path, options, dialect)
        sheets = [SheetCells(path.stem, _rectangle(rows), dialect.decimal_mark, notes=notes)]
    if used := [sheet for sheet in sheets if sheet.cells]:
        return used
    if kind == "workbook" and options.sheet:
        raise FileRefusedError(f'The sheet "{options.sheet}" of {path} is empty; change --sheet.')
    raise FileRefusedError(f"{path} is empty; save or download it again.")


def damaged_parquet(path: Path) -> FileRefusedError:
    return FileRefusedError(f"{path} is a damaged or incomplete Parquet file; export it again.")


def _rectangle(rows: Grid) -> Grid:
    width = max(map(len, rows), default=0)
    return trimmed([row + [None] * (width - len(row)) for row in rows]) if width else []


def _cell(value: object) -> Cell:
    if value is None or value == "" or value != value:
        return None
    return value if isinstance(value, str | float | int | date) else str(value)


def _workbook(path: Path, options: ReadOptions) -> list[SheetCells]:
    import python_calamine as calamine

    sheets, extents = [], survey(path, options.sheet)
    try:
        # Opened as a stream, since a path would be judged by its extension.
        with reading(path), path.open("rb") as file:
            book = calamine.CalamineWorkbook.from_filelike(file)
        hidden = {
            sheet.name: sheet.visible != calamine.SheetVisibleEnum.Visible
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
        for name in chosen_sheets(path, list(hidden), options.sheet):
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            check_cells(path, (last_row + 1) * (last_column + 1))
            rows = sheet.to_python(skip_empty_area=False)
            cells = _rectangle([[_cell(value) for value in row] for row in rows])
            cells = _with_errors(cells, extents.get(name, Extent()))
            mark = options.decimal_mark or shown_mark(c for row in cells[:300] for c in row)
            sheets.append(SheetCells(name, cells, mark, hidden[name]))
    except BaseException as error:
        # On some damaged files the loader panics, with an exception that cannot be imported.
        if isinstance(error, calamine.CalamineError) or type(error).__name__ == "PanicException":
            raise unopened(path, error) from None
        raise
    return sheets


def _with_errors(cells: Grid, extent: Extent) -> Grid:
    """The #N/A that pads a fixed-size array formula is dropped."""
    if not extent.errors:
        return cells
    width = max(extent.width, len(cells[0]) if cells else 0)
    grid = [row + [None] * (width - len(row)) for row in cells]
    grid += [[None] * width for _ in range(extent.height - len(cells))]
    for (row, column), code in extent.errors.items():
        grid[row][column] = CellError(code)
    margin = next(n for n in range(width) if any(row[n] is not None for row in grid))
    return [
        [*[None] * margin, *(cell.code if isinstance(cell, CellError) else cell for cell in row)]
        for row in unpadded([row[margin:] for row in grid])
    ]


def _parquet(path: Path) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with reading(path), pq.ParquetFile(path) as file:
            check_cells(path, file.metadata.num_rows * file.metadata.num_columns)
            frame = file.read().to_pandas()
    except pa.ArrowException:
        raise damaged_parquet(path) from None
    frame = frame.reset_index(drop=frame.index.names == [None] and frame.index.dtype.kind == "i")
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return [[str(name) for name in frame.columns], *([_cell(v) for v in row] for row in rows)]
