"""The Working sheet: what stops the calculation, and columns that the other sheets read."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import style
from lgd_xl.templates.workout_lgd import calls
from lgd_xl.templates.workout_lgd.inputs import PREDICTORS
from lgd_xl.templates.workout_lgd.sample import ID_PREFIX

_LAST = calls.HEADER_ROW + calls.CASES


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Working", "Working", "Steps that the other sheets read. Nothing here needs editing.",
        [26, 30, 2, *[14] * 46],
    )  # fmt: skip
    sheet.height(calls.HEADER_ROW, 30)
    _add_steps(sheet)
    _add_model_data(sheet)
    sheet.print_top("A1:P40")
    return sheet


def picked(position: str) -> str:
    """A column of Results, by the name of the cell that holds its position."""
    return f'IF({position}=0,"",INDEX(result_rows,0,MAX(1,{position})))'


def _unread() -> str:
    too_long = [
        (kit.overflows(name), f"{title} has more than {rows:,} rows, or too many columns, so no "
         "result is shown. Paste fewer, or run lgd-xl workout on the files.")
        for title, name, rows in (
            ("Cases", "cases", calls.CASES), ("Cash flows", "cash_flows", calls.FLOWS),
            ("Indirect costs", "indirect_costs", calls.COSTS),
        )
    ]  # fmt: skip
    cases = [
        *too_long,
        ("AND(sample_cases>0,sample_cases<COUNTA(INDEX(cases_rows,0,1)))",
         "Synthetic sample cases are mixed with yours; clear Cases and paste again."),
        (f'AND(sample_cases=0,COUNTIF(indirect_costs_rows,"{ID_PREFIX}*")>0)',
         "Indirect costs still holds the synthetic sample; clear all its yellow cells."),
    ]  # fmt: skip
    return kit.first_of([(test, kit.quoted(text)) for test, text in cases], "ledger_reason")


def _add_steps(sheet: kit.Sheet) -> None:
    def position(header: str) -> str:
        return f'IF({header}="",0,IFERROR(MATCH(TRIM({header}),result_header,0),0))'

    why = calls.workout_table('"skip"', opening='LGD_WHY("WORKOUT_TABLE",')
    first_problem = (
        'INDEX(findings,1,2)&", row "&INDEX(findings,1,1)&": "&INDEX(findings,1,6)&'
        '" Findings lists every problem; correct them, or choose skip on Settings."'
    )
    steps = [
        ("1 with indirect costs", "has_costs", "MIN(1,COUNTA(indirect_costs_rows))"),
        ("Sample cases", "sample_cases", f'COUNTIF(cases_rows,"{ID_PREFIX}*")'),
        ("Sample rows in History", "sample_history", f'COUNTIF(history_rows,"{ID_PREFIX}*")'),
        ("Reading the ledgers", "ledger_why", why),
        ("Fault in the ledgers", "ledger_reason", 'IF(ledger_why="OK","nothing",ledger_why)'),
        ("What stops the reading", "unread", _unread()),
        ("1 if rows have problems", "has_problems", 'IF(INDEX(findings,1,4)&""="problem",1,0)'),
        ("What stops the results", "obstacle", 'IF(AND(unread="nothing",has_problems=1,'
         f'on_problem_used<>"skip"),{first_problem},unread)'),
        *((f"Position of {name}", f"{name}_column", position(f"{name}_used"))
          for name in ("segment", "modelled", "ltv")),
        *((f"Position of predictor {n}", f"predictor_{n}_column", position(f"predictor_{n}"))
          for n in range(1, len(PREDICTORS) + 1)),
        ("Cases that cured", "cured_count", "SUM(case_cured)"),
        ("Their mean LGD", "cured_lgd", 'IF(cured_count=0,0,SUMIF(case_cured,1,result_lgd)/'
         "cured_count)"),
        ("Mean LGD of the others", "uncured_lgd", 'IFERROR(AVERAGE(case_loss),"")'),
    ]  # fmt: skip
    lgd = style.FINE_PERCENT | style.TEXT
    results = [
        kit.Result(label, f"={f}", lgd if name.endswith("_lgd") else style.TEXT, name=name)
        for label, name, f in steps
    ]
    kit.add_results(sheet, "B6:C6", results)


def _add_model_data(sheet: kit.Sheet) -> None:
    realised = "ISNUMBER(result_lgd)"
    is_cured = 'result_outcome="cured"'
    # The status keeps a case whose predictors are all blank in its row.
    columns = [
        ("case_status", "case_key", "result_status"),
        ("is_cured", "case_cured", f'IF({realised},IF({is_cured},1,0),"")'),
        ("lgd_if_no_cure", "case_loss", f'IF({is_cured},"",result_lgd)'),
        *((f'=TRIM(predictor_{n}&"")', f"case_predictor_{n}", picked(f"predictor_{n}_column"))
          for n in range(1, len(PREDICTORS) + 1)),
    ]  # fmt: skip
    for letter, (header, name, formula) in zip("EFGHIJK", columns, strict=True):
        look = style.FINE_DECIMAL | style.TEXT if name == "case_loss" else style.TEXT
        calls.add_case_column(sheet, letter, header, name, formula, look)
    sheet.define("model_data", f"E{calls.HEADER_ROW}:K{_LAST}")
    sheet.define("predictors", f"H{calls.HEADER_ROW}:K{calls.HEADER_ROW}")
