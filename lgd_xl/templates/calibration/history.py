"""Where each pasted series lies, in rows and in time, for the charts and the yearly returns."""

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_SERIES
from lgd_xl.templates.calibration.working import result
from lgd_xl.templates.kit import style


def level(series: str, step: str) -> str:
    """A series' level so many periods after its oldest."""
    row = f"INDEX(oldest_rows,{series})+direction*({step})"
    return f"INDEX(indices_rows,{row},{series}+1)"


def add(sheet: kit.Sheet) -> None:
    """A column for each series. A series whose cells do not match its fit gets no start."""

    def fitted(field: str) -> str:
        return result("OU_FIT", field, "{col}$20")

    cells = "INDEX(indices_rows,0,{col}$20+1)"
    bottom = f"SUMPRODUCT(MAX(ISNUMBER({cells})*(ROW(indices_rows)-ROW(indices_header))))"
    span = f"({fitted('n')}-1)"
    newest = f"EXP({fitted('intercept')}+{fitted('trend')}*{span}/per_year+{fitted('gap')})"

    def is_newest(row: str) -> str:
        return f"ABS(INDEX(indices_rows,{row},{{col}}$20+1)/{newest}-1)<0.000001"

    is_whole = f"COUNT({cells})={fitted('n')}"
    shared_end = "IF(direction=1,MIN(bottom_rows),MAX(top_rows))"
    lines = (
        ("Series", "series_positions", None),
        ("Bottom row", "bottom_rows", f'IF(ISNUMBER({fitted("n")}),{bottom},"")'),
        ("Top row", "top_rows", f"{{col}}21-{span}"),
        ("Row of the oldest level", "oldest_rows",
         f'IF(AND({is_whole},{is_newest("IF(direction=1,{col}21,{col}22)")}),'
         'IF(direction=1,{col}22,{col}21),"")'),
        ("Its time, in years", "start_times",
         f"IF(COUNT(oldest_rows)=series_count,last_time-direction*({shared_end}-{{col}}23)"
         '/per_year,"")'),
    )  # fmt: skip
    for row, (label, name, formula) in enumerate(lines, 20):
        sheet.put(f"B{row}", label, style.BODY)
        line = sheet.area(f"C{row}").column(0, MAX_SERIES)
        sheet.define(name, line)
        for index in range(MAX_SERIES):
            value = f'=IFERROR({formula},"")' if formula else index + 1
            sheet.put(line.column(index), value, style.BODY)
    ends_last = "+".join(
        f"IFERROR(IF({is_newest('{col}21')},0,1),0)".replace("{col}", column) for column in "CD"
    )
    label = "1 if oldest first, -1 if newest"
    direction = kit.Result(label, f"=IF({ends_last}=0,1,-1)", style.TEXT, name="direction")
    kit.add_results(sheet, "B19:C19", [direction])
