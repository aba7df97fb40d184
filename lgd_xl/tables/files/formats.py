"""Recognising a file by its content, and the limits on its size."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from lgd_xl.files import FileRefusedError

Format = Literal["text", "workbook", "parquet"]

MAX_CELLS = 50_000_000  # Of a sheet that is held as Python objects.
MAX_UNPACKED_BYTES = 2_000_000_000

_OTHER_FILES = {
    b"%PDF": "a PDF; save the table as CSV or xlsx",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"\x89PNG": "an image; save the table as CSV or xlsx",
    b"\xff\xd8\xff": "an image; save the table as CSV or xlsx",
    b"SQLite format": "a database; export the table as CSV or Parquet",
}
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)", re.IGNORECASE)
_LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z0-9]+:([A-Z]+)([0-9]+)"')


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn the system's refusal to read `path` into a sentence."""
    try:
        yield
    except FileNotFoundError:
        raise FileRefusedError(f"{path} does not exist; check the name and the folder.") from None
    except OSError as error:
        raise FileRefusedError(
            f"{path} could not be read ({error.strerror or error}); close it in other programs "
            "and check that it is complete."
        ) from error


def format_of(path: Path) -> Format:
    with reading(path):
        if path.exists() and not path.is_file():
            raise FileRefusedError(f"{path} is a folder or a stream; give the name of a file.")
        with path.open("rb") as file:
            start = file.read(512)
        if not start:
            raise FileRefusedError(f"{path} is empty; save or download it again.")
        if start.startswith(b"PK\x03\x04"):
            _check_archive(path)
            return "workbook"
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return "workbook"
    if start.startswith(b"PAR1\x15"):
        return "parquet"
    for signature, complaint in _OTHER_FILES.items():
        if start.startswith(signature):
            raise FileRefusedError(f"{path} is {complaint}.")
    if _MARKUP.match(start):
        raise FileRefusedError(
            f"{path} is a web page or XML, whatever its name; open it in a spreadsheet and save "
            "it as xlsx or CSV."
        )
    return "text"


def check_cells(path: Path, cells: int) -> None:
    if cells > MAX_CELLS:
        raise FileRefusedError(
            f"{path} spans {cells:,} cells, and the limit is {MAX_CELLS:,}; delete the rows and "
            "columns that are not needed."
        )


def _check_archive(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
            if not any(re.search(r"workbook\.|^content\.xml", p.filename) for p in parts):
                raise FileRefusedError(f"{path} is an archive, not a workbook; unpack it first.")
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise FileRefusedError(
                    f"{path} unpacks to more than {MAX_UNPACKED_BYTES / 1e9:g} GB; save the sheet "
                    "as CSV or Parquet."
                )
            for part in parts:
                if "worksheets/" in part.filename:
                    with archive.open(part) as sheet:
                        check_cells(path, _declared_cells(sheet.read(4096)))
    except (zipfile.BadZipFile, RuntimeError, zlib.error, EOFError):
        raise FileRefusedError(
            f"{path} is damaged or incomplete; save or download it again."
        ) from None


def _declared_cells(start: bytes) -> int:
    """The rectangle up to a sheet's last cell, all of which the reader would allocate."""
    match = _LAST_CELL.search(start)
    if not match:
        return 0
    width = sum((letter - 64) * 26**power for power, letter in enumerate(match[1][::-1]))
    return int(width * int(match[2]))
