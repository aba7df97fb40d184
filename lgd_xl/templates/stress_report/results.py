"""The sheets of provisions, stage balances and matrices."""

from lgd_xl.models.stages.shift import LINKS
from lgd_xl.models.stages.staging import STAGES
from lgd_xl.tables.stages.matrix import TO_STAGES
from lgd_xl.tables.stress.chain import StressTest
from lgd_xl.templates.kit import Area, Axis, Book, Column, Series, add_chart, style
from lgd_xl.templates.stress_report.page import Page, money, rows_of

_STAGE_COLOURS = (style.RAMP[1], style.RAMP[3], style.GOLD, style.ORANGE)
_MOST_CHARTS = 4
_YEAR = Column("Year", style.INTEGER)
_CHANCES = [Column(f"To {stage}", style.FINE_PERCENT) for stage in STAGES]


def add_provisions(book: Book, test: StressTest) -> Area:
    """Returns the whole book's rows: scenario, year, provisions by stage and in all, charges."""
    amount, unit = money(test.ecl.stress.book.ead.sum())
    about = f"Provisions at each year's end, and the year's charge, in {unit}. Year 0 is today."
    page = Page(book.sheet("Provisions", "Provisions", about, [18, *[15.5] * 11], one_page=False))
    stages = ("_1", "_2", "_3", "")
    keys = [*(f"{name}{s}" for name in ("provision", "charge") for s in stages), "coverage"]
    figures = [
        Column(f"{name}{s.replace('_', ', stage ')}", amount | {"bold": not s})
        for name in ("Provision", "Charge")
        for s in stages
    ] + [Column("Coverage", style.FINE_PERCENT)]
    page.heading("The whole book")
    years = test.ecl.table("years")[["scenario", "year", *keys]]
    body = page.table([Column("Scenario"), _YEAR, *figures], years.values)
    page.heading("By group")
    groups = test.ecl.table("groups")[["scenario", "group", "year", *keys]]
    page.table([Column("Scenario"), Column("Group"), _YEAR, *figures], groups.values)
    return body


def add_stages(book: Book, test: StressTest) -> None:
    stress = test.ecl.stress
    amount, unit = money(stress.book.ead.sum())
    about = f"Exposure by stage at each year's end, in {unit}. The balance sheet is static."
    sheet = book.sheet("Stages", "Stage balances", about, [15] * 8, landscape=False, one_page=False)
    page, count = Page(sheet), stress.path.years + 1
    places = page.chart_places(min(len(stress.path.scenarios), _MOST_CHARTS))
    figures = [*(Column(f"Stage {stage}", amount) for stage in STAGES), Column("Total", amount)]
    page.heading("The whole book")
    keys = ["year", *(f"ead_{stage}" for stage in STAGES), "ead"]
    whole = stress.projection_table()[["scenario", *keys]].values
    body = page.table([Column("Scenario"), _YEAR, *figures], whole)
    page.heading("By group")
    by_group = stress.projection_table("groups")[["scenario", "group", *keys]].values
    page.table([Column("Scenario"), Column("Group"), _YEAR, *figures], by_group)
    for position, (place, scenario) in enumerate(zip(places, stress.path.scenarios, strict=False)):
        own = rows_of(body, position * count, count)
        series = [
            Series(f"Stage {STAGES[at]}", own.column(1), own.column(2 + at), _STAGE_COLOURS[at])
            for at in reversed(range(len(STAGES)))
        ]
        # A title that looks like a reference would be read as one.
        title = f"Stages: {scenario.name}".replace("!", " ")
        add_chart(sheet, place, "shares", title, Axis("Year"), Axis("Exposure", "0%"), series)


def add_matrices(book: Book, test: StressTest) -> None:
    amount, unit = money(test.ecl.stress.book.ead.sum())
    about = f"One-year moves between stages, weighted by exposure. Amounts are in {unit}."
    widths = [16, 14, *[11] * 8, 13]
    page = Page(
        book.sheet("Matrices", "Stage matrices", about, widths, landscape=False, one_page=False)
    )
    page.heading(f"Observed from {test.matrix_start} to {test.today}")
    keys = ["group", "stage", *TO_STAGES, "ead", "loans", "ead_left_out", "default_rate", "source"]
    columns = [
        *(Column("Group"), Column("From"), *_CHANCES, Column("Exposure", amount)),
        *(Column("Loans", style.AMOUNT), Column("Exposure left out", amount)),
        *(Column("Default rate", style.FINE_PERCENT), Column("Source", style.INDENTED)),
    ]
    page.table(columns, test.matrix[keys].values)

    page.heading("How the other moves follow the move into stage 3")
    fitted = [[None] * 3] * len(LINKS)
    if test.slopes is not None:
        own = test.slopes["source"] == "fitted"
        fitted = test.slopes[["slope", "se", "n"]].where(own, axis=0).values.tolist()
    headers = ("Slope used", "Published", "This panel", "Its error")
    page.table(
        [
            *(Column("Move"), Column("Follows")),
            *(Column(header, style.FINE_DECIMAL) for header in headers),
            Column("Changes", style.INTEGER),
        ],
        [
            [link.move.replace("_", " "), link.driver.replace("_", " "), used, link.published, *fit]
            for link, used, fit in zip(LINKS, test.ecl.stress.model.slopes, fitted, strict=True)
        ],
    )
    page.heading("Along the scenarios")
    along = test.ecl.stress.projection_table("matrices")
    keys = ["scenario", "group", "year", "stage", *TO_STAGES, "default_rate"]
    labels = [Column("Scenario"), Column("Group"), _YEAR, Column("From", style.INDENTED)]
    page.table(
        [*labels, *_CHANCES, Column("Default rate", style.FINE_PERCENT)],
        along.loc[along["stage"] != STAGES[-1], keys].values,
    )
