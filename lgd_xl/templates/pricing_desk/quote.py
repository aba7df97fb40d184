"""The Quote sheet: one loan on one printed page."""

from lgd_xl.models.pricing.price import MINIMUM_CAPITAL_RATIO
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, Input, Result, between, style
from lgd_xl.templates.pricing_desk import build_up
from lgd_xl.templates.pricing_desk.assumptions import ARE_EXAMPLES
from lgd_xl.templates.pricing_desk.calls import PRICED, call, percent

MAX_MONTHS = 480
HIGHEST_LTV_TRIED = 1.2
_RATE = style.FINE_PERCENT
# Counties and other spellings are valid too, so these lists only suggest.
_SUGGEST = {"show_error": False}
LOAN = (
    Input("Amount", "amount_input", 30_000_000, style.AMOUNT, between(1, 1e15)),
    Input("Property value", "value_input", 40_000_000, style.AMOUNT, between(1, 1e15)),
    Input("Term in months", "months_input", 240, style.INTEGER,
          between(1, MAX_MONTHS) | {"validate": "integer"}),
    Input("Repayment", "kind_input", "annuity", style.RIGHT,
          kit.one_of(["annuity", "linear", "bullet"])),
    Input("Region", "region_input", "Northern Hungary", style.RIGHT,
          kit.one_of("region_names") | _SUGGEST),
    Input("Settlement", "settlement_input", "city", style.RIGHT,
          kit.one_of(["capital", "city", "village", "all"]) | _SUGGEST),
    Input("Probability of default, a year", "pd_input", 0.012, _RATE,
          between(0, 0.99, percent=True)),
    Input("Upfront fee less upfront costs", "fee_input", 0.005, _RATE,
          between(-0.1, 0.1, percent=True)),
    Input("Offered rate", "rate_input", 0.0735, _RATE, between(-0.1, 0.9, percent=True)),
)  # fmt: skip
_ABOVE_CAP = "ROUND(ltv_used-cap_used,12)>0"
_SIGNED = style.number("+#,##0;-#,##0;0")


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Quote", "Mortgage quote", "What the loan must earn, and whether the offer clears the "
        "hurdle.", [27, 21, 2, 31, 15], landscape=False, takes_input=True,
    )  # fmt: skip
    _add_verdict(sheet)
    kit.add_status(sheet, "B6:F6", _status(), "quote_status", "Quote")
    sheet.height(6, 32)
    sheet.heading("B8:C8", "The loan")
    reference = Input("Reference", "reference", "Example", style.RIGHT, {"validate": "any"})
    kit.add_inputs(sheet, "B9:C9", [reference, *LOAN])
    sheet.heading("E8:F8", "What it earns")
    kit.add_results(sheet, "E9:F9", _results())
    build_up.add_chart(sheet, "B20:F33")
    _add_parts(sheet)
    _add_basis(sheet)
    for spacer in (3, 5, 7, 19, 34):
        sheet.worksheet.set_row(spacer - 1, 7)
    sheet.worksheet.print_area("A1:F43")


def _add_verdict(sheet: kit.Sheet) -> None:
    points = 'IF(ABS(price_margin)<0.000005,"under 0.1",ROUND(10000*ABS(price_margin),1))&" bp"'
    cases = [
        (f"NOT({PRICED})", '"No verdict"'),
        ('rate_used=""', f'"No offer yet: the loan must earn "&{percent("lowest_rate")}'),
        ("offer_clears=0", f'"Misses the hurdle by "&{points}&" of rate"'),
        (_ABOVE_CAP, '"Above the LTV cap, though it clears the hurdle"'),
    ]
    verdict = kit.first_of(cases, f'"Clears the hurdle with "&{points}&" of rate to spare"')
    look: style.Style = {
        "font_size": 15,
        "bold": True,
        "bg_color": style.WASH,
        "font_color": style.NAVY,
    }
    area = sheet.put("B4:F4", f"={verdict}", style.INDENTED | look, "verdict")
    sheet.height(4, 38)
    for start, colours in (("Clears", style.GOOD), ("Above", style.CAUTION), ("Misses", style.BAD)):
        sheet.shade(area, f'LEFT($B$4,{len(start)})="{start}"', colours)


