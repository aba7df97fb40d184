"""stress_test.xlsx: from a loan panel and two scenarios to provisions, after Szabó."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.stress_test import calls, groups, inputs, macro, stages, summary, working
from lgd_xl.templates.stress_test.sample import QUARTERS, SECTOR_LOANS

SUMMARY = (
    "What a mortgage book's provisions become under a baseline and an adverse scenario. Paste your "
    "data on Panel, History and Macro, edit Scenarios, and read Summary."
)
SECTIONS = {
    "Method": {
        "Default rates": "Loans are clustered into risk groups. Each group's change in default "
        "rate is regressed on lagged macro changes, and projected along the scenarios.",
        "Stages": "Each group's one-year stage matrix is shifted on the probit scale, from the "
        "default rate at which it was observed to the projected one.",
        "Provisions": "Twelve-month loss in stage 1, lifetime loss in stage 2 and LGD in stage 3. "
        "The LGD is the collateral model's, along each scenario's house prices.",
    },
    "Limits": {
        "Size": f"{calls.CAPACITY['panel']:,} rows of Panel, {calls.GROUPS} groups and "
        f"{calls.YEARS} years. A panel this small gives noisy default rates and matrices; lgd-xl "
        "stress takes a whole book.",
        "Synthetic sample": "The loans, the economy and the scenarios are made up. Panel is too "
        "small to reveal macro effects, so History holds the rates of the sector it is drawn "
        f"from: {SECTOR_LOANS:,} loans over {QUARTERS} quarters. The sample and settings are "
        "chosen so that the models find the planted effects: unemployment, and house prices a "
        "quarter earlier. Real data will be less clear.",
    },
    "Sources": {
        "Method": "Szabó, A. V. (2022): Credit risk modelling of mortgage loans in the supervisory "
        "stress test of the Magyar Nemzeti Bank. doi:10.33893/FER.21.1.56.",
    },
}


def build(book: Book) -> None:
    page = summary.add(book)
    inputs.add_scenarios(book)
    inputs.add_settings(book)
    inputs.add_data(book)
    steps = working.add(book)
    groups.add_groups(book)
    groups.add_rates(book, steps)
    macro.add_models(book)
    macro.add_checks(book)
    macro.add_paths(book, steps, page)
    stages.add_matrices(book)
    stages.add_provisions(book)
    book.move_last(steps)
    write_about(book, SUMMARY, SECTIONS)
