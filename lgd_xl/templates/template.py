"""Building a template and calculating it from its own formulas."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.templates.kit import Book


class TemplateError(RuntimeError):
    """A template has a cell that could not be calculated, so it must not be handed out."""


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    build: Callable[[Book], None]
    # False for a workbook whose results mean something only on the machine that calculates it.
    stores_values: bool = True

    @property
    def file_name(self) -> str:
        return f"{self.name}.xlsx"

    def calculated(self) -> bytes:
        """The finished file: every stored value and chart cache comes from its formulas.

        Without `stores_values` it is calculated only as a trial, and handed out blank.
        """
        book = Book(self.title)
        self.build(book)
        blank = book.close()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / self.file_name
            path.write_bytes(blank)
            report = refresh_workbook(path)
            if report.not_calculated:
                first = report.not_calculated[0]
                raise TemplateError(
                    f"{self.file_name} was not written, because {first.address} could not be "
                    f"calculated: {first.reason}"
                )
            return path.read_bytes() if self.stores_values else blank
