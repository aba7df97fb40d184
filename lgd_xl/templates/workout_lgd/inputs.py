"""The sheets that people fill: Settings and the four pasted tables."""

from lgd_xl.models.workout.book import DEFAULT_MIN_RECOVERED, DEFAULT_WORKOUT_MONTHS
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Input, style
from lgd_xl.templates.kit.terms import add_defaulted_inputs
from lgd_xl.templates.workout_lgd import calls, sample

PREDICTORS = ("ltv", "segment", None, None)
_ANY: dict[str, object] = {"validate": "any"}


def add_settings(book: kit.Book) -> None:
    sheet = book.sheet(
        "Settings", "Settings", "The date, the rules, and which columns of Cases to use.",
        [36, 16, 16, 70], takes_input=True,
    )  # fmt: skip
    day = Input(
        "Reporting date", "reporting_date", sample.month_end(sample.MONTHS - 1), calls.DATE,
        {"validate": "decimal", "criteria": ">", "value": 21_000, "error_message": "Enter a date."},
        "The last day that your ledgers cover. Anything later is left out.",
    )  # fmt: skip
    kit.add_inputs(sheet, "B4:E4", [day])
    entries = [
        Input("Discount rate", "rate", "", style.FINE_PERCENT, _ANY,
              "A rate for all cases, or the header of a column. Empty: the column rate."),
        Input("Longest workout, in months", "workout_months", DEFAULT_WORKOUT_MONTHS, style.INTEGER,
              kit.between(0, 600), "An open case older than this counts as finished..."),
        Input("Least recovered", "min_recovered", DEFAULT_MIN_RECOVERED, style.WHOLE_PERCENT,
              kit.between(0, 1, percent=True), "...if it has recovered this share, undiscounted."),
        Input("Rows that cannot be used", "on_problem", "stop", style.RIGHT,
              kit.one_of(["stop", "skip"]), "stop shows no results; skip goes on without them."),
        Input("Weighting of pools and curves", "weighting", "count", style.RIGHT,
              kit.one_of(["count", "exposure"]), "Tests and models always count cases equally."),
        Input("Cohorts in the full pool table", "cohort", "year", style.RIGHT,
              kit.one_of(["month", "quarter", "year"]), "The period of default."),
        Input("Months on the recovery curves", "horizon", 48, style.INTEGER, kit.between(12, 240),
              "A curve also ends where fewer than ten cases have been observed."),
        Input("Column of the segment", "segment", "segment", style.RIGHT, _ANY,
              "Any further column of Cases."),
        Input("Column of the modelled LGD", "modelled", "estimated_lgd", style.RIGHT, _ANY,
              "Your own estimates, made before the default, as fractions."),
        Input("Otherwise, column of the LTV", "ltv", "ltv", style.RIGHT, _ANY,
              "At origination, as a fraction. The backtest then takes REGION_LGD of it..."),
        Input("Region of that curve", "region", "National", style.RIGHT, _ANY,
              "...for this built-in region."),
    ]  # fmt: skip
    add_defaulted_inputs(sheet, "B6", entries)
    sheet.heading("B19:E19", "Columns that explain cures and losses")
    note = "A header of Cases, or empty. Use only what was known at the default."
    predictors = [
        Input(f"Predictor {n}", f"predictor_{n}", name, style.RIGHT, _ANY, note if n == 1 else "")
        for n, name in enumerate(PREDICTORS, 1)
    ]
    kit.add_inputs(sheet, "B20:E20", predictors)


def add_ledgers(book: kit.Book) -> None:
    ledgers = sample.synthetic_ledgers()
    for title, name, capacity, width, rows, needs in (
        ("Cases", "cases", calls.CASES, calls.CASE_COLUMNS, ledgers.cases,
         "A row for each default: case_id, default_date, ead and rate; once it has ended, end_date "
         "and outcome. Further columns serve as segments and predictors."),
        ("Cash flows", "cash_flows", calls.FLOWS, 8, ledgers.flows,
         "A row for each payment: case_id, date, and recovery and direct_cost or a signed amount."),
        ("Indirect costs", "indirect_costs", calls.COSTS, 8, ledgers.costs,
         "Optional. The workout unit's cost by month, shared among the cases then in default."),
        ("History", "history", calls.HISTORY, 12, sample.synthetic_history(),
         "Optional, for the threshold. A row for each loan and month: loan_id, period, balance, "
         "and due and paid, or dpd, arrears and instalment."),
    ):  # fmt: skip
        sheet = book.sheet(title, title, needs, [15] * width, takes_input=True)
        how = (
            f"Clear the yellow cells (do not delete rows), then paste up to {capacity:,} rows as "
            "values, with their header in B6. Columns may be in any order."
        )
        sheet.put("B3", how, style.NOTE)
        status = "threshold_status" if name == "history" else "ledger_status"
        kit.add_status(sheet, "B4:I4", f"={status}")
        # Columns may come in any order, so only the sample's own dates get a date's format.
        area = kit.add_paste_area(sheet, "B6", name, capacity, [style.TEXT] * width, rows)
        for index, header in enumerate(rows[0]):
            if str(header).endswith(("date", "month", "period")):
                column, top = area.column(index), area.cell(-1, index).local
                is_date = f'OR(RIGHT({top},4)="date",{top}="month",{top}="period")'
                sheet.shade(column, is_date, {"num_format": "yyyy\\-mm\\-dd"})
        sheet.freeze("A7")
        sheet.print_top(kit.Area(sheet.name, 0, 0, 35, width).local)
