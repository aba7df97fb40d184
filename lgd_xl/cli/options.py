"""What the commands share: typed numbers, units, a calibration, and `ReadOptions` in its order."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lgd_xl.cli.printing import note_reading
from lgd_xl.files import FileRefusedError
from lgd_xl.tables.numbers import NotANumberError, read_number

if TYPE_CHECKING:
    from lgd_xl.models.collateral.calibration import Calibration


def parse_number(text: str) -> float:
    """An option's value, written as in a cell: 0.05 or 5%."""
    try:
        return read_number(text)
    except NotANumberError as error:
        raise typer.BadParameter(f"it {error}") from None


class UnitName(StrEnum):
    FRACTION = "fraction"
    PERCENT = "percent"


def assumption_option(name: str, text: str) -> Any:
    return typer.Option(
        name, parser=parse_number, metavar="NUMBER", help=text, rich_help_panel="Assumptions"
    )


def unit_option(name: str) -> Any:
    text = f"The unit of the {name} column."
    return typer.Option(f"--{name}-unit", help=text, rich_help_panel="If the file is misread")


def load_calibration(path: Path) -> "Calibration":
    from lgd_xl.tables.calibration import read_calibration
    from lgd_xl.tables.files import read_table
    from lgd_xl.tables.vocabulary import REGION, SETTLEMENT

    table = read_table(path, None, [REGION, SETTLEMENT, "drift", "kappa", "index_vol", "idio_vol"])
    if note_reading(table):
        raise FileRefusedError(f"{path} has rows that do not fit its header; correct them.")
    return read_calibration(table)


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


def in_panel(panel: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)
