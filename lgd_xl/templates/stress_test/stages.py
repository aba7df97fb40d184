"""The Matrices and Provisions sheets."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.calls import GROUPS, SCENARIOS, YEARS

_FEW_MOVES = 30
_YEAR_ROWS = (len(SCENARIOS) + 1) * (YEARS + 1)
_KEYS = style.TEXT, style.INTEGER, style.RIGHT
_BY_STAGE = [
    f"{name}{stage}" for name in ("ead", "provision", "charge") for stage in ("_1", "_2", "_3", "")
]


def add_matrices(book: kit.Book) -> None:
    sheet = book.sheet(
        "Matrices", "Stage matrices", "Shares of exposure that move in a year. Stage 1a was never "
        "over 30 days late, 1b once was, 2 is up to 90 days late and 3 over 90.",
        [10, 8, 9, 9, 9, 9, 16, 9, 13, 12, 8, 11], landscape=False, one_page=False,
    )  # fmt: skip
    chances = [style.FINE_PERCENT] * 4
    sheet.heading("B6:M6", "STAGE_MATRIX: observed, with all of Panel's years pooled")
    looks = [style.TEXT, style.TEXT, *chances, *[style.AMOUNT] * 3, style.FINE_PERCENT]
    looks += [style.INTEGER, style.INDENTED]
    matrix = calls.add_result(sheet, "B7", "matrix", calls.MATRIX, 4 * GROUPS, looks, "unrated")
    sheet.define("matrix_rates", matrix.column(9))
    thin = f'COUNTIFS({matrix.column(7)},"<{_FEW_MOVES}",{matrix.column(11)},"<>no exit")'
    note = f"Some rows rest on fewer than {_FEW_MOVES} moves, so they are noisy."
    opening = '"the matrices are observed."'
    calls.add_verdict(sheet, "B4:M4", "matrix_status", "unstaged", opening, [(f"{thin}>0", note)])
    sheet.heading("B33:M33", "STAGE_PROJECT: shifted to each year's default rate")
    looks = [*[style.TEXT] * 4, *chances, style.FINE_PERCENT]
    rows = 4 * GROUPS * YEARS * len(SCENARIOS)
    calls.add_result(sheet, "B34", "matrices", calls.project("matrices"), rows, looks, "obstacle")
    sheet.worksheet.set_h_pagebreaks([32])
    sheet.worksheet.repeat_rows(32, 33)
    sheet.print_top("A1:M106")


def add_provisions(book: kit.Book) -> None:
    sheet = book.sheet(
        "Provisions", "Stage balances and provisions", "Twelve-month loss in stage 1, lifetime "
        "loss in stage 2 and LGD in stage 3, on a static balance sheet. Year 0 is unstressed.",
        [11, 8, *[16] * 5, *[14] * 9],
    )  # fmt: skip
    kit.add_status(sheet, "B4:Q4", "=status")
    sheet.heading("B6:Q6", "STRESS_ECL by year")
    looks = [*_KEYS, *[style.AMOUNT] * len(_BY_STAGE), style.FINE_PERCENT]
    table = calls.add_result(sheet, "B7", "ecl", calls.ecl("years"), _YEAR_ROWS, looks, "unstaged")
    for at, header in enumerate(["scenario", "year", "period", *_BY_STAGE]):
        sheet.define(f"ecl_{header}", table.column(at))
    sheet.heading("B21:Q21", "STRESS_ECL over the horizon. ecl_today knows the scenario in advance")
    looks = [style.TEXT, style.WHOLE_PERCENT, *[style.AMOUNT] * 5, style.FINE_PERCENT]
    rows = len(SCENARIOS) + 1
    calls.add_result(sheet, "B22", "ecl_summary", calls.ecl("summary"), rows, looks, "obstacle")
    sheet.heading("B27:Q27", "STAGE_PROJECT: exposure, with stages 1a and 1b apart")
    looks = [*_KEYS, *[style.AMOUNT] * 5]
    calls.add_result(
        sheet, "B28", "balances", calls.project("balances"), _YEAR_ROWS, looks, "obstacle"
    )
