"""The Vintages sheet: cumulative default by year of origination."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Input, Series, style
from lgd_xl.templates.loss_distribution import calls

_AGES, _VINTAGES, _CHARTED, _POINTS = 120, 20, 6, 24
_CALL = 'VINTAGE_CURVES(history,"year",prepayment="competing")'


def add(book: kit.Book, working: kit.Sheet, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Vintages", "Vintage curves", "Cumulative default by year of origination and age in "
        "months. A curve stops where the data stop.", [13] * (_VINTAGES + 1), landscape=False,
        takes_input=True,
    )  # fmt: skip
    choice = Input(
        "Prepayment", "prepayment", "censored", style.RIGHT, kit.one_of(["censored", "competing"]),
        "censored: as if no loan were prepaid. competing: a prepaid loan can no longer default.",
    )  # fmt: skip
    kit.add_inputs(sheet, "B6:I6", [choice])
    looks = [style.INTEGER, *[style.PERCENT] * _VINTAGES]
    table = kit.add_array(sheet, "B25", _CALL, _AGES + 1, looks, when=calls.READABLE, header=True)
    sheet.define("vintage_header", table.row(0))
    sheet.define("vintage_rows", f"B26:V{25 + _AGES}")
    sheet.print_top("A1:I55")
    calls.add_steps(
        working, 23, [("Vintages", "vintage_count", 'SUMPRODUCT(--(vintage_header<>""))-1')]
    )
    cases = [
        (f"NOT({calls.READABLE})", "unread"),
        ("vintage_count<1", kit.why(_CALL)),
        (f"OR(vintage_count={_VINTAGES},ISNUMBER(INDEX(vintage_rows,{_AGES},1)))",
         f'"Note: only the first {_VINTAGES} vintages and {_AGES} periods of age are shown."'),
    ]  # fmt: skip
    fine = f'"OK: "&vintage_count&" vintages. The chart shows up to {_CHARTED}, the latest."'
    kit.add_status(sheet, "B4:I4", f"={kit.first_of(cases, fine)}", "vintage_status", "Vintages")
    axes = Axis("Age in months", "0", 0, step=12), Axis("Cumulative default", "0%", 0)
    series = _add_points(working)
    for page, place in ((sheet, "B8:I23"), (summary, "B40:E52")):
        kit.add_chart(page, place, "lines", "Default by vintage", *axes, series)


def _add_points(working: kit.Sheet) -> list[Series]:
    """A short curve repeats its last point, because a chart would draw an empty one at zero."""
    working.heading("E22:P22", "The vintage chart: each curve's first and last row, and its points")
    series = []
    for number in range(_CHARTED):
        position = f"MAX(0,vintage_count-{_CHARTED})+{number + 2}"
        known = f"ISNUMBER(INDEX(vintage_rows,0,{position}))"
        first = working.area("E23").column(2 * number)
        last = first.column(1)
        working.put(last, f"=SUMPRODUCT(MAX({known}*(ROW(vintage_rows)-25)))")
        working.put(first, f"={last.local}-COUNT(INDEX(vintage_rows,0,{position}))+1")
        rows = []
        for point in range(_POINTS + 1):
            at = f"MAX({first.local},ROUND({point}*{last.local}/{_POINTS},0))"
            cells = (f"INDEX(vintage_rows,{at},{column})" for column in ("1", position))
            rows.append([kit.shown(cell, f"{last.local}>0") for cell in cells])
        name = Column(f'=INDEX(vintage_header,1,{position})&""', style.PERCENT)
        points = kit.add_table(working, first.row(1), [Column("Age", style.INTEGER), name], rows)
        series.append(Series(points.cell(-1, 1), points.column(0), points.column(1)))
    return series
