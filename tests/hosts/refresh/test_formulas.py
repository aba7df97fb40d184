"""Formulas as Excel saves them. Plain arithmetic is worked out by hand."""

from datetime import date

import pytest

from lgd_xl.functions import CATALOGUE, call
from tests.hosts.refresh.books import (
    CURVE,
    LGD,
    MAIN,
    dynamic,
    formula,
    reasons,
    refreshed,
    relationships,
)

ADD_IN = "file:///C:\\Users\\Public\\lgd_xl.xlam"
TABLE = {
    "xl/worksheets/_rels/sheet1.xml.rels": relationships(("table", "../tables/table1.xml")),
    "xl/tables/table1.xml": f'<table xmlns="{MAIN}" id="1" name="Loans" displayName="Loans" '
    'ref="A1:C4" totalsRowCount="1"><tableColumns count="3"><tableColumn id="1" name="LTV"/>'
    '<tableColumn id="2" name="Loan #"/><tableColumn id="3" name="LGD"><calculatedColumnFormula>'
    f"EXPECTED_LGD(Loans[[#This Row],[LTV]],{CURVE})</calculatedColumnFormula></tableColumn>"
    "</tableColumns></table>",
}


def direct(name, *arguments):
    return call(CATALOGUE[name], arguments)


@pytest.mark.parametrize(
    "spelling",
    [
        "EXPECTED_LGD",
        "expected_Lgd",
        "[1]!EXPECTED_LGD",
        "'C:\\My tools\\lgd_xl.xlam'!EXPECTED_LGD",
        "lgd_xl.xlam!EXPECTED_LGD",
        "_xll.EXPECTED_LGD",
        "_xludf.expected_lgd",
        "ORG.LGDXL.FUNCTIONS.EXPECTED_LGD",
    ],
)
def test_every_spelling_of_a_call(tmp_path, spelling):
    values, report = refreshed(tmp_path, {"A1": f"={spelling}(0.8, {CURVE})"}, links=[ADD_IN])
    assert values["A1"] == pytest.approx(LGD, abs=1e-9)
    assert (report.formulas, report.calculated, report.changed) == (1, 1, 1)


@pytest.mark.parametrize("rest", [",,,,", ",Z1", ",,Z1:Z1,", ",Y1:Y9", ",INDEX(Y1:Y9,2)", ",blank"])
def test_skipped_and_blank_arguments_take_their_defaults(tmp_path, rest):
    cells = {"A1": f"=EXPECTED_LGD(0.8,{CURVE}{rest.replace(',Y1:Y9', ',@Y1:Y9')})"}
    values, _ = refreshed(tmp_path, cells, names=[("blank", "Data!$Z$1")])
    assert values["A1"] == pytest.approx(LGD, abs=1e-9)


def test_a_blank_required_value_is_an_error_with_its_reason(tmp_path):
    cells = {"A1": f"=EXPECTED_LGD(Z1,{CURVE})", "A2": f"=IFERROR(EXPECTED_LGD(Z1,{CURVE}),-1)"}
    values, report = refreshed(tmp_path, cells)
    assert values == {"A1": "#N/A", "A2": -1}
    assert reasons(report.errors) == {"A1": direct("EXPECTED_LGD", None, -0.0066, 0.2319).reason}


def test_text_is_never_rewritten(tmp_path):
    text = "[1]!EXPECTED_LGD(A1#,,{x}) <&> _xll.@"
    values, _ = refreshed(tmp_path, {"A1": f'="{text}"&""""', "A2": f'="{text}"&""""'})
    assert values["A1"] == values["A2"] == text + '"'


