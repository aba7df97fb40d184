"""The Indices and Settings sheets."""

from lgd_xl.models.collateral.published import IDIO_VOL
from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_PERIODS, MAX_SERIES, Data
from lgd_xl.templates.kit import Input, style
from lgd_xl.templates.kit.terms import SALE_INPUTS, add_defaulted_inputs

_ASSUMPTIONS = (
    *SALE_INPUTS,
    Input("Volatility of a single home", "idio_vol", IDIO_VOL, style.PERCENT,
          kit.between(0, 0.5, percent=True), "Annual, around its index."),
    Input("Sales ratio", "sales_ratio", 0.75, style.PERCENT, kit.between(0.01, 1, percent=True),
          "Figure 6 only: sale price over indexed value. Illustrative."),
    Input("Its volatility", "sales_vol", 0.2, style.PERCENT, kit.between(0, 1, percent=True),
          "Figure 6 only. Illustrative."),
    Input("Costs of the sale", "sale_costs", 0.05, style.PERCENT, kit.between(0, 1, percent=True),
          "Figure 6 only: share of the proceeds. Illustrative."),
    Input("Years ahead", "horizon", 4, style.DECIMAL, kit.between(0.25, 30), "Backtest only."),
    Input("Years behind the first forecast", "min_years", 15, style.DECIMAL, kit.between(2, 100),
          "Backtest only. A series needs these and the years ahead."),
)  # fmt: skip


def add_indices(book: kit.Book, data: Data) -> None:
    sheet = book.sheet(
        "Indices", "House price indices",
        "Clear the yellow cells, then paste values in B6: one header row, periods (2020Q1 or "
        f"dates) in the first column, and up to {MAX_SERIES} series of {MAX_PERIODS:,} levels.",
        [12, *[17] * MAX_SERIES], takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:M4", _status(), "indices_status", "Indices")
    sheet.height(6, 44)
    looks = [style.PERIOD | style.TEXT, *[style.DECIMAL] * MAX_SERIES]
    kit.add_paste_area(sheet, "B6", "indices", MAX_PERIODS, looks, data.indices)
    sheet.freeze("A7")
    sheet.print_top("A1:M36")


def _status() -> str:
    cases = [
        ('obstacle<>"nothing"', "obstacle"),
        ('fit_reason<>"OK"', 'fit_reason&" Rows count from the header."'),
        ("is_sample=1", '"Note: these indices are a synthetic sample."'),
    ]
    return "=" + kit.first_of(cases, '"OK: "&series_count&" series fitted."')


def add_settings(book: kit.Book, data: Data) -> None:
    sheet = book.sheet(
        "Settings", "Settings", "The assumptions. An empty input takes its default.",
        [34, 30, 12, 62], takes_input=True,
    )  # fmt: skip
    add_defaulted_inputs(sheet, "B4", _ASSUMPTIONS)
    entries = [
        Input("National series", "national_input", data.national, style.RIGHT,
              kit.one_of("series_names"), "Needed unless one is headed National or Total."),
        Input("Drift of defaulted collateral", "drift_input", None, style.FINE_PERCENT,
              kit.between(-0.2, 0.2, percent=True), "Annual. It overrides the default rates."),
    ]  # fmt: skip
    kit.add_inputs(sheet, "B16:E16", entries)
