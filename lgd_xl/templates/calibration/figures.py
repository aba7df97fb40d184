"""The Figures sheet, and the points behind it.

A chart has a fixed number of lines and points. A short series repeats points and a long one is
thinned; a spare line has no name and lies under the first.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.curves import lgd, volatility, weighted_lgd
from lgd_xl.templates.calibration.history import level
from lgd_xl.templates.calibration.working import result
from lgd_xl.templates.kit import Axis, Column, Series, style
from lgd_xl.templates.kit.terms import SALE

_LINES, _POINTS = 6, 200
_YEAR, _LTV, _LGD = Axis("Year", "0"), Axis("Loan-to-value", "0%", 0.2, 1), Axis("LGD", "0%", 0)


@dataclass(frozen=True)
class _Line:
    """`position` is the name of the cell that says which series or place is drawn."""

    position: str
    name: kit.Area
    colour: str


def add_sheet(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Figures", "Figures", "The paper's Figures 1 and 3 to 6, on these data.",
        [8, 36, 36, 2, 80], landscape=False, takes_input=True,
    )  # fmt: skip
    cases = [
        ("place_count=0", "parameters_status"),
        ("COUNT(start_times)<series_count", '"Figures 1 and 3 and the yearly returns need periods '
         'in order in the first column, and numbers (not text) in each column after it."'),
        ("is_sample=1", '"Note: the figures show a synthetic sample."'),
    ]  # fmt: skip
    status = "=" + kit.first_of(cases, '"OK: the figures are drawn."')
    kit.add_status(sheet, "B4:F4", status, "figures_status", "Figures")
    return sheet


def add_charts(book: kit.Book, sheet: kit.Sheet, series_count: int) -> None:
    count = min(_LINES, series_count)
    points = book.sheet(
        "Points",
        "Points",
        "The points behind the figures. Nothing here needs editing.",
        [*[16] * 11, *[9] * 15],
    )
    points.print_top("A1:AA60")
    sheet.heading("B48:D48", "What to draw: leave a cell empty for the automatic choice")
    columns = [
        Column("Line"),
        Column("Series, in Figures 1 and 3", style.INPUT),
        Column("Place, in Figures 4 and 5", style.INPUT),
    ]
    choices = kit.add_table(sheet, "B49", columns, [(n + 1, None, None) for n in range(count)])
    series = _add_lines(sheet, points, choices.column(1), "series", 4)
    places = _add_lines(sheet, points, choices.column(2), "place", 6)
    _add_histories(sheet, points, series)
    _add_volatilities(sheet, points, places)
    _add_lgds(sheet, points, places)


def _add_lines(
    sheet: kit.Sheet, points: kit.Sheet, choices: kit.Area, kind: str, row: int
) -> list[_Line]:
    """The lines in drawing order, which puts the first on top."""
    sheet.worksheet.data_validation(*choices.corners, kit.one_of(f"{kind}_names"))
    sheet.define(f"{kind}_choices", choices)
    count, lines = choices.bottom - choices.top + 1, []
    points.put(f"B{row}", f"{kind.title()} drawn", style.NOTE)
    for n in range(count):
        choice, total, name = choices.cell(n, 0), f"{kind}_count", f"{kind}_drawn_{n + 1}"
        spread = f"1+ROUND({n}*({total}-1)/{max(1, count - 1)},0)"
        spare = f"{kind}_drawn_1" if n else "1"
        automatic = f"IF({total}>{count},{spread},IF({total}>{n},{n + 1},{spare}))"
        position = f'=IF({choice}="",{automatic},IFERROR(MATCH({choice},{kind}_names,0),{spare}))'
        at = points.put(points.area(f"C{row}").column(n), position, style.RIGHT, name)
        label = f"INDEX({kind}_names,{name})"
        label = f'IF({name}={spare}," ",{label})' if n else label
        shown = points.put(at.row(1), f"={label}", style.RIGHT)
        lines.append(_Line(name, shown, style.SERIES_COLOURS[n]))
    return lines[::-1]


def _add_histories(sheet: kit.Sheet, points: kit.Sheet, lines: list[_Line]) -> None:
    levels, gaps = [], []
    for index, line in enumerate(lines):
        corner = points.area("B48").column(4 * index)
        which, rows = line.position, []
        for n in range(_POINTS):
            step, _, value = (corner.cell(n + 1, column).local for column in range(3))
            trend = "{}-{}".format(*(result("OU_FIT", f, which) for f in ("intercept", "trend")))
            formulas = (
                f"ROUND(({result('OU_FIT', 'n', which)}-1)*{n}/{_POINTS - 1},0)",
                f"INDEX(start_times,{which})+{step}/per_year",
                f'IF(ISNUMBER(INDEX(start_times,{which})),{level(which, step)},"")',
                f"LN({value})-{trend}*{step}/per_year",
            )
            rows.append([f'=IFERROR({formula},"")' for formula in formulas])
        columns = [Column(header, style.DECIMAL) for header in ("Step", "Year", "Level", "Gap")]
        table = kit.add_table(points, corner, columns, rows)
        points.define(f"{which}_points", table)
        levels.append(Series(line.name, table.column(1), table.column(2), line.colour))
        gaps.append(Series(line.name, table.column(1), table.column(3), line.colour))
    title = "Figure 1: house price indices"
    kit.add_chart(sheet, "B6:D25", "lines", title, _YEAR, Axis("Level", "#,##0"), levels)
    title = "Figure 3: the log index less its trend"
    kit.add_chart(sheet, "F6:F25", "lines", title, _YEAR, Axis("Gap", "0%"), gaps)


def _add_curves(
    points: kit.Sheet, corner: str, axis: str, values: Sequence[float], formulas: Sequence[str],
    others: Sequence[str],
) -> kit.Area:  # fmt: skip
    """The formulas are those of the lines, in drawing order, and then those named in `others`."""
    lines = [f"Line {n}" for n in range(len(formulas) - len(others), 0, -1)]
    columns = [Column(axis, style.DECIMAL), *(Column(h, style.PERCENT) for h in (*lines, *others))]
    rows: list[list[kit.Value]] = [
        [x, *(f'=IFERROR({formula},"")' for formula in formulas)] for x in values
    ]
    return kit.add_table(points, corner, columns, rows)


def _drawn(table: kit.Area, lines: list[_Line]) -> list[Series]:
    return [
        Series(line.name, table.column(0), table.column(index), line.colour)
        for index, line in enumerate(lines, 1)
    ]


def _add_volatilities(sheet: kit.Sheet, points: kit.Sheet, lines: list[_Line]) -> None:
    formulas = [volatility(line.position, "$B{row}") for line in lines]
    formulas.append(volatility("national_position", "$B{row}", "0"))
    years = [0, 0.1, 0.25, 0.5, 1, 1.5, *range(2, 11)]
    table = _add_curves(points, "B9", "Years", years, formulas, ["Index alone"])
    alone = table.column(len(formulas))
    series = [
        *_drawn(table, lines),
        Series("National index alone", table.column(0), alone, style.INK, "dashed"),
    ]
    axes = Axis("Years", "0", 0, 10), Axis("Standard deviation of the log return", "0%", 0)
    kit.add_chart(sheet, "B27:D46", "lines", "Figure 4: the volatility of one home", *axes, series)


def _add_lgds(sheet: kit.Sheet, points: kit.Sheet, lines: list[_Line]) -> None:
    ltv = "$B{row}"
    challenger = (
        f"LGD_SALES_RATIO({ltv},sales_ratio_used,sales_vol_used,sale_costs_used,r_used,td_used"
    )
    formulas = [
        *(lgd(line.position, ltv) for line in lines),
        f'IF(SUM(blend_weights)>0,{weighted_lgd(ltv)},"")',
        f"EXPECTED_LGD({ltv},blend_mu,blend_sigma,{SALE})",
        *(f"{challenger},tl_used,{shock})" for shock in (0, -0.1)),
    ]
    others = ["Weighted mean", "Aggregate", "Challenger", "Prices 10% lower"]
    table = _add_curves(points, "B27", "LTV", [n / 20 for n in range(4, 21)], formulas, others)
    points.define("lgd_points", table)
    x = table.column(0)
    weighted, aggregate, calm, downturn = (table.column(len(lines) + n) for n in range(1, 5))
    series = [*_drawn(table, lines), Series("Weighted mean", x, weighted, style.INK, "points")]
    kit.add_chart(sheet, "F27:F46", "lines", "Figure 5: LGD by place", _LTV, _LGD, series)
    series = [
        Series("Aggregate", x, aggregate),
        Series("Challenger", x, calm, mark="dashed"),
        Series("Challenger, prices 10% lower", x, downturn, mark="dashed"),
    ]
    title = "Figure 6: the aggregate and the sales-ratio challenger"
    kit.add_chart(sheet, "F48:F67", "lines", title, _LTV, _LGD, series)
