"""The Scores sheet: each loan's exposure, PD, LTV and LGD under both scenarios."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.kit.terms import SALE
from lgd_xl.templates.loss_distribution import calls

REQUIRED = ("balance", "property_value", "house_prices_at_origination", "foreign_currency")
OPTIONAL = {"region": "Aggregate", "settlement": "all", "segment": "All loans"}
_LAST = 7 + calls.LOANS


def pasted(name: str) -> str:
    return f"INDEX(loans_rows,0,MAX(1,{name}_column))"


def predicted(scenario: str) -> str:
    return f"PD_HAZARD_PREDICT(model,loans,macro_{scenario})"


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Scores", "Loan by loan", "In the rows of Loans, one lower. The stress revalues "
        "foreign-currency debt.", [11, 9, 9, 9, 22, 11, 22, 11, 9, 9, 9], landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:L4", "=status")
    sheet.heading("B6:H6", "Baseline")
    sheet.heading("I6:L6", "Stress")
    # The two tapes overlap in the columns that they share.
    sheet.define("tape_baseline", f"B7:H{_LAST}")
    sheet.define("tape_stress", f"F7:L{_LAST}")
    for letter, (name, otherwise) in zip("FGH", OPTIONAL.items(), strict=True):
        text = f'IF({name}_column=0,"{otherwise}",{pasted(name)}&"")'
        _add_column(sheet, letter, name, f"loan_{name}", text, style.INDENTED)
    for letters, scenario in zip(("BCDE", "IJKL"), calls.SCENARIOS, strict=True):
        _add_scenario(sheet, letters, scenario)
    sheet.freeze("A8")
    sheet.print_top("A1:L55")


def _add_scenario(sheet: kit.Sheet, letters: str, scenario: str) -> None:
    balance, value, index, foreign = map(pasted, REQUIRED)
    rate, ltv = f"IF({foreign}=1,fx_{scenario},fx_baseline)", f"ltv_{scenario}"
    current = f"CURRENT_LTV({balance},{value},{index},prices_{scenario},fx_baseline,{rate})"
    # A call leaves off the empty rows at the end, and the IF around it needs them all.
    padded = f"IF(ISNUMBER({ltv}),{ltv},0)"
    lgd = (
        f'IF(rule_used="collateral",REGION_LGD({padded},loan_region,loan_settlement,{SALE}),'
        f'IF({ltv}>1,IF(rule_used="excess",IF({ltv}>2,1,{ltv}-1),1-1/{ltv}),0))'
    )
    for letter, name, formula, look in (
        (letters[0], "ead", f"{balance}*{rate}/fx_baseline", style.AMOUNT),
        (letters[2], "ltv", current, style.PERCENT),
        (letters[3], "lgd", lgd, style.PERCENT),
    ):
        _add_column(sheet, letter, name, f"{name}_{scenario}", formula, look)
    calls.add_header(sheet, f"{letters[1]}7", [Column("pd", style.RIGHT)])
    chances = kit.add_array(
        sheet, f"{letters[1]}8", predicted(scenario), calls.LOANS, [style.FINE_PERCENT],
        when=calls.FITTED,
    )  # fmt: skip
    sheet.define(f"pd_{scenario}", chances)


def _add_column(
    sheet: kit.Sheet, letter: str, header: str, name: str, formula: str, look: style.Style
) -> None:
    calls.add_header(sheet, f"{letter}7", [Column(header, look)])
    area = sheet.area(f"{letter}8:{letter}{_LAST}")
    sheet.define(name, area)
    filled = f'IF({pasted("balance")}="","",IFERROR({formula},""))'
    sheet.worksheet.write_array_formula(
        *area.corners, f'{{=IF(unmatched="nothing",{filled},"")}}', sheet.canvas.format(look)
    )
    for row in range(1, calls.LOANS):
        sheet.put(area.cell(row, 0), 0, look)
