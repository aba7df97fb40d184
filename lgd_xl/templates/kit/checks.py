"""Cells that say in words whether all is well, and take their colour from those words."""

from collections.abc import Sequence

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Area, Sheet

_CAUTIONS = ("Does not apply", "Note")


def add_status(sheet: Sheet, place: str, formula: str, name: str = "", label: str = "") -> None:
    """Green if the text starts with OK, amber with "Note" or "Does not apply", otherwise red.

    With a `label` and a `name`, the About sheet repeats it.
    """
    look = style.BAD | style.INDENTED | style.WRAPPED | {"bold": True}
    area = sheet.put(place, formula, look, name)
    sheet.height(area.top + 1, 30)
    cell = area.cell(0, 0).local
    for starts, colours in ((("OK",), style.GOOD), (_CAUTIONS, style.CAUTION)):
        tests = ",".join(f'LEFT({cell},{len(start)})="{start}"' for start in starts)
        sheet.shade(area, f"OR({tests})", colours)
    if label:
        sheet.canvas.checks[label] = name


def add_check(
    sheet: Sheet,
    place: str,
    name: str,
    label: str,
    limits: Sequence[tuple[Area, float]],
    passed: str,
    *,
    applies: str = "TRUE",
    otherwise: str = "",
) -> None:
    """Check that each area of differences is all numbers, none further from 0 than its limit.

    `passed` is the sentence after "OK: ". While the formula `applies` is false, the cell reads
    "Does not apply: " and `otherwise`.
    """
    cells = sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for a, _ in limits)
    counted = ",".join(area.local for area, _ in limits)
    outside = "+".join(f"SUMPRODUCT(--(ABS({area.local})>{limit:g}))" for area, limit in limits)
    verdict = (
        f'IF(COUNT({counted})<{cells},"Failed: some cells are not calculated. See the About '
        f'sheet.",IF({outside}=0,"OK: {passed}","Failed: "&({outside})&" of {cells} cells are '
        'too far from the expected figures."))'
    )
    if otherwise:
        verdict = f'IF({applies},{verdict},"Does not apply: {otherwise}")'
    add_status(sheet, place, f"={verdict}", name, label)
