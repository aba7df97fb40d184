"""A function's table of results, in a fixed area that is larger than the table."""

from collections.abc import Sequence
from dataclasses import replace

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Area, Sheet
from lgd_xl.templates.kit.style import Style

# A longer list of row numbers would make the formula too long for the Calc extension to mend.
_MOST_LISTED = 500


def add_array(
    sheet: Sheet, corner: str, call: str, rows: int, looks: Sequence[Style], *,
    when: str = "TRUE", header: bool = False, skip: int = 0, skip_columns: int = 0,
) -> Area:  # fmt: skip
    """One call fills `rows` rows and a column for each look, while the condition `when` holds.

    Cells beyond the result, and errors within it, are empty text: show the reason in a status.
    `skip` leaves out the result's first rows, such as its own header, and `skip_columns` its
    first columns.
    """
    at = sheet.area(corner)
    area = replace(at, bottom=at.top + rows - 1, right=at.left + len(looks) - 1)
    down = "{" + ";".join(str(skip + row + 1) for row in range(rows)) + "}"
    if rows > _MOST_LISTED:
        down = f"ROW($A${skip + 1}:$A${skip + rows})"
    across = "{" + ",".join(str(skip_columns + column + 1) for column in range(len(looks))) + "}"

    def look(row: int, column: int) -> Style:
        return looks[column] | (style.HEADER if header and row == 0 else {})

    formula = f'{{=IF({when},IFERROR(INDEX({call},{down},{across}),""),"")}}'
    sheet.worksheet.write_array_formula(*area.corners, formula, sheet.canvas.format(look(0, 0)))
    for row in range(rows):
        for column in range(0 if row else 1, len(looks)):
            sheet.put(area.cell(row, column), 0, look(row, column))
    return area
