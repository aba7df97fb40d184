"""The Risk index sheet: each vintage's expected LGD from its distribution over LTV bands."""

from lgd_xl.templates.kit import (
    Axis,
    Book,
    Column,
    Input,
    Result,
    Series,
    Sheet,
    add_chart,
    add_input,
    add_results,
    add_status,
    add_table,
    between,
    style,
)
from lgd_xl.templates.regional_lgd import assumptions, places
from lgd_xl.templates.regional_lgd.assumptions import PLUS_SHOCK, SALE

_VINTAGES = range(2017, 2025)
_SYNTHETIC_LENDING = {
    "<=40%": (70, 74, 80, 88, 104, 96, 72, 84),
    "40-50%": (52, 60, 66, 72, 88, 76, 54, 70),
    "50-60%": (64, 78, 90, 96, 116, 92, 58, 92),
    "60-70%": (72, 96, 122, 118, 140, 96, 52, 118),
    "70-80%": (80, 128, 186, 150, 162, 88, 40, 168),
    "80%+": (12, 24, 46, 26, 20, 8, 4, 38),
}
_CURVE = f"vintage_mu,vintage_sigma,{SALE}"


def add(book: Book) -> None:
    sheet = book.sheet(
        "Risk index",
        "LGD risk index by vintage",
        "The expected LGD of each year's new lending. Type your own bands, years and amounts.",
        [26, *[13] * len(_VINTAGES)],
        takes_input=True,
    )
    assumptions.add_reminder(sheet, "B3")
    why = f'LGD_WHY("LGD_RISK_INDEX",vintage_bands,vintage_amounts,{_CURVE})'
    total = sum(map(sum, _SYNTHETIC_LENDING.values()))
    add_status(
        sheet,
        "B4:J4",
        f'=IF({why}<>"OK",{why},IF(SUM(vintage_amounts)={total},'
        '"Note: these amounts are synthetic, not real lending.",'
        '"OK: every vintage is calculated."))',
        "vintage_status",
        "Risk index",
    )

    sheet.heading("B6:J6", "New lending by LTV band, in any unit")
    table = add_table(
        sheet,
        "B7",
        [
            Column("LTV band", style.INPUT | style.TEXT | {"num_format": "@"}),
            *(Column(year, style.INPUT | style.AMOUNT, style.INPUT) for year in _VINTAGES),
        ],
        [(band, *amounts) for band, amounts in _SYNTHETIC_LENDING.items()],
    )
    amounts = table.column(1, len(_VINTAGES))
    sheet.define("vintage_bands", table.column(0))
    sheet.define("vintage_amounts", amounts)
    sheet.worksheet.data_validation(*amounts.corners, between(0, 1e15))

    totals, indices = sheet.area("C14:J14"), sheet.area("C15:J15")
    sheet.put("B14", "Total", style.BODY)
    sheet.put("B15", "Risk index (expected LGD)", style.KEY_RESULT)
    own = "{col}$8:{col}$13"
    index = f'=IF(COUNTA({own})=0,"",LGD_RISK_INDEX(vintage_bands,{own},{_CURVE}))'
    for column in range(len(_VINTAGES)):
        sheet.put(totals.column(column), f"=SUM({own})", style.BODY | style.AMOUNT)
        sheet.put(indices.column(column), index, style.KEY_RESULT | style.PERCENT)
    sheet.define("vintage_indices", indices)
    _add_curve_choice(sheet)

    years = amounts.row(-1)
    add_chart(
        sheet, "B17:E30", "columns", "Risk index", Axis("Vintage"), Axis("Expected LGD", "0%", 0),
        [Series("Risk index", years, indices, labels="0.0%")],
    )  # fmt: skip
    add_chart(
        sheet, "F17:J30", "shares", "New lending by LTV band", Axis("Vintage"),
        Axis("Share of the vintage", "0%", step=0.25),
        [Series(table.cell(n, 0), years, amounts.row(n), c) for n, c in enumerate(style.RAMP)],
    )  # fmt: skip


def _add_curve_choice(sheet: Sheet) -> None:
    sheet.heading("B32:J32", "The curve behind the index")
    sheet.put("B33", "Place", style.BODY)
    entry = Input("", "vintage_place", "Aggregate", style.TEXT, places.PLACE_LIST)
    add_input(sheet, "C33:D33", entry)
    region, settlement = places.region_of(entry.name), places.settlement_of(entry.name)
    parameter = f'=REGION_PARAMS({region[1:]},{settlement[1:]},"{{}}",tl_used)'
    results = [
        Result("Mean log return (mu)", parameter.format("mu") + PLUS_SHOCK, style.FINE_PERCENT,
               "Up to the sale, with the price shock.", "vintage_mu"),
        Result("Volatility (sigma)", parameter.format("sigma"), style.FINE_PERCENT,
               "Up to the sale.", "vintage_sigma"),
    ]  # fmt: skip
    add_results(sheet, "B34:J34", results)
    sheet.paragraph(
        "B36:J36",
        "A band counts with the mean of the curve over it. The lowest band starts at 0, and an "
        "open highest band is as wide as its neighbour. Type 0 for a band with no lending.",
    )
