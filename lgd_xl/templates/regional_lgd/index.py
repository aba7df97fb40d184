"""The Index sheet: paste a house price index, and get its fit and the LGDs that follow."""

import math
import random

from lgd_xl.templates.kit import (
    Book,
    Column,
    Input,
    Result,
    Sheet,
    add_inputs,
    add_results,
    add_status,
    add_table,
    between,
    one_of,
    style,
)
from lgd_xl.templates.published import read_table
from lgd_xl.templates.regional_lgd import assumptions
from lgd_xl.templates.regional_lgd.assumptions import PLUS_SHOCK, SALE
from lgd_xl.templates.regional_lgd.derivation import sigma_formula

CAPACITY = 1500
CHART_PLACE = "I6:K22"
_FIRST_ROW = 7
_COUNTRY, _REGION = "a country", "a region"
_FIELDS = (
    ("n", "Levels", style.INTEGER, ""),
    ("intercept", "Intercept", style.FINE_DECIMAL, "The trend's log level at the start."),
    ("trend", "Trend", style.FINE_PERCENT, "Annual growth of the log index."),
    ("trend_se", "Its standard error", style.FINE_PERCENT, "Ignores autocorrelation."),
    ("r2", "R²", style.FINE_DECIMAL, "Share of the variance that the trend explains."),
    ("beta", "Persistence (beta)", style.FINE_DECIMAL, "Of the gap, from period to period."),
    ("beta_se", "Its standard error", style.FINE_DECIMAL, ""),
    ("kappa", "Mean reversion (kappa)", style.FINE_DECIMAL, "Annual; 0 or less means none."),
    ("sigma", "Index volatility", style.FINE_PERCENT, "Annual."),
    ("half_life", "Half-life of a gap", style.DECIMAL, "In years."),
    ("gap", "Last gap", style.PERCENT, "Log distance above the trend."),
    ("jb", "Jarque-Bera", style.DECIMAL, "Tests whether the shocks are normal."),
    ("jb_p", "Its p-value", style.FINE_DECIMAL, "Below 0.05, they are unlikely to be."),
)


def fit_call(opening: str, field: str) -> str:
    """A call on the pasted cells, leaving out the column of periods while it is empty."""
    dated, undated = (
        f'{opening}{cells},index_frequency_used,"{field}")'
        for cells in ("index_data", "index_levels")
    )
    return f"IF(COUNTA(index_periods)>0,{dated},{undated})"


def synthetic_index() -> list[tuple[str, float]]:
    """Fifteen years of a trend, a slow cycle and noise."""
    chance, noise, rows = random.Random(7), 0.0, []
    for step in range(60):
        level = 100 * math.exp(0.01 * step + 0.09 * math.sin(step / 7) + noise)
        rows.append((f"{2010 + step // 4}Q{step % 4 + 1}", round(level, 2)))
        # Only random() is guaranteed to give the same numbers in every Python.
        noise = 0.9 * noise + 0.04 * (sum(chance.random() for _ in range(3)) - 1.5)
    return rows


def add(book: Book) -> Sheet:
    sheet = book.sheet(
        "Index",
        "Your own house price index",
        f"Clear the two input columns, then paste up to {CAPACITY:,} dates or periods (2020Q1) "
        "with their index levels, as values.",
        [12, 11, 2, 23, 13, 38, 2, 18, 20, 20],
        takes_input=True,
    )
    assumptions.add_reminder(sheet, "B3")
    _add_paste_area(sheet)
    _add_fit(sheet)
    _add_lgds(sheet)
    sheet.freeze("A5")
    sheet.worksheet.print_area("A1:K36")
    return sheet


