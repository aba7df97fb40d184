"""What a survey learns of a sheet, and the XML parser that the surveys share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, Any
from xml.parsers import expat

from lgd_xl.tables.cells import ERROR_NUMBERS, VALUE


@dataclass
class Extent:
    """`errors` has the code of each error value, by its row and column counted from 0."""

    height: int = 0
    width: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)

    @property
    def cells(self) -> int:
        return self.height * self.width

    def reach(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)


def error_code(text: str) -> str:
    """LibreOffice's own errors, such as Err:502, become #VALUE!, as they do when it exports."""
    return text if text in ERROR_NUMBERS else "#N/A" if text == "#HIÁNYZIK" else VALUE


def parse(
    part: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream XML through the handlers, with names as written. No entity is ever expanded."""

    def refuse(*_: Any) -> None:
        raise ValueError("A workbook declares no entities.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    with part:
        parser.ParseFile(part)
