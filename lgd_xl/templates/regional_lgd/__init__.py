"""regional_lgd.xlsx: the regional LGD model of Várgedő (2024), reproduced and put to use."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.published import FRONTCZAK_ROSTEK, VARGEDO
from lgd_xl.templates.regional_lgd import (
    assumptions,
    curves,
    derivation,
    index,
    index_chart,
    loan,
    paper_tables,
    places,
    vintages,
)
from lgd_xl.templates.regional_lgd.edition import AddIn

SUMMARY = (
    "What a lender can expect to lose on a defaulted Hungarian mortgage, by loan-to-value (LTV), "
    "region and settlement type. Start with Curves or Loan; change the terms of the sale on "
    "Assumptions."
)
SECTIONS = {
    "Method": {
        "Loss": "A loan defaults, and the home is sold later at a discount. The loss given "
        "default (LGD) is the share of the exposure that the discounted proceeds leave unpaid.",
        "Formula": "Expected LGD = Φ(−d) − A·exp(mu + sigma²/2)·Φ(−d − sigma), where "
        "A = (1 − k)·exp(−r·(tl − td)) / LTV and d = (ln A + mu) / sigma.",
        "mu and sigma": "The mean and standard deviation of the home's log return from today to "
        "the sale; they are not annual. They combine a regional price index with the scatter of "
        "single homes around it.",
    },
    "Limits": {
        "Age of the data": "The regional parameters rest on prices from 2001 Q1 to 2021 Q3. They "
        "describe a whole cycle and are no forecast for the next few years.",
        "No cures": "Every default ends in a sale. Cures, repayments before the default and "
        "recoveries from other sources are left out.",
        "Synthetic samples": "The loan, the LTV distributions and the sample index are made up. "
        "They describe no bank and no market.",
    },
    "Sources": {
        "Calibration and tables": f"{VARGEDO} Its figures are in grey italics.",
        "Aggregate curve": "Its mu is −2.9%. The English text prints 2.9%, but only the negative "
        "value gives the Aggregate row of Table 8.",
        "Model": FRONTCZAK_ROSTEK,
    },
}


def build(book: Book) -> None:
    edition = AddIn()
    assumptions.add(book, edition)
    curves.add(book, edition)
    loan_sheet = loan.add(book, edition)
    vintages.add(book)
    index_sheet = index.add(book)
    paper_tables.add_table_6(book, edition)
    paper_tables.add_table_7(book, edition)
    derivation.add(book)
    paper_tables.add_table_8(book, edition)
    working = book.sheet(
        "Working",
        "Working",
        "The drop-down lists and the points behind the charts. Nothing here needs editing.",
        [32, 22, 12, 3, 10, 12, 3, 30, 22, 3, 9, 9, 11, 11],
        one_page=False,
    )
    working.freeze("A5")
    places.add_lists(working)
    loan.add_curve(loan_sheet, working, edition)
    index_chart.add(index_sheet, working)
    working.worksheet.print_area("A1:O27")
    write_about(book, SUMMARY, SECTIONS)