def _add_paste_area(sheet: Sheet) -> None:
    sample = synthetic_index()
    columns = [
        Column("Period", style.INPUT | style.PERIOD),
        Column("Level", style.INPUT | style.DECIMAL),
    ]
    empty = [(None, None)] * (CAPACITY - len(sample))
    data = add_table(sheet, f"B{_FIRST_ROW - 1}", columns, [*sample, *empty])
    sheet.define("index_data", data)
    sheet.define("index_periods", data.column(0))
    sheet.define("index_levels", data.column(1))
    sheet.define("index_overflow", f"B{data.bottom + 2}:C{data.bottom + 101}")

    total = sum(level for _, level in sample)
    is_sample = f"AND(COUNT(index_levels)={len(sample)},ABS(SUM(index_levels)-{total:.2f})<0.001)"
    leftover = f"INDEX(index_levels,{len(sample)})={sample[-1][1]}"
    add_status(
        sheet,
        "B4:K4",
        '=IF(COUNTA(index_overflow)>0,"The series runs past the input cells, so its end is not '
        'fitted; paste a shorter one.",IF(index_reason<>"OK",index_reason'
        '&IF(ISNUMBER(SEARCH("row ",index_reason))," Rows count from the first input cell.",""),'
        f'IF({is_sample},"Note: this is a synthetic sample, not a real index.",'
        f'IF({leftover},"The last level of the synthetic sample is still in the list; clear what '
        'is left of the sample.",IF(COUNT(index_levels)<index_n,"Note: levels kept as text are '
        'fitted, but the chart cannot draw them.","OK: "&index_n&" levels fitted, "'
        '&index_periods_per_year&" a year.")))))',
        "index_status",
        "Index",
    )


def _add_fit(sheet: Sheet) -> None:
    sheet.heading("E6:G6", "Fit: a trend, and a gap that returns to it")
    frequency = Input(
        "Levels per year", "index_frequency", "automatic", style.RIGHT,
        one_of(["automatic", 1, 2, 4, 12]), "Automatic: from the periods, or 4 without them.",
    )  # fmt: skip
    add_inputs(sheet, "E7:G7", [frequency])
    results = []
    for field, label, look, note in _FIELDS:
        formula = fit_call("OU_FIT(", field)
        if field == "n":
            # A series cut short would give a plausible wrong fit.
            formula = f"IF(COUNTA(index_overflow)>0,NA(),{formula})"
        elif field == "half_life":
            formula = f'IF(index_kappa>0,{formula},"none")'
        else:
            formula = f"IF(index_n>0,{formula})"
        results.append(Result(label, f"={formula}", look, note, f"index_{field}"))
    add_results(sheet, "E8:G8", results)


def _add_lgds(sheet: Sheet) -> None:
    sheet.heading("E24:G24", "From the index to the collateral")
    national = float(read_table("vargedo_index_fits")[0]["trend"])
    entries = [
        Input("The index covers", "index_scope", _COUNTRY, style.RIGHT,
              one_of([_COUNTRY, _REGION]), "Only a region's trend enters mu."),
        Input("National trend", "index_national_trend", national, style.FINE_PERCENT,
              between(-0.5, 1, percent=True), "For a region. The paper's, for Hungary, is 4.5%."),
    ]  # fmt: skip
    add_inputs(sheet, "E25:G25", entries)
    # The product with 0 keeps a failed fit from showing a number.
    lead = (
        f'=IF(index_scope="{_COUNTRY}",0*index_trend,IF(AND(index_scope="{_REGION}",'
        "ISNUMBER(index_national_trend)),index_trend-index_national_trend,NA()))"
    )
    results = [
        Result("Growth above the country's", lead, style.FINE_PERCENT, "Annual.", "index_lead"),
        Result("Mean log return (mu)", f"=(drift_used+index_lead)*tl_used{PLUS_SHOCK}",
               style.FINE_PERCENT, "Up to the sale, with the price shock.", "collateral_mu"),
        Result("Volatility (sigma)", sigma_formula("index_sigma", "index_kappa"),
               style.FINE_PERCENT, "Up to the sale, for a single home.", "collateral_sigma"),
    ]  # fmt: skip
    add_results(sheet, "E27:G27", results)
    sheet.put(
        "E31:G34",
        "Defaults cluster in years when prices fall, so mu starts from the return on defaulted "
        "collateral, not from the trend. That return is on Assumptions and was measured in "
        "Hungary: replace it for another market. One fitted history tends to understate how far "
        "prices can move.",
        style.NOTE | style.WRAPPED | {"valign": "top"},
    )

    sheet.heading("I24:K24", "Expected LGD")
    own = f"=EXPECTED_LGD($I{{row}},collateral_mu,collateral_sigma,{SALE})"
    paper = f'=REGION_LGD($I{{row}},"National","all",{SALE},shock_used)'
    table = add_table(
        sheet,
        "I25",
        [
            Column("Loan-to-value", style.WHOLE_PERCENT | style.TEXT),
            Column("This index", style.KEY_RESULT | style.PERCENT),
            Column("Hungary, National", style.PERCENT),
        ],
        [(tenths / 10, own, paper) for tenths in range(2, 11)],
    )
    sheet.define("index_lgds", table.column(0, 2))