def test_shared_formulas_move_down_and_across(tmp_path):
    copy = '><f t="shared" si="0"/><v>0</v></c>'
    cells = {"A2": 2, "A3": 3, "B1": 10, "C1": 100, "C2": copy, "B3": copy, "C3": copy}
    cells["B2"] = formula("$A2*B$1", 0, ' t="shared" ref="B2:C3" si="0"')
    values, _ = refreshed(tmp_path, cells)
    assert [values[name] for name in ("B2", "C2", "B3", "C3")] == [20, 200, 30, 300]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A1:A3*10", 20),
        ("SUM(A1:A3*10)", 20),
        ("SUMPRODUCT(A1:A3*10)", 60),
        ("SUM(_xlfn.SINGLE(A1:A3))", 2),
        ("SUM(@A:A)", 2),
        ("SQRT(A:A*2)", 2),
        ("INDEX(A1:A3,0)", 2),
        ("A5:A6", "#VALUE!"),
        ("SUM(doubled)", 12),
        ("ROWS(C$1:C2)", 2),
        ("SUM($A$1:$A$3 $A$2:$B$9)", 5),
        ("SUM((A1,A3))", 4),
        ("SUM(Data:Other!A1)", 8),
        ("_xlfn.LET(_xlpm.x,A1:A3*2,_xlpm.y,SUM(_xlpm.x),_xlpm.y+1)", 13),
        ('SUM(INDIRECT("span"))', 6),
        ('INDIRECT("other!A"&1)', 7),
        ('INDIRECT("no such sheet!A1")', "#REF!"),
        ("SUM(A1:INDEX(A:A,2))", 3),
        ("SUM(OFFSET(A1,1,0,2))", 5),
        ("rate", 0.5),
        ("Other!rate", 0.25),
        ("beside", 2),
        ('1/3&""', "0.333333333333333"),
        ("0.1+0.2=0.3", True),
        ("+".join(["A1-A2+A3"] * 50), 100),
        ("&".join(["A1"] * 100), "1" * 100),
        ("EXP(1000)", "#NUM!"),
        ("Data!#REF!+1", "#REF!"),
    ],
)
def test_a_plain_formula(tmp_path, text, expected):
    names = [
        ("doubled", "Data!$A$1:$A$3*2"),
        ("span", "Data!$A$1:$A$3"),
        ("rate", "0.5"),
        ("rate", "0.25", 1),
        ("beside", "Data!XFC1"),
    ]
    cells = {"A1": 1, "A2": 2, "A3": 3, "C2": f"={text}"}
    values, _ = refreshed(tmp_path, cells, names=names, others={"Other": {"A1": 7}})
    assert values["C2"] == expected


def test_a_plain_formula_shows_the_first_cell_of_a_table(tmp_path):
    values, _ = refreshed(tmp_path, {"A1": '=REGION_PARAMS("Budapest")'})
    assert values == {"A1": direct("REGION_PARAMS", "Budapest")[0][0]}


def test_a_name_may_call_our_functions(tmp_path):
    names = [("loss", f"[1]!EXPECTED_LGD('My loans'!$A$1,{CURVE})")]
    others = {"My loans": {"A1": 0.8}}
    values, _ = refreshed(tmp_path, {"A1": "=LOSS*2"}, names=names, others=others, links=[ADD_IN])
    assert values["A1"] == pytest.approx(2 * LGD, abs=2e-9)


def test_table_references(tmp_path):
    cells = {"A1": "LTV", "B1": "Loan #", "C1": "LGD", "A2": 0.8, "A3": 0.4, "B2": 1, "B3": 2}
    cells |= {
        "C2": f"=EXPECTED_LGD(Loans[[#This Row],[LTV]],{CURVE})",
        "C3": "=[@[Loan '#]]*10",
        "B4": "=SUBTOTAL(109,Loans[Loan '#])",
        "E1": "=Loans[[#Totals],[Loan '#]]",
        "E2": "=COUNTA(Loans[#Headers])&ROWS(Loans[#All])&ROWS(Loans)&COLUMNS(Loans[])",
        "E3": "=SUM(Loans[[#This Row],[LTV]:[Loan '#]])",
        "E9": "=Loans[[#This Row],[LTV]]",
    }
    values, _ = refreshed(tmp_path, cells, parts=TABLE)
    assert values["C2"] == pytest.approx(LGD, abs=1e-9)
    assert [values[name] for name in ("C3", "E1", "E2", "E3")] == [20, 3, "3423", 2.4]
    assert values["E9"] == "#VALUE!"


