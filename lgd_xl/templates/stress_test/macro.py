"""The Models, Checks and Paths sheets: from macro variables to default rates."""

from dataclasses import replace

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Series, style
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.calls import GROUPS, SCENARIOS, clear, pasted

_MODEL_ROWS, _CHECK_ROWS = 200, 400
_FIGURE = style.number("0.0000")
UNMOVED = "A group has no macro term, so no scenario moves its default rate; see Models."


def add_models(book: kit.Book) -> None:
    sheet = book.sheet(
        "Models", "Macro models", "MACRO_FIT: each group's change in default rate, on lagged "
        "changes of the macro variables.", [22, 11, 6, 10, 15, 11, 11, *[11] * 4], landscape=False,
    )  # fmt: skip
    looks = [*[style.TEXT] * 7, style.number("#,##0.00000"), style.number("0.00000")]
    looks += [style.DECIMAL, _FIGURE]
    model = calls.add_result(
        sheet, "B6", "macro_model", calls.MACRO_FIT, _MODEL_ROWS, looks, "unrated"
    )
    sheet.define("model_groups", model.column(1))
    sheet.define("model_roles", model.column(5))
    sheet.shade(model, '$G7="number"', {"bg_color": style.WASH, "bold": True})
    sheet.shade(model.column(7), "IF(ISNUMBER(I7),I7=INT(I7))", {"num_format": "#,##0"})
    terms = 'COUNTIF(model_roles,"number")&" macro terms are selected, and shaded below."'
    calls.add_verdict(sheet, "B4:L4", "models_status", "unfitted", terms, [("unmoved>0", UNMOVED)])
    sheet.freeze("A7")
    sheet.print_top("A1:L76")


def add_checks(book: kit.Book) -> None:
    sheet = book.sheet(
        "Checks", "Checks of the macro models", "MACRO_CHECKS: diagnostics, refits and an "
        "out-of-sample backtest.", [9, 18, 40, 9, 8, 9, 54], landscape=False,
    )  # fmt: skip
    looks = [*[style.TEXT] * 3, _FIGURE, _FIGURE, style.INDENTED, style.INDENTED]
    table = calls.add_result(sheet, "B6", "checks", calls.CHECKS, _CHECK_ROWS, looks, "unfitted")
    verdicts = table.column(5)
    sheet.define("verdicts", verdicts)
    for word, look in (("pass", style.GOOD), ("warn", style.CAUTION), ("fail", style.BAD)):
        sheet.shade(verdicts, f'G7="{word}"', look)
    notes = [
        ('COUNTIF(verdicts,"fail")+COUNTIF(verdicts,"warn")>0', "Read the notes beside them."),
        (f'{table.cell(_CHECK_ROWS - 1, 0)}<>""', f"Only the first {_CHECK_ROWS} are counted."),
    ]
    calls.add_verdict(sheet, "B4:H4", "checks_status", "unchecked", "check_counts", notes)
    sheet.freeze("A7")
    sheet.print_top("A1:H100")


def add_paths(book: kit.Book, working: kit.Sheet, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Paths", "Default-rate paths", "MACRO_FORECAST: the default rate over the year after each "
        "quarter. All groups is their mean in the panel's mix.", [11] * (GROUPS + 5),
        landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:L4", "=status")
    rows = calls.CAPACITY["scenarios"] + len(SCENARIOS)
    looks = [style.TEXT, style.TEXT, *[style.FINE_PERCENT] * GROUPS]
    forecast = calls.add_result(sheet, "B6", "forecast", calls.FORECAST, rows, looks, "unfitted")
    future = (
        f"SUMIFS({pasted('scenarios', 'house_prices')},{pasted('scenarios', 'scenario')},B{{row}},"
        f"{pasted('scenarios', 'period')},C{{row}})"
    )
    past = f"INDEX({pasted('macro', 'house_prices')},MATCH(C{{row}},{pasted('macro', 'period')},0))"
    price = f"IF(COUNTIF({pasted('macro', 'period')},C{{row}})>0,{past},{future})"
    weight = 'IF(B{row}="adverse",weight_adverse,weight_baseline)'
    cells = (price, weight, "SUMPRODUCT(D{row}:I{row},shares)")
    columns = [Column("house_price", style.DECIMAL), Column("weight", style.WHOLE_PERCENT)]
    columns.append(Column("All groups", style.FINE_PERCENT))
    line: list[kit.Value] = [kit.shown(cell, 'B{row}<>""') for cell in cells]
    added = kit.add_table(sheet, "J6", columns, [line] * rows, spare_rows=True)
    kit.rule_filled_rows(sheet, forecast)
    sheet.define("path", replace(forecast, top=forecast.top - 1, right=added.right - 1))
    for name, area in (
        ("scenarios", forecast.column(0)),
        ("periods", forecast.column(1)),
        ("prices", added.column(0)),
        ("rates", added.column(2)),
    ):
        sheet.define(f"path_{name}", area)
    _add_chart(working, summary)


def along(column: str, scenario: str, quarter: int | str) -> str:
    """A column of Paths, that many quarters after the history's last."""
    return f'INDEX(path_{column},MATCH("{scenario}",path_scenarios,0)+{quarter})'


def _add_chart(working: kit.Sheet, summary: kit.Sheet) -> None:
    working.heading("K4:M4", "The paths of all groups")
    lines: list[list[kit.Value]] = []
    for quarter in range(4 * calls.YEARS + 1):
        within = f"AND({clear('obstacle')},{quarter}<=4*years_used)"
        cells = [
            f'IF({along("scenarios", s, quarter)}="{s}",{along(column, s, quarter)},"")'
            for column, s in (("periods", "baseline"), *(("rates", s) for s in SCENARIOS))
        ]
        lines.append([kit.shown(cell, within) for cell in cells])
    columns = [Column("Period"), *(Column(t, style.FINE_PERCENT) for t in SCENARIOS.values())]
    table = kit.add_table(working, "K5", columns, lines)
    series = [
        Series(title, table.column(0), table.column(at), calls.COLOURS[scenario])
        for at, (scenario, title) in enumerate(SCENARIOS.items(), 1)
    ]
    for scenario, one in zip(SCENARIOS, series, strict=True):
        working.define(f"rates_{scenario}", one.y)
    axes = Axis("Quarter"), Axis("Over the year ahead", "0%", 0)
    kit.add_chart(summary, "B26:E38", "columns", "Default rate", *axes, series)
