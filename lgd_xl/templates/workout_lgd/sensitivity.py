"""What the discount rate and the materiality threshold do to the LGD."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Input, Series, style
from lgd_xl.templates.workout_lgd import calls
from lgd_xl.templates.workout_lgd.results import COLUMNS

_RATES = (0.0, 0.03, 0.05, 0.1, 0.15)
_THRESHOLDS: tuple[kit.Value, ...] = ("The rule", 0, 20, 100, 500, 2500)
_OUTCOME_COLUMN = 6  # Of DEFAULT_EVENTS, counted from 0.


def add_rates(book: kit.Book, working: kit.Sheet) -> None:
    sheet = book.sheet(
        "Discount rate", "The effect of the discount rate", "The same finished cases at other "
        "rates, each counted once.", [20, 16, 16, 16, 16], landscape=False, takes_input=True,
    )  # fmt: skip
    kit.add_status(sheet, "B4:F4", "=ledger_status")
    rows: list[list[kit.Value]] = []
    for index, (rate, letter) in enumerate(zip(_RATES, "OPQRS", strict=True)):
        cell, name = f"'{sheet.name}'!$B${9 + index}", f"case_at_rate_{index + 1}"
        calls.add_case_column(working, letter, f"LGD at rate {index + 1}", name, "", style.PERCENT)
        kit.add_array(
            working, f"{letter}7", calls.workout_table('"skip"', cell), calls.CASES,
            [style.PERCENT], when=f"AND({calls.READY},ISNUMBER({cell}))", skip=1,
            skip_columns=list(COLUMNS).index("lgd"),
        )  # fmt: skip
        tests = (f'LGD_COMPARE({name},result_lgd,"{field}")' for field in ("t", "t_p"))
        figures = f"AVERAGE({name})", "C{row}-mean_lgd", *tests
        rows.append([rate, *(kit.shown(figure, f"COUNT({name})>0") for figure in figures)])
    kit.add_results(sheet, "B6:C6", [kit.Result("As on Settings", "=mean_lgd", style.PERCENT)])
    columns = [
        Column("Discount rate", style.INPUT | style.PERCENT | style.TEXT),
        Column("Mean LGD", style.PERCENT),
        Column("Change", calls.CHANGE),
        Column("Paired t", style.DECIMAL),
        Column("p-value", calls.P_VALUE),
    ]
    table = kit.add_table(sheet, "B8", columns, rows)
    sheet.worksheet.data_validation(*table.column(0).corners, kit.between(0, 1, percent=True))
    sheet.define("rate_table", table)
    kit.add_chart(
        sheet, "B15:F31", "lines", "LGD by discount rate", Axis("Discount rate", "0%"),
        calls.LGD_AXIS, [Series("Mean LGD", table.column(0), table.column(1))],
    )  # fmt: skip


def add_thresholds(book: kit.Book, working: kit.Sheet) -> None:
    sheet = book.sheet(
        "Threshold", "The effect of the materiality threshold", "The defaults in History under "
        "other definitions of material arrears.", [20, *[14] * 6], landscape=False,
        takes_input=True,
    )  # fmt: skip
    wage = Input(
        "Minimum wage", "minimum_wage", 700, style.AMOUNT, kit.between(0, 1e9),
        "Monthly. The rule is the least of this, 2% of the debt and one instalment.",
    )  # fmt: skip
    kit.add_inputs(sheet, "B6:H6", [wage])
    _add_threshold_status(sheet, working)
    rows: list[list[kit.Value]] = []
    for index, (threshold, letter) in enumerate(zip(_THRESHOLDS, "TUVWXY", strict=True)):
        cell, name = f"{sheet.name}!$B${9 + index}", f"outcomes_{index + 1}"
        call, when = f'DEFAULT_EVENTS(history,"",{cell})', f"ISNUMBER({cell})"
        if not index:
            call, when = "DEFAULT_EVENTS(history,minimum_wage)", 'rule_why="OK"'
        when = f'AND(history_why="OK",{when})'
        calls.add_case_column(working, letter, f"Threshold {index + 1}", name, "", style.TEXT)
        kit.add_array(
            working, f"{letter}7", call, calls.CASES, [style.TEXT], when=when, skip=1,
            skip_columns=_OUTCOME_COLUMN,
        )  # fmt: skip
        figures = (
            f'SUMPRODUCT(--({name}<>""))',
            f'COUNTIF({name},"cured")',
            "C{row}-D{row}",
            "D{row}/C{row}",
            "F{row}*cured_lgd+(1-F{row})*uncured_lgd",
            "C{row}*G{row}",
        )
        whole = f'AND({when},INDEX({name},{calls.CASES})="")'
        rows.append([threshold, *(kit.shown(figure, whole) for figure in figures)])
    columns = [
        Column("Threshold", style.INPUT | style.AMOUNT | style.TEXT),
        *(Column(header, style.AMOUNT) for header in ("Defaults", "Cured", "Not cured")),
        Column("Cure rate", style.PERCENT),
        Column("Implied LGD", style.PERCENT | {"italic": True}),
        Column("Defaults × LGD", style.DECIMAL),
    ]
    table = kit.add_table(sheet, "B8", columns, rows)
    sheet.put("B9", "The rule", style.BODY)
    sheet.worksheet.data_validation("B10:B14", kit.between(0, 1e9))
    sheet.define("threshold_table", table)
    sheet.paragraph(
        "B16:H16",
        "The implied LGD is not measured: it gives each cure the mean LGD of the cures on Cases, "
        "and every other default, open ones included, the mean of the rest. A lower threshold "
        "adds defaults that cure, so the LGD falls while the loss hardly moves. A row with "
        f"{calls.CASES:,} defaults or more stays empty.",
    )
    series = [
        Series("Not cured", table.column(0), table.column(3)),
        Series("Cured", table.column(0), table.column(2)),
    ]
    axes = Axis("Materiality threshold"), Axis("Defaults", "#,##0", 0)
    kit.add_chart(sheet, "B18:H34", "stacked", "Defaults by threshold", *axes, series)


def _add_threshold_status(sheet: kit.Sheet, working: kit.Sheet) -> None:
    is_mixed = "OR(sample_cases=0,sample_history<COUNTA(INDEX(history_rows,0,1)))"
    cases = [
        ("COUNTA(history_rows)=0", "Does not apply: History is empty."),
        (kit.overflows("history"), f"History has more than {calls.HISTORY:,} rows, or too many "
         "columns; paste fewer loans."),
        (f"AND(sample_history>0,{is_mixed})",
         "Does not apply: History still holds the synthetic sample; clear it and paste yours."),
    ]  # fmt: skip
    worded = [(test, kit.quoted(text)) for test, text in cases]
    steps = (
        ("Reading History", "history_why",
         kit.first_of(worded, 'LGD_WHY("DEFAULT_EVENTS",history,"",1)')),
        ("Applying the rule", "rule_why",
         'IF(history_why="OK",LGD_WHY("DEFAULT_EVENTS",history,minimum_wage),history_why)'),
    )  # fmt: skip
    results = [kit.Result(label, f"={f}", style.TEXT, name=name) for label, name, f in steps]
    kit.add_results(working, "B33:C33", results)
    status = '=IF(rule_why="OK","OK: History is read. Amounts are in its own currency.",rule_why)'
    kit.add_status(sheet, "B4:H4", status, "threshold_status", sheet.name)
