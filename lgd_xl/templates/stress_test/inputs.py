"""The sheets that people fill: Scenarios, Settings and the three pasted histories."""

from dataclasses import replace

from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.stages.projection import DEFAULT_REVERSION
from lgd_xl.models.stages.shift import LINKS
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Input, style
from lgd_xl.templates.kit.terms import SALE_INPUTS, add_defaulted_inputs
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.sample import Rows, synthetic_sample

_SHARE = kit.between(0, 1, percent=True)
_PANEL_COLUMNS, _COLUMNS = 16, 10


def _add_pasted(sheet: kit.Sheet, corner: str, width: int, rows: Rows) -> kit.Area:
    name = sheet.name.lower()
    how = (
        f"Clear the yellow table (do not delete rows), then paste up to {calls.CAPACITY[name]:,} "
        f"rows as values, with their header in {corner}. Columns may be in any order."
    )
    sheet.put("B3", how, style.NOTE)
    kit.add_status(sheet, "B4:K4", "=status")
    area = kit.add_paste_area(sheet, corner, name, calls.CAPACITY[name], [style.TEXT] * width, rows)
    header = area.cell(-1, 0).local.removeprefix("$")
    sheet.shade(area, f'{header}="period"', {"num_format": style.PERIOD["num_format"]})
    sheet.freeze(f"A{area.top + 1}")
    sheet.print_top(kit.Area(sheet.name, 0, 0, 35, area.right).local)
    return area


def add_scenarios(book: kit.Book) -> None:
    sheet = book.sheet(
        "Scenarios", "Scenarios", "The quarters after Macro's last, for baseline and adverse, in "
        "Macro's units. house_prices also moves the collateral.", [20, *[14] * (_COLUMNS - 1)],
        takes_input=True,
    )  # fmt: skip
    weight = Input("Weight of adverse", "weight_adverse", 0.3, style.WHOLE_PERCENT, _SHARE,
                   "An assumption; set your own.")  # fmt: skip
    kit.add_inputs(sheet, "B6:G6", [weight])
    rest = kit.Result("Weight of baseline", '=IFERROR(1-weight_adverse,"")', style.WHOLE_PERCENT,
                      name="weight_baseline")  # fmt: skip
    kit.add_results(sheet, "B7:G7", [rest])
    _add_pasted(sheet, "B9", _COLUMNS, synthetic_sample().scenarios)


def add_settings(book: kit.Book) -> None:
    sheet = book.sheet(
        "Settings", "Settings", "An empty input takes the sample's value; the four lists of "
        "names may stay empty.", [38, 14, 14, 76], takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:E4", "=status")
    entries = [
        Input("Horizon in years", "years", calls.YEARS, style.INTEGER,
              kit.one_of(range(1, calls.YEARS + 1)), "The scenarios must cover it."),
        Input("Clusters, before merging", "clusters", 3, style.INTEGER,
              kit.one_of(range(2, calls.GROUPS + 1)), "History needs a column for each group."),
        Input("Principal components", "components", 4, style.INTEGER, kit.between(1, 20),
              "The paper takes four."),
        Input("Merge clusters within", "merge", 0.1, style.WHOLE_PERCENT, _SHARE,
              "As a share of the next cluster's default rate."),
        Input("Drop a trait whose p-value is above", "screen", 1, style.WHOLE_PERCENT, _SHARE,
              "100% keeps all: a small panel has too few defaults to screen them."),
        Input("Longest macro lag, in quarters", "lags", 4, style.INTEGER, kit.between(0, 8),
              "The paper tries 0 to 4."),
        Input("Significance", "significance", 0.01, style.PERCENT, _SHARE,
              "Strict, since among many lags some pass by chance."),
        Input("Highest correlation of two terms", "max_correlation", 0.6, style.DECIMAL,
              kit.between(0, 1), "The paper's limit."),
        Input("Scale of the default rate", "kind", "linear", style.RIGHT,
              kit.one_of(["linear", "logit", "probit"]), "The paper's is linear."),
        *SALE_INPUTS[:2],
        Input("Years from default to sale", "sale_lag", DEFAULT_SALE_LAG, style.DECIMAL,
          kit.between(0, 20)),
        Input("Yearly prepayment", "prepayment", 0, style.PERCENT, _SHARE,
              "Shortens the lifetime loss; the balance sheet stays static."),
        Input("Years of reversion", "reversion", DEFAULT_REVERSION, style.DECIMAL,
              kit.between(0, 30), "After the scenario, the default rate returns to the matrix's."),
        *(Input(f"Slope of {link.move.replace('_', ' ')}", f"slope_{link.move}", link.published,
                style.FINE_DECIMAL, kit.between(-5, 5),
                f"On {link.driver.replace('_', ' ')}. Szabó's Table 3; STAGE_LINK_FIT fits your "
                "own on a long panel.") for link in LINKS),
    ]  # fmt: skip
    add_defaulted_inputs(sheet, "B6", entries)
    last = 6 + len(entries)
    sheet.define("slopes", f"D{last - len(LINKS) + 1}:D{last}")
    sheet.heading(f"B{last + 2}:E{last + 2}", "Names, separated by commas")
    for row, (label, name, value) in enumerate((
        ("Traits of Panel that form the groups", "predictors", "age, pti, ltv, rate"),
        ("Columns of Macro to try (empty: all)", "variables", None),
        ("Signs that effects must have", "signs", "unemployment+, house_prices-, interest_rate+"),
        ("Periods left out, as in 2020Q2 to 2021Q1", "exclude", None),
    ), last + 3):  # fmt: skip
        sheet.put(f"B{row}", label, style.BODY)
        entry = Input(label, name, value, style.TEXT, {"validate": "any"})
        kit.add_input(sheet, f"C{row}:E{row}", entry)


def add_data(book: kit.Book) -> None:
    sample = synthetic_sample()
    widths = [21 if header == "region" else 13 for header in sample.panel[0]]
    sheet = book.sheet(
        "Panel", "Panel", "A row for each loan and quarter: loan_id, period, dpd, ead, the traits, "
        "and today's ltv, months to pay and rate. Optionally repaid, "
        "worst_dpd, and region with settlement.",
        [8, *widths, *[13] * (_PANEL_COLUMNS - len(widths))], takes_input=True,
    )  # fmt: skip
    area = _add_pasted(sheet, "C6", _PANEL_COLUMNS, sample.panel)
    # The groups stand beside the panel so that one range holds both.
    kit.add_array(
        sheet, "B6", calls.ASSIGN, calls.CAPACITY["panel"] + 1, [style.TEXT], header=True,
        when=calls.clear("ungrouped"), skip_columns=1,
    )  # fmt: skip
    sheet.define("grouped_panel", replace(area, top=area.top - 1, left=area.left - 1))
    for title, rows, needs in (
        ("History", sample.history, "Optional: a longer history of one-year default rates, with "
         "period, group_1, group_2 and so on. While it is empty, Panel's own rates are used."),
        ("Macro", sample.macro, "A row for each quarter up to Panel's last, written like 2025Q4: "
         "period, the index house_prices, and other variables."),
    ):  # fmt: skip
        sheet = book.sheet(title, title, needs, [14] * _COLUMNS, takes_input=True)
        _add_pasted(sheet, "B6", _COLUMNS, rows)
