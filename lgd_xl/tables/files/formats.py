"""Recognising a file by its content, and the limits on its size."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from lgd_xl.files import FileRefusedError
from lgd_xl.models.names import either, name_key

Format = Literal["text", "workbook", "parquet"]

MAX_CELLS = 50_000_000  # Of the sheets that are held as Python objects.
MAX_LINE_CHARACTERS = 1_000_000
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
        _check_bytes(path, path.stat().st_size)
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


def damaged(path: Path) -> FileRefusedError:
    return FileRefusedError(f"{path} is damaged or incomplete; save or download it again.")


def unopened(path: Path, cause: object) -> FileRefusedError:
    return FileRefusedError(
        f"{path} could not be opened as a workbook ({cause}); if it has a password, save a copy "
        "without one, and otherwise save it again as xlsx."
    )


def long_line(path: Path) -> FileRefusedError:
    return FileRefusedError(
        f"{path} has a line of over {MAX_LINE_CHARACTERS:,} characters, which is the limit; "
        "export it with each row on a line of its own."
    )


def chosen_sheets(path: Path, names: list[str], wanted: str | None) -> list[str]:
    """All the names, or the one that `wanted` gives by name or number."""
    if wanted is None:
        return names
    found = [n for n in names if n == wanted] or [
        n for n in names if name_key(n) == name_key(wanted)
    ]
    if not found and wanted.isdecimal() and len(wanted) < 9 and 0 < int(wanted) <= len(names):
        found = [names[int(wanted) - 1]]
    if len(found) != 1:
        offered = either(f'"{name}"' for name in names)
        raise FileRefusedError(f'{path} has no sheet "{wanted}"; give --sheet {offered}.')
    return found


def _check_bytes(path: Path, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FileRefusedError(
            f"{path} unpacks to more than {MAX_UNPACKED_BYTES / 1e9:g} GB; save the sheet as CSV "
            "or Parquet."
        )


def _check_archive(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, RuntimeError, EOFError, ValueError):
        raise damaged(path) from None
    if not any(re.search(r"workbook\.|^content\.xml", part.filename) for part in parts):
        raise FileRefusedError(f"{path} is an archive, not a workbook; unpack it first.")
    _check_bytes(path, sum(part.file_size for part in parts))
