"""The Schedule sheet, month by month, and the Years sheet with the risk of each year."""

from dataclasses import replace

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style
from lgd_xl.templates.pricing_desk.calls import PRICED, call, percent
from lgd_xl.templates.pricing_desk.quote import MAX_MONTHS

_FITS = f"AND({PRICED},N(months_used)<={MAX_MONTHS})"
_MONTHLY = ("Opening balance", "Instalment", "Interest", "Principal", "Closing balance")
_YEARLY = {
    "year": ("Year", style.INTEGER),
    "survival": ("Still open", style.PERCENT),
    "ead": ("Mean balance", style.AMOUNT),
    "ltv": ("LTV on\ntoday's value", style.PERCENT),
    "lgd": ("LGD", style.PERCENT),
    "risk_weight": ("Risk weight", style.PERCENT),
    "capital": ("Capital", style.AMOUNT),
    "interest": ("Interest", style.AMOUNT),
    "fee_income": ("Fee", style.AMOUNT),
    "funding": ("Funding", style.AMOUNT),
    "operating_cost": ("Operating\ncost", style.AMOUNT),
    "expected_loss": ("Expected\nloss", style.AMOUNT),
    "profit": ("Profit", style.AMOUNT),
    "capital_charge": ("Hurdle on\ncapital", style.AMOUNT),
    "npv": ("Net present\nvalue", style.AMOUNT),
}
_YEARS = MAX_MONTHS // 12
_TABLE_WIDTH = 30  # Room for the columns that LOAN_PRICE's table may gain.


def add_months(book: kit.Book) -> None:
    sheet = book.sheet(
        "Schedule", "Repayment schedule", "The quoted loan's payments, at the end of each month "
        "and not rounded.", [8, *[18] * len(_MONTHLY)], landscape=False, one_page=False,
    )  # fmt: skip
    too_long = f"The schedule holds {MAX_MONTHS} months; call LOAN_SCHEDULE for a longer term."
    at = '"OK: "&months_used&" months at the "&IF(rate_used="","break-even","offered")&" rate, "'
    cases = [(f"NOT({PRICED})", "quote_reason"), (f"NOT({_FITS})", kit.quoted(too_long))]
    status = kit.first_of(cases, f'{at}&{percent("schedule_rate", 3)}&"."')
    kit.add_status(sheet, "B4:G4", f"={status}", "schedule_status", "Schedule")
    money = style.number("#,##0.00")
    columns = [kit.Column("Month", style.INTEGER), *(kit.Column(h, money) for h in _MONTHLY)]
    kit.add_table(sheet, "B6", columns, [])
    table = call("LOAN_SCHEDULE", rate="schedule_rate", field='"table"')
    looks = [column.look for column in columns]
    months = kit.add_array(sheet, "B8", table, MAX_MONTHS, looks, when=_FITS, skip=1)
    sheet.define("schedule", months)
    for index in range(len(columns)):
        total = f'=IF({_FITS},SUM({months.column(index).local}),"")' if 2 <= index <= 4 else None
        sheet.put(months.cell(-1, index), total if index else "Total", style.KEY_RESULT | money)
    sheet.shade(months, "IF(ISNUMBER($B8),MOD($B8,12)=0)", style.BODY)
    sheet.freeze("A8")


def add_years(book: kit.Book) -> None:
    sheet = book.sheet(
        "Years", "Year by year", "The quoted loan's risk and earnings. From Capital on, amounts "
        "allow for default and prepayment. The last column adds up to the quote's figure.",
        [6, 9, 13, 13, 8, 8, *[12] * 9],
    )  # fmt: skip
    kit.add_status(sheet, "B4:P4", "=schedule_status")
    # The whole table lies in hidden columns, and the visible ones are picked by their headers.
    table = call("LOAN_PRICE", field='"table"')
    whole = kit.add_array(sheet, "R6", table, _YEARS + 1, [{}] * _TABLE_WIDTH, when=_FITS)
    sheet.worksheet.set_column(whole.left, whole.right, None, None, {"hidden": True})
    for index in range(_TABLE_WIDTH):
        sheet.put(whole.cell(-2, index), '={col}6&""')
    kit.add_table(sheet, "B6", [kit.Column(*column) for column in _YEARLY.values()], [])
    sheet.height(6, 42)
    years = sheet.area(f"B7:P{6 + _YEARS}")
    for index, (field, (_, look)) in enumerate(_YEARLY.items()):
        position = f'MATCH("{field}",{whole.row(-2).local},0)'
        for row in range(_YEARS):
            value = f'=IFERROR(INDEX({whole.row(row + 1).local},1,{position}),"")'
            sheet.put(years.cell(row, index), value, look)
    sheet.define("yearly", years)
    sheet.shade(years, "ISNUMBER($B7)", style.BODY)
    sheet.freeze("A7")
    sheet.worksheet.print_area(*replace(years, top=0, left=0).corners)
