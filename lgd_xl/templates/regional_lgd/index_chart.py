"""The chart of a pasted index, which may have any length and run in either direction.

It always has the same number of points: a short series repeats some, and a long one is thinned.
So no range has to grow, and no cell has to hold #N/A for a point that is not there.
"""

from lgd_xl.templates.kit import (
    Axis,
    Column,
    Result,
    Series,
    Sheet,
    add_chart,
    add_results,
    add_table,
    style,
)
from lgd_xl.templates.regional_lgd.index import CHART_PLACE, fit_call

_POINTS = 240
_STEPS = (
    ("levels per year, as passed", "index_frequency_used",
     '=IF(ISNUMBER(index_frequency),index_frequency,"")'),
    ("LGD_WHY", "index_reason", "=" + fit_call('LGD_WHY("OU_FIT",', "n")),
    # kappa is -ln(beta) times the frequency that the fit found.
    ("levels per year, as fitted", "index_periods_per_year",
     "=ROUND(-index_kappa/LN(index_beta),4)"),
    ("position of the bottom level", "index_bottom",
     "=IF(COUNT(index_levels)<index_n,NA(),"
     "SUMPRODUCT(MAX(ISNUMBER(index_levels)*ROW(index_levels)))-ROW(INDEX(index_levels,1))+1)"),
    ("position of the top level", "index_top", "=index_bottom-index_n+1"),
    ("newest level, from the fit", "index_newest",
     "=EXP(index_intercept+index_trend*(index_n-1)/index_periods_per_year+index_gap)"),
    ("1 if the newest is on top", "index_reversed",
     "=IF(ABS(INDEX(index_levels,index_top)-index_newest)"
     "<ABS(INDEX(index_levels,index_bottom)-index_newest),1,0)"),
)  # fmt: skip


def add(sheet: Sheet, working: Sheet) -> None:
    add_table(working, "I4", [Column("Step"), Column("Value", style.RIGHT)], [])
    steps = [
        Result(f"Index: {label}", formula, style.RIGHT, name=name)
        for label, name, formula in _STEPS
    ]
    add_results(working, "I5:J5", steps)
    points = add_table(
        working,
        "L4",
        [
            Column("Point", style.INTEGER),
            Column("Years", style.DECIMAL),
            Column("Index", style.DECIMAL),
            Column("Trend", style.DECIMAL),
        ],
        [
            (
                f"=ROUND((index_n-1)*{point}/{_POINTS - 1},0)",
                "=L{row}/index_periods_per_year",
                "=INDEX(index_levels,IF(index_reversed=1,index_bottom-L{row},index_top+L{row}))",
                "=EXP(index_intercept+index_trend*M{row})",
            )
            for point in range(_POINTS)
        ],
    )
    working.define("index_points", points)
    years = points.column(1)
    series = [
        Series("Index", years, points.column(2)),
        Series("Fitted trend", years, points.column(3), style.ORANGE, "dashed"),
    ]
    x, y = Axis("Years since the first period", "0", 0), Axis("Index level", "#,##0")
    add_chart(sheet, CHART_PLACE, "lines", "The index and its trend", x, y, series)
