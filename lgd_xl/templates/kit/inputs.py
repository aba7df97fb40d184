"""Cells that people type in: visibly distinct, named and validated."""

from collections.abc import Sequence
from dataclasses import dataclass

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Area, Sheet, Value
from lgd_xl.templates.kit.style import Style
from lgd_xl.templates.kit.tables import label_line

Rule = dict[str, object]


@dataclass(frozen=True)
class Input:
    label: str
    name: str
    value: Value
    look: Style
    rule: Rule
    note: str = ""


def between(low: float, high: float, *, percent: bool = False) -> Rule:
    limits = f"{low:.0%} to {high:.0%}" if percent else f"{low:,.10g} to {high:,.15g}"
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": low,
        "maximum": high,
        "error_title": "Out of range",
        "error_message": f"Enter a {'percentage' if percent else 'number'} from {limits}.",
    }


def one_of(choices: Sequence[str | float] | str) -> Rule:
    """A drop-down of short choices with no commas, or of the cells in a named range."""
    return {
        "validate": "list",
        "source": f"={choices}" if isinstance(choices, str) else list(choices),
        "error_title": "Not on the list",
        "error_message": "Pick a value from the drop-down list.",
    }


def add_input(sheet: Sheet, place: str | Area, entry: Input) -> None:
    """The cell alone, with no label."""
    area = sheet.put(place, entry.value, style.INPUT | entry.look, entry.name)
    sheet.worksheet.data_validation(*area.cell(0, 0).corners, dict(entry.rule))


def add_inputs(sheet: Sheet, first_row: str, entries: Sequence[Input]) -> None:
    """One row each: the label, the cell, and a note across the rest of `first_row`'s columns."""
    for position, entry in enumerate(entries):
        line = sheet.area(first_row).row(position)
        label_line(sheet, line, entry.label, entry.note)
        add_input(sheet, line.column(1), entry)
