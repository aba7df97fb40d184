"""Sizes, conditions and pieces of formulas that the sheets share."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style

LOANS, LOAN_COLUMNS, HISTORY, MACRO = 2000, 16, 6000, 600
SCENARIOS = {"baseline": "Baseline", "stress": "Stress"}
COLOURS = {"baseline": style.TEAL, "stress": style.ORANGE}
# What stops each stage is a sentence on Working, or the word nothing.
READABLE, FITTED, SCORED, READY = (
    f'{name}="nothing"' for name in ("unread", "unfitted", "unscored", "obstacle")
)
SHARE_AXIS = "Loss, as a share of the exposure"


def add_header(sheet: kit.Sheet, corner: str, columns: list[kit.Column]) -> list[style.Style]:
    """A header for an array that skips its own. Returns the columns' looks."""
    kit.add_table(sheet, corner, columns, [])
    return [style.BODY | column.look for column in columns]


def add_steps(sheet: kit.Sheet, row: int, steps: list[tuple[str, str, str]]) -> None:
    """Labelled and named formulas, down the left of Working."""
    results = [kit.Result(label, f"={f}", style.TEXT, name=name) for label, name, f in steps]
    kit.add_results(sheet, f"B{row}:C{row}", results)
