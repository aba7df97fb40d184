"""The Loan sheet: one loan's expected LGD, its steps and its sensitivities."""

from lgd_xl.templates.kit import (
    Axis,
    Book,
    Column,
    Input,
    Result,
    Series,
    Sheet,
    add_chart,
    add_inputs,
    add_results,
    add_status,
    add_table,
    between,
    one_of,
    style,
)
from lgd_xl.templates.regional_lgd import assumptions, places
from lgd_xl.templates.regional_lgd.assumptions import PLUS_SHOCK, SALE

# Joined to "", an empty cell reaches the function as empty text in every host.
_PLACE = 'loan_region&"",loan_settlement&""'
_CALL = f"loan_ltv,{_PLACE},{SALE},shock_used"
_WHY = f'LGD_WHY("REGION_LGD",{_CALL})'
_MONEY = between(0, 1e12)
_INPUTS = (
    Input("Exposure", "loan_exposure", 32_000_000, style.AMOUNT, _MONEY, "In any currency."),
    Input("Value of the home", "loan_home_value", 40_000_000, style.AMOUNT, _MONEY,
          "Today, in the same currency."),
    Input("Region", "loan_region", "Northern Great Plain", style.RIGHT, places.REGION_LIST,
          "Central Hungary means Pest county."),
    Input("Settlement", "loan_settlement", "village", style.RIGHT,
          one_of(["capital", "city", "village", "all"]), "A region needs city or village."),
)  # fmt: skip
_STEPS = (
    ("Discount factor", "discount_factor", style.FINE_DECIMAL, "From the sale to the default."),
    ("Cover (A)", "cover", style.FINE_DECIMAL, "Net proceeds over exposure, at today's price."),
    ("Distance from a loss (d)", "d", style.FINE_DECIMAL, "In standard deviations."),
    ("Chance of any loss", "p_loss", style.PERCENT, "Given that the loan defaults."),
    ("LGD when there is a loss", "loss_given_loss", style.PERCENT,
     "Times that chance, it is the expected LGD."),
)  # fmt: skip
_CHANGES = (
    ("LTV 10 points higher", f"loan_ltv+0.1,{_PLACE},{SALE},shock_used"),
    ("LTV 10 points lower", f"MAX(0,loan_ltv-0.1),{_PLACE},{SALE},shock_used"),
    ("House prices 20% lower", f"loan_ltv,{_PLACE},{SALE},0.8*(1+shock_used)-1"),
    ("Sale discount 5 points higher", _CALL.replace(",k_used", ",MIN(1,k_used+0.05)")),
    ("Sale a year later", _CALL.replace("tl_used", "tl_used+1")),
)
_CURVE_POINTS = 21


def add(book: Book) -> Sheet:
    sheet = book.sheet(
        "Loan",
        "One loan",
        "The expected LGD of one loan, step by step. The sample loan is synthetic.",
        [26, 21, 39, 2, 30, 14, 16],
        takes_input=True,
    )
    assumptions.add_reminder(sheet, "B3")
    add_status(
        sheet,
        "B4:H4",
        f'=IF(ISNUMBER(loan_ltv),IF({_WHY}<>"OK",{_WHY},"OK: if this loan defaults, the expected '
        'loss is "&ROUND(100*loan_lgd,1)&"% of the exposure."),'
        '"Enter the exposure and the value of the home as numbers, with the value above 0.")',
        "loan_status",
    )
    sheet.heading("B6:D6", "The loan")
    add_inputs(sheet, "B7:D7", _INPUTS)

    sheet.heading("B12:D12", "Result")
    ltv = "=IF(COUNT(loan_exposure,loan_home_value)=2,loan_exposure/loan_home_value,NA())"
    results = [
        Result("Loan-to-value", ltv, style.PERCENT, "Exposure over value.", "loan_ltv"),
        Result("Expected LGD", f"=REGION_LGD({_CALL})", style.PERCENT, "", "loan_lgd", key=True),
        Result("Expected loss if it defaults", "=loan_lgd*loan_exposure", style.AMOUNT,
               "Not yet multiplied by a default probability.", "loan_loss"),
    ]  # fmt: skip
    add_results(sheet, "B13:D13", results)

    sheet.heading("B17:D17", "How it comes about")
    explain = f'=LGD_EXPLAIN(loan_ltv,loan_mu,loan_sigma,{SALE},"{{}}")'
    steps = [
        Result("Mean log return (mu)", f'=REGION_PARAMS({_PLACE},"mu",tl_used){PLUS_SHOCK}',
               style.FINE_PERCENT, "Up to the sale, with the price shock.", "loan_mu"),
        Result("Volatility (sigma)", f'=REGION_PARAMS({_PLACE},"sigma",tl_used)',
               style.FINE_PERCENT, "Up to the sale.", "loan_sigma"),
        *(Result(label, explain.format(field), look, note, f"loan_{field}")
          for label, field, look, note in _STEPS),
    ]  # fmt: skip
    add_results(sheet, "B18:D18", steps)

    add_table(
        sheet,
        "F19",
        [
            Column("What if"),
            Column("Expected LGD", style.PERCENT),
            Column("Change, points", style.POINTS),
        ],
        [(label, f"=REGION_LGD({call})", "=100*(G{row}-loan_lgd)") for label, call in _CHANGES],
    )
    return sheet


def add_curve(sheet: Sheet, working: Sheet) -> None:
    """The curve reaches LTV 120%, or further if the loan does."""
    ltv = "=MAX(1.2,loan_ltv)*{}/" + str(_CURVE_POINTS - 1)
    lgd = f"=EXPECTED_LGD(F{{row}},loan_mu,loan_sigma,{SALE})"
    curve = add_table(
        working,
        "F4",
        [Column("Loan: LTV", style.WHOLE_PERCENT), Column("LGD", style.PERCENT)],
        [(ltv.format(point), lgd) for point in range(_CURVE_POINTS)],
    )
    series = [
        Series("Its region and settlement type", curve.column(0), curve.column(1)),
        Series("This loan", sheet.area("C13"), sheet.area("C14"), style.ORANGE, "points"),
    ]
    x, y = Axis("Loan-to-value", "0%", 0), Axis("Expected LGD", "0%", 0)
    add_chart(sheet, "F6:H17", "lines", "The loan on its curve", x, y, series)
