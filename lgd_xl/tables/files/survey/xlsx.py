"""The extent and error values of the sheets of an xlsx file."""

import re
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files.formats import check_cells, chosen_sheets
from lgd_xl.tables.files.survey.extent import Extent, error_code, parse

_BLOCK = 1 << 22
_CELL_START = re.compile(rb"<(?:\w{1,20}:)?c[\s>]")
# As every usual program writes a cell. The last group is a slash if the cell is empty.
_PLAIN_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"[^<>/]*(/?)>')
_ERROR_TYPE = re.compile(rb"""t\s{0,9}=\s{0,9}["']e["']""")
_ADDRESS = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


def survey(path: Path, archive: ZipFile, wanted: str | None) -> dict[str, Extent]:
    """Only the chosen sheets, since the others are never loaded."""
    parts, extents = _sheet_parts(path, archive), {}
    for name in chosen_sheets(path, list(parts), wanted):
        quick = _skimmed(archive.open(parts[name]))
        extents[name] = quick or _parsed(path, archive.open(parts[name]))
        check_cells(path, sum(extent.cells for extent in extents.values()))
    return extents


def _sheet_parts(path: Path, archive: ZipFile) -> dict[str, str]:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.bin" in members:
        raise FileRefusedError(f"{path} is a binary workbook (xlsb); save it as xlsx or CSV.")
    targets: dict[str, str] = {}
    parts: dict[str, str] = {}

    def start(tag: str, given: dict[str, str]) -> None:
        tag, given = _local(tag), {_local(key): value for key, value in given.items()}
        if tag == "Relationship" and given["Type"].endswith("/worksheet"):
            target = given["Target"].lower().lstrip("/").removeprefix("xl/")
            targets[given["Id"]] = f"xl/{target}"
        elif tag == "sheet" and given.get("id") in targets:
            parts[given["name"]] = members[targets[given["id"]]]

    for name in ("xl/_rels/workbook.xml.rels", "xl/workbook.xml"):
        parse(archive.open(members[name]), start)
    return parts


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _column(letters: str) -> int:
    return int(sum((ord(letter) - 64) * 26**n for n, letter in enumerate(letters.upper()[::-1])))


def _skimmed(part: IO[bytes]) -> Extent | None:
    """Several times quicker than parsing. None if the sheet has errors or is written unusually."""
    extent, rest = Extent(), b""
    with part:
        while block := part.read(_BLOCK):
            text, bracket, tail = (rest + block).rpartition(b"<")
            rest, cells = bracket + tail, _PLAIN_CELL.findall(text)
            plain = len(cells) == len(_CELL_START.findall(text)) and len(rest) < _BLOCK
            if not plain or _ERROR_TYPE.search(text):
                return None
            rows = {row for _, row, empty in cells if not empty}
            columns = {letters for letters, _, empty in cells if not empty}
            if rows:
                extent.reach(max(map(int, rows)), max(_column(c.decode()) for c in columns))
    return extent


def _parsed(path: Path, part: IO[bytes]) -> Extent:
    extent, row, column, is_error, in_error = Extent(), 0, 0, False, False

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal row, column, is_error, in_error
        tag, in_error = _local(tag), False
        if tag == "c":
            address, is_error = _ADDRESS.fullmatch(given.get("r", "")), given.get("t") == "e"
            row, column = (int(address[2]), _column(address[1])) if address else (row, column + 1)
        elif tag == "row":
            row, column = int(given.get("r", row + 1)), 0
        elif tag in ("v", "is") and row > 0 < column:
            in_error = is_error
            if row > extent.height or column > extent.width:
                extent.reach(row, column)
                check_cells(path, extent.cells)

    def text(content: str) -> None:
        if in_error and content.strip():
            extent.errors[row - 1, column - 1] = error_code(content.strip())

    parse(part, start, text=text)
    return extent
