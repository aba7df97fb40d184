"""Sizes, conditions and pieces of formulas that the sheets share."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style

CASES, CASE_COLUMNS, FLOWS, COSTS, HISTORY = 600, 12, 10_000, 600, 10_000
# Every table with a row for each case has its header in this row, as the pasted ones do.
HEADER_ROW = 6
READY = 'obstacle="nothing"'
DATE = style.number("yyyy\\-mm\\-dd")
P_VALUE = style.number('[<0.001]"<0.001";0.000')
CHANGE = style.number("+0.0%;-0.0%;0.0%")
LGD_AXIS = kit.Axis("Mean LGD", "0%", 0)


def on_ledgers(opening: str, rest: str, rate: str = "rate_used") -> str:
    """A call on the ledgers, with the indirect costs if there are any."""
    start = f"{opening}cases,cash_flows,reporting_date,{rate}"
    return f'IF(has_costs=1,{start},indirect_costs,{rest}),{start},"",{rest}))'


def workout_table(action: str, rate: str = "rate_used", opening: str = "WORKOUT_TABLE(") -> str:
    return on_ledgers(opening, f"workout_months_used,min_recovered_used,{action}", rate)


def add_verdict(sheet: kit.Sheet, place: str, name: str, cases: list[tuple[str, str]]) -> None:
    """A status that About repeats. The last case's condition is not used."""
    *tested, (_, otherwise) = [(f"NOT({READY})", "obstacle"), *cases]
    kit.add_status(sheet, place, f"={kit.first_of(tested, otherwise)}", name, sheet.name)


def add_header(sheet: kit.Sheet, corner: str, columns: list[kit.Column]) -> list[style.Style]:
    """A header for an array that skips its own. Returns the columns' looks."""
    sheet.height(kit.add_table(sheet, corner, columns, []).top, 30)
    return [column.look for column in columns]


def add_case_column(
    sheet: kit.Sheet, letter: str, header: str, name: str, formula: str, look: style.Style
) -> None:
    """An array formula, empty in the rows that have no case. With no formula, only the header."""
    kit.add_table(sheet, f"{letter}{HEADER_ROW}", [kit.Column(header, look)], [])
    area = sheet.area(f"{letter}{HEADER_ROW + 1}:{letter}{HEADER_ROW + CASES}")
    sheet.define(name, area)
    if formula:
        sheet.worksheet.write_array_formula(
            *area.corners, f'{{=IF(result_status="","",{formula})}}', sheet.canvas.format(look)
        )
        for row in range(1, CASES):
            sheet.put(area.cell(row, 0), 0, look)
