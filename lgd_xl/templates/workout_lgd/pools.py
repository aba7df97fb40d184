"""The Pools sheet: mean LGD by cohort and segment, and the histogram."""

from itertools import pairwise

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Series, style
from lgd_xl.templates.workout_lgd import calls

_YEARS, _CHARTED_YEARS, _POOLS = 60, 8, 300
MEASURES = [
    Column("Finished", style.AMOUNT),
    Column("Open", style.AMOUNT),
    Column("Excluded", style.AMOUNT),
    Column("Exposure, finished", style.AMOUNT),
    Column("Realised LGD", style.PERCENT | {"bold": True}),
    Column("Open, estimated", style.AMOUNT),
    Column("LGD with estimates", style.PERCENT | {"italic": True}),
]


def pool(by: str, cohort: str) -> str:
    return f'LGD_POOL(pooled_cases,"{by}",{cohort},weighting_used)'


def add(book: kit.Book, working: kit.Sheet, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Pools", "Pools", "Mean LGD by period of default and segment. In recent cohorts only the "
        "quick cases have finished.", [18, 11, *[12] * 7], landscape=False,
    )  # fmt: skip
    cut = f'AND(INDEX(pool_table,{_POOLS},1)<>"",INDEX(pool_table,{_POOLS},1)<>"Total")'
    cases = [
        (cut, f'"Note: only the first {_POOLS} pools are shown; choose longer cohorts."'),
        ("", '"OK: the pools are weighted by "&weighting_used&"."'),
    ]
    calls.add_verdict(sheet, "B4:J4", "pool_status", cases)
    looks = calls.add_header(sheet, "B22", [Column("Segment"), Column("Cohort"), *MEASURES])
    call = pool("segment", "cohort_used")
    table = kit.add_array(sheet, "B23", call, _POOLS, looks, when=calls.READY, skip=1)
    sheet.define("pool_table", table)
    sheet.shade(table, '$C23="Total"', {"bg_color": style.WASH, "bold": True})
    sheet.print_top("A1:J60")

    years = _add_years(working)
    series = [
        Series("Finished cases", years.column(0), years.column(1)),
        Series("With open cases estimated", years.column(0), years.column(2), style.ORANGE),
    ]
    for page, place in ((sheet, "B6:J20"), (summary, "F18:I31")):
        axes = Axis("Year of default"), calls.LGD_AXIS
        kit.add_chart(page, place, "columns", "LGD by year of default", *axes, series)
    bands = _add_histogram(working)
    kit.add_chart(
        summary, "B18:E31", "columns", "Distribution of realised LGD", Axis("Realised LGD, %"),
        Axis("Finished cases", "#,##0", 0),
        [Series("Cases", bands.column(0), bands.column(1), style.TEAL, labels="0")],
    )  # fmt: skip


def _add_years(working: kit.Sheet) -> kit.Area:
    looks = calls.add_header(working, "AE6", [Column("Year"), *MEASURES])
    call = pool("", '"year"')
    table = kit.add_array(working, "AE7", call, _YEARS, looks, when=calls.READY, skip=1)
    working.define("year_table", table)
    count = f"(COUNT({table.column(1).local})-1)"
    rows = [
        [
            kit.shown(f"INDEX(year_table,MAX(0,{count}-{_CHARTED_YEARS})+{n},{c})", f"{n}<={count}")
            for c in (1, 6, 8)
        ]
        for n in range(1, _CHARTED_YEARS + 1)
    ]
    columns = [Column("Latest years"), MEASURES[4], MEASURES[6]]
    return kit.add_table(working, "AE70", columns, rows)


def _add_histogram(working: kit.Sheet) -> kit.Area:
    # Rounded, so that a full recovery counts as no loss whatever its last digit.
    formula = 'IF(ISNUMBER(result_lgd),ROUND(100*result_lgd,7),"")'
    calls.add_case_column(working, "L", "LGD, %", "case_points", formula, style.DECIMAL)
    tests = {"0": '"<=0"'}
    for low, high in pairwise(range(0, 101, 10)):
        tests[f"{low}–{high}"] = f'">{low}",case_points,"{"<" if high == 100 else "<="}{high}"'
    tests["100"] = '">=100"'
    rows = [(band, kit.shown(f"COUNTIFS(case_points,{test})")) for band, test in tests.items()]
    table = kit.add_table(working, "AE81", [Column("LGD, %"), Column("Cases", style.AMOUNT)], rows)
    working.define("histogram", table)
    return table
