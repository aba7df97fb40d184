"""portfolio.xlsx: the LGD and expected loss of a pasted loan tape, with price shocks."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.portfolio import inputs, loans, summary
from lgd_xl.templates.published import FRONTCZAK_ROSTEK, VARGEDO

SUMMARY = (
    "The loss given default (LGD) and expected loss of a mortgage book, loan by loan and in "
    "total, and what a change in house prices does to them. Paste your loans on Tape, check the "
    "columns on Settings, and read Summary."
)
SECTIONS = {
    "Method": {
        "LGD": "REGION_LGD of each loan's loan-to-value (LTV), region and settlement type. A mean "
        "LGD is weighted by exposure.",
        "Expected loss": "Exposure × PD × LGD, over the horizon of your PDs. A loan with no PD "
        "has an LGD but no expected loss.",
        "Bad rows": "A row that cannot be scored is left out of every total. Loans gives the "
        "reason, and Summary counts the rows and their exposure.",
    },
    "Limits": {
        "Size": f"{inputs.CAPACITY:,} loans. The command lgd-xl score takes a tape of any length.",
        "Price shocks": "They move the sale price alone. PDs stay as they are, although defaults "
        "rise when prices fall, so a downturn costs more than the table shows.",
        "Parameters": "The built-in ones are Hungary's, from prices up to 2021 Q3, and allow for "
        "no cures. Paste your own on Calibration.",
        "Synthetic sample": "The sample loans are made up, and describe no bank.",
    },
    "Sources": {"Calibration": VARGEDO, "Model": FRONTCZAK_ROSTEK},
}


def build(book: Book) -> None:
    summary.add(book)
    inputs.add_tape(book)
    inputs.add_settings(book)
    inputs.add_calibration(book)
    loans.add(book)
    write_about(book, SUMMARY, SECTIONS)
