"""The Backtest sheet: realised against modelled LGD."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Result, Series, style
from lgd_xl.templates.workout_lgd import calls
from lgd_xl.templates.workout_lgd.working import picked

_BANDS = 12
TESTED = 'backtest_why="OK"'
_PAIRS = "paired_modelled,paired_realised"


def add(book: kit.Book, working: kit.Sheet, summary: kit.Sheet) -> None:
    sheet = book.sheet(
        "Backtest", "Realised against modelled LGD", "The finished cases, each counted once.",
        [26, *[13] * 6], landscape=False,
    )  # fmt: skip
    _add_pairs(working)
    source = (
        'IF(modelled_column>0,"the column "&modelled_used,'
        '"REGION_LGD for "&region_used&", which allows for no cures")'
    )
    cases = [
        (f"NOT({TESTED})", "backtest_why"),
        ("backtest_n<finished_cases", '(finished_cases-backtest_n)&" finished cases have no usable '
         f'modelled LGD and are left out. The model is "&{source}&"."'),
        ("", f'"OK: the model is "&{source}&"."'),
    ]  # fmt: skip
    calls.add_verdict(sheet, "B4:H4", "backtest_status", cases)
    fields = (
        ("Cases", "n", style.AMOUNT, ""),
        ("Bias", "bias", calls.CHANGE, "Realised less modelled."),
        ("t statistic", "t", style.DECIMAL, ""),
        ("p-value", "p", calls.P_VALUE, "One-sided. Under 0.05: the model is too low."),
        ("Generalised AUC", "gauc", style.DECIMAL, "0.5 is no ranking, and 1 a perfect one."),
        ("R²", "r2", style.DECIMAL, "Negative if the realised mean would have done better."),
        ("Mean absolute error", "mae", style.PERCENT, ""),
    )
    results = [
        Result(label, kit.shown(f'LGD_BACKTEST({_PAIRS},"{field}")', TESTED), look, note,
               f"backtest_{field}", key=field in ("bias", "p"))
        for label, field, look, note in fields
    ]  # fmt: skip
    kit.add_results(sheet, "B6:H6", results)
    columns = [
        Column("Band of modelled LGD"),
        Column("Cases", style.AMOUNT),
        Column("Modelled", style.PERCENT),
        Column("Realised", style.PERCENT),
        Column("Bias", calls.CHANGE),
        Column("t", style.DECIMAL),
        Column("p-value", calls.P_VALUE),
    ]
    looks = calls.add_header(sheet, "B14", columns)
    call = f'LGD_BACKTEST({_PAIRS},"bands")'
    table = kit.add_array(sheet, "B15", call, _BANDS, looks, when=TESTED, skip=1)
    sheet.define("backtest_bands", table)
    series = [
        Series("Modelled", table.column(0), table.column(2), style.SLATE),
        Series("Realised", table.column(0), table.column(3), style.NAVY),
    ]
    for page, place in ((sheet, "B28:H45"), (summary, "F33:I46")):
        axes = Axis("Band of modelled LGD"), calls.LGD_AXIS
        kit.add_chart(page, place, "columns", "Realised against modelled", *axes, series)


def _add_pairs(working: kit.Sheet) -> None:
    modelled = f"IF(modelled_column>0,{picked('modelled_column')},case_curve)"
    for letter, header, name, formula in (
        ("Z", "LTV", "case_ltv", picked("ltv_column")),
        ("AA", "REGION_LGD", "case_curve", ""),
        ("AB", "Modelled", "paired_modelled",
         f'IF(ISNUMBER(result_lgd)*ISNUMBER({modelled}),{modelled},"")'),
        ("AC", "Realised", "paired_realised", 'IF(ISNUMBER(paired_modelled),result_lgd,"")'),
    ):  # fmt: skip
        calls.add_case_column(working, letter, header, name, formula, style.PERCENT)
    call, when = "REGION_LGD(case_ltv,region_used)", "AND(modelled_column=0,ltv_column>0)"
    kit.add_array(working, "AA7", call, calls.CASES, [style.PERCENT], when=when)
    why = kit.first_of(
        [
            ("modelled_column+ltv_column=0", '"Does not apply: Cases has no column "&modelled_used'
             '&" or "&ltv_used&"; name one on Settings."'),
            ("AND(modelled_column=0,COUNT(case_curve)=0)",
             'LGD_WHY("REGION_LGD",case_ltv,region_used)'),
        ],
        f'LGD_WHY("LGD_BACKTEST",{_PAIRS},"n")',
    )  # fmt: skip
    kit.add_results(working, "B35:C35", [Result("Backtest", f"={why}", {}, name="backtest_why")])
