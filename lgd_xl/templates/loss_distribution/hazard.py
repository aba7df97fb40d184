"""The Hazard sheet: the fitted model, and one loan's PD under both scenarios."""

from lgd_xl.tables.model_table import HEADER
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Input, Series, style
from lgd_xl.templates.loss_distribution import calls
from lgd_xl.templates.loss_distribution.inputs import VARIABLES

FIT = 'PD_HAZARD_FIT(history,predictors&"",macro,0,changes&"")'
_ROWS, _YEARS = 100, 5


def add(book: kit.Book, working: kit.Sheet) -> None:
    sheet = book.sheet(
        "Hazard", "The hazard model", "The log-odds of default in a period, from loan age, traits "
        "and macro variables, fitted on History and Macro.",
        [26, 33, 9, 8, 11, 9, 8, 7, 12, 12, 8, 7], takes_input=True, landscape=False,
    )  # fmt: skip
    fine = '"OK: the model is fitted. Check its signs before you rely on the stress."'
    status = f"=IF({calls.FITTED},{fine},unfitted)"
    kit.add_status(sheet, "B4:M4", status, "hazard_status", "Hazard model")
    _add_paths(working)
    _add_curve(sheet, working)
    sheet.heading("B20:M20", "PD_HAZARD_FIT")
    looks = [*[style.TEXT] * 4, *[style.number("#,##0.000")] * (len(HEADER) - 4)]
    model = kit.add_array(sheet, "B21", FIT, _ROWS, looks, when=calls.READABLE, header=True)
    sheet.define("model", model)
    sheet.shade(model.column(4), "IF(ISNUMBER(F21),F21=INT(F21))", {"num_format": "#,##0"})
    sheet.print_top("A1:M70")


def _add_paths(working: kit.Sheet) -> None:
    working.heading("E4:P4", "The macro variables of the baseline and the stress")
    for corner, column, scenario in zip(("E5", "E8"), (2, 3), calls.SCENARIOS, strict=True):
        rows = range(1, VARIABLES + 1)
        headers = [Column(f'=INDEX(variables,{n},1)&""', style.RIGHT) for n in rows]
        cells = [f"INDEX(variables,{n},{column})" for n in rows]
        row = kit.add_table(working, corner, headers, [[f'=IF({c}="","",{c})' for c in cells]])
        working.define(f"macro_{scenario}", kit.Area(row.sheet, row.top - 1, *row.corners[1:]))


def _add_curve(sheet: kit.Sheet, working: kit.Sheet) -> None:
    sheet.heading("B6:M6", "One loan's PD, if each scenario lasted")
    choice = Input("Position in Loans", "position", 1, style.INTEGER, kit.between(1, calls.LOANS))
    kit.add_inputs(sheet, "B7:C7", [choice])
    working.heading("E11:P11", "The loan chosen on Hazard")
    columns = range(1, calls.LOAN_COLUMNS + 1)
    headers = [Column(f'=INDEX(loans_header,1,{n})&""') for n in columns]
    cells = [f"INDEX(loans_rows,MAX(1,position),{n})" for n in columns]
    row = kit.add_table(working, "E12", headers, [[f'=IF({c}="","",{c})' for c in cells]])
    working.height(12, 30)
    working.define("one_loan", kit.Area(row.sheet, row.top - 1, *row.corners[1:]))
    years = [[year] for year in range(1, _YEARS + 1)]
    x = kit.add_table(sheet, "B9", [Column("Year")], years)
    series = []
    for letter, (scenario, title) in zip("CD", calls.SCENARIOS.items(), strict=True):
        looks = calls.add_header(sheet, f"{letter}9", [Column(title, style.FINE_PERCENT)])
        call = f'PD_HAZARD_CURVE(model,one_loan,macro_{scenario},"","",{_YEARS})'
        curve = kit.add_array(
            sheet, f"{letter}10", call, _YEARS, looks, when=calls.FITTED, skip=1, skip_columns=1
        )
        sheet.define(f"curve_{scenario}", curve)
        series.append(Series(title, x, curve, calls.COLOURS[scenario]))
    axes = Axis("Year", "0"), Axis("Annual PD", "0%", 0)
    kit.add_chart(sheet, "F7:M18", "columns", "PD by year", *axes, series)
