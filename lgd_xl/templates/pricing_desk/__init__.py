"""pricing_desk.xlsx: a one-page mortgage quote, a rate card and LTV limits."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.pricing_desk import (
    assumptions,
    cards,
    places,
    quote,
    schedule,
    sensitivity,
    working,
)
from lgd_xl.templates.published import FRONTCZAK_ROSTEK, VARGEDO

SUMMARY = (
    "What a mortgage must earn, whether an offer clears the hurdle, and how high the "
    "loan-to-value (LTV) may go. Enter your bank's figures on Assumptions, then the loan on Quote."
)
SECTIONS = {
    "Method": {
        "Break-even rate": "LOAN_PRICE: the rate that pays for funding, operating cost, expected "
        "loss and the hurdle on capital over the loan's life, less the fee.",
        "Verdict": "An offer clears when its net present value is 0 or more. Its risk-adjusted "
        "return on capital (RAROC) is then at least the hurdle.",
        "Loss given default": "LGD follows each year's balance and the collateral's price at that "
        "year's sale. Prices take a region's negative kappa as 0; LTV limits take it as it is.",
    },
    "Limits": {
        "Examples": "The loan and the bank's figures are made up, and describe no bank or market.",
        "PD": "It is the same in every year, and does not rise with the LTV. Where yours does, "
        "the rate card and the quote's highest LTV understate what a high LTV costs.",
        "Rates": "The loan's rate and the funding cost are fixed for the term. Tax, the output "
        "floor and the value of the option to prepay are left out.",
        "Parameters": "The built-in ones are Hungary's, from prices up to 2021 Q3, and allow for "
        "no cures. Paste your own on Calibration.",
    },
    "Sources": {
        "Calibration": VARGEDO,
        "Model": FRONTCZAK_ROSTEK,
        "Risk weights": "Basel Committee on Banking Supervision: the Basel Framework, CRE20, "
        "CRE31 and CRE32.",
    },
}


def build(book: Book) -> None:
    quote.add(book)
    assumptions.add(book)
    cards.add_rate_card(book)
    cards.add_limits(book)
    sensitivity.add(book)
    schedule.add_months(book)
    schedule.add_years(book)
    places.add_calibration(book)
    cards.add_curves(places.add_list(book))
    sensitivity.add_cases(working.add(book), "B46")
    write_about(book, SUMMARY, SECTIONS)
