"""The Sensitivity sheet: one change at a time, and PD against LTV."""

from typing import NamedTuple

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.pricing_desk.calls import OK, PRICED, call, why
from lgd_xl.templates.pricing_desk.cards import add_axis, add_reason

_LTVS = (0.5, 0.6, 0.7, 0.8, 0.9)
_PDS = (0.0025, 0.005, 0.01, 0.02, 0.03, 0.05)
_SHARE = style.number("+0%;-0%;0%")
_POINTS = style.number("+0.0%;-0.0%;0.0%")
_COUNT = style.number("+General;-General;0")


class Change(NamedTuple):
    label: str
    argument: str
    formula: str  # The argument's new value, where {} is the step.
    look: style.Style
    steps: tuple[float, ...]


_CHANGES = (
    Change("PD, in proportion", "pd", "pd_used*(1+{})", _SHARE, (-0.5, 1)),
    Change("Property value, in proportion", "ltv", "ltv_used/(1+{})", _SHARE, (0.1, -0.2)),
    Change("Funding cost, in points", "funding", "funding_used+{}", _POINTS, (-0.01, 0.01)),
    Change("Hurdle, in points", "hurdle", "hurdle_used+{}", _POINTS, (0.03,)),
    Change("Forced-sale discount, in points", "k", "k_used+{}", _POINTS, (0.1,)),
    Change("Years from default to sale", "sale_lag", "sale_lag_used+{}", _COUNT, (2,)),
    Change("Prepayment, in points", "prepayment", "N(prepayment_used)+{}", _POINTS, (0.05,)),
    Change("Term, in months", "months", "months_used+{}", _COUNT, (60,)),
)
_CASES = [(change, step) for change in _CHANGES for step in change.steps]
_VARIED = {change.argument: f"varied_{change.argument}" for change in _CHANGES}
_GRID = {"ltv": "grid_ltvs", "pd": "grid_pds"}
_BREAK_EVEN = '"break_even_rate"'
_FIRST_ROW = 9


def add(book: kit.Book) -> None:
    sheet = book.sheet(
        "Sensitivity", "Sensitivity", "What moves the quoted loan's price. Green clears the hurdle "
        "at the offered rate, and red misses it.", [30, *[13] * 5], landscape=False,
        takes_input=True,
    )  # fmt: skip
    for place, name, varied in (("B3", "changes_reason", _VARIED), ("C3", "grid_reason", _GRID)):
        reason = why("LOAN_PRICE", **varied, field=_BREAK_EVEN)
        add_reason(sheet, place, name, f"IF({PRICED},{reason},quote_reason)")
    cases = [
        (f"NOT({PRICED})", "quote_reason"),
        (f"changes_reason<>{OK}", '"One change at a time: "&changes_reason'),
        (f"grid_reason<>{OK}", '"PD against LTV: "&grid_reason'),
        ('rate_used=""', '"Note: enter an offered rate on Quote to see its return."'),
    ]
    status = kit.first_of(cases, '"OK: every case is priced."')
    kit.add_status(sheet, "B4:G4", f"={status}", "sensitivity_status", "Sensitivity")
    _add_changes(sheet)
    _add_grids(sheet)


def _colour(sheet: kit.Sheet, area: kit.Area, cell: str, surplus: str) -> None:
    judged = f"ISNUMBER({cell}),ISNUMBER(rate_used)"
    for test, colours in ((">=0", style.GOOD), ("<0", style.BAD)):
        sheet.shade(area, f"IF(AND({judged}),ROUND({surplus},10){test})", colours)


def _add_changes(sheet: kit.Sheet) -> None:
    sheet.heading("B6:G6", "One change at a time")
    columns = [
        Column("Change in"),
        Column("By", style.RIGHT),
        Column("Break-even rate", style.FINE_PERCENT),
        Column("Move, in bp", style.number("+0.0;-0.0;0.0")),
        Column("RAROC", style.PERCENT),
        Column("NPV", style.number("+#,##0;-#,##0;0")),
    ]
    move = '=IF(ISNUMBER(D{row}),10000*(D{row}-break_even),"")'
    rows = [("As quoted", None, "=break_even", None, "=raroc", "=value_added")]
    cases = [(change.label, None, None, move, None, None) for change, _ in _CASES]
    table = kit.add_table(sheet, "B7", columns, [*rows, *cases])
    sheet.define("changes", table)
    for position, (change, step) in enumerate(_CASES, 1):
        sheet.put(table.cell(position, 1), step, style.INPUT | change.look)
    for letter, index, field in (("D", 2, "break_even_rate"), ("F", 4, "raroc"), ("G", 5, "npv")):
        values = call("LOAN_PRICE", **_VARIED, field=f'"{field}"')
        looks = [style.BODY | columns[index].look]
        kit.add_array(sheet, f"{letter}{_FIRST_ROW}", values, len(_CASES), looks, when=PRICED)
    _colour(sheet, table.column(4, 2), "$G8", "$G8/amount_used")


def _add_grids(sheet: kit.Sheet) -> None:
    sheet.heading("B21:G21", "Break-even rate: PD against LTV")
    sheet.heading("B30:G30", "RAROC at the offered rate: PD against LTV")
    add_axis(sheet, "C22:G22", "grid_ltvs", _LTVS, style.WHOLE_PERCENT, 2)
    add_axis(sheet, "B23:B28", "grid_pds", _PDS, style.FINE_PERCENT, 0.99)
    bold = style.BODY | {"bold": True}
    for letter in "CDEFG":
        sheet.put(f"{letter}31", '=IF({col}22="","",{col}22)', bold | style.WHOLE_PERCENT)
    for row in range(23, 23 + len(_PDS)):
        sheet.put(f"B{row + 9}", f'=IF(B{row}="","",B{row})', bold | style.FINE_PERCENT)
    grids = (
        (23, "break_even_rate", style.FINE_PERCENT, "rate_used-C23"),
        (32, "raroc", style.PERCENT, "C32-hurdle_used"),
    )
    for top, field, look, surplus in grids:
        sheet.put(f"B{top - 1}", "PD down, LTV across", style.HEADER | style.RIGHT)
        values = call("LOAN_PRICE", **_GRID, field=f'"{field}"')
        # A grid of one row or column would otherwise be repeated across the area.
        values = f'IF((grid_pds<>"")*(grid_ltvs<>"")=1,{values},"")'
        looks = [style.BODY | look] * len(_LTVS)
        area = kit.add_array(sheet, f"C{top}", values, len(_PDS), looks, when=PRICED)
        sheet.define(f"{field}_grid", area)
        _colour(sheet, area, f"C{top}", surplus)


def add_cases(working: kit.Sheet, corner: str) -> None:
    """A loan for each change, so that one call prices them all."""

    def value(column: Change, change: Change, row: int) -> str:
        if column is not change:
            return f"=N({column.argument}_used)"
        return f'=IFERROR({change.formula.format(f"Sensitivity!$C${row}")},"not a number")'

    rows = [
        [change.label, *(value(column, change, row) for column in _CHANGES)]
        for row, (change, _) in enumerate(_CASES, _FIRST_ROW)
    ]
    columns = [Column("Sensitivity"), *(Column(name, style.FINE_DECIMAL) for name in _VARIED)]
    table = kit.add_table(working, corner, columns, rows)
    for index, name in enumerate(_VARIED.values(), 1):
        working.define(name, table.column(index))
