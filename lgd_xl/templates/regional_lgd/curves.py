"""The Curves sheet: LGD against LTV and volatility against horizon, for chosen places."""

from lgd_xl.templates.kit import (
    Area,
    Axis,
    Book,
    Column,
    Input,
    Series,
    add_chart,
    add_input,
    add_table,
    style,
)
from lgd_xl.templates.regional_lgd import assumptions, places
from lgd_xl.templates.regional_lgd.edition import Edition, Place

_CHOSEN = ("National", "Budapest", "Southern Transdanubia cities", "Central Hungary villages")
_LTVS = [tenths / 10 for tenths in range(2, 13)]
_YEARS = range(1, 12)


def add(book: Book, edition: Edition) -> None:
    sheet = book.sheet(
        "Curves",
        "Expected LGD and collateral volatility by place",
        "Four places side by side. Choose them in the drop-downs under the charts.",
        [29, 21, 11, *[7] * len(_LTVS)],
        takes_input=True,
    )
    assumptions.add_reminder(sheet, "B3")
    names = [Column("Place"), *places.COLUMNS]

    sheet.heading("B23:O23", "Expected LGD, by loan-to-value")
    chosen = [Place.in_row(sheet, 25 + n, "CD") for n in range(len(_CHOSEN))]
    lgd = [f"={edition.region_lgd('{col}$24', place)}" for place in chosen]
    lookups = [places.region_of("$B{row}"), places.settlement_of("$B{row}")]
    lgds = add_table(
        sheet,
        "B24",
        [*names, *(Column(ltv, style.PERCENT, style.WHOLE_PERCENT) for ltv in _LTVS)],
        [[None, *lookups, *[formula] * len(_LTVS)] for formula in lgd],
    )
    for position, place in enumerate(_CHOSEN):
        entry = Input("", f"curve_place_{position + 1}", place, style.TEXT, places.PLACE_LIST)
        add_input(sheet, lgds.cell(position, 0), entry)

    sheet.heading("B30:O30", "Volatility of a home's cumulative log return, by years to the sale")
    sigma = [f"={edition.sigma_after(place, '{col}$31')}" for place in chosen]
    sigmas = add_table(
        sheet,
        "B31",
        [*names, *(Column(years, style.PERCENT, style.INTEGER) for years in _YEARS)],
        [[f"=curve_place_{n + 1}", *lookups, *[one] * len(_YEARS)] for n, one in enumerate(sigma)],
    )
    add_chart(
        sheet, "B5:E21", "lines", "Expected LGD against loan-to-value",
        Axis("Loan-to-value", "0%", _LTVS[0], _LTVS[-1], 0.2), Axis("Expected LGD", "0%", 0),
        _series(lgds),
    )  # fmt: skip
    add_chart(
        sheet, "F5:O21", "lines", "Collateral volatility against horizon",
        Axis("Years to the sale", "0", _YEARS[0], _YEARS[-1], 1),
        Axis("Volatility (sigma)", "0%", 0),
        _series(sigmas),
    )  # fmt: skip


def _series(table: Area) -> list[Series]:
    values = table.column(3, table.right - table.left - 2)
    return [Series(table.cell(n, 0), values.row(-1), values.row(n)) for n in range(len(_CHOSEN))]
