"""Tables 6, 7 and 8: live formulas, the published figures, and the differences."""

from collections.abc import Callable, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from lgd_xl.templates.kit import Area, Book, Column, Sheet, add_check, add_table, style
from lgd_xl.templates.published import fraction, read_table
from lgd_xl.templates.regional_lgd import assumptions, places
from lgd_xl.templates.regional_lgd.edition import Edition, Place

HEADER_ROW = 7
CREDIT = "Published figures: Várgedő (2024), Acta Oeconomica 74(3)."
# The tables print tenths of a point, and were calculated from more digits than Table 7 shows.
_ROUNDING = 0.07
_NOISE = 1e-9
# A difference that rounds to nothing takes no sign.
_DIFFERENCE = style.number("[>=0.005]+0.00;[<=-0.005]-0.00;0.00")
Figures = dict[tuple[str, str], list[float]]


def add_table_6(book: Book, edition: Edition) -> None:
    figures: Figures = {}
    for row in read_table("vargedo_table6_volatility"):
        figures.setdefault((row["region"], row["settlement"]), []).append(
            fraction(row["sigma_pct"])
        )
    columns = [Column(years, style.PERCENT, style.INTEGER) for years in range(1, 10)]
    sheet = book.sheet(
        "Table 6",
        "Table 6: collateral volatility by horizon",
        "The standard deviation of a home's cumulative log return, beside the published table.",
        _widths(len(columns), 5.7),
    )

    def formulas(place: Place) -> list[str]:
        return [f"={edition.sigma_after(place, '{col}$7')}"] * len(columns)

    differences = _compare(sheet, "table_6", ", by years to the sale", columns, formulas, figures)
    sheet.put("B3", "No assumption moves this table.", style.NOTE)
    add_check(
        sheet, "B4:AF4", "table_6_check", "Table 6", [(differences, _ROUNDING)],
        f"all 126 cells are within {_ROUNDING} points of the published figures.",
    )  # fmt: skip


def table_7_figures() -> Figures:
    return {
        (row["region"], row["settlement"]): [fraction(row["mu_pct"]), fraction(row["sigma_pct"])]
        for row in read_table("vargedo_table7_parameters")
    }


def add_table_7(book: Book, edition: Edition) -> None:
    columns = [Column(field, style.FINE_PERCENT) for field in ("mu", "sigma")]
    sheet = book.sheet(
        "Table 7",
        "Table 7: collateral parameters",
        "The mean and volatility of a home's log return to the sale, beside the published table.",
        _widths(len(columns), 12),
    )

    def formulas(place: Place) -> list[str]:
        return [f"={edition.parameter(place, field)}" for field in ("mu", "sigma")]

    differences = _compare(sheet, "table_7", "", columns, formulas, table_7_figures())
    sheet.put("B3", '="Sale in year "&ROUND(tl_used,2)&", before any price shock."', style.NOTE)
    add_check(
        sheet, "B4:K4", "table_7_check", "Table 7", [(differences, _NOISE)],
        "all 36 built-in parameters equal the published figures.",
        applies=assumptions.as_published("tl"),
        otherwise="the years to sale were changed, and the paper's table is for 4 years.",
    )  # fmt: skip


def add_table_8(book: Book, edition: Edition) -> None:
    percents = range(20, 101, 10)
    figures = {
        (row["region"], row["settlement"]): [fraction(row[f"ltv_{ltv}"]) for ltv in percents]
        for row in read_table("vargedo_table8_lgd")
    }
    columns = [Column(ltv / 100, style.PERCENT, style.WHOLE_PERCENT) for ltv in percents]
    sheet = book.sheet(
        "Table 8",
        "Table 8: expected LGD by loan-to-value",
        "The expected LGD of every region and settlement type, beside the published table.",
        _widths(len(columns), 5.7),
    )

    def formulas(place: Place) -> list[str]:
        return [f"={edition.region_lgd('{col}$7', place)}"] * len(columns)

    differences = _compare(sheet, "table_8", ", by LTV", columns, formulas, figures)
    assumptions.add_reminder(sheet, "B3")
    add_check(
        sheet, "B4:AF4", "table_8_check", "Table 8", [(differences, _ROUNDING)],
        f"all 171 cells are within {_ROUNDING} points of the published figures.",
        applies=assumptions.as_published("k", "r", "td", "tl", "shock"),
        otherwise="the assumptions were changed, so the differences show the effect of the change.",
    )  # fmt: skip


def add_differences(
    sheet: Sheet, corner: Area, headers: Sequence[Column], live: Area, published: Area
) -> Area:
    """`live` minus `published` in percentage points, rounded so that noise shows as 0.00."""

    def difference(row: int, column: int) -> str:
        ours, theirs = (xl_rowcol_to_cell(a.top + row, a.left + column) for a in (live, published))
        return f"=ROUND(100*({ours}-{theirs}),10)"

    columns = [Column(c.header, _DIFFERENCE, c.header_look) for c in headers]
    rows = range(live.bottom - live.top + 1)
    body = add_table(
        sheet, corner, columns, [[difference(r, c) for c in range(len(columns))] for r in rows]
    )
    sheet.heading(body.row(-2), "Difference, points")
    return body


def _widths(count: int, width: float) -> list[float]:
    block = [width] * count
    return [21, 10, *block, 1.5, *block, 1.5, *block]


def _compare(
    sheet: Sheet,
    name: str,
    by: str,
    columns: Sequence[Column],
    formulas: Callable[[Place], Sequence[str]],
    figures: Figures,
) -> Area:
    """Three blocks side by side. Returns the last, the differences."""
    add_table(sheet, f"B{HEADER_ROW}", places.COLUMNS, list(figures))
    corner, stride = sheet.area(f"D{HEADER_ROW}"), len(columns) + 1
    listed = [Place.in_row(sheet, row, "BC", at) for row, at in enumerate(figures, HEADER_ROW + 1)]
    live = add_table(sheet, corner, columns, list(map(formulas, listed)))
    greyed = [Column(c.header, c.look | style.PUBLISHED, c.header_look) for c in columns]
    published = add_table(sheet, corner.column(stride), greyed, list(figures.values()))
    differences = add_differences(sheet, corner.column(2 * stride), columns, live, published)
    sheet.heading(live.row(-2), f"Live{by}")
    sheet.heading(published.row(-2), "Published")
    sheet.define(f"{name}_live", live)
    sheet.put(f"B{live.bottom + 3}", CREDIT, style.NOTE)
    sheet.freeze(f"D{HEADER_ROW + 1}")
    return differences
