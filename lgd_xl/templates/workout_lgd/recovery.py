"""The Recovery sheet: cumulative recovery by months since default."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Result, Series, style
from lgd_xl.templates.workout_lgd import calls

_POINTS, _MONTHS, _SEGMENT_ROWS, _FEWEST = 48, 241, 1200, 10
_AXES = Axis("Months since default", "0", 0, step=12), Axis("Share of exposure recovered", "0%", 0)


def add(book: kit.Book, working: kit.Sheet, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Recovery", "Recovery curves", "Net of costs, among the cases observed that long. The "
        "sample shrinks with the months, so a curve can fall.", [11, 15, 13, 14, 11, 15, 11, 15],
        landscape=False, one_page=False,
    )  # fmt: skip
    _add_calls(working)
    cases = [
        ("curve_end<0", '"No case had defaulted by the reporting date; check it on Settings."'),
        ("AND(segment_column>0,MIN(first_end,second_end)<0)",
         '"Note: a chosen segment has no curve; check the choice on Segments."'),
        ("", '"OK: the curves are weighted by "&weighting_used&"."'),
    ]  # fmt: skip
    calls.add_verdict(sheet, "B4:I4", "recovery_status", cases)
    columns = [
        Column("Months", style.INTEGER),
        Column("Cases observed", style.AMOUNT),
        Column("Discounted", style.PERCENT),
        Column("Undiscounted", style.PERCENT),
    ]
    for name in ("first", "second"):
        columns += [Column("Months", style.INTEGER), Column(f"={name}_used", style.PERCENT)]
    sheet.height(23, 30)
    sheet.worksheet.repeat_rows(22)
    table = kit.add_table(sheet, "B23", columns, [_row(n) for n in range(_POINTS + 1)])
    sheet.define("recovery_table", table)
    whole = [
        Series("Discounted", table.column(0), table.column(2)),
        Series("Undiscounted", table.column(0), table.column(3), style.SLATE, "dashed"),
    ]
    for page, place in ((sheet, "B6:E21"), (summary, "B33:E46")):
        kit.add_chart(page, place, "lines", "Recovery after default", *_AXES, whole)
    parts = [Series(table.cell(-1, c + 1), table.column(c), table.column(c + 1)) for c in (4, 6)]
    kit.add_chart(sheet, "F6:I21", "lines", "Discounted, by segment", *_AXES, parts)


def _row(point: int) -> list[str]:
    """A short curve repeats its last point, because a chart would draw an empty one at zero."""

    def month(name: str) -> str:
        step = f"ROUND({point}*horizon_used/{_POINTS},0)"
        return kit.shown(f"MIN({step},{name}_end)", f"{name}_end>=0")

    row = [month("curve")]
    row += [kit.shown(f"INDEX(curve,B{{row}}+1,{c})", "curve_end>=0") for c in (2, 4, 5)]
    for name, letter in (("first", "F"), ("second", "H")):
        rate = f"INDEX(segment_curves,{name}_start+{letter}{{row}},5)"
        row += [month(name), kit.shown(rate, f"{name}_end>=0")]
    return row


def _add_calls(working: kit.Sheet) -> None:
    def call(by: str) -> str:
        return calls.on_ledgers("RECOVERY_CURVE(", f'{by},weighting_used,"skip"')

    looks = [style.TEXT] * 5
    whole = kit.add_array(
        working, "AN6", call('""'), _MONTHS + 1, looks, when=calls.READY, header=True
    )
    when = f"AND({calls.READY},segment_column>0)"
    parts = kit.add_array(
        working, "AT6", call("segment_used"), _SEGMENT_ROWS + 1, looks, when=when, header=True
    )
    whole, parts = (kit.Area(a.sheet, a.top + 1, a.left, a.bottom, a.right) for a in (whole, parts))
    working.define("curve", whole)
    working.define("segment_curves", parts)
    enough = f'COUNTIF({whole.column(1).local},">="&MIN({_FEWEST},N({whole.cell(0, 1).local})))-1'
    results = [Result("Last month of the curve", f"={enough}", style.TEXT, name="curve_end")]
    for name in ("first", "second"):
        own, counts = f"EXACT({parts.column(0).local},{name}_used)", parts.column(2).local
        start = f"SUMPRODUCT({own}*({parts.column(1).local}=0)*(ROW({counts})-{parts.top}))"
        fewest = f"MIN({_FEWEST},INDEX({counts},{name}_start))"
        end = f"IF({name}_start=0,-1,SUMPRODUCT({own}*({counts}>={fewest}))-1)"
        results += [
            Result(f"Start of the {name} curve", f"={start}", style.TEXT, name=f"{name}_start"),
            Result("Its last month", f"={end}", style.TEXT, name=f"{name}_end"),
        ]
    kit.add_results(working, "B28:C28", results)
