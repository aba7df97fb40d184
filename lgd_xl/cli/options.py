"""What the commands share: typed numbers, and the options of `ReadOptions` in its order."""

from typing import Annotated

import typer

from lgd_xl.tables.numbers import NotANumberError, read_number


def parse_number(text: str) -> float:
    """An option's value, written as in a cell: 0.05 or 5%."""
    try:
        return read_number(text)
    except NotANumberError as error:
        raise typer.BadParameter(f"it {error}") from None


def _option(name: str, metavar: str, text: str) -> object:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel="If the file is misread")


SheetOption = Annotated[str | None, _option("--sheet", "NAME", "The sheet's name or number.")]
EncodingOption = Annotated[
    str | None, _option("--encoding", "NAME", "A text file's encoding, such as cp1250.")
]
SeparatorOption = Annotated[
    str | None, _option("--separator", "CHAR", "A character, or tab, comma, semicolon or pipe.")
]
DecimalOption = Annotated[
    str | None, _option("--decimal", "MARK", "The decimal mark: point or comma.")
]
