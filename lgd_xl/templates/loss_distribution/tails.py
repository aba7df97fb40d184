"""The Tails sheet: both scenarios under three kinds of dependence, and the segments' parts."""

from itertools import product

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.kit.terms import SALE
from lgd_xl.templates.loss_distribution import calls

MODELS = {
    "independent": "Independent defaults",
    "correlated": "Correlated defaults",
    "joint": "Defaults and house prices",
}
RUNS = list(product(calls.SCENARIOS, MODELS))
_FIELDS = {
    "el": "Expected\nloss", "var": "Value\nat risk", "es": "Expected shortfall",
    "ul": "Unexpected\nloss", "es_se": "Standard error of the shortfall",
    "el_share": "Expected\nloss", "var_share": "Value\nat risk", "es_share": "Expected shortfall",
}  # fmt: skip
_SEGMENTS = 30


def loss(scenario: str, model: str, field: str) -> str:
    if model == "joint":
        market = 'IF(rule_used="collateral",market_used,0)'  # The other rules have no market.
        return (
            f"PORTFOLIO_LOSS(tape_{scenario},rho_used,level_used,{field},{market},0,0,1,"
            f'rule_used,"segment",{SALE},"","HUF","stop",draws_used,seed_used)'
        )
    book = ",".join(f"{name}_{scenario}" for name in ("ead", "pd", "lgd"))
    rho = "rho_used" if model == "correlated" else "0"
    return f'LOSS_DISTRIBUTION({book},{rho},level_used,{field},"analytic")'


def failures() -> list[tuple[str, str]]:
    return [(f"NOT(ISNUMBER(es_{s}_{m}))", kit.why(loss(s, m, '"es"'))) for s, m in RUNS]


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Tails", "Independent against correlated tails", "One year's loss. Independent defaults "
        "are the paper's model; the last kind lets house prices fall as defaults rise.",
        [24, 13, 13, 13, 13, 15, 11, 11, 11], landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:J4", "=status")
    columns = [
        Column(label, style.FINE_PERCENT if "share" in name else style.AMOUNT)
        for name, label in _FIELDS.items()
    ]
    fields = "{" + ",".join(map(kit.quoted, _FIELDS)) + "}"
    for top, (scenario, title) in zip((6, 12), calls.SCENARIOS.items(), strict=True):
        sheet.heading(f"B{top}:G{top}", f"{title}, in money")
        sheet.heading(f"H{top}:J{top}", "As a share of the exposure")
        kit.add_table(sheet, f"B{top + 1}", [Column("Dependence")], [[m] for m in MODELS.values()])
        looks = calls.add_header(sheet, f"C{top + 1}", columns)
        sheet.height(top + 1, 42)
        for row, model in enumerate(MODELS, top + 2):
            call = loss(scenario, model, fields)
            line = kit.add_array(sheet, f"C{row}", call, 1, looks, when=calls.SCORED)
            for position, name in enumerate(_FIELDS):
                sheet.define(f"{name}_{scenario}_{model}", line.column(position))
    sheet.paragraph(
        "B18:J18",
        "The first two kinds hold each LGD at its mean and are calculated, not drawn. The third is "
        "simulated; under the LGD rules excess and shortfall, prices do not move in it.",
    )
    return sheet


def add_segments(book: kit.Book, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Segments", "Contributions by segment", "Each segment's part of the expected shortfall, "
        "under the last kind of dependence on Tails.", [26, *[12] * 10],
    )  # fmt: skip
    columns = [
        Column("Segment"),
        *(
            Column(name, style.AMOUNT)
            for name in ("Loans", "Exposure", "Expected loss", "Shortfall")
        ),
        Column("Part of\nshortfall", style.PERCENT),
    ]
    sheet.height(7, 30)
    for place, skip, (scenario, title) in zip(
        ("B6:G6", "H6:L6"), (0, 1), calls.SCENARIOS.items(), strict=True
    ):
        sheet.heading(place, title)
        calls.add_header(sheet, f"{place[0]}7", columns[skip:])
        table = kit.add_array(
            sheet, f"{place[0]}8", loss(scenario, "joint", '"contributions"'), _SEGMENTS,
            [column.look for column in columns[skip:]], when=calls.READY, skip=1, skip_columns=skip,
        )  # fmt: skip
        sheet.define(f"segments_{scenario}", table)
    cases = [
        (f"NOT({calls.READY})", "obstacle"),
        ("SUM(INDEX(segments_baseline,0,2))<loan_count",
         f'"Note: only the first {_SEGMENTS} segments are shown; group them into fewer."'),
        ("ABS(SUM(INDEX(segments_stress,0,4))-es_stress_joint)>1E-9*es_stress_joint",
         '"Failed: the parts do not add up to the expected shortfall."'),
    ]  # fmt: skip
    status = kit.first_of(cases, '"OK: the parts add up to the expected shortfall."')
    kit.add_status(sheet, "B4:L4", f"={status}", "segment_status", "Segments")
    _add_largest(summary)


def _add_largest(summary: kit.Sheet) -> None:
    summary.heading("F40:I40", "Largest parts of the stressed shortfall")
    summary.put("F41:G41", "Segment", style.HEADER | style.INDENTED)
    parts, amounts = "INDEX(segments_stress,0,5)", "INDEX(segments_stress,0,2)"
    columns = [Column("Of exposure", style.PERCENT), Column("Of shortfall", style.PERCENT)]
    calls.add_header(summary, "H41", columns)
    for rank in range(1, 9):
        # Segments with no part would tie, and repeat the first of them.
        at = f"IF(LARGE({parts},{rank})>0,MATCH(LARGE({parts},{rank}),{parts},0),NA())"
        name, exposure, part = (
            kit.shown(f"INDEX({table},{at},{column}){rest}", 'LEFT(segment_status,2)="OK"')
            for table, column, rest in (
                ("segments_baseline", 1, '&""'),
                ("segments_stress", 2, f"/SUM({amounts})"),
                ("segments_stress", 5, ""),
            )
        )
        summary.put(f"F{41 + rank}:G{41 + rank}", name, style.INDENTED)
        summary.put(f"H{41 + rank}", exposure, style.PERCENT)
        summary.put(f"I{41 + rank}", part, style.PERCENT)
    summary.define("largest_parts", "H42:I49")
    summary.shade("F42:I49", '$F42<>""', style.BODY)
