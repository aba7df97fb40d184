"""The Functions sheet: the five LAMBDAs in use. No other sheet depends on it."""

from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.lambdas import named_lambdas
from lgd_xl.templates.kit import Book, Column, Sheet, add_status, add_table, style
from lgd_xl.templates.regional_lgd.index import synthetic_index

_LOANS = (
    (0.55, "Budapest", "capital"),
    (0.8, "Northern Great Plain", "village"),
    (0.7, "Pest", "town"),
    (0.95, "Baranya", "község"),
)
_BANDS = ((0, 0.4, 20), (0.4, 0.6, 30), (0.6, 0.7, 20), (0.7, 0.8, 25), (0.8, 1, 5))
_LEVELS = 32


def add(book: Book) -> None:
    sheet = book.sheet(
        "Functions",
        "Five functions with no add-in",
        "Named LAMBDAs, for Excel 365, 2024 and the web. Copy this sheet into a workbook to take "
        "them along. The inputs are synthetic.",
        [15, 21, 12, 11, 15, 13, 14, 3, 10, 3, 12, 12],
        takes_input=True,
    )
    for defined in named_lambdas().values():
        book.define_function(defined.name, defined.formula, defined.comment)
    add_status(
        sheet,
        "B4:M4",
        '=IF(ISNUMBER(H24),"OK: type =EXPECTED_LGD( in any cell. Given columns, its '
        'results spill down.","Note: this program has no LAMBDA, so this sheet does not calculate. '
        'The other sheets do.")',
    )
    _add_loans(sheet)
    # The status reads this cell, since LibreOffice fails any formula that names a LAMBDA.
    single = "=EXPECTED_LGD(0.8,0,0.25)"
    sheet.put("F24:G24", f"H24:  {single}", style.NOTE)
    sheet.put("H24", single, style.KEY_RESULT | style.PERCENT)
    _add_bands(sheet)
    _add_fit(sheet)
    sheet.heading("B26:H26", "Arguments")
    for row, defined in zip(range(27, 37, 2), named_lambdas().values(), strict=True):
        sheet.put(f"B{row}:H{row}", defined.signature, {"bold": True})
        sheet.paragraph(f"B{row + 1}:H{row + 1}", defined.comment, style.BODY | style.NOTE)
    sheet.put(
        "B38:H39",
        "Give numbers as numbers, with no headers, dates or gaps: anything else is an error. "
        "The discount rate r is called rate here, because Excel reserves the name r.",
        style.NOTE | style.WRAPPED | {"valign": "top"},
    )


def _spill(sheet: Sheet, place: str, formula: str, look: style.Style) -> None:
    cell_format = sheet.canvas.format(look)
    sheet.worksheet.write_dynamic_array_formula(*sheet.area(place).corners, formula, cell_format)


def _add_loans(sheet: Sheet) -> None:
    sheet.heading("B6:H6", "A column of loans")
    columns = [
        Column("Loan-to-value", style.INPUT | style.PERCENT | style.TEXT),
        *(Column(header, style.INPUT | style.TEXT) for header in ("Region", "Settlement")),
        *(Column(name, style.RIGHT) for name in ("mu", "sigma", "REGION_LGD", "EXPECTED_LGD")),
    ]
    add_table(sheet, "B7", columns, [(*loan, None, None, None, None) for loan in _LOANS])
    spills = (
        ("E8:F11", "=REGION_PARAMS(C8:C11,D8:D11)", style.BODY | style.FINE_PERCENT),
        ("G8:G11", "=REGION_LGD(B8:B11,C8:C11,D8:D11)", style.KEY_RESULT | style.PERCENT),
        ("H8:H11", "=EXPECTED_LGD(B8:B11,E8:E11,F8:F11)", style.KEY_RESULT | style.PERCENT),
    )
    for row, (place, formula, look) in enumerate(spills, 12):
        _spill(sheet, place, formula, look)
        sheet.put(f"B{row}:H{row}", f"{place[:2]}:  {formula}", style.NOTE)


def _add_bands(sheet: Sheet) -> None:
    sheet.heading("B16:H16", "A portfolio by LTV band")
    columns = [
        Column("LTV above", style.INPUT | style.WHOLE_PERCENT),
        Column("Up to", style.INPUT | style.WHOLE_PERCENT),
        Column("Amount", style.INPUT | style.AMOUNT),
    ]
    add_table(sheet, "B17", columns, _BANDS)
    formula = "=LGD_RISK_INDEX(B18:C22,D18:D22)"
    sheet.put("B23:C23", "Risk index (expected LGD)", style.KEY_RESULT)
    _spill(sheet, "D23", formula, style.KEY_RESULT | style.PERCENT)
    sheet.put("B24:D24", f"D23:  {formula}", style.NOTE)


def _add_fit(sheet: Sheet) -> None:
    sheet.heading("J6:M6", "A quarterly house price index")
    levels = [[level] for _, level in synthetic_index()[:_LEVELS]]
    add_table(sheet, "J7", [Column("Level", style.INPUT | style.DECIMAL)], levels)
    add_table(sheet, "L7", [Column("Field"), Column("Value", style.RIGHT)], [])
    last = 8 + len(CATALOGUE["OU_FIT"].fields)
    formula = f"=OU_FIT(J8:J{7 + _LEVELS})"
    _spill(sheet, f"L8:M{last}", formula, style.BODY)
    for row in range(8, last + 1):
        # The first two rows hold the series' name and the count.
        sheet.put(f"M{row}", 0, style.BODY | (style.FINE_DECIMAL if row > 9 else style.INTEGER))
    sheet.put(f"L{last + 1}:M{last + 1}", f"L8:  {formula}", style.NOTE)