def _status() -> str:
    ltv, cap = 'ROUND(100*ltv_used,2)&"%"', 'ROUND(100*cap_used,2)&"%"'
    most = "FIXED(ROUNDDOWN(ROUND(cap_used*value_used,4),0),0)"
    cases = [
        (f"NOT({PRICED})", "quote_reason"),
        (_ABOVE_CAP, f'"Warning: the LTV of "&{ltv}&" is above the cap of "&{cap}&", which allows '
         f'a loan of up to "&{most}&"."'),
    ]  # fmt: skip
    return "=" + kit.first_of(cases, f'"OK: the LTV of "&{ltv}&" is within the cap of "&{cap}&"."')


def _priced(formula: str) -> str:
    return f'=IF({PRICED},{formula},"")'


def _offered(formula: str) -> str:
    return _priced(f'IF(rate_used="","",{formula})')


def _results() -> list[Result]:
    instalment = call("LOAN_SCHEDULE", rate="schedule_rate", field='"instalment"')
    loss = call("LIFETIME_ECL", rate="schedule_rate", pd_curve='""', field='"ecl_lifetime"')
    last_clearing = "(MATCH(0,scan_clears,0)-1)/100"
    highest = f'IF(MIN(scan_clears)=1,"{HIGHEST_LTV_TRIED:.0%} or more",{last_clearing})'
    # Up to a whole basis point; ROUNDUP would take a negative rate down.
    lowest = "-INT(-ROUND(10000*price_break_even_rate,8))/10000"
    return [
        Result("Break-even rate", _priced("price_break_even_rate"), style.number("0.000%"),
               name="break_even", key=True),
        Result("Lowest rate to offer", _priced(lowest), _RATE, name="lowest_rate"),
        Result("Return on capital (RAROC)", _offered("price_raroc"), style.PERCENT, name="raroc",
               key=True),
        Result("Hurdle", _priced("hurdle_used"), style.PERCENT),
        Result("Net present value above the hurdle", _offered("price_npv"), _SIGNED,
               name="value_added"),
        Result("Loan-to-value (LTV)", _priced("ltv_used"), style.PERCENT),
        Result("The offer clears up to an LTV of", _offered(highest),
               style.number('0%;;"none"'), name="highest_ltv"),
        Result("First monthly instalment", _priced(instalment), style.AMOUNT, name="instalment"),
        Result("Lifetime expected loss, discounted", _priced(loss), style.AMOUNT,
               name="lifetime_loss"),
        Result("Risk weight in the first year", _priced("price_risk_weight"), style.PERCENT),
    ]  # fmt: skip


def _add_parts(sheet: kit.Sheet) -> None:
    rows = [(label, _priced(f"price_{field}")) for field, label in build_up.PARTS.items()]
    rate = style.number("0.000%")
    table = kit.add_table(sheet, "B35", [Column("Build-up"), Column("Annual rate", rate)], rows)
    sheet.define("rate_parts", table.column(1))
    total = Result("Break-even rate", _priced("SUM(rate_parts)"), rate, key=True)
    kit.add_results(sheet, "B41:C41", [total])


def _add_basis(sheet: kit.Sheet) -> None:
    capital_ratio = f'IF(capital_ratio_used="",{MINIMUM_CAPITAL_RATIO},capital_ratio_used)'
    lines = (
        ("Parameters", 'IF(own_calibration=1,"pasted","built-in")'),
        ("Risk weights", "approach_used"),
        ("Capital ratio", percent(capital_ratio, 1)),
        ("Prepayment, a year", percent("N(prepayment_used)", 1)),
        ("Lost in a sale; years to sell", f'{percent("k_used", 1)}&"; "&ROUND(sale_lag_used,2)'),
        ("National collateral drift", f'IF(drift_used="","as calibrated",{percent("drift_used")})'),
    )
    rows = [(label, _priced(formula)) for label, formula in lines]
    kit.add_table(sheet, "E35", [Column("Basis"), Column(None, style.RIGHT)], rows)
    examples = (
        "The funding cost, hurdle and other figures of the bank are examples: see Assumptions."
    )
    warning = {"bold": True, "font_color": style.CAUTION["font_color"]}
    sheet.put("B42:F42", f'=IF({ARE_EXAMPLES},"{examples}","")', warning, "examples_note")
    sheet.paragraph(
        "B43:F43", "Before tax; 100 bp are one percentage point. With no offer, the instalment and "
        "loss are at the break-even rate. For internal use: this is not an offer to a customer.",
    )  # fmt: skip
