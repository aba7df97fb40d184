"""The Segments sheet: each segment's pool, and tests of two segments against each other."""

from lgd_xl.templates import kit
from lgd_xl.templates.kit import Axis, Column, Input, Result, Series, style
from lgd_xl.templates.workout_lgd import calls, pools

_SEGMENTS, _STATISTICS, _BANDS = 13, 12, 16
_COMPARED = 'segment_why="OK"'


def _compare(field: str) -> str:
    return f'LGD_COMPARE(case_first,case_second,"{field}")'


def add(book: kit.Book, working: kit.Sheet) -> None:
    sheet = book.sheet(
        "Segments", "Segments compared", "Whether two segments' realised LGDs differ by more than "
        "chance.", [26, 16, 16, 18, 12, 14, 12, 14], landscape=False, takes_input=True,
    )  # fmt: skip
    _add_choice(sheet, working)
    _add_tests(sheet)
    sheet.heading("B52:I52", f"Every segment (the first {_SEGMENTS})")
    looks = calls.add_header(sheet, "B53", [Column("Segment"), *pools.MEASURES])
    call = pools.pool("segment", '"none"')
    table = kit.add_array(sheet, "B54", call, _SEGMENTS, looks, when=calls.READY, skip=1)
    sheet.define("segment_table", table)
    sheet.define("segment_names", table.column(0))
    sheet.shade(table, '$B54="Total"', {"bg_color": style.WASH, "bold": True})


def _add_choice(sheet: kit.Sheet, working: kit.Sheet) -> None:
    rule = kit.one_of("segment_names") | {"show_error": False}
    entries = [
        Input(f"{name.title()} segment", name, None, style.RIGHT, rule)
        for name in ("first", "second")
    ]
    kit.add_inputs(sheet, "B6:C6", entries)
    for number, (name, letter) in enumerate((("first", "M"), ("second", "N")), 1):
        used = f'=IF({name}="",INDEX(segment_names,{number}),{name})&""'
        sheet.put(f"D{5 + number}", used, style.NOTE | style.INDENTED, f"{name}_used")
        formula = f'IF(EXACT(case_segment,{name}_used),result_lgd,"")'
        calls.add_case_column(working, letter, name, f"case_{name}", formula, style.PERCENT)
    why = kit.first_of(
        [
            ("segment_column=0", '"Cases has no column "&segment_used&"; name one on Settings."'),
            ("EXACT(first_used,second_used)", '"the two segments are the same."'),
            ("MIN(COUNT(case_first),COUNT(case_second))<2",
             '"it takes two segments with at least two finished cases each."'),
        ],
        'LGD_WHY("LGD_COMPARE",case_first,case_second,"difference")',
    )  # fmt: skip
    kit.add_results(working, "B26:C26", [Result("Comparing", f"={why}", {}, name="segment_why")])
    cases = [
        (f"NOT({_COMPARED})", '"Does not apply: "&segment_why'),
        ('segment_warning<>""', '"Note: "&SUBSTITUTE(segment_warning,"; give fewer edges","")'),
        ("", '"OK: "&first_used&" is compared with "&second_used&"."'),
    ]
    calls.add_verdict(sheet, "B4:I4", "segment_status", cases)
    warning = kit.shown(_compare("warning") + '&""', _COMPARED)
    result = Result("Warning", warning, style.WRAPPED, name="segment_warning")
    kit.add_results(working, "B27:C27", [result])
    working.height(27, 42)


def _add_tests(sheet: kit.Sheet) -> None:
    tests = (
        ("Difference of the means", "difference", calls.CHANGE, "The first less the second."),
        ("z statistic", "z", style.DECIMAL, ""),
        ("p-value, equal means", "z_p", calls.P_VALUE, "Under 0.05: the means differ."),
        ("Chi-square", "chi2", style.DECIMAL, "Over the bands below that hold a case."),
        ("p-value, equal distributions", "chi2_p", calls.P_VALUE, "Under 0.05: the shapes differ."),
    )
    results = [
        Result(label, kit.shown(_compare(field), _COMPARED), look, note, f"segment_{field}")
        for label, field, look, note in tests
    ]
    kit.add_results(sheet, "B9:I9", results)
    names = "=first_used", "=second_used"
    columns = [Column("Statistic"), *(Column(name, style.number("0.000")) for name in names)]
    looks = calls.add_header(sheet, "B15", columns)
    call = _compare("statistics")
    table = kit.add_array(sheet, "B16", call, _STATISTICS, looks, when=_COMPARED, skip=1)
    sheet.shade(table.row(0), "TRUE", {"num_format": "#,##0"})
    columns = [
        Column("Band of LGD", style.INDENTED | {"indent": 3}),
        *(Column(f"Cases, {name}", style.AMOUNT) for name in ("first", "second")),
        *(Column(f"Share, {name}", style.PERCENT) for name in ("first", "second")),
    ]
    looks = calls.add_header(sheet, "E15", columns)
    bands = kit.add_array(sheet, "E16", _compare("bands"), _BANDS, looks, when=_COMPARED, skip=1)
    series = [
        Series(sheet.area(f"D{6 + n}"), bands.column(0), bands.column(3 + n)) for n in range(2)
    ]
    axes = Axis("Realised LGD"), Axis("Share of finished cases", "0%", 0)
    kit.add_chart(sheet, "B33:I50", "columns", "Distribution by segment", *axes, series)
