"""The rate's build-up as a waterfall: stacked columns on an invisible base."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Area, Axis, Column, Series, style
from lgd_xl.templates.pricing_desk.calls import PRICED, percent

PARTS = {
    "funding": "Funding",
    "operating_cost": "Operating cost",
    "expected_loss": "Expected loss",
    "capital_cost": "Cost of capital",
    "fee_income": "Fee",
}
_TOP = 38  # The first row of points on Working.
# A bar that crosses 0 needs a piece on each side, since columns stack outwards from 0.
_SERIES = {
    "Base": "",
    "Above 0": style.TEAL,
    "Below 0": style.TEAL,
    "Break-even": style.NAVY,
    "Offer that clears": "#3C9A5F",
    "Offer that misses": "#C8453C",
}


def add_chart(sheet: kit.Sheet, place: str) -> None:
    points = Area("Working", _TOP - 1, 1, _TOP + len(PARTS), 3 + len(_SERIES))
    series = [
        Series(
            name, points.column(0), points.column(index), colour, "solid" if colour else "hidden"
        )
        for index, (name, colour) in enumerate(_SERIES.items(), 3)
    ]
    axes = Axis("Parts of the break-even rate, and the offer"), Axis("Annual rate", "0.0%")
    kit.add_chart(sheet, place, "stacked", "How the rate builds up", *axes, series, legend=False)


def add_points(working: kit.Sheet) -> None:
    def label(text: str, cell: str) -> str:
        return f'="{text}"&IF(AND({PRICED},ISNUMBER({cell})),CHAR(10)&{percent(cell)},"")'

    low, high = "MIN(C{row}:D{row})", "MAX(C{row}:D{row})"
    bar = (f"=MAX({low},0)+MIN({high},0)", f"=MAX({high},0)-MAX({low},0)",
           f"=MIN({low},0)-MIN({high},0)")  # fmt: skip
    rows: list[list[kit.Value]] = [
        [
            label(text, f"price_{field}"),
            f"=N(D{above})",
            f"=C{{row}}+N(price_{field})",
            *bar,
            0,
            0,
            0,
        ]
        for above, (field, text) in enumerate(PARTS.items(), _TOP - 1)
    ]
    offers = [f"=IF(AND({PRICED},offer_clears={clears}),N(rate_used),0)" for clears in (1, 0)]
    total = "price_break_even_rate"
    rows.append([label("Break-even", total), None, None, 0, 0, 0, f"=N({total})", 0, 0])
    rows.append([label("Offer", "rate_used"), None, None, 0, 0, 0, 0, *offers])
    numbers = [Column(header, style.FINE_PERCENT) for header in ("From", "To", *_SERIES)]
    table = kit.add_table(working, f"B{_TOP - 1}", [Column("Chart"), *numbers], rows)
    # A chart's categories are text only if their cells hold text when it is written.
    for position, row in enumerate(rows):
        working.put(table.cell(position, 0), row[0], style.BODY | style.WRAPPED, stored="text")
        working.height(table.top + position + 1, 27)
    working.height(_TOP - 1, 30)
    working.define("chart_points", table)
