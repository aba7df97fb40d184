"""The Histograms sheet, on common bins, and the chart of the tails."""

from lgd_xl.models.losses.result import BINS
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Area, Axis, Column, Series, style
from lgd_xl.templates.loss_distribution import calls, tails

_LEAST_CHANCE = 0.0001
_OWN = ("lower", "upper", "chance", "cumulative", "beyond")


def add(book: kit.Book, working: kit.Sheet, summary: kit.Sheet, tails_sheet: kit.Sheet) -> None:
    own = _add_own_bins(working)
    sheet = book.sheet(
        "Histograms", "Baseline and stressed losses", "Each pair shares its bins. Chances are "
        "interpolated from each distribution's own 50 bins.", [13] * 8, landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:I4", "=status")
    axes = Axis("Loss up to this share of the exposure", "0.0%"), Axis("Chance", "0%", 0)
    for place, letters, model in (("B6:I19", "BCD", "joint"), ("B21:I34", "GHI", "independent")):
        sheet.heading(f"{letters[0]}36:{letters[2]}36", tails.MODELS[model])
        series = _add_common_bins(sheet, letters[0], model, own)
        kit.add_chart(sheet, place, "columns", tails.MODELS[model], *axes, series)
        if model == "joint":
            kit.add_chart(summary, "B25:E38", "columns", "Baseline and stress", *axes, series)
    sheet.print_top("A1:I55")
    beyond = Axis("Chance of a greater loss", "0.0#%", _LEAST_CHANCE, 1, logarithmic=True)
    for page, place, scenario in (
        (tails_sheet, "B20:J35", "baseline"),
        (tails_sheet, "B37:J52", "stress"),
        (summary, "F25:I38", "stress"),
    ):
        series = [
            Series(label, own[scenario, model].column(5), own[scenario, model].column(4), colour)
            for (model, label), colour in zip(
                tails.MODELS.items(), (style.SLATE, style.PLUM, style.NAVY), strict=True
            )
        ]
        title = f"{calls.SCENARIOS[scenario]}: the tails"
        kit.add_chart(page, place, "lines", title, Axis(calls.SHARE_AXIS, "0%", 0), beyond, series)


def _add_own_bins(working: kit.Sheet) -> dict[tuple[str, str], Area]:
    """Each run's edges as shares, chance, cumulative chance, and its tail's two coordinates."""
    tables = {}
    for number, (scenario, model) in enumerate(tails.RUNS):
        at = working.area("E54").column(7 * number)
        working.heading(at.row(-1).column(0, 6), f"{scenario}, {model}")
        columns = [Column(name, style.FINE_PERCENT) for name in (*_OWN, "loss")]
        looks = calls.add_header(working, at.local, columns)
        table = tables[scenario, model] = kit.add_array(
            working, at.row(1).local, tails.loss(scenario, model, '"histogram"'), BINS, looks[:4],
            when=calls.READY, skip=1, skip_columns=2,
        )  # fmt: skip
        # The last bin takes in all that lies beyond, so the tail ends before it.
        last = f'MAX(1,COUNTIF({table.column(3).local},"<"&(1-{_LEAST_CHANCE})))'
        for row in range(BINS):
            upper, below = (f"INDEX({table.column(c).local},MIN({row + 1},{last}))" for c in (1, 3))
            working.put(table.cell(row, 4), kit.shown(f"1-{below}"), looks[4])
            working.put(table.cell(row, 5), kit.shown(upper), looks[5])
    return tables


def _add_common_bins(
    sheet: kit.Sheet, letter: str, model: str, own: dict[tuple[str, str], Area]
) -> list[Series]:
    tables = [own[scenario, model] for scenario in calls.SCENARIOS]
    top = f"MAX({','.join(str(table.cell(BINS - 1, 1)) for table in tables)})"

    def up_to(table: Area, edge: str) -> str:
        """The chance of a loss up to `edge`, with each bin's chance spread evenly over it."""
        low, high, chance = (table.column(column) for column in range(3))
        part = f"({edge}>={high})+({edge}<{high})*({edge}>{low})*({edge}-{low})/({high}-{low})"
        return f"SUMPRODUCT({part},{chance})"

    rows = []
    for number in range(BINS):
        edge, before = f"{letter}{38 + number}", f"SUM({{col}}$37:{{col}}{37 + number})"
        chances = [kit.shown(f"ROUND({up_to(t, edge)}-{before},12)") for t in tables]
        rows.append([kit.shown(f"{top}*{number + 1}/{BINS}"), *chances])
    headers = ("Loss up to", *calls.SCENARIOS.values())
    table = kit.add_table(
        sheet, f"{letter}37", [Column(header, style.FINE_PERCENT) for header in headers], rows
    )
    sheet.define(f"histogram_{model}", table)
    return [
        Series(title, table.column(0), table.column(column), calls.COLOURS[scenario])
        for column, (scenario, title) in enumerate(calls.SCENARIOS.items(), 1)
    ]
