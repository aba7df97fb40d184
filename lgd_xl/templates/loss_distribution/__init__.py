"""loss_distribution.xlsx: from a loan history to the book's loss under stress, after Holló."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.loss_distribution import (
    calls,
    hazard,
    histograms,
    inputs,
    scores,
    summary,
    tails,
    vintages,
    working,
)

SUMMARY = (
    "What a mortgage book may lose in a year, before and after a shock to house prices and the "
    "exchange rate. Paste your data on Loans, History and Macro, set the shock on Scenario, and "
    "read Summary."
)
SECTIONS = {
    "Method": {
        "PD": "A discrete-time hazard model by loan age, traits and macro variables, fitted on "
        "History and applied to Loans under each scenario.",
        "LGD": "From the current LTV: the debt revalued for the exchange rate, the property for "
        "the index. By default it is the collateral model's; Holló's LTV − 1 is a choice.",
        "Dependence": "Holló draws defaults independently. Here they may also share one factor, "
        "with which the housing market is correlated.",
    },
    "Limits": {
        "Size": f"{calls.LOANS:,} loans and {calls.HISTORY:,} rows of history. A sample of a "
        "larger book overstates its independent tail; lgd-xl loss takes a tape of any length.",
        "Scenario": "One exchange rate and one price index serve the whole book.",
        "Synthetic sample": "The loans, the economy and the coefficients behind them are made up. "
        "The paper publishes no coefficients, so its losses cannot be reproduced.",
    },
    "Sources": {
        "Method": "Holló, D. (2009): Risk developments on the retail mortgage loan market. "
        "Magyar Nemzeti Bank.",
    },
}


def build(book: Book) -> None:
    page = summary.add(book)
    inputs.add_scenario(book)
    inputs.add_data(book)
    steps = working.add(book)
    vintages.add(book, steps, page)
    hazard.add(book, steps)
    scores.add(book)
    histograms.add(book, steps, page, tails.add(book))
    tails.add_segments(book, page)
    book.move_last(steps)
    write_about(book, SUMMARY, SECTIONS)
