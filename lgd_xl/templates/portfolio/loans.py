"""The Loans sheet: a row of results for each row of the tape."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.portfolio.inputs import CAPACITY, FIRST_ROW, region_lgd


def _cell(column: str) -> str:
    return f"INDEX(tape_rows,ROW()-{FIRST_ROW - 1},{column}_column)"


def _read(column: str, absent: str, present: str) -> str:
    value = f'IF({column}_column=0,{absent},IFERROR({present},"an error"))'
    return f'=IF(L{{row}}=0,"",{value})'


def _text(column: str, absent: str = '""') -> str:
    return _read(column, absent, f'TRIM({_cell(column)}&"")')


def _number(column: str, absent: str, scaled: str = "") -> str:
    cell = _cell(column)
    return _read(column, absent, f'IF(ISNUMBER({cell}),{cell}{scaled},TRIM({cell}&""))')


_LOAN = "E{row},C{row},D{row}"
_RATIO = (
    f'IF(COUNT({_cell("debt")},{_cell("property_value")})<2,"",'
    f'IF({_cell("property_value")}>0,{_cell("debt")}/{_cell("property_value")},""))'
)
_SOUND = (
    'IF(COUNT(E{row}:F{row})=2,AND(F{row}>=0,OR(G{row}="",AND(ISNUMBER(G{row}),G{row}>=0,'
    "G{row}<=1))),FALSE)"
)
_PROBLEM = kit.first_of(
    [
        ("L{row}=M{row}", '""'),
        ("NOT(ISNUMBER(E{row}))", "bad_ltv"),
        ("NOT(ISNUMBER(F{row}))", "bad_exposure"),
        ("F{row}<0", "bad_exposure"),
        (f"NOT({_SOUND})", "bad_pd"),
    ],
    region_lgd('LGD_WHY("REGION_LGD",', _LOAN, "shock_used"),
)
_REASONS = {
    "bad_ltv": "The LTV, or the debt or property value behind it, is empty, text or unusable.",
    "bad_exposure": "The exposure is empty, text or negative; enter a number of 0 or more.",
    "bad_pd": "The PD must be a number from 0 to 100%, or empty.",
}
_LGD = region_lgd("REGION_LGD(", _LOAN, "shock_used")
# Header, name, look and formula. From column L on they are hidden and never empty, so that one
# call can take them whole: a row that is left out stands in as a loan of nothing.
_COLUMNS: tuple[tuple[str, str, style.Style, str | None], ...] = (
    ("Loan", "ids", style.TEXT, _text("loan_id")),
    ("Region", "regions", style.TEXT, _text("region", "region_used")),
    ("Settlement", "settlements", style.TEXT, _text("settlement")),
    ("LTV", "ltvs", style.PERCENT, _number("ltv", f'IFERROR({_RATIO},"")', "/ltv_scale")),
    ("Exposure", "exposures", style.AMOUNT, _number("exposure", "1")),
    ("PD", "pds", style.FINE_PERCENT, _number("pd", '""', "/pd_scale")),
    ("LGD", "lgds", style.PERCENT, f'=IF({_SOUND},IFERROR({_LGD},""),"")'),
    ("Expected loss", "losses", style.AMOUNT,
     '=IF(COUNT(G{row}:H{row})=2,F{row}*G{row}*H{row},"")'),
    ("Problem", "problems", style.INDENTED | {"font_color": style.BAD["font_color"]},
     f"={_PROBLEM}"),
    ("", "", {}, None),
    ("Filled", "filled", {}, f"=MIN(1,COUNTA(INDEX(tape_rows,ROW()-{FIRST_ROW - 1},0)))"),
    ("Scored", "scored", {}, "=COUNT(H{row})"),
    ("LTV", "ltv_used", {}, "=IF(M{row}=1,ROUND(E{row},12),0)"),
    ("Region", "region_used", {}, "=IF(M{row}=1,C{row},first_region)"),
    ("Settlement", "settlement_used", {}, "=IF(M{row}=1,D{row},first_settlement)"),
)  # fmt: skip


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Loans", "Loan by loan", "Each row answers the same row of Tape. Filter on Problem to "
        "see those that are left out.", [16, 23, 11, 9, 13, 9, 9, 13, 72, 2], one_page=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:J4", "=portfolio_status")
    columns = [Column(header, look) for header, _, look, _ in _COLUMNS]
    table = kit.add_table(sheet, f"B{FIRST_ROW - 1}", columns, [])
    table = kit.Area(sheet.name, table.top, table.left, table.top + CAPACITY - 1, table.right)
    for index, (_, name, look, formula) in enumerate(_COLUMNS):
        if formula:
            sheet.define(f"loan_{name}", table.column(index))
            for row in range(CAPACITY):
                sheet.put(table.cell(row, index), formula, look)
    for row, name in enumerate(("region", "settlement"), 1):
        first = f'=IFERROR(INDEX(loan_{name}s,MATCH(1,loan_scored,0)),"")'
        sheet.put(f"L{row}", first, name=f"first_{name}")
    for row, (name, reason) in enumerate(_REASONS.items(), 1):
        sheet.put(f"M{row}", reason, name=name)
    sheet.worksheet.set_column("K:P", None, None, {"hidden": True})
    sheet.worksheet.autofilter(table.top - 1, table.left, table.bottom, table.left + 8)
    kit.rule_filled_rows(sheet, table.column(0, 9))
    sheet.freeze(f"A{FIRST_ROW}")
    sheet.print_top("A1:J36")
