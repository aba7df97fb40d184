"""The Summary sheet: one page for a committee. The other sheets place their charts on it."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, percent, style
from lgd_xl.templates.loss_distribution import calls
from lgd_xl.templates.loss_distribution.inputs import VARIABLES

_FEWEST_IN_TAIL = 10


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Summary", "Mortgage losses under stress", "One year's loss, with correlated defaults. "
        "Amounts are in the unit of the balances.", [14.5] * 8,
        landscape=False,
    )  # fmt: skip
    kit.add_status(sheet, "B4:I4", _status(), "status", "Data")
    _add_tiles(sheet)
    _add_findings(sheet)
    _add_drivers(sheet)
    sheet.paragraph(
        "B54:I54",
        "Value at risk is the loss that is not exceeded at the chosen level; expected "
        "shortfall is the mean loss beyond it. A model fitted on calm years may understate a "
        "shock, and the correlations are assumptions.",
    )
    return sheet


def _status() -> str:
    notes = (
        ("sample_loans>0", " The book is a synthetic sample, in thousands of forints."),
        ('far_baselines<>""',
         ' Check on Scenario these baselines, far from the last row of Macro:"&far_baselines&".'),
        ("SUMPRODUCT(ead_stress,pd_stress)<SUMPRODUCT(ead_stress,pd_baseline)",
         " The stress lowers the PD; check the signs on Hazard."),
        (f"ROUND(draws_used*(1-level_used),6)<{_FEWEST_IN_TAIL}",
         " Few draws lie in the tail; raise them on Scenario."),
    )  # fmt: skip
    remarks = "&".join(f'IF({test},"{text}","")' for test, text in notes)
    fine = f'IF({remarks}="","OK: ","Note: ")&loan_count&" loans."&{remarks}'
    return f"=IF({calls.READY},{fine},obstacle)"


def _add_tiles(sheet: kit.Sheet) -> None:
    at_risk = '=ROUND(100*level_used,4)&"% value at risk, '
    tiles = [
        kit.Tile(label, kit.shown(f"{field}_share_{scenario}_joint"),
                 kit.shown(f"{field}_{scenario}_joint"), '"of exposure, or "#,##0')
        for label, field, scenario in (
            ("Expected loss, baseline", "el", "baseline"),
            ("Expected loss, stress", "el", "stress"),
            (at_risk + 'baseline"', "var", "baseline"),
            (at_risk + 'stress"', "var", "stress"),
        )
    ]  # fmt: skip
    kit.add_tiles(sheet, "B6", tiles)


def _add_findings(sheet: kit.Sheet) -> None:
    independent, correlated, joint = (
        percent(f"var_share_stress_{model}") for model in ("independent", "correlated", "joint")
    )
    others = "&".join(
        f'IF(INDEX(variables,{n},1)="","","; "&INDEX(variables,{n},1)&" from "&'
        f'INDEX(variables,{n},2)&" to "&INDEX(variables,{n},3))'
        for n in range(3, VARIABLES + 1)
    )
    sentences = {
        "Stress": f'"House prices change by "&{percent("price_change")}&", and the exchange rate '
        f'goes from "&fx_baseline&" to "&fx_stress&{others}&"."',
        "Tail": f'"Stressed value at risk at "&ROUND(100*level_used,4)&"% is "&{independent}&'
        f'" with independent defaults, "&{correlated}&" with an asset correlation of "&'
        f'{percent("rho_used")}&IF(rule_used="collateral",", and "&{joint}&" when house prices '
        'move too.",".")',
        "Precision": f'"The stressed expected shortfall of "&{percent("es_share_stress_joint")}&" '
        'has a standard error of "&ROUND(100*es_se_stress_joint/SUM(ead_stress),2)&" points, '
        'from "&draws_used&" draws. The LGD rule is "&rule_used&"."',
    }
    sheet.heading("B10:I10", "What the stress shows")
    for row, (label, sentence) in enumerate(sentences.items(), 11):
        sheet.put(f"B{row}", label, style.BODY | {"bold": True})
        sheet.put(f"C{row}:I{row}", kit.shown(sentence), style.BODY | style.WRAPPED)
        sheet.height(row, 27)


def _add_drivers(sheet: kit.Sheet) -> None:
    sheet.heading("B15:I15", "What drives it")
    sheet.put("B16:G16", "Means are weighted by exposure", style.HEADER)
    calls.add_header(sheet, "H16", [Column(t, style.RIGHT) for t in calls.SCENARIOS.values()])
    lines = (
        ("Exposure", "SUM(ead_#)", style.AMOUNT),
        ("Mean one-year PD", "SUMPRODUCT(ead_#,pd_#)/SUM(ead_#)", style.PERCENT),
        ("Mean current LTV", "SUMPRODUCT(ead_#,ltv_#)/SUM(ead_#)", style.PERCENT),
        ("Exposure with an LTV over 100%", 'SUMIF(ltv_#,">1",ead_#)/SUM(ead_#)', style.PERCENT),
        ("Mean LGD", "SUMPRODUCT(ead_#,lgd_#)/SUM(ead_#)", style.PERCENT),
        ("Unexpected loss: value at risk less expected loss", "ul_#_joint", style.AMOUNT),
        ("Expected shortfall", "es_#_joint", style.AMOUNT),
    )
    for row, (label, formula, look) in enumerate(lines, 17):
        sheet.put(f"B{row}:G{row}", label, style.BODY)
        for letter, scenario in zip("HI", calls.SCENARIOS, strict=True):
            figure = kit.shown(formula.replace("#", scenario))
            sheet.put(f"{letter}{row}", figure, style.BODY | look)
    sheet.define("drivers", f"H17:I{16 + len(lines)}")
