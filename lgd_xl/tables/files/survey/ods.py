"""The extent and error values of the sheets of an ods file."""

from itertools import product
from pathlib import Path
from zipfile import ZipFile

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files.formats import check_cells
from lgd_xl.tables.files.survey.extent import Extent, error_code, parse

_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey(path: Path, archive: ZipFile, _wanted: str | None) -> dict[str, Extent]:
    """Every sheet, since all are loaded together. One element can stand for many cells."""
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist():
        with archive.open(manifest) as listing:
            if b"encryption-data" in listing.read(1 << 20):
                raise FileRefusedError(f"{path} has a password; save a copy without one.")
    extents: dict[str, Extent] = {}
    extent, earlier, rows, columns, in_error = Extent(), 0, range(0), range(0), False

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal extent, earlier, rows, columns, in_error
        if tag in _CELLS:
            columns = _next(columns, given.get("table:number-columns-repeated", "1"))
            in_error = given.get("calcext:value-type") == "error"
            filled = in_error or "office:value-type" in given or "table:formula" in given
            if filled and (rows.stop > extent.height or columns.stop > extent.width):
                extent.reach(rows.stop, columns.stop)
                check_cells(path, earlier + extent.cells)
        elif tag == "table:table-row":
            rows, columns = _next(rows, given.get("table:number-rows-repeated", "1")), range(0)
        elif tag == "table:table":
            earlier, extent, rows = earlier + extent.cells, Extent(), range(0)
            extents.setdefault(given.get("table:name", ""), extent)

    def text(content: str) -> None:
        nonlocal in_error
        if in_error and content.strip():
            extent.errors.update(dict.fromkeys(product(rows, columns), error_code(content.strip())))
            in_error = False

    parse(archive.open("content.xml"), start, text=text)
    return extents


def _next(before: range, repeats: str) -> range:
    return range(before.stop, before.stop + max(int(repeats), 1))
