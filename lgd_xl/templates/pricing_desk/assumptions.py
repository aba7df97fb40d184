"""The Assumptions sheet: what holds for every loan that the desk quotes."""

from lgd_xl.models.capital.downturn import DEFAULT_LEVEL
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.pricing.economics import APPROACHES
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Input, between, style
from lgd_xl.templates.kit.terms import SALE_INPUTS, add_defaulted_inputs

ARE_EXAMPLES = 'figures_are<>"our own"'
_RATE = style.FINE_PERCENT
BANK = (
    Input("Funding cost", "funding_input", 0.055, _RATE, between(-0.05, 0.5, percent=True),
          "Annual, for the loan's whole term, quoted like its rate. Required."),
    Input("Hurdle", "hurdle_input", 0.15, _RATE, between(0, 0.9, percent=True),
          "The annual return required on capital, before tax. Required."),
    Input("Operating cost", "operating_cost_input", 0.006, _RATE, between(0, 0.1, percent=True),
          "A year, as a share of the balance. Empty is 0."),
    Input("Capital ratio", "capital_ratio_input", 0.14, _RATE, between(0.01, 1, percent=True),
          "Capital over risk-weighted assets, with buffers. Empty is Basel's 8%."),
    Input("Prepayment", "prepayment_input", 0.05, _RATE, between(0, 0.99, percent=True),
          "Share of the loans repaid early each year. Empty is 0."),
)  # fmt: skip
DRIFT = Input(
    "National collateral drift", "drift_input", None, _RATE, between(-0.5, 0.5, percent=True),
    "Annual log return, for prices only. Empty is the calibration's own.",
)  # fmt: skip
_DEFAULTED = (
    Input("LTV cap", "cap", 0.8, style.PERCENT, between(0, 2, percent=True),
          "The quote warns above it."),
    Input("Risk weights", "approach", "irb", style.RIGHT, kit.one_of(APPROACHES),
          "irb, or the standardised whole loan or loan splitting."),
    Input("Severity of the downturn", "level", DEFAULT_LEVEL, _RATE,
          between(0.5, 0.999999), "For irb's LGD. Higher is worse: 99.9% is one market in 1,000."),
    *SALE_INPUTS[:2],
    Input("Years from default to sale", "sale_lag", DEFAULT_SALE_LAG, style.DECIMAL, between(0, 20),
          "The length of the workout."),
)  # fmt: skip


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Assumptions", "Assumptions", "What holds for every loan that you quote.",
        [36, 15, 15, 62], takes_input=True,
    )  # fmt: skip
    status = (
        f'=IF({ARE_EXAMPLES},"Note: the funding cost, hurdle and other figures of the bank are '
        'examples. Enter yours, then change the last line of the first table.",'
        '"OK: the figures of the bank are marked as your own.")'
    )
    kit.add_status(sheet, "B4:E4", status, "assumptions_status", "Assumptions")
    sheet.heading("B6:E6", "The bank")
    marker = Input(
        "These figures are", "figures_are", "examples", style.RIGHT,
        kit.one_of(["examples", "our own"]), "The quote says so while they are examples.",
    )  # fmt: skip
    kit.add_inputs(sheet, "B7:E7", [*BANK, marker])
    sheet.heading("B14:E14", "Policy and model: an empty input takes its default")
    add_defaulted_inputs(sheet, "B15", _DEFAULTED)
    kit.add_inputs(sheet, "B23:E23", [DRIFT])
