"""The first page: the result, and every reason to doubt it."""

from lgd_xl.models.macro.checks import FAIL, WARN
from lgd_xl.tables.stress.account import NO_COLUMN
from lgd_xl.tables.stress.chain import StressTest
from lgd_xl.templates.kit import Area, Axis, Book, Column, Series, add_chart, style
from lgd_xl.templates.stress_report.models import RateChart
from lgd_xl.templates.stress_report.page import CHANGE, Page, money, rows_of, scenario_colour

_MOST_WARNINGS = 8


def add_sheet(book: Book, test: StressTest) -> Page:
    stress = test.ecl.stress
    years = f"{stress.path.years} year{'s' * (stress.path.years > 1)}"
    about = (
        f"{len(stress.book.ead):,} loans at {test.today}, over {years}. Amounts are in "
        f"{money(stress.book.ead.sum())[1]}."
    )
    return Page(book.sheet("Summary", "Stress test", about, [14.5] * 10))


def fill(page: Page, test: StressTest, provisions: Area, rates: RateChart) -> None:
    stress, results = test.ecl.stress, test.ecl.table("summary")
    amount, unit = money(stress.book.ead.sum())
    worst = results.sort_values("charge").iloc[-1]
    tiles = [
        ("Exposure", worst["ead"], amount),
        ("Opening provision", worst["opening_provision"], amount),
        (f"Largest charge: {worst['scenario']}", worst["charge"], amount),
        ("That charge over exposure", worst["charge_rate"], style.FINE_PERCENT),
        ("Failed model checks", (test.checks["verdict"] == FAIL).sum(), style.INTEGER),
    ]
    for position, (label, value, look) in enumerate(tiles):
        place = page.area(1 + 2 * position, 2 + 2 * position)
        alarm = style.BAD if position == len(tiles) - 1 and value else {}
        page.put(place, label, style.TILE | style.NOTE | alarm)
        page.put(place.row(1), value, style.TITLE | look | style.TILE | {"font_size": 22} | alarm)
    page.sheet.height(page.row + 2, 38)
    page.row += 3

    years = test.ecl.table("years")
    closing = years[years["year"] == stress.path.years]
    lowest = test.paths.groupby("scenario")["shock"].min()
    performing = stress.book.opening[:, :-1].sum(axis=1)
    peaks = {
        each.name: (each.rates[: stress.path.years] @ performing).max() / performing.sum()
        for each in stress.path.scenarios
    }
    page.table(
        [
            *(Column("Scenario", style.TEXT | style.WRAPPED), Column("Weight", style.PERCENT)),
            *(Column("Peak default rate", style.FINE_PERCENT), Column("Lowest prices", CHANGE)),
            *(Column("Stage 2 at end", style.PERCENT), Column("Stage 3 at end", style.PERCENT)),
            *(Column("ECL today", amount), Column("Closing provision", amount)),
            Column("Charge", amount | {"bold": True}),
            Column("Over exposure", style.FINE_PERCENT),
        ],
        [
            [
                *(row["scenario"], row["weight"], peaks.get(row["scenario"])),
                *(
                    lowest.get(row["scenario"]),
                    end["ead_2"] / end["ead"],
                    end["ead_3"] / end["ead"],
                ),
                *row[["ecl_today", "closing_provision", "charge", "charge_rate"]],
            ]
            for (_, row), (_, end) in zip(results.iterrows(), closing.iterrows(), strict=True)
        ],
    )

    left, right = page.chart_places(2)
    y = Axis("Default rate", "0.0%", 0)
    add_chart(page.sheet, left, "lines", "The book's default rate", rates.x, y, rates.series)
    count, series = stress.path.years + 1, []
    for position in range(len(results)):
        own = rows_of(provisions, position * count + 1, count - 1)
        colour = scenario_colour(position)
        series.append(Series(own.cell(0, 0), own.column(1), own.column(9), colour))
    y = Axis(unit.capitalize(), str(amount["num_format"]))
    add_chart(page.sheet, right, "columns", "The charge by year", Axis("Year"), y, series)

    page.row -= 1
    page.heading("Before you rely on it")
    warnings = test.account.warnings
    if rest := warnings[_MOST_WARNINGS:]:
        warnings = [*warnings[:_MOST_WARNINGS], f"Assumptions has {len(rest)} more warnings."]
    page.lines(warnings or ["No check failed."], style.CAUTION if warnings else style.GOOD)
    page.row -= 1
    assumed = [text for text in test.account.notes if text.startswith(NO_COLUMN)]
    cautions = (test.checks["verdict"] == WARN).sum()
    page.lines([
        *[" ".join(assumed)] * bool(assumed),
        f"Warnings on Checks: {cautions}. Rows listed on Set aside: {len(test.account.rows):,}. "
        "Year 1 takes today's default rate in every scenario, because a rate looks a year ahead.",
    ])  # fmt: skip
