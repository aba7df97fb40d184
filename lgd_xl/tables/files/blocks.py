"""A text file parsed by Arrow, block by block, with the true number of every row."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from lgd_xl.tables.files.dialect import Dialect, split, unclosed_quote
from lgd_xl.tables.files.encoding import undecodable
from lgd_xl.tables.files.formats import MAX_LINE_CHARACTERS, long_line, reading

BLOCK_BYTES = 1 << 24
FOOT_BYTES = 1 << 16  # Held back, so that the last block has all the footnotes.
# A last row added to each block. It comes back unless the block ends inside quotes.
_END = "\x02end\x03"


class Block(NamedTuple):
    """`ragged` has the rows of another width, by number. `done` is the share of the file read."""

    data: Any
    rows: NDArray[np.int64]
    ragged: dict[int, list[str]]
    done: float


def text_blocks(path: Path, dialect: Dialect, width: int) -> Iterator[Block]:
    first_row, waiting = 1, b""
    for piece, done in _utf8_pieces(path, dialect.encoding):
        waiting += piece
        cut = len(waiting) if done == 1 else _line_end(waiting)
        if len(waiting) - cut > FOOT_BYTES + 4 * MAX_LINE_CHARACTERS:  # Four bytes a character.
            raise long_line(path)
        if not cut:
            continue
        block, closed = _parse(memoryview(waiting)[:cut], dialect, width, first_row, done)
        if closed:
            _refuse_swallowed_rows(path, block, dialect, waiting, cut)
            yield block
            first_row += len(block.rows) + len(block.ragged)
            waiting = waiting[cut:]
        elif done == 1 or len(waiting) > 2 * BLOCK_BYTES + MAX_LINE_CHARACTERS:
            raise unclosed_quote(path, first_row + len(block.rows) + len(block.ragged) - 1)


def _line_end(text: bytes) -> int:
    after = text.rfind(b"\n", 0, -FOOT_BYTES) + 1 or text.rfind(b"\r", 0, -FOOT_BYTES) + 1
    return after + (after > 0 and text[after - 1 : after + 1] == b"\r\n")


def _utf8_pieces(path: Path, encoding: str) -> Iterator[tuple[bytes, float]]:
    decoder = codecs.getincrementaldecoder(encoding)()
    with reading(path), path.open("rb") as file:
        size, piece = path.stat().st_size, file.read(BLOCK_BYTES)
        while piece:
            done, following = file.tell() / (size + 1), file.read(BLOCK_BYTES)
            if encoding != "utf-8" or not piece.isascii():
                try:
                    piece = decoder.decode(piece, final=not following).encode()
                except UnicodeError:
                    raise undecodable(path, encoding) from None
            piece = piece.replace(b"\0", b"") if 0 in piece else piece
            yield (piece, done) if following else (piece.rstrip(b"\x1a"), 1.0)
            piece = following


def _parse(
    lines: memoryview, dialect: Dialect, width: int, first_row: int, done: float
) -> tuple[Block, bool]:
    """The block, and whether it ends outside quotes."""
    separator = dialect.separator.encode()
    line_end = b"" if lines[-1] in b"\r\n" else b"\n"
    text = b"".join([lines, line_end, _END.encode(), separator * (width - 1), b"\n"])
    if dialect.padded:
        text = re.sub(re.escape(separator) + b' +"', lambda _: separator + b'"', text)
    names = [str(position) for position in range(width)]
    ragged: dict[int, list[str]] = {}

    def keep(row: Any) -> str:
        cells = next(split([row.text[:100_000]], dialect), [])
        ragged[first_row + row.number - 1] = cells
        return "skip"

    def read(*, fast: bool) -> Any:
        # Arrow numbers the rows that it rejects only when it runs on one thread.
        return csv.read_csv(
            pa.BufferReader(text),
            csv.ReadOptions(
                column_names=names, use_threads=fast, block_size=1 << 21 if fast else len(text) + 1
            ),
            csv.ParseOptions(
                delimiter=dialect.separator,
                quote_char=dialect.quote,
                newlines_in_values=dialect.quote.encode() in text,
                ignore_empty_lines=False,
                invalid_row_handler=None if fast else keep,
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )

    try:
        data = read(fast=True)
    except pa.ArrowInvalid:
        data = read(fast=False)
    rows = np.arange(first_row, first_row + len(data) + len(ragged))
    if ragged:
        rows = np.delete(rows, np.array(list(ragged), dtype=np.intp) - first_row)
    if len(data) and data[0][-1].as_py() == _END:
        return Block(data[:-1], rows[:-1], ragged, done), True
    return Block(data, rows, ragged, done), False


def _refuse_swallowed_rows(
    path: Path, block: Block, dialect: Dialect, text: bytes, cut: int
) -> None:
    """A stray quote that a later one closes makes one cell of all the rows between them."""
    separators = block.data.num_columns - 1
    if not separators or dialect.quote.encode() not in text:
        return
    codes = np.frombuffer(text, np.uint8, cut)
    # With as many lines as rows, no cell holds a line end.
    ends = np.count_nonzero(codes == ord("\n")) + (text[cut - 1] not in b"\r\n")
    if b"\r" in text:
        returns = codes == ord("\r")
        ends += np.count_nonzero(returns[:-1] & (codes[1:] != ord("\n"))) + returns[-1]
    if ends <= len(block.rows) + len(block.ragged):
        return
    edge = rf"\x{ord(dialect.separator):02x}"
    whole_row = rf"[\r\n](?:[^\r\n{edge}]*{edge}){{{min(separators, 100)}}}"
    suspects = [n for n, row in block.ragged.items() if any(re.search(whole_row, c) for c in row)]
    if separators > 2:  # An address of several lines can hold a comma or two.
        for column in block.data.columns:
            suspects += block.rows[np.asarray(pc.match_substring_regex(column, whole_row))].tolist()
    if suspects:
        raise unclosed_quote(path, min(suspects))
