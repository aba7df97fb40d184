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
from lgd_xl.templates.regional_lgd.assumptions import PLUS_SHOCK
from lgd_xl.templates.regional_lgd.edition import Edition, Place, Terms

# Joined to "", an empty cell reaches the function as empty text in every host.
_PLACE = Place('loan_region&""', 'loan_settlement&""', "Loan")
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
    ("LTV 10 points higher", "loan_ltv+0.1", Terms()),
    ("LTV 10 points lower", "MAX(0,loan_ltv-0.1)", Terms()),
    ("House prices 20% lower", "loan_ltv", Terms(shock="0.8*(1+shock_used)-1")),
    ("Sale discount 5 points higher", "loan_ltv", Terms(k="MIN(1,k_used+0.05)")),
    ("Sale a year later", "loan_ltv", Terms(tl="tl_used+1")),
)
_CURVE_POINTS = 21


def add(book: Book, edition: Edition) -> Sheet:
    sheet = book.sheet(
        "Loan",
        "One loan",
        "The expected LGD of one loan, step by step. The sample loan is synthetic.",
        [26, 21, 39, 2, 30, 14, 16],
        takes_input=True,
    )
    assumptions.add_reminder(sheet, "B3")
    why, lgd = edition.why_loan(_PLACE), edition.region_lgd("loan_ltv", _PLACE)
    add_status(
        sheet,
        "B4:H4",
        f'=IF(ISNUMBER(loan_ltv),IF({why}<>"OK",{why},"OK: if this loan defaults, the expected '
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
        Result("Expected LGD", f"={lgd}", style.PERCENT, "", "loan_lgd", key=True),
        Result("Expected loss if it defaults", "=loan_lgd*loan_exposure", style.AMOUNT,
               "Not yet multiplied by a default probability.", "loan_loss"),
    ]  # fmt: skip
    add_results(sheet, "B13:D13", results)

    sheet.heading("B17:D17", "How it comes about")
    mu, sigma = (edition.parameter(_PLACE, field) for field in ("mu", "sigma"))
    steps = [
        Result("Mean log return (mu)", f"={mu}{PLUS_SHOCK}",
               style.FINE_PERCENT, "Up to the sale, with the price shock.", "loan_mu"),
        Result("Volatility (sigma)", f"={sigma}",
               style.FINE_PERCENT, "Up to the sale.", "loan_sigma"),
        *(Result(label, f"={edition.loan_step(field)}", look, note, f"loan_{field}")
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
        [
            (label, f"={edition.region_lgd(changed, _PLACE, terms)}", "=100*(G{row}-loan_lgd)")
            for label, changed, terms in _CHANGES
        ],
    )
    return sheet


def add_curve(sheet: Sheet, working: Sheet, edition: Edition) -> None:
    """The curve reaches LTV 120%, or further if the loan does."""
    ltv = "=MAX(1.2,loan_ltv)*{}/" + str(_CURVE_POINTS - 1)
    lgd = f"={edition.region_lgd('F{row}', _PLACE)}"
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
