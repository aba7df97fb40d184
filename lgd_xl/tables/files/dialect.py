"""How a text file is written: its encoding, separator, quotes and decimal mark."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import TextIO

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.cells import Cell
from lgd_xl.tables.files.encoding import encoding_of, undecodable
from lgd_xl.tables.files.formats import MAX_LINE_CHARACTERS, long_line, reading
from lgd_xl.tables.files.options import ReadOptions
from lgd_xl.tables.numbers import DecimalMark, decimal_mark

_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 300
_DECLARATION = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?:\r|\n|$)', re.IGNORECASE)
_DECIMAL = re.compile(r"[-−+]?[0-9][0-9., \u00a0\u202f]*[0-9] ?%?")


@dataclass(frozen=True)
class Dialect:
    """`declared` says that the first line is `sep=;`. The default is a CSV that Excel opens."""

    encoding: str = "utf-8-sig"
    separator: str = ","
    decimal_mark: DecimalMark | None = None
    quote: str = '"'
    declared: bool = False
    padded: bool = False  # A space stands between the separator and an opening quote.
    newline: str = "\r\n"


def dialect_of(path: Path, options: ReadOptions) -> Dialect:
    with reading(path):
        encoding = encoding_of(path, options.codec)
        try:
            with path.open(encoding=encoding, newline="") as file:
                sample = file.read(_SAMPLE_CHARACTERS).replace("\0", "")
        except UnicodeError:
            raise undecodable(path, encoding) from None
    declared = _DECLARATION.match(sample)
    separator = options.separator_character or (declared[1] if declared else _separator(sample))
    edge = re.escape(separator)
    single = '"' not in sample and len(re.findall(f"'{edge}'", sample)) > 1
    padded = bool(re.search(f'[^{edge} ]{edge} +"', sample))
    dialect = Dialect(encoding, separator, None, "'" if single else '"', bool(declared), padded)
    cells = (cell for row in _sample_rows(sample, dialect) for cell in row)
    return replace(
        dialect,
        decimal_mark=options.decimal_mark or shown_mark(cells),
        newline="\r\n" if "\r" in sample else "\n",
    )


def encoding_notes(path: Path, options: ReadOptions, dialect: Dialect) -> tuple[str, ...]:
    """A code page is a guess, so the user is told of it."""
    guessed = options.encoding is None and not dialect.encoding.startswith("utf")
    return (f"Read {path.name} as {dialect.encoding}; --encoding changes that.",) * guessed


def shown_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The decimal mark of nearly all the text numbers that show one."""
    texts = {cell.strip() for cell in cells if isinstance(cell, str)}
    votes = Counter(decimal_mark([text]) for text in texts if _DECIMAL.fullmatch(text))
    points, commas = votes["."], votes[","]
    return "." if points > 4 * commas else "," if commas > 4 * points else None


def records(path: Path, dialect: Dialect) -> Iterator[list[str]]:
    """Every row of the file, blank ones too. A `sep=` line counts as a blank row."""
    number = 0
    try:
        with reading(path), path.open(encoding=dialect.encoding, newline="") as file:
            for number, row in enumerate(split(_lines(path, file), dialect), 1):
                yield [] if number == 1 and dialect.declared else row
    except UnicodeError:
        raise undecodable(path, dialect.encoding) from None
    except csv.Error:
        raise unclosed_quote(path, number + 1) from None


def _lines(path: Path, file: TextIO) -> Iterator[str]:
    while line := file.readline(MAX_LINE_CHARACTERS + 1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise long_line(path)
        yield line.replace("\0", "").rstrip("\x1a")


def unclosed_quote(path: Path, row: int) -> FileRefusedError:
    return FileRefusedError(
        f"{path} (row {row}) opens a quotation mark that swallows the rows after it; close or "
        "remove it."
    )


def split(lines: Iterable[str], dialect: Dialect) -> Iterator[list[str]]:
    return csv.reader(
        lines, delimiter=dialect.separator, quotechar=dialect.quote, skipinitialspace=dialect.padded
    )


def _sample_rows(sample: str, dialect: Dialect) -> list[list[str]]:
    try:
        return list(islice(split(io.StringIO(sample, newline=""), dialect), _SAMPLE_ROWS))
    except csv.Error:
        return []


def _separator(sample: str) -> str:
    """The character that splits most rows alike. Commas, which numbers also hold, come last."""

    def agreement(separator: str) -> float:
        rows = _sample_rows(sample, Dialect(separator=separator))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0) * (0.7 if separator == "," else 1)

    header, *lines = sample.splitlines()[:_SAMPLE_ROWS] or [""]
    numbers = [re.fullmatch(r"-?\d+(,\d+)?%?", line.strip()) for line in lines if line.strip()]
    if "," in sample and all(numbers) and not re.search("[,;\t|]", header):
        return ";"  # One column, with decimal commas.
    best = max("\t;|,", key=agreement)
    return best if agreement(best) else ","
