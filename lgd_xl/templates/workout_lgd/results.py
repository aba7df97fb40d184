"""Results and Findings: each case's realised LGD, and the rows that were left out."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.workout_lgd import calls

# WORKOUT_TABLE's own columns. The other columns of Cases follow them.
COLUMNS = {
    "case_id": style.TEXT, "loan_id": style.TEXT, "default_date": calls.DATE, "ead": style.AMOUNT,
    "end_date": calls.DATE, "outcome": style.INDENTED, "rate": style.FINE_PERCENT,
    "status": style.INDENTED, "months": style.INTEGER, "recoveries": style.AMOUNT,
    "direct_costs": style.AMOUNT, "indirect_costs": style.AMOUNT, "cure_balance": style.AMOUNT,
    "nominal_recovery_rate": style.PERCENT, "discounted_recovery": style.AMOUNT,
    "recovery_rate": style.PERCENT, "lgd_uncut": style.PERCENT,
    "lgd": style.PERCENT | {"bold": True}, "note": style.INDENTED,
}  # fmt: skip
_ALWAYS_READ = 3  # An id, default_date and ead never come again among the other columns.
_FINDINGS = 300


def add_results(book: kit.Book) -> None:
    looks = [*COLUMNS.values(), *[style.TEXT] * (calls.CASE_COLUMNS - _ALWAYS_READ)]
    least = {"rate": 8, "months": 8, "outcome": 11, "end_date": 11, "lgd_uncut": 9, "lgd": 8}
    widths = [max(least.get(name, 13), len(name) - 1) for name in COLUMNS]
    sheet = book.sheet(
        "Results", "Realised LGD, case by case", "WORKOUT_TABLE of the ledgers. Only WorkoutEnd "
        "and NoFurtherRec cases have an LGD.", widths + [15] * (len(looks) - len(widths)),
    )  # fmt: skip
    kit.add_status(sheet, "B4:K4", "=ledger_status")
    call = calls.workout_table('"skip"')
    table = kit.add_array(sheet, "B6", call, calls.CASES + 1, looks, when=calls.READY, header=True)
    rows = kit.Area(sheet.name, table.top + 1, table.left, table.bottom, table.right)
    sheet.define("result_header", table.row(0))
    sheet.define("result_rows", rows)
    for index, name in enumerate(COLUMNS):
        sheet.define(f"result_{name}", rows.column(index))
    sheet.freeze("C7")
    sheet.print_top("A1:S46")


def add_findings(book: kit.Book) -> None:
    sheet = book.sheet(
        "Findings", "Rows left out", f"The first {_FINDINGS}, problems first. A problem needs "
        "correcting; a note follows from a rule.", [10, 15, 10, 11, 22, 100],
    )  # fmt: skip
    kit.add_status(sheet, "B4:G4", "=ledger_status")
    columns = [Column(name) for name in ("Table", "Row in the table", "Severity", "Kind", "What")]
    looks = calls.add_header(sheet, "C6", columns)
    call = calls.workout_table('"list"')
    table = kit.add_array(sheet, "C7", call, _FINDINGS, looks, when='unread="nothing"', skip=1)
    kit.add_table(sheet, "B6", [Column("Row of the sheet")], [])
    for row in range(7, 7 + _FINDINGS):
        place = f'=IF(ISNUMBER(D{row}),D{row}+{calls.HEADER_ROW - 1},"")'
        sheet.put(f"B{row}", place, style.TEXT | {"bold": True})
    sheet.height(6, 30)
    sheet.define("findings", table.column(-1, 6))
    sheet.define("finding_kinds", table.column(3))
    sheet.freeze("A7")
    sheet.print_top("A1:G36")
