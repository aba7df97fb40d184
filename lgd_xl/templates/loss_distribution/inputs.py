"""The sheets that people fill: Scenario and the three pasted tables."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, Input, style
from lgd_xl.templates.kit.terms import SALE_INPUTS, add_defaulted_inputs
from lgd_xl.templates.loss_distribution import calls
from lgd_xl.templates.loss_distribution.sample import TODAY, synthetic_sample

VARIABLES = 6
_ANY: dict[str, object] = {"validate": "any"}
_LEVEL = kit.between(0.0001, 1e9)


def add_scenario(book: kit.Book) -> None:
    sheet = book.sheet(
        "Scenario", "Scenario and settings", "The shock arrives at once and lasts the year. It "
        "moves PDs through the hazard model, and LTVs through CURRENT_LTV.", [36, 15, 15, 76],
        takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:E4", "=status")
    change = Input(
        "Change in house prices", "price_change", -0.2, style.WHOLE_PERCENT,
        kit.between(-0.9, 1, percent=True), "Holló's stress is a fall of 20%.",
    )  # fmt: skip
    kit.add_inputs(sheet, "B6:E6", [change])
    _add_variables(sheet)
    sheet.heading("B16:E16", "Losses")
    entries = [
        Input("Loss quantile (level)", "level", 0.999, style.FINE_PERCENT, kit.between(0.5, 0.9999),
              "Of value at risk and expected shortfall, over one year."),
        Input("Asset correlation (rho)", "rho", 0.15, style.WHOLE_PERCENT,
              kit.between(0, 0.99, percent=True), "Basel's figure for residential mortgages."),
        Input("Correlation with the housing market", "market", 0.5, style.WHOLE_PERCENT,
              kit.between(-1, 1, percent=True),
              "Positive: prices fall when defaults rise. An assumption, not an estimate."),
        Input("LGD rule", "rule", "collateral", style.RIGHT,
              kit.one_of(["collateral", "excess", "shortfall"]),
              "collateral: REGION_LGD. excess: Holló's LTV − 1. shortfall: 1 − 1 / LTV."),
        *SALE_INPUTS,
        Input("Draws", "draws", 20_000, style.AMOUNT, kit.between(1000, 1e6),
              "Simulated years. Raise them to narrow the simulation error."),
        Input("Seed", "seed", 1, style.INTEGER, kit.between(0, 1e9),
              "The same one gives the same result."),
    ]  # fmt: skip
    add_defaulted_inputs(sheet, "B17", entries)
    sheet.heading("B29:E29", "The hazard model")
    for row, (label, name, value) in enumerate((
        ("Predictors, from History or Macro", "predictors",
         "initial_ltv, foreign_currency, purpose, education, unemployment"),
        ("Taken as the change since origination", "changes",
         "house_prices, fx_rate if foreign_currency"),
    ), 30):  # fmt: skip
        sheet.put(f"B{row}", label, style.BODY)
        kit.add_input(sheet, f"C{row}:E{row}", Input(label, name, value, style.TEXT, _ANY))


def _add_variables(sheet: kit.Sheet) -> None:
    columns = [Column("Column of Macro"), Column("Baseline: today", style.RIGHT)]
    columns += [Column("Stress", style.RIGHT), Column("Meaning", style.NOTE | style.INDENTED)]
    rows: list[list[kit.Value]] = [
        ["house_prices", None, None, "The index, on the base of house_prices_at_origination."],
        ["fx_rate", None, None, "Home currency per foreign unit. Holló's: 255 to 340 a euro."],
        [None, None, None, "The stressed rate is an assumption: the paper gives no figure."],
        [None, None, None, "Further variables of your model, such as an interest rate."],
    ]
    table = kit.add_table(sheet, "B8", columns, rows + [[None] * 4] * (VARIABLES - len(rows)))
    sheet.define("variables", table.column(0, 3))
    for place, name, value in (
        ("C9", "prices_baseline", TODAY["house_prices"]),
        ("C10", "fx_baseline", TODAY["fx_rate"]),
        ("D10", "fx_stress", 340),
    ):
        kit.add_input(sheet, place, Input("", name, value, style.DECIMAL, _LEVEL))
    look = style.BODY | style.DECIMAL
    sheet.put("D9", "=prices_baseline*(1+price_change)", look, "prices_stress")
    for row in range(2, VARIABLES):
        values = ("unemployment", TODAY["unemployment"], 0.11) if row == 2 else (None,) * 3
        for column, item in enumerate(values):
            align = style.RIGHT if column else style.TEXT
            sheet.put(table.cell(row, column), item, style.INPUT | align)


def add_data(book: kit.Book) -> None:
    sample = synthetic_sample()
    for title, capacity, width, rows, needs in (
        ("Loans", calls.LOANS, calls.LOAN_COLUMNS, sample.loans,
         "Today's performing loans: balance in home currency at today's rate, property_value at "
         "origination, age in months, foreign_currency as 1 or 0, and the model's traits."),
        ("History", calls.HISTORY, 12, sample.history,
         "A row for each loan ever granted: origination, exit (or last seen), outcome (default, "
         "prepaid or open) and the model's traits. A panel serves too."),
        ("Macro", calls.MACRO, 10, sample.macro,
         "A row for each period of History, oldest first: period and the macro variables."),
    ):  # fmt: skip
        widths = [max(13, len(str(header)) + 1) for header in rows[0]]
        widths = [
            21 if header in ("region", "segment") else room
            for header, room in zip(rows[0], widths, strict=True)
        ]
        widths += [13] * (width - len(widths))
        sheet = book.sheet(title, title, needs, widths, takes_input=True)
        how = (
            f"Clear the yellow cells (do not delete rows), then paste up to {capacity:,} rows as "
            "values, with their header in B6. Columns may be in any order."
        )
        sheet.put("B3", how, style.NOTE)
        kit.add_status(sheet, "B4:K4", "=status")
        area = kit.add_paste_area(sheet, "B6", title.lower(), capacity, [style.TEXT] * width, rows)
        # Columns may come in any order, so the header decides which of them show dates.
        dated = ",".join(f'B$6="{name}"' for name in ("origination", "entry", "exit", "period"))
        sheet.shade(area, f"OR({dated})", {"num_format": style.PERIOD["num_format"]})
        sheet.freeze("A7")
        sheet.print_top(kit.Area(sheet.name, 0, 0, 35, width).local)
