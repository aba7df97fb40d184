"""What a user can say about a file when the file itself does not."""

import codecs
from dataclasses import dataclass

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.numbers import DecimalMark

_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
_MARKS: dict[str, DecimalMark] = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class ReadOptions:
    """Each as typed on the command line; None leaves it to be recognised."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None

    @property
    def codec(self) -> str | None:
        if self.encoding is None:
            return None
        try:
            "".encode(self.encoding)
            return codecs.lookup(self.encoding).name
        except (LookupError, ValueError):
            raise FileRefusedError(
                f'--encoding is "{self.encoding}", which is not known; use for example utf-8, '
                "cp1250, cp1252 or utf-16."
            ) from None

    @property
    def separator_character(self) -> str | None:
        if self.separator is None:
            return None
        character = _SEPARATORS.get(self.separator.lower(), self.separator)
        if len(character) != 1 or not character.isascii() or character in '"\r\n\0':
            raise FileRefusedError(
                f'--separator is "{self.separator}"; give one character, or tab, comma, '
                "semicolon, pipe or space."
            )
        return character

    @property
    def decimal_mark(self) -> DecimalMark | None:
        if self.decimal is not None and self.decimal.lower() not in _MARKS:
            raise FileRefusedError(f'--decimal is "{self.decimal}"; give point or comma.')
        return None if self.decimal is None else _MARKS[self.decimal.lower()]
