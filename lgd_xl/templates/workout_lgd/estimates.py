"""Models and Estimates: the closing type, the loss without a cure, and the open cases."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style
from lgd_xl.templates.workout_lgd import calls
from lgd_xl.templates.workout_lgd.inputs import PREDICTORS
from lgd_xl.templates.workout_lgd.working import picked

_MODEL_ROWS = 50
_ESTIMATE = style.PERCENT | {"italic": True, "font_color": style.CAUTION["font_color"]}
_MODELS = (
    ("cure", "is_cured", "logit", "Closing type: the chance of a cure (logit)"),
    ("loss", "lgd_if_no_cure", "fractional", "LGD without a cure (fractional logit)"),
)


def add_models(book: kit.Book) -> None:
    sheet = book.sheet(
        "Models", "Closing type and loss", "MODEL_FIT on the finished cases, with the predictors "
        "on Settings.", [15, 15, 9, 8, 12, 10, 9, 8, 12, 12, 9, 8], landscape=False, one_page=False,
    )  # fmt: skip
    looks = [*[style.TEXT] * 4, *[style.FINE_DECIMAL] * 8]
    for index, (name, target, kind, title) in enumerate(_MODELS):
        top = 6 + index * (_MODEL_ROWS + 4)
        sheet.heading(f"B{top}:M{top}", title)
        arguments = f'model_data,"{target}",predictors,"{kind}","","","","",TRUE'
        why = f'=IF({calls.READY},LGD_WHY("MODEL_FIT",{arguments}),"")'
        sheet.put(f"B{top + 1}", "Fit", style.NOTE)
        sheet.put(f"C{top + 1}", why, style.NOTE, f"{name}_why")
        table = kit.add_array(
            sheet, f"B{top + 2}", f"MODEL_FIT({arguments})", _MODEL_ROWS, looks,
            when=f'{name}_why="OK"', header=True,
        )  # fmt: skip
        sheet.define(f"{name}_model", table)
        value = f"F{top + 2}"
        is_whole = f"IF(ISNUMBER({value}),{value}=INT({value}))"
        sheet.shade(table.column(4), is_whole, {"num_format": "#,##0"})
    sheet.worksheet.set_h_pagebreaks([_MODEL_ROWS + 9])
    unfound = "+".join(
        f'(predictor_{n}<>"")*(predictor_{n}_column=0)' for n in range(1, len(PREDICTORS) + 1)
    )
    cases = [
        ("open_cases=0", '"OK: no case is open, so nothing is estimated."'),
        (f"{unfound}>0",
         '"A predictor on Settings is not a column of Results; correct or empty it."'),
        ('SUMPRODUCT(--(predictors<>""))=0', '"Does not apply: Settings names no predictor."'),
        ('AND(cured_count>0,cure_why<>"OK")', '"The closing type has no model. "&cure_why'),
        ('loss_why<>"OK"', '"The loss has no model. "&loss_why'),
        ("estimated_cases<open_cases", '(open_cases-estimated_cases)&" of "&open_cases&" open '
         "cases have no estimate. Look for a blank predictor, a category that no finished case "
         'has, or too many categories."'),
        ("", '"Note: "&estimated_cases&" open cases are estimated, not measured."&'
         'IF(cured_count=0," No case has cured, so none is expected to.","")'),
    ]  # fmt: skip
    calls.add_verdict(sheet, "B4:M4", "model_status", cases)


def _cure_now(row: int) -> str:
    """Bayes' rule: cures come early, so the chance fades while a case stays open."""

    def lasting(cured: int) -> str:
        longer = f'COUNTIFS(case_cured,{cured},result_months,">"&Results!J{row})'
        return f"{longer}/COUNTIF(case_cured,{cured})"

    odds = f"J{row}/(1-J{row})*{lasting(1)}"
    chance = f"IFERROR(1/(1+{lasting(0)}/({odds})),0)"
    return f'=IF(F{row}<>"NotClosed","",IF(cured_count=0,0,IF(J{row}="","",{chance})))'


def add_estimates(book: kit.Book) -> None:
    sheet = book.sheet(
        "Estimates", "Open cases, estimated", "Estimates stand in their own column, shaded, and "
        "never enter a realised LGD or the backtest.", [14, 13, 13, 18, 14, 10, 13, 13, 17, 17, 13],
    )  # fmt: skip
    kit.add_status(sheet, "B4:L4", "=model_status")
    sheet.height(calls.HEADER_ROW, 30)
    label = f'TRIM({picked("segment_column")}&"")'
    segment = f'IF(segment_column=0,"All cases",IF({label}="","(blank)",{label}))'
    ceiling = "IF(result_recovery_rate>1,0,IF(result_recovery_rate>0,1-result_recovery_rate,1))"
    expected = "(case_cure_now*cured_lgd+(1-case_cure_now)*case_loss_modelled)"
    estimate = (
        "IF(ISNUMBER(case_cure_now)*ISNUMBER(case_loss_modelled),"
        f'IF({expected}<{ceiling},{expected},{ceiling}),"")'
    )
    basis = 'IF(ISNUMBER(result_lgd),"realised",IF(ISNUMBER(case_estimate),"ESTIMATE","none"))'
    columns = (
        ("case_id", "id", "result_case_id", style.TEXT),
        ("default_date", "date", "result_default_date", calls.DATE),
        ("ead", "ead", "result_ead", style.AMOUNT),
        ("segment", "segment", segment, style.INDENTED),
        ("status", "status", "result_status", style.TEXT),
        ("lgd", "lgd", "result_lgd", style.PERCENT),
        ("lgd_estimate", "estimate", estimate, _ESTIMATE | {"bold": True}),
        ("Basis", "basis", basis, style.INDENTED),
        ("Chance of a cure,\nat default", "cure_modelled", "", _ESTIMATE),
        ("Chance of a cure,\nnow", "cure_now", "", _ESTIMATE),
        ("LGD without a cure", "loss_modelled", "", _ESTIMATE),
    )
    for letter, (header, name, formula, look) in zip("BCDEFGHIJKL", columns, strict=True):
        calls.add_case_column(sheet, letter, header, f"case_{name}", formula, look)
    for corner, name in (("J7", "cure"), ("L7", "loss")):
        call, when = f"MODEL_PREDICT({name}_model,model_data)", f'{name}_why="OK"'
        kit.add_array(sheet, corner, call, calls.CASES, [_ESTIMATE], when=when)
    last = calls.HEADER_ROW + calls.CASES
    for row in range(calls.HEADER_ROW + 1, last + 1):
        sheet.put(f"K{row}", _cure_now(row), _ESTIMATE)
    sheet.define("pooled_cases", f"B{calls.HEADER_ROW}:H{last}")
    sheet.shade(f"B7:L{last}", '$I7="ESTIMATE"', style.CAUTION)
    sheet.freeze("C7")
    sheet.print_top("A1:L40")
