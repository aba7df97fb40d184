"""A series as it stands in a sheet, before its cells are checked."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from lgd_xl.tables.cells import NA, Cell, CellError, is_blank, shown
from lgd_xl.tables.numbers import DecimalMark, is_missing, looks_numeric
from lgd_xl.tables.periods import Period

# Status letters and footnote marks after a figure: `105.3 p`, `: c`, `105.3 [r]`, `105,3*`.
_FLAGGED = re.compile(
    r"(.*[\d:])(?:\s+[bcdefnprsuz]{1,3}|[pr]|\s*[(\[][a-z]{1,2}[)\]]|\s*[*+†]+)", re.IGNORECASE
)
_NO_DATA = re.compile(r"\[[a-z]\]|[x×]|#n/a|nd|\.{4,}|-{2,}", re.IGNORECASE)


class Observation(NamedTuple):
    period: Period
    cell: Cell
    row: int
    column: int

    @property
    def place(self) -> str:
        return f"row {self.row + 1}, column {self.column + 1}"


class Label(NamedTuple):
    """`slot` says where the text stood, so that series can be compared label by label."""

    slot: str
    text: str
    heading: str = ""


@dataclass
class FoundSeries:
    """`labels` run from the general to the particular; `titles` are the lines over the table."""

    labels: list[Label]
    titles: list[str]
    observations: list[Observation] = field(default_factory=list)
    decimal_mark: DecimalMark | None = None
    name: str = ""


def text_of(cell: Cell) -> str:
    """A label on one line. The header that pandas makes up for a blank one is no label."""
    if is_blank(cell):
        return ""
    text = (
        " ".join(unicodedata.normalize("NFC", cell).split())
        if isinstance(cell, str)
        else shown(cell)
    )
    return "" if text.startswith("Unnamed: ") else text


@lru_cache(maxsize=2**16, typed=True)
def figure(cell: Cell) -> Cell:
    """The cell without its status flag, or None if it stands for no data."""
    if isinstance(cell, str):
        flagged = _FLAGGED.fullmatch(cell.strip())
        cell = flagged[1] if flagged else cell
        return None if is_missing(cell) or _NO_DATA.fullmatch(cell.strip()) else cell
    return None if cell == CellError(NA) or cell != cell else cell


@lru_cache(maxsize=2**16, typed=True)
def is_figure(cell: Cell) -> bool:
    bare = figure(cell)
    return bare is not None and looks_numeric(bare)
