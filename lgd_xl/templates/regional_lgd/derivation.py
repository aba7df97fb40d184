"""Table 7 derived again from Tables 3 and 4, in ordinary formulas."""

from lgd_xl.templates.kit import Book, Column, Value, add_check, add_table, style
from lgd_xl.templates.published import read_table
from lgd_xl.templates.regional_lgd import assumptions, places
from lgd_xl.templates.regional_lgd.paper_tables import (
    CREDIT,
    HEADER_ROW,
    add_differences,
    table_7_figures,
)

# In points: how far inputs printed to three decimals can move the result. For mu that is two
# trends and the drift over four years; for sigma, a village's ratio of three volatilities.
_MU_ROUNDING, _SIGMA_ROUNDING = 0.42, 0.25
_NOTES = (
    "mu = (return on defaulted collateral + trend − national trend) × tl.   sigma² = index "
    "volatility² × (1 − exp(−2·kappa·tl)) / (2·kappa) + single-home volatility² × tl.",
    "A region's villages have no index. They take the national villages' trend and kappa, and "
    "their volatility scaled by that of the region's cities over that of all cities.",
    f"Tables 3 and 4 print three decimals, which alone can move mu by {_MU_ROUNDING} points and "
    f"sigma by {_SIGMA_ROUNDING}. {CREDIT}",
)


def sigma_formula(index_vol: str, kappa: str) -> str:
    """A home's volatility up to the sale. With no mean reversion, variance grows with time."""
    years = f"IF(ABS({kappa})<1E-9,tl_used,(1-EXP(-2*{kappa}*tl_used))/(2*{kappa}))"
    return f"=SQRT({index_vol}^2*{years}+idio_vol_used^2*tl_used)"


def add(book: Book) -> None:
    sheet = book.sheet(
        "Table 7 derived",
        "Table 7, derived from Tables 3 and 4",
        "The collateral parameters rebuilt from the published index fits, in ordinary formulas.",
        [21, 10, 10, 10, 10, 1.5, 10, 10, 1.5, 10, 10, 1.5, 10, 10],
    )
    figures = table_7_figures()
    row_of = {place: HEADER_ROW + 1 + position for position, place in enumerate(figures)}
    fits = {(row["region"], row["settlement"]): row for row in read_table("vargedo_index_fits")}
    villages, cities = row_of["National", "village"], row_of["National", "city"]

    def index_fit(place: tuple[str, str]) -> list[Value]:
        if place in fits:
            return [float(fits[place][field]) for field in ("trend", "kappa", "index_vol")]
        scaled = f"=F${villages}*F{row_of[place[0], 'city']}/F${cities}"
        return [f"=D${villages}", f"=E${villages}", scaled]

    add_table(sheet, f"B{HEADER_ROW}", places.COLUMNS, list(figures))
    three_places = style.number("0.000")
    columns = [Column(header, three_places) for header in ("Trend", "kappa", "Volatility")]
    inputs = add_table(sheet, f"D{HEADER_ROW}", columns, [index_fit(place) for place in figures])
    for place in fits:
        for letter, value in zip("DEF", index_fit(place), strict=True):
            sheet.put(
                f"{letter}{row_of[place]}", value, style.BODY | three_places | style.PUBLISHED
            )

    mu = f"=(drift_used+D{{row}}-D${row_of['National', 'all']})*tl_used"
    columns = [Column(field, style.FINE_PERCENT) for field in ("mu", "sigma")]
    formulas = [(mu, sigma_formula("F{row}", "E{row}"))] * len(figures)
    derived = add_table(sheet, f"H{HEADER_ROW}", columns, formulas)
    greyed = [Column(column.header, column.look | style.PUBLISHED) for column in columns]
    published = add_table(sheet, f"K{HEADER_ROW}", greyed, list(figures.values()))
    differences = add_differences(sheet, sheet.area(f"N{HEADER_ROW}"), columns, derived, published)
    for area, title in ((inputs, "Tables 3 and 4"), (derived, "Derived"), (published, "Published")):
        sheet.heading(area.row(-2), title)
    sheet.define("table_7_derived", derived)

    add_check(
        sheet, "B4:O4", "derivation_check", "Table 7 derived",
        [(differences.column(0), _MU_ROUNDING), (differences.column(1), _SIGMA_ROUNDING)],
        "all 36 derived parameters match Table 7, within the rounding of Tables 3 and 4.",
        applies=assumptions.as_published("tl", "drift", "idio_vol"),
        otherwise="the years to sale or the calibration were changed on Assumptions.",
    )  # fmt: skip
    for row, note in enumerate(_NOTES, derived.bottom + 3):
        sheet.paragraph(f"B{row}:O{row}", note)
    sheet.freeze(f"A{HEADER_ROW + 1}")
