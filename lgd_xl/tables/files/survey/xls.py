"""The extent and error values of the sheets of an xls file, by Microsoft's [MS-XLS] records."""

from collections.abc import Iterator
from pathlib import Path
from struct import unpack_from

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.cells import ERROR_NUMBERS, VALUE
from lgd_xl.tables.files.formats import check_cells, unopened
from lgd_xl.tables.files.survey.extent import Extent

_BOF, _EOF, _SHEET, _FILE_PASS = 0x809, 0x0A, 0x85, 0x2F
_FORMULA, _BOOL_OR_ERROR, _MANY_NUMBERS = 0x06, 0x205, 0xBD
_VALUES = {_FORMULA, _BOOL_OR_ERROR, _MANY_NUMBERS, 0x203, 0x204, 0x27E, 0xD6, 0xFD}
_CODES = {number - 2000: code for code, number in ERROR_NUMBERS.items()}
_BIFF8 = 0x600


def survey(path: Path) -> dict[str, Extent]:
    """Every sheet, since all are loaded together."""
    stream = _stream(path)
    wide_names = unpack_from("<H", stream, 4)[0] == _BIFF8
    extents: dict[str, Extent] = {}
    for kind, body in _records(stream, 0):
        if kind == _FILE_PASS:
            raise FileRefusedError(f"{path} has a password; save a copy without one.")
        if kind == _SHEET and body[5] == 0:  # Other kinds are charts and macros.
            size, text = body[6], body[7 + wide_names :]
            two_bytes = wide_names and body[7] & 1
            name = text[: 2 * size].decode("utf-16-le") if two_bytes else text.decode("latin-1")
            extents[name[:size]] = _extent(stream, unpack_from("<I", body)[0])
            check_cells(path, sum(extent.cells for extent in extents.values()))
    return extents


def _stream(path: Path) -> bytes:
    from pyopenvba import CFBError
    from pyopenvba.cfb import CFB

    try:
        container = CFB.from_bytes(path.read_bytes())
        names = {name.lower() for name in container.list_streams_at()}
        for name in ("workbook", "book"):
            if name in names:
                return bytes(container.get_stream_at((), name))
    except CFBError:
        raise unopened(path, "it is damaged") from None
    raise unopened(path, "it has no readable sheets")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _extent(stream: bytes, start: int) -> Extent:
    extent = Extent()
    for kind, body in _records(stream, start):
        if kind in _VALUES:
            row, column = unpack_from("<HH", body)
            last = unpack_from("<H", body, len(body) - 2)[0] if kind == _MANY_NUMBERS else column
            extent.reach(row + 1, last + 1)
            if kind == _BOOL_OR_ERROR and body[7]:
                extent.errors[row, column] = _CODES.get(body[6], VALUE)
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                extent.errors[row, column] = _CODES.get(body[8], VALUE)
    return extent
