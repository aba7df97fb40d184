"""The Working sheet: what stops each stage of the calculation."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import quoted
from lgd_xl.templates.kit.terms import SALE
from lgd_xl.templates.loss_distribution import calls, hazard, scores, tails
from lgd_xl.templates.loss_distribution.inputs import VARIABLES
from lgd_xl.templates.loss_distribution.sample import ID_PREFIX
from lgd_xl.templates.loss_distribution.scores import pasted

_TABLES = {"loans": calls.LOANS, "history": calls.HISTORY, "macro": calls.MACRO}
_NOTHING = '"nothing"'


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Working", "Working", "Steps that the other sheets read. Nothing here needs editing.",
        [40, 16, 2, *[14] * 4, 26, 21, *[15] * 4, 20, *[13] * 39],
    )  # fmt: skip
    steps = [
        *((f"Sample rows in {name.title()}", f"sample_{name}",
           f'COUNTIF({name}_rows,"{ID_PREFIX}*")') for name in _TABLES),
        *((f"Position of {name}", f"{name}_column", f'IFERROR(MATCH("{name}",loans_header,0),0)')
          for name in (*scores.REQUIRED, *scores.OPTIONAL)),
        ("What stops the reading", "unread", _unread()),
        ("What stops the fit", "unfitted", kit.first_of(
            [(f"NOT({calls.READABLE})", "unread"),
             ('INDEX(model,1,1)&""=""', f'"History or Macro: "&{kit.why(hazard.FIT)}')],
            _NOTHING)),
        ("What stops the LTVs", "unmatched", _unmatched()),
        ("Loans", "loan_count", f"COUNTA({pasted('balance')})"),
        ("First loan that lacks a figure", "bad_loan", _bad_loan()),
        ("What stops the scores", "unscored", _unscored()),
        ("What stops the results", "obstacle", kit.first_of(
            [(f"NOT({calls.SCORED})", "unscored"), *tails.failures()], _NOTHING)),
        ("Baselines far from the last row of Macro", "far_baselines",
         "&".join(map(_far_baseline, range(1, VARIABLES + 1)))),
    ]  # fmt: skip
    calls.add_steps(sheet, 5, steps)
    sheet.print_top("A1:P50")
    return sheet


def _far_baseline(number: int) -> str:
    """The variable's name if it is a quarter off, as it is in another unit or from the sample."""
    name, baseline = (f"INDEX(variables,{number},{column})" for column in (1, 2))
    latest = f"INDEX(macro_rows,MAX(1,COUNTA(INDEX(macro_rows,0,1))),MATCH({name},macro_header,0))"
    far = f"ABS({baseline}-{latest})>ABS({latest})/4"
    return f'IF({name}="","",IFERROR(IF({far}," "&{name},""),""))'


def _unread() -> str:
    cases = []
    for name, rows in _TABLES.items():
        title, left = name.title(), f"sample_{name}"
        cases += [
            (kit.overflows(name), f"{title} has more than {rows:,} rows, or too many columns, so "
             "no result is shown. Paste fewer. lgd-xl loss takes a scored tape of any length."),
            (f"AND({left}>0,{left}<COUNTA(INDEX({name}_rows,0,1)))",
             f"Synthetic sample rows are mixed with yours; clear {title} and paste again."),
        ]  # fmt: skip
    cases += [
        ("AND(sample_loans=0,sample_history>0)", "History still holds the synthetic sample, whose "
         "model says nothing about your loans; clear it and paste your own."),
        ("AND(sample_history=0,sample_macro>0)",
         "Macro still holds the synthetic sample; clear all its yellow cells and paste your own."),
    ]  # fmt: skip
    return kit.first_of([(test, quoted(text)) for test, text in cases], _NOTHING)


def _unmatched() -> str:
    flag = pasted("foreign_currency")
    cases = [
        *((f"{name}_column=0", f"Loans has no column {name}; add one with just that header.")
          for name in scores.REQUIRED),
        ("loan_count=0", "Loans has no balances; paste the book with its header in B6."),
        (f"SUMPRODUCT(ISNUMBER({flag})*(({flag}=0)+({flag}=1)))<loan_count",
         "On Loans, foreign_currency must be the number 1 or 0 in every row."),
        (f"COUNT({pasted('balance')})<loan_count",
         "On Loans, some balances are text; convert them to numbers."),
        ("OR(COUNT(price_change,prices_baseline,fx_baseline,fx_stress)<4,price_change<=-1,"
         "MIN(prices_baseline,fx_baseline,fx_stress)<=0)", "On Scenario, enter a change in house "
         "prices above -100%, and a positive index and exchange rates."),
    ]  # fmt: skip
    worded = [(test, quoted(text)) for test, text in cases]
    return kit.first_of([(f"NOT({calls.READABLE})", "unread"), *worded], _NOTHING)


def _bad_loan() -> str:
    """The position of the first row with some figures but not all, or 0."""
    names = [f"{name}_{s}" for name in ("ead", "pd", "ltv", "lgd") for s in calls.SCENARIOS]
    known = "(" + "+".join(f"ISNUMBER({name})" for name in names) + ")"
    from_end = f"{calls.LOANS + 8}-ROW(ead_baseline)"
    worst = f"SUMPRODUCT(MAX(({known}>0)*({known}<{len(names)})*({from_end})))"
    return f"MOD({calls.LOANS + 1}-{worst},{calls.LOANS + 1})"


def _unscored() -> str:
    def own(name: str) -> str:
        return f"INDEX({name},bad_loan)"

    row = '"Loans, row "&(bad_loan+6)&": "&'
    place = f'{own("loan_region")}&"",{own("loan_settlement")}&""'
    lgd = f"REGION_LGD({own('ltv_stress')},{place},{SALE})"
    cases = [
        (f"NOT({calls.FITTED})", "unfitted"),
        ('unmatched<>"nothing"', "unmatched"),
        *((f"COUNT(pd_{s})=0", f'"Loans or Scenario: "&{kit.why(scores.predicted(s))}')
          for s in calls.SCENARIOS),
        ("bad_loan=0", _NOTHING),
        (f"COUNT({own('pd_baseline')},{own('pd_stress')})<2",
         f'{row}"a trait is blank, or is not among those in History; correct it."'),
        (f"COUNT({own('ltv_baseline')},{own('ltv_stress')})<2",
         f'{row}"check balance, property_value and house_prices_at_origination: they must be '
         'positive numbers, with the amounts in one unit."'),
    ]  # fmt: skip
    return kit.first_of(cases, row + kit.why(lgd))
