"""The Summary sheet: one page for a committee."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Series, percent, shown, style
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.calls import COLOURS, SCENARIOS, YEARS
from lgd_xl.templates.stress_test.macro import UNMOVED, along

_OUTCOMES = SCENARIOS | {"weighted": "Weighted"}
_FIRST_STEP = 0.15  # A larger change of house prices in one quarter suggests another index.


def _in_year(column: str, scenario: str, year: int | str) -> str:
    return f'SUMIFS(ecl_{column},ecl_scenario,"{scenario}",ecl_year,{year})'


def _charge(scenario: str) -> str:
    return f'SUMIF(ecl_scenario,"{scenario}",ecl_charge)'


def _price_change(scenario: str, quarter: int | str) -> str:
    return f"({along('prices', scenario, quarter)}/{along('prices', scenario, 0)}-1)"


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Summary", "Mortgage stress test", "Provisions under a baseline and an adverse scenario. "
        "Amounts are in the unit of the exposures.", [14.5] * 8, landscape=False,
    )  # fmt: skip
    jumps = ",".join(f"ABS({_price_change(s, 1)})" for s in SCENARIOS)
    notes = [
        ("sample_panel>0", "The book is a synthetic sample, in thousands of forints."),
        ("unmoved>0", UNMOVED),
        ("history_unlike=1", "History may not suit this book; see Groups."),
        (f"ROUND({_charge('adverse')}-{_charge('baseline')},6)<0",
         "Adverse costs less than baseline; check Scenarios and the signs on Models."),
        (f"IFERROR(MAX({jumps}),0)>{_FIRST_STEP}",
         "House prices jump in the first quarter; check that Scenarios continues Macro."),
    ]  # fmt: skip
    opening = 'years_used&"-year stress test of "&group_count&" risk groups."'
    calls.add_verdict(sheet, "B4:I4", "status", "obstacle", opening, notes, "Data")
    _add_tiles(sheet)
    _add_findings(sheet)
    _add_years(sheet)
    sheet.paragraph(
        "B54:I54",
        "The charge is the rise in provisions. The balance sheet is static and no loan leaves "
        "stage 3, so even the baseline has a charge. The first year's default rate follows "
        "from today's economy, and is the same in both scenarios. A model fitted on calm years may "
        "understate a shock; the scenarios and their weights are assumptions.",
    )
    return sheet


def _add_tiles(sheet: kit.Sheet) -> None:
    amounts = {"opening": ("Provisions today", _in_year("provision", "baseline", 0))}
    for scenario in _OUTCOMES:
        amounts[f"charge_{scenario}"] = f'=years_used&"-year charge, {scenario}"', _charge(scenario)
    tiles = [
        kit.Tile(label, shown(f"{name}/INDEX(ecl_ead,1)"), shown(amount),
                 '"of exposure, or "#,##0;"of exposure, or "-#,##0', f"{name}_share", name)
        for name, (label, amount) in amounts.items()
    ]  # fmt: skip
    kit.add_tiles(sheet, "B6", tiles, style.FINE_PERCENT)


def _add_findings(sheet: kit.Sheet) -> None:
    def prices(scenario: str) -> str:
        return percent(_price_change(scenario, "MIN(4*years_used,path_quarters)"))

    def defaulted(scenario: str, year: int | str = "years_used") -> str:
        return percent(f"{_in_year('ead_3', scenario, year)}/INDEX(ecl_ead,1)")

    sentences = {
        "Scenarios": f'"House prices change by "&{prices("baseline")}&" in the baseline and by "&'
        f'{prices("adverse")}&" in the adverse scenario, whose weight is "&'
        f'{percent("weight_adverse")}&"."',
        "Defaults": f'"The default rate starts at "&{percent("INDEX(rates_adverse,1)")}&" and '
        f'peaks at "&{percent("MAX(rates_adverse)")}&" in the adverse scenario, against "&'
        f'{percent("MAX(rates_baseline)")}&" in the baseline."',
        "Stage 3": f'"It holds "&{defaulted("baseline", 0)}&" of the exposure today, and in the '
        f'end "&{defaulted("baseline")}&" in the baseline and "&{defaulted("adverse")}&" in the '
        'adverse scenario."',
        "Models": '"Fitted on "&rate_count&" periods of "&IF(has_history=1,IF(sample_history>0,'
        '"a synthetic history","History"),"Panel")&". "&check_counts',
    }
    sheet.heading("B10:I10", "What the stress shows")
    for row, (label, sentence) in enumerate(sentences.items(), 11):
        sheet.put(f"B{row}", label, style.BODY | {"bold": True})
        sheet.put(f"C{row}:I{row}", shown(sentence), style.BODY | style.WRAPPED)
        sheet.height(row, 22)


def _add_years(sheet: kit.Sheet) -> None:
    sheet.put("B16:E16", "Year by year", style.HEADER)
    titles = ["Today", *(f"Year {year}" for year in range(1, YEARS + 1))]
    years = kit.add_table(sheet, "F16", [Column(t, style.RIGHT) for t in titles], []).row(-1)
    lines = [
        *(("Charge", "charge", s) for s in _OUTCOMES),
        *(("Provisions", "provision", s) for s in _OUTCOMES),
        ("Exposure in stage 2", "ead_2", "adverse"),
        ("Exposure in stage 3", "ead_3", "adverse"),
    ]
    rows = {}
    for at, (label, column, scenario) in enumerate(lines, 1):
        rows[column, scenario] = row = years.row(at)
        sheet.put(f"B{row.top + 1}:E{row.top + 1}", f"{label}, {scenario}", style.BODY)
        sheet.define(f"yearly_{column}_{scenario}", row)
        for year in range(YEARS + 1):
            within = f"AND({calls.clear('obstacle')},{year}<=years_used)"
            figure = shown(_in_year(column, scenario, year), within)
            no_figure = column == "charge" and not year
            sheet.put(row.column(year), None if no_figure else figure, style.BODY | style.AMOUNT)

    def by_scenario(column: str, skip: int) -> list[Series]:
        count = YEARS + 1 - skip
        return [
            Series(
                title, years.column(skip, count), rows[column, s].column(skip, count), COLOURS[s]
            )
            for s, title in _OUTCOMES.items()
        ]

    staged = [
        Series(f"Stage {stage}", years, rows[f"ead_{stage}", "adverse"], colour)
        for stage, colour in ((3, style.NAVY), (2, style.GOLD))
    ]
    axes = Axis("Year"), Axis("Amount", "#,##0")
    kit.add_chart(sheet, "F26:I38", "columns", "Yearly charge", *axes, by_scenario("charge", 1))
    kit.add_chart(sheet, "B40:E52", "stacked", "Exposure in stages 2 and 3, adverse", *axes, staged)
    kit.add_chart(sheet, "F40:I52", "columns", "Provisions", *axes, by_scenario("provision", 0))
