"""workout_lgd.xlsx: realised LGD from pasted ledgers, and a test of the model against it."""

from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.workout_lgd import (
    backtest,
    calls,
    estimates,
    inputs,
    pools,
    recovery,
    results,
    segments,
    sensitivity,
    summary,
    working,
)

SUMMARY = (
    "What defaulted mortgages really lost, measured from their cash flows, and how a model "
    "compares. Paste your ledgers on Cases and Cash flows, replace or clear Indirect costs and "
    "History, set the reporting date on Settings, and read Summary."
)
SECTIONS = {
    "Method": {
        "Realised LGD": "1 less the recoveries, net of direct and indirect costs and discounted to "
        "the default, over the exposure; cut to 0% and 100%. A cure recovers its balance.",
        "Open cases": "The chance of a cure, allowing for the months already spent in default, "
        "weighs the cures' mean LGD against a modelled LGD without a cure. An estimate is at most "
        "the share not yet recovered.",
    },
    "Limits": {
        "Size": f"{calls.CASES:,} cases and {calls.FLOWS:,} cash flows. The command lgd-xl workout "
        "takes ledgers of any length.",
        "Estimates": "The models learn from finished cases, among which quick cures are too "
        "common, so the estimates tend to be low.",
        "Synthetic sample": "The sample ledgers and history are made up, and describe no bank. "
        "Their backtest says nothing about the built-in curve.",
    },
    "Sources": {
        "Method": "Tajti, Zs. (2011): The methodological opportunities of quantifying the retail "
        "mortgage loan's LGD in Hungary. Theses of a Ph.D. dissertation.",
    },
}


def build(book: Book) -> None:
    page = summary.add(book)
    inputs.add_settings(book)
    inputs.add_ledgers(book)
    results.add_findings(book)
    results.add_results(book)
    steps = working.add(book)
    pools.add(book, steps, page)
    recovery.add(book, steps, page)
    segments.add(book, steps)
    sensitivity.add_rates(book, steps)
    sensitivity.add_thresholds(book, steps)
    estimates.add_models(book)
    estimates.add_estimates(book)
    backtest.add(book, steps, page)
    book.move_last(steps)
    write_about(book, SUMMARY, SECTIONS)
