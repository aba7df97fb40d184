"""Sizes, and the calls that both a sheet and its explanation of a failure make."""

from collections.abc import Sequence
from dataclasses import replace

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style

CAPACITY = {"panel": 6000, "history": 120, "macro": 160, "scenarios": 40}
GROUPS, YEARS = 6, 3
SCENARIOS = {"baseline": "Baseline", "adverse": "Adverse"}
COLOURS = {"baseline": style.TEAL, "adverse": style.ORANGE, "weighted": style.NAVY}

GROUPS_FIT = (
    'RISK_GROUPS_FIT(panel,predictors&"",clusters_used,components_used,merge_used,screen_used)'
)
ASSIGN = "RISK_GROUPS_ASSIGN(group_model,panel)"
RATES = 'DEFAULT_RATES(grouped_panel,"group")'
MACRO_FIT = (
    'MACRO_FIT(rates,macro,variables&"",lags_used,exclude&"",signs&"","",kind_used,'
    "significance_used,max_correlation_used)"
)
CHECKS = "MACRO_CHECKS(macro_model,rates,macro)"
FORECAST = "MACRO_FORECAST(macro_model,scenarios)"
MATRIX = 'STAGE_MATRIX(grouped_panel,"group",first_period)'


def project(output: str) -> str:
    return f'STAGE_PROJECT(grouped_panel,matrix,path,"{output}","",slopes,"",years_used)'


def ecl(output: str) -> str:
    return (
        f'STRESS_ECL(grouped_panel,matrix,path,"{output}","",slopes,"",years_used,"","",'
        "prepayment_used,k_used,r_used,sale_lag_used,reversion_used)"
    )


def clear(obstacle: str) -> str:
    """What stops each step is a sentence on Working, or the word nothing."""
    return f'{obstacle}="nothing"'


def pasted(table: str, header: str, part: str = "_rows") -> str:
    return f'INDEX({table}{part},0,MATCH("{header}",{table}_header,0))'


def add_result(
    sheet: kit.Sheet, corner: str, name: str, call: str, rows: int, looks: Sequence[style.Style],
    after: str,
) -> kit.Area:  # fmt: skip
    """A call's table with its own header, once the obstacle `after` is clear. Returns its rows."""
    area = kit.add_array(sheet, corner, call, rows + 1, looks, when=clear(after), header=True)
    sheet.define(name, area)
    return replace(area, top=area.top + 1)


def add_column(sheet: kit.Sheet, area: kit.Area, formula: str, look: style.Style) -> None:
    """One array formula down a column whose first cell is the header."""
    header = sheet.canvas.format(look | style.HEADER)
    sheet.worksheet.write_array_formula(*area.corners, f"{{={formula}}}", header)
    for row in range(1, area.bottom - area.top + 1):
        sheet.put(area.cell(row, 0), 0, look)


def add_verdict(
    sheet: kit.Sheet, place: str, name: str, obstacle: str, opening: str,
    notes: Sequence[tuple[str, str]], label: str = "",
) -> None:  # fmt: skip
    """The obstacle, or else the formula `opening` and each note whose condition holds."""
    remarks = "&".join(f'IF({test}," {text}","")' for test, text in notes)
    fine = f'IF({remarks}="","OK: ","Note: ")&{opening}&{remarks}'
    formula = f"=IF({clear(obstacle)},{fine},{obstacle})"
    kit.add_status(sheet, place, formula, name, label or sheet.name)
