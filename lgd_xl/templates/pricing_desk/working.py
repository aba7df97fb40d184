"""The Working sheet: the inputs as the functions get them, and the one call behind the quote."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, Result, style
from lgd_xl.templates.pricing_desk import assumptions, build_up, places, quote
from lgd_xl.templates.pricing_desk.calls import OK, PRICED, call, why

_FIELDS = ("break_even_rate", *build_up.PARTS, "risk_weight", "margin", "raroc", "npv")
_TYPED = (*quote.LOAN, *assumptions.BANK, assumptions.DRIFT)
_NUMBERS = {
    entry.name.replace("_input", "_used"): entry.label
    for entry in _TYPED
    if not isinstance(entry.value, str)
} | {
    "k_used": "Forced-sale discount",
    "r_used": "Discount rate",
    "sale_lag_used": "Years from default to sale",
}


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Working", "Working", "The inputs as the functions get them, and the steps to the quote.",
        [30, 17, 10, 17, 14, *[10] * 4, 2, 9, 13, 8], landscape=False,
    )  # fmt: skip
    # Empty text, since LibreOffice would pass an empty cell as 0.
    passed = [
        Result(e.label, f'=IFERROR(IF({e.name}="","",{e.name}),"an error")', e.look,
               name=e.name.replace("_input", "_used"))
        for e in _TYPED
    ]  # fmt: skip
    ltv = '=IF(AND(N(amount_used)>0,N(value_used)>0),amount_used/value_used,"")'
    steps = [
        Result("Loan-to-value", ltv, style.PERCENT, name="ltv_used"),
        Result("Rate of the schedule", '=IF(rate_used="",price_break_even_rate,rate_used)',
               style.FINE_PERCENT, name="schedule_rate"),
        Result("1 if the offer clears", f"=IF({_clears('price_npv')},1,0)", style.INTEGER,
               name="offer_clears"),
    ]  # fmt: skip
    kit.add_results(sheet, "B4:C4", [*passed, *steps])
    reasons = {
        "price_reason": ("LGD_WHY on the price", why("LOAN_PRICE", field='"break_even_rate"')),
        "quote_reason": ("The quote is", _reason()),
    }
    for row, (name, (label, formula)) in enumerate(reasons.items(), 23):
        sheet.put(f"B{row}", label, style.BODY)
        sheet.put(f"C{row}:J{row}", f"={formula}", style.BODY, name)
    _add_price(sheet)
    build_up.add_points(sheet)
    _add_scan(sheet)
    sheet.worksheet.print_area("A1:J62")
    return sheet


def _clears(npv: str) -> str:
    """An offer of exactly the break-even rate clears, whatever the last bits say."""
    return f"IF(ISNUMBER({npv}),{npv}>=-1E-12*amount_used,FALSE)"


def _reason() -> str:
    cases = [
        (f"NOT({places.READY})", "calibration_reason"),
        ("N(amount_used)<=0", '"The amount must be a number above 0; enter it."'),
        ("N(value_used)<=0", '"The property value must be a number above 0; enter it."'),
        ("ltv_used>10", '"The LTV is over 1,000%; give the amount and the value in one unit."'),
        (f"price_reason<>{OK}", "price_reason"),
        ("IF(ISNUMBER(cap_used),OR(cap_used<0,cap_used>2),TRUE)",
         '"The LTV cap on Assumptions must be a number from 0% to 200%; correct it."'),
    ]  # fmt: skip
    # The functions read numbers kept as text, but the sheet's own arithmetic does not.
    labels = "&".join(
        f'IF(AND(ISTEXT({name}),{name}<>""),"{label}; ","")' for name, label in _NUMBERS.items()
    )
    as_text = (f'{labels}<>""', f'"Kept as text: "&{labels}&"type it again as a number."')
    return kit.first_of([*cases, as_text], OK)


def _add_price(sheet: kit.Sheet) -> None:
    columns = [Column("LOAN_PRICE"), Column("Result", style.RIGHT)]
    table = kit.add_table(sheet, "B25", columns, [(field, None) for field in _FIELDS])
    sheet.define("price_fields", table.column(0))
    price = call("LOAN_PRICE", field="price_fields")
    results = kit.add_array(sheet, "C26", price, len(_FIELDS), [style.FINE_DECIMAL], when=PRICED)
    for position, field in enumerate(_FIELDS):
        sheet.define(f"price_{field}", results.row(position))


def _add_scan(sheet: kit.Sheet) -> None:
    """The offer at each whole percent of LTV, for the same amount."""
    count = round(100 * quote.HIGHEST_LTV_TRIED)
    columns = [Column("LTV", style.WHOLE_PERCENT), Column("NPV", style.AMOUNT),
               Column("Clears", style.INTEGER)]  # fmt: skip
    rows = [(n / 100, None, f"=IF({_clears('M{row}')},1,0)") for n in range(1, count + 1)]
    table = kit.add_table(sheet, "L4", columns, rows)
    sheet.define("scan_ltvs", table.column(0))
    sheet.define("scan_clears", table.column(2))
    values = call("LOAN_PRICE", ltv="scan_ltvs", field='"npv"')
    kit.add_array(sheet, "M5", values, count, [style.AMOUNT], when=f'AND({PRICED},rate_used<>"")')
