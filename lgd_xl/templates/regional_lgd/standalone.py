"""regional_lgd_standalone.xlsx: the same sheets with no add-in, macro or Python."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.regional_lgd import (
    SECTIONS,
    SUMMARY,
    assumptions,
    curves,
    derivation,
    lambda_sheet,
    loan,
    ordinary,
    paper_tables,
    places,
)

_CALCULATING = (
    "Nothing needs installing. Every sheet but Functions is in ordinary formulas, which any "
    "spreadsheet calculates. Functions needs an Excel with LAMBDA; elsewhere its cells may show "
    "errors, which reach no other sheet."
)


def build(book: Book) -> None:
    edition = ordinary.Ordinary()
    assumptions.add(book, edition)
    curves.add(book, edition)
    loan_sheet = loan.add(book, edition)
    lambda_sheet.add(book)
    paper_tables.add_table_6(book, edition)
    paper_tables.add_table_7(book, edition)
    derivation.add(book)
    paper_tables.add_table_8(book, edition)
    edition.add_parameters(book)
    working = book.sheet(
        "Working",
        "Working",
        "The drop-down lists and the points behind the chart. Nothing here needs editing.",
        [32, 22, 12, 3, 10, 12, 3, 22, 3, 22, 12, 7],
    )
    places.add_lists(working, "I4")
    loan.add_curve(loan_sheet, working, edition)
    ordinary.add_pairs(working, "K4")
    write_about(book, SUMMARY, SECTIONS, _CALCULATING)
