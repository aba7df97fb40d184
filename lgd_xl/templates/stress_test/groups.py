"""The Groups and Rates sheets: risk groups, and the default rates that the macro models explain."""

from dataclasses import replace

from lgd_xl.tables.group_table import HEADER
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Series, style
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.calls import GROUPS, clear

_MODEL_ROWS, _CHARTED = 300, 24
_NUMBERS = range(1, GROUPS + 1)
_UNLIKELY = 0.005
UNLIKE = f'COUNTIF(history_p,"<"&{_UNLIKELY})+COUNTIF(history_p,">"&{1 - _UNLIKELY})>0'


def add_groups(book: kit.Book) -> None:
    sheet = book.sheet(
        "Groups", "Risk groups", "Loans with alike traits, by principal components and k-means. "
        "Group 1 is the safest.", [36, 16, 12, 12, 16, 12, 12], landscape=False, one_page=False,
    )  # fmt: skip

    notes = [
        (UNLIKE, "A group's defaults are far from History's rate, which the provisions follow."),
        ("AND(has_history=1,COUNT(history_p)=0)",
         "History lacks Panel's last full year, or spells it otherwise, so it is not tested."),
    ]  # fmt: skip
    calls.add_verdict(sheet, "B4:H4", "groups_status", "unrated", 'group_count&" groups."', notes)
    model = calls.add_result(
        sheet, "B18", "group_model", calls.GROUPS_FIT, _MODEL_ROWS,
        [*[style.TEXT] * (len(HEADER) - 1), style.number("#,##0.0000")], "unread",
    )  # fmt: skip
    sheet.heading("B17:H17", "RISK_GROUPS_FIT")
    sheet.define("group_items", model.column(HEADER.index("item")))
    sheet.define("group_sections", model.column(0))
    _add_overview(sheet, model)
    sheet.shade(
        model.column(HEADER.index("value")),
        "IF(ISNUMBER(G19),G19=INT(G19))",
        {"num_format": "#,##0"},
    )
    sheet.worksheet.repeat_rows(17)
    sheet.print_top("A1:H163")


def _add_overview(sheet: kit.Sheet, model: kit.Area) -> None:
    def fitted(item: str) -> str:
        tests = f'{model.column(1)},{{col}}$6,group_items,"{item}"'
        return f"SUMIFS({model.column(HEADER.index('value'))},{tests})"

    def counted(column: int) -> str:
        return f"INDEX(last_counts,#,{column})"

    rate = "INDEX(rates,MATCH(last_period,INDEX(rates,0,1),0),#+1)"
    lines = (
        ("Share of the exposure", "shares", fitted("ead_share"), style.PERCENT),
        ("Default rate over the whole panel", "group_rates", fitted("default_rate"),
         style.FINE_PERCENT),
        ("Loans at the start of the last full year", "group_loans", counted(1), style.AMOUNT),
        ("Defaults among them", "group_defaults", counted(2), style.AMOUNT),
        ("History's rate for that year", "history_rates", f'IF(has_history=1,{rate},"")',
         style.FINE_PERCENT),
        ("PD_BACKTEST: a small p says it is too low", "history_p",
         'IF({col}11="","",PD_BACKTEST({col}11,{col}9,{col}10))', style.number("0.000")),
    )  # fmt: skip
    names = [Column(f'=IF({n}<=group_count,"group_{n}","")', style.RIGHT) for n in _NUMBERS]
    table = kit.add_table(sheet, "B6", [Column("Group"), *names], [])
    for row, (label, name, formula, look) in enumerate(lines):
        sheet.put(table.cell(row, 0), label, style.BODY)
        sheet.define(name, table.row(row).column(1, GROUPS))
        for n in _NUMBERS:
            exists = f"AND({clear('unrated')},{n}<=group_count)"
            figure = kit.shown(formula.replace("#", str(n)), exists)
            sheet.put(table.cell(row, n), figure, style.BODY | look)
    sheet.paragraph(
        "B14:H14",
        "The test compares counts with a rate that is weighted by exposure, so it is a rough guide "
        "to whether History suits this book.",
    )


def add_rates(book: kit.Book, working: kit.Sheet) -> None:
    sheet = book.sheet(
        "Rates", "Default rates", "Weighted by exposure, over the year after each quarter.",
        [10, *[8] * GROUPS, 2, 10, *[8] * GROUPS], landscape=False, one_page=False,
    )  # fmt: skip
    source = 'IF(has_history=1,"the macro models use History.","the macro models use Panel.")'
    noisy = ("has_history=0", "A panel that fits in a sheet gives noisy rates; consider History.")
    calls.add_verdict(sheet, "B4:P4", "rates_status", "unrated", source, [noisy])
    looks = [style.PERIOD | style.TEXT, *[style.FINE_PERCENT] * GROUPS]
    sheet.heading("B21:H21", "In use")
    sheet.heading("J21:P21", "DEFAULT_RATES of Panel")
    own = calls.add_result(
        sheet, "J22", "own_rates", calls.RATES, calls.CAPACITY["history"], looks, "unassigned"
    )
    sheet.define("own_periods", own.column(0))
    used = replace(own, top=own.top - 1, left=1, right=GROUPS + 1)
    sheet.define("rates", used)
    for at, header in enumerate(["period", *(f"group_{n}" for n in _NUMBERS)]):
        given = calls.pasted("history", header, "")
        mine = replace(own, top=used.top).column(at)
        formula = f'IF(has_history=1,IFERROR(IF({given}="","",{given}),""),{mine})'
        calls.add_column(sheet, used.column(at), formula, looks[at])
    _add_last_counts(working)
    _add_chart(sheet, working, replace(used, top=own.top))
    sheet.worksheet.repeat_rows(20, 21)
    sheet.print_top("A1:P76")


def _add_last_counts(working: kit.Sheet) -> None:
    working.heading("E4:F4", "The last full year")
    kit.add_table(working, "E5", [Column(h, style.RIGHT) for h in ("Loans", "Defaults")], [])
    area = working.area(f"E6:F{5 + GROUPS}")
    working.define("last_counts", area)
    rows = "(period_count-1)*group_count+{" + ";".join(str(n + 1) for n in _NUMBERS) + "}"
    counts = f'INDEX(DEFAULT_RATES(grouped_panel,"group","","long"),{rows},{{4,5}})'
    formula = f'{{=IF({clear("unrated")},IFERROR({counts},""),"")}}'
    working.worksheet.write_array_formula(*area.corners, formula, working.canvas.format({}))


def _add_chart(sheet: kit.Sheet, working: kit.Sheet, rates: kit.Area) -> None:
    working.heading("H4:I4", "The latest rates in use")
    lines: list[list[kit.Value]] = []
    for back in reversed(range(_CHARTED)):
        at, known = f"rate_count-{back}", f"AND({clear('unrated')},rate_count>{back})"
        mean = f"SUMPRODUCT(INDEX({rates.column(1, GROUPS)},{at},0),shares)"
        lines.append([kit.shown(f"INDEX({rates},{at},1)", known), kit.shown(mean, known)])
    columns = [Column("Period", style.PERIOD), Column("Rate", style.FINE_PERCENT)]
    table = kit.add_table(working, "H5", columns, lines)
    kit.add_chart(
        sheet, "B6:P19", "columns", "The latest default rates, with the groups in the panel's mix",
        Axis("Quarter"), Axis("Default rate", "0%", 0),
        [Series("Default rate", table.column(0), table.column(1))],
    )  # fmt: skip
