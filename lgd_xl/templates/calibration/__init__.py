"""calibration.xlsx: the method of Várgedő (2024) on pasted indices and default rates."""

from lgd_xl.templates.calibration import (
    curves,
    figures,
    fits,
    history,
    inputs,
    parameters,
    rates,
    working,
)
from lgd_xl.templates.calibration.data import Data, synthetic_data
from lgd_xl.templates.kit import Book, write_about
from lgd_xl.templates.published import FRONTCZAK_ROSTEK, VARGEDO

SUMMARY = (
    "From house price indices and default rates to the expected loss given default (LGD) of each "
    "region. Paste on Indices and Default rates; copy the result from Parameters. Tables and "
    "figures are numbered as in the paper."
)
_METHOD = {
    "Fit": "Each log index is a straight trend plus a gap that follows an Ornstein-Uhlenbeck "
    "process, with speed kappa and an index volatility.",
    "Drift": "The national index's yearly returns, weighted by default rates. A region adds the "
    "lead of its trend over the national one.",
    "Villages": "With series headed Cities and Villages, each 'Cities in ...' series also gives "
    "its region's villages, as in the paper.",
}
_LIMITS = {
    "Overconfidence": "One fitted history understates how far prices can move, and overstates "
    "kappa. Read Diagnostics and Backtest before relying on the result.",
    "The challenger": "Figure 6's benchmark follows the paper's description of the ECB's model. "
    "It is not checked against the ECB's manual, and its default inputs are only illustrative.",
    "No cures": "Every default ends in a sale.",
}


def build(book: Book, data: Data | None = None) -> None:
    data = data or synthetic_data()
    inputs.add_indices(book, data)
    rates.add(book, data)
    inputs.add_settings(book, data)
    parameters.add(book)
    charts = figures.add_sheet(book)
    fits.add(book)
    curves.add(book)
    history.add(working.add(book))
    figures.add_charts(book, charts, len(data.indices[0]) - 1)
    sources = {"Data as delivered": data.source, "Method": VARGEDO, "Model": FRONTCZAK_ROSTEK}
    write_about(book, SUMMARY, {"Method": _METHOD, "Limits": _LIMITS, "Sources": sources})