@pytest.mark.parametrize(("flag", "epoch"), [(0, date(1899, 12, 30)), (1, date(1904, 1, 1))])
def test_our_functions_see_the_dates_that_the_sheet_shows(tmp_path, flag, epoch):
    days = [date(2001 + i // 4, 1 + i % 4 * 3, 1) for i in range(24) if i != 9]
    rows = [[day, 100.0 + i * i % 7 + i] for i, day in enumerate(days)]
    cells = {"D1": '=LGD_WHY("OU_FIT",A:B)', "D2": "=YEAR(A1)", "D3": "=DATE(2001,1,1)-A1"}
    for number, (day, level) in enumerate(rows, 1):
        cells |= {f"A{number}": f' s="1"><v>{(day - epoch).days}</v></c>', f"B{number}": level}
    values, _ = refreshed(tmp_path, cells, settings=f'<workbookPr date1904="{flag}"/>')
    assert values["D1"] == direct("LGD_WHY", "OU_FIT", rows)
    assert "2003" in values["D1"]
    assert (values["D2"], values["D3"]) == (2001, 0)


@pytest.mark.parametrize("as_array", [False, True])
def test_a_long_column_gives_what_single_calls_give(tmp_path, as_array):
    ltvs = [i / 50 for i in range(1, 41)] + [80.0, "80%", "1,234", True, None, 0.5, None]
    cells = {f"A{row}": ltv for row, ltv in enumerate(ltvs, 1) if ltv is not None}
    for row in range(1, len(ltvs) + 1):
        text = f"EXPECTED_LGD(A{row},{CURVE},,$D$1)"
        cells[f"B{row}"] = dynamic(text, f"B{row}") if as_array else formula(text)
    values, report = refreshed(tmp_path, cells | {"D1": 0.05, "E1": "=B2"})
    for row, ltv in enumerate(ltvs, 1):
        alone = direct("EXPECTED_LGD", ltv, -0.0066, 0.2319, None, 0.05)
        expected = pytest.approx(alone, abs=1e-15) if isinstance(alone, float) else alone.code
        assert values[f"B{row}"] == expected
    assert values["E1"] == values["B2"]
    assert list(reasons(report.errors)) == ["B41", "B43", "B44", "B45", "B47"]


def test_a_long_column_waits_for_calculated_parameters(tmp_path):
    cells = {f"A{row}": 0.8 for row in range(1, 41)}
    cells |= {f"B{row}": f"=EXPECTED_LGD(A{row},$D$1,$E$1)" for row in range(1, 41)}
    cells |= {"D1": dynamic("{-0.0066,0.2319}*1", "D1:E1", 1), "E1": 1, "F1": "=AVERAGE(B:B)"}
    values, _ = refreshed(tmp_path, cells)
    assert [values["B40"], values["F1"]] == pytest.approx([LGD, LGD], abs=1e-9)


def test_a_long_column_that_feeds_its_own_parameter_is_circular(tmp_path):
    cells = {f"B{row}": "=EXPECTED_LGD(0.8,$D$1,0.2)" for row in range(1, 41)}
    values, report = refreshed(tmp_path, cells | {"D1": "=SUM(B1:B40)/100"})
    assert (values, report.calculated) == ({}, 0)


def test_a_function_of_one_value_maps_over_a_range(tmp_path):
    cells = {"A1": 0, "A2": 1.959963984540054, "B1": dynamic("_xlfn.NORM.S.DIST(A1:A2,TRUE)", "B1")}
    values, _ = refreshed(tmp_path, cells)
    assert [values["B1"], values["B2"]] == pytest.approx([0.5, 0.975], abs=1e-12)
