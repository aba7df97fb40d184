"""The Working sheet: counts, and what stops each step of the chain."""

from collections.abc import Sequence

from lgd_xl.templates import kit
from lgd_xl.templates.kit import quoted, style
from lgd_xl.templates.stress_test import calls
from lgd_xl.templates.stress_test.calls import CAPACITY, GROUPS, SCENARIOS, pasted
from lgd_xl.templates.stress_test.groups import UNLIKE
from lgd_xl.templates.stress_test.sample import MARK

Case = tuple[str, str]
_NEEDED = {"macro": ("period", "house_prices"), "scenarios": ("scenario", "period", "house_prices")}


def add(book: kit.Book) -> kit.Sheet:
    sheet = book.sheet(
        "Working", "Working", "Steps that the other sheets read. Nothing here needs editing.",
        [40, 40, 2, 12, 12, 2, 12, 12, 2, 12, 12, 12],
    )  # fmt: skip
    steps = [*_counts(), *_obstacles()]
    results = [kit.Result(label, f"={f}", style.TEXT, name=name) for label, name, f in steps]
    kit.add_results(sheet, "B5:C5", results)
    return sheet


def _counts() -> list[tuple[str, str, str]]:
    unmoved = "+".join(
        f'({n}<=group_count)*(COUNTIFS(model_groups,"group_{n}",model_roles,"number")=0)'
        for n in range(1, GROUPS + 1)
    )
    passed, warned, failed = (f'COUNTIF(verdicts,"{word}")' for word in ("pass", "warn", "fail"))
    return [
        *((f"Sample rows in {name.title()}", f"sample_{name}", f'COUNTIF({name}_rows,"{MARK}*")')
          for name in ("panel", "history", "macro")),
        ("History is filled", "has_history", "IF(COUNTA(history_rows)>0,1,0)"),
        ("History is unlike the book", "history_unlike", f"IF({UNLIKE},1,0)"),
        ("Groups", "group_count", 'COUNTIFS(group_sections,"group",group_items,"default_rate")'),
        ("Groups with no macro term", "unmoved", unmoved),
        ("Panel's periods with a year ahead", "period_count", 'SUMPRODUCT(--(own_periods<>""))'),
        ("The first of them", "first_period", "INDEX(own_periods,1)"),
        ("The last of them", "last_period", "INDEX(own_periods,MAX(1,period_count))"),
        ("Periods of rates in use", "rate_count",
         "IF(has_history=1,COUNTA(INDEX(history_rows,0,1)),period_count)"),
        ("Quarters in both scenarios", "path_quarters",
         "MIN(" + ",".join(f'COUNTIF(path_scenarios,"{s}")' for s in SCENARIOS) + ")-1"),
        ("Checks", "check_counts",
         f'{passed}&" checks pass, "&{warned}&" warn and "&{failed}&" fail."'),
    ]  # fmt: skip


def _after(before: str, *cases: Case) -> str:
    return kit.first_of([(f'{before}<>"nothing"', before), *cases], '"nothing"')


def _failure(table: str, where: str, call: str) -> Case:
    return f'INDEX({table},1,1)&""=""', f'"{where}: "&{kit.why(call)}'


def _worded(cases: Sequence[Case]) -> list[Case]:
    return [(test, quoted(text)) for test, text in cases]


def _obstacles() -> list[tuple[str, str, str]]:
    given = 'SUMPRODUCT(--(LEFT(INDEX(rates,1,0),6)="group_"))'
    columns = (
        f'OR({given}<>group_count,INDEX(rates,1,1)="",INDEX(rates,1,group_count+1)="")',
        '"Panel gives "&group_count&" groups, so History needs just the columns period and '
        'group_1 to group_"&group_count&"; correct it, clear it, or change the clusters on '
        'Settings."',
    )
    unpriced = (
        'COUNTIF(path_prices,">0")<SUMPRODUCT(--(path_scenarios<>""))',
        '"Macro or Scenarios has no house_prices for a period on Paths; fill it in, and write '
        'the periods like "&INDEX(path_periods,1)&"."',
    )
    no_defaults = (
        "COUNTIF(matrix_rates,0)>0",
        '"A group has no default in Panel, so its matrix cannot be stressed; paste more loans, '
        'or choose fewer clusters on Settings."',
    )
    return [
        ("What stops the reading", "unread", _unread()),
        ("What stops the groups", "ungrouped",
         _after("unread", _failure("group_model", "Panel or Settings", calls.GROUPS_FIT))),
        ("What stops their assignment", "unassigned",
         _after("ungrouped", _failure("grouped_panel", "Panel", calls.ASSIGN))),
        ("What stops the default rates", "unrated",
         _after("unassigned", _failure("own_rates", "Panel", calls.RATES), columns)),
        ("What stops the macro models", "unfitted",
         _after("unrated", _failure("macro_model", "History, Macro or Settings", calls.MACRO_FIT))),
        ("What stops their checks", "unchecked",
         _after("unfitted", _failure("checks", "Checks", calls.CHECKS))),
        ("What stops the stages", "unstaged",
         _after("unfitted", _failure("forecast", "Scenarios", calls.FORECAST), unpriced,
                _failure("matrix", "Panel", calls.MATRIX))),
        ("What stops the provisions", "obstacle",
         _after("unstaged", no_defaults,
                _failure("ecl", "Panel, Paths or Settings", calls.ecl("years")))),
    ]  # fmt: skip


def _unread() -> str:
    cases = [
        (kit.overflows(name), f"{name.title()} has more than {rows:,} rows, or too many columns, "
         "so no result is shown. Paste fewer; lgd-xl stress takes tables of any length.")
        for name, rows in CAPACITY.items()
    ]  # fmt: skip
    cases += [
        (f"AND(sample_{name}>0,sample_{name}<COUNTA(INDEX({name}_rows,0,1)))",
         f"Synthetic sample rows are mixed with yours; clear {name.title()} and paste again.")
        for name in ("panel", "history", "macro")
    ]  # fmt: skip
    cases += [
        (f"AND(sample_panel=0,sample_{name}>0)", f"{name.title()} still holds the synthetic "
         f"sample, which says nothing about your loans; clear all its yellow cells{remedy}.")
        for name, remedy in (("history", ""), ("macro", " and paste your own"))
    ]  # fmt: skip
    cases += [
        (f'COUNTIF({name}_header,"{header}")=0',
         f"{name.title()} has no column {header}; add one with just that header.")
        for name, headers in _NEEDED.items() for header in headers
    ]  # fmt: skip
    names = pasted("scenarios", "scenario")
    counts = [f'COUNTIF({names},"{scenario}")' for scenario in SCENARIOS]
    cases += [
        ('COUNTIF(panel_header,"group")>0',
         "Panel has a column group, and the workbook adds its own; rename yours."),
        (f"OR(MIN({','.join(counts)})=0,{'+'.join(counts)}<COUNTA({names}))",
         "Scenarios needs rows named baseline and adverse, and no others."),
        ("OR(COUNT(weight_adverse)=0,weight_adverse<0,weight_adverse>1)",
         "On Scenarios, enter a weight from 0% to 100%."),
        (f"OR(years_used>{calls.YEARS},clusters_used>{GROUPS})",
         f"On Settings, choose at most {calls.YEARS} years and {GROUPS} clusters."),
    ]  # fmt: skip
    return kit.first_of(_worded(cases), '"nothing"')
