"""The Summary sheet: one page for a committee. The other sheets place their charts on it."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Tile, percent, shown, style
from lgd_xl.templates.workout_lgd import calls
from lgd_xl.templates.workout_lgd.backtest import TESTED


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Summary", "Realised loss given default", "What the defaulted loans lost, after costs and "
        "discounting.", [14.5] * 8, landscape=False,
    )  # fmt: skip
    sheet.put("H2", "Reporting date", style.NOTE | style.RIGHT)
    sheet.put("I2", "=reporting_date", calls.DATE | {"bold": True})
    kit.add_status(sheet, "B4:I4", _status(), "ledger_status", "Ledgers")
    _add_tiles(sheet)
    _add_findings(sheet)
    sheet.paragraph(
        "B48:I48",
        "A realised LGD is cut to 0% and 100%. Finished cases have closed or cured, or are old and "
        "nearly recovered. Quick cases finish first, so recent years look better than they will "
        "turn out; the figures with estimates allow for the open cases.",
    )
    return sheet


def _status() -> str:
    notes = (
        ("sample_cases>0", " The book is a synthetic sample."),
        ('COUNTIF(finding_kinds,"after_reporting_date")>0',
         " Some rows are later than the reporting date; check it on Settings."),
        ('INDEX(finding_kinds,1)<>"none"', " Findings has notes on the ledgers."),
        ("has_costs=0", " There are no indirect costs."),
    )  # fmt: skip
    remarks = "&".join(f'IF({test},"{text}","")' for test, text in notes)
    counts = 'finished_cases&" finished and "&open_cases&" open cases."'
    cases = [
        (f"NOT({calls.READY})", "obstacle"),
        ("has_problems=1", f'"Rows with problems are left out; see Findings. "&{counts}&{remarks}'),
    ]
    return "=" + kit.first_of(cases, f'IF({remarks}="","OK: ","Note: ")&{counts}&{remarks}')


def _add_tiles(sheet: kit.Sheet) -> None:
    both = "(SUM(result_lgd)+SUM(case_estimate))/(finished_cases+estimated_cases)"
    exposure = 'SUMIF(result_lgd,">=0",result_ead)'
    estimated = f"AND({calls.READY},estimated_cases=open_cases)"
    tiles = [
        Tile("Realised LGD", shown("AVERAGE(result_lgd)"), shown("COUNT(result_lgd)"),
             '#,##0" finished cases"', "mean_lgd", "finished_cases"),
        Tile("Weighted by exposure", shown(f"SUMPRODUCT(result_lgd,result_ead)/{exposure}"),
             shown(exposure), '#,##0" at default"', "weighted_lgd", "finished_exposure"),
        Tile("With open cases estimated", shown(both, estimated), shown("COUNT(case_estimate)"),
             '#,##0" estimates"', "lgd_with_estimates", "estimated_cases"),
        Tile("Cure rate", shown("cured_count/finished_cases"),
             shown('COUNTIF(result_status,"NotClosed")'), '#,##0" open cases left out"',
             "cure_rate", "open_cases"),
    ]  # fmt: skip
    kit.add_tiles(sheet, "B6", tiles)


def _add_findings(sheet: kit.Sheet) -> None:
    def rate(row: int) -> str:
        lgd, at = (percent(f"INDEX(rate_table,{row},{column})") for column in (2, 1))
        return f'{lgd}&" at "&{at}'

    def threshold(row: int) -> str:
        implied = percent(f"INDEX(threshold_table,{row},6)")
        return f'INDEX(threshold_table,{row},2)&" defaults and an implied LGD of "&{implied}'

    late = "MIN(36,curve_end)"
    sentences = {
        "Closing type": 'IF(cured_count=0,"No case has cured.","Cures lose "&'
        f'{percent("cured_lgd")}&" on average, and other cases "&{percent("uncured_lgd")}&".")',
        "Recovery": f'{percent(f"INDEX(curve,{late}+1,4)")}&" of the exposure is back after "&'
        f'{late}&" months, discounted and net of costs."',
        "Segments": f'IF(segment_why="OK",first_used&" loses "&{percent("AVERAGE(case_first)")}&'
        f'" and "&second_used&" "&{percent("AVERAGE(case_second)")}&". The difference is "&'
        'IF(segment_z_p+0<0.05,"","not ")&"significant at 5%.",segment_status)',
        "Discount rate": f'"The LGD would be "&{rate(1)}&", and "&{rate(5)}&"."',
        "Threshold": f'IF(rule_why="OK","The rule gives "&{threshold(1)}&"; a threshold of "&'
        f'INDEX(threshold_table,2,1)&" gives "&{threshold(2)}&".",rule_why)',
        "Backtest": f'IF({TESTED},"Modelled "&{percent("AVERAGE(paired_modelled)")}&" against '
        f'realised "&{percent("AVERAGE(paired_realised)")}&" on "&backtest_n&" cases: the model '
        'is "&IF(backtest_p+0<0.05,"significantly too low",IF(backtest_p>0.95,"significantly too '
        'high","not significantly too low"))&IFERROR(" (generalised AUC "&ROUND(backtest_gauc+0,2)'
        '&")","")&".",backtest_why)',
    }
    sheet.heading("B10:I10", "What the ledgers show")
    for row, (label, sentence) in enumerate(sentences.items(), 11):
        sheet.put(f"B{row}", label, style.BODY | {"bold": True})
        formula = f'=IF({calls.READY},IFERROR({sentence},"There is too little data to say."),"")'
        sheet.put(f"C{row}:I{row}", formula, style.BODY | style.WRAPPED)
        sheet.height(row, 27)
