"""What cannot be calculated keeps its value, and so does everything that rests on it."""

import pytest

from tests.hosts.refresh.books import CURVE, dynamic, formula, reasons, refreshed, sheet_xml

NAMES = [
    ("twice", "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*2)"),
    ("REGION_LGD", "_xlfn.LAMBDA(_xlpm.a,_xlpm.b,42)"),
    ("feed", 'BDP("X","PX_LAST")'),
    ("loop", "loop+1"),
]


@pytest.mark.parametrize("wrapper", ["{}", "IFERROR({},0)", "IF(ISERROR({}),0,1)"])
@pytest.mark.parametrize(
    ("text", "why"),
    [
        ('_xll.BDP("X","PX_LAST")', "BDP"),
        ("[1]Prices!A1", "another workbook"),
        ("'[1]Our prices'!A1:A2", "another workbook"),
        ("[1]!Rate", "another workbook"),
        (f"[2]!EXPECTED_LGD(0.8,{CURVE})", "own_macros.xlam"),
        ("twice(2)", "LAMBDA"),
        ('REGION_LGD(0.8,"Budapest")', "LAMBDA"),
        ("feed", "BDP"),
        ("loop", "by itself"),
        ("nowhere", "not defined"),
        ("A1+1", "circular"),
        ("A2+1", "circular"),
        ('WEBSERVICE("x")', "WEBSERVICE"),
        ("SUMPRODUCT(Y1:Y2*Z1:Z3)", "engine"),
        ('INDIRECT("R1C9",FALSE)', "R1C1"),
        ("COUNTA(_xlfn.AGGREGATE(14,6,Z1:Z3,2))", "engine"),
        ("1+", "could not be read"),
    ],
)
def test_the_old_value_stays_with_those_of_its_dependants(tmp_path, wrapper, text, why):
    cells = {
        "A1": formula(wrapper.format(text), 11),
        "A2": formula("IFERROR(A1*2,0)", 22),
        "B1": formula("SUM(A2:A9)", 33),
        "C1": formula("1+1", 44),
    }
    values, report = refreshed(tmp_path, cells, names=NAMES, links=["p.xlsx", "own_macros.xlam"])
    assert values == {"A1": 11, "A2": 22, "B1": 33, "C1": 2}
    assert why in report.not_calculated[0].reason
    assert (report.formulas, report.calculated) == (4, 1)


def test_a_kept_array_holds_back_the_readers_of_any_of_its_cells(tmp_path):
    table = formula("", 5, ' t="dataTable" ref="C1:C2" dt2D="0" dtr="0" r1="H1"')
    cells = {"A1": dynamic("FEED()", "A1:A2", 1), "A2": 2, "B1": formula("A2", 3)}
    values, report = refreshed(tmp_path, cells | {"C1": table, "C2": 6, "D1": formula("C2", 7)})
    assert values == {"A1": 1, "A2": 2, "B1": 3, "C1": 5, "C2": 6, "D1": 7}
    assert "depends on Data!A1" in reasons(report.not_calculated)["B1"]
    assert "data table" in reasons(report.not_calculated)["C1"]


@pytest.mark.parametrize("text", ['INDIRECT("A"&2)', "OFFSET(A1,1,0)", 'SUMIF(C1:C2,"",A1)'])
def test_a_calculated_range_may_reach_a_kept_cell(tmp_path, text):
    values, report = refreshed(tmp_path, {"A2": formula("FEED()", 1), "B1": formula(text, 9)})
    assert values["B1"] == 9
    assert "Data!A2" in reasons(report.not_calculated)["B1"]


def test_a_subtotal_over_hidden_rows_is_kept(tmp_path):
    xml = sheet_xml({"A1": 1, "A2": 2, "A3": formula("SUBTOTAL(109,A1:A2)", 1)})
    values, report = refreshed(tmp_path, xml.replace('<row r="2"', '<row r="2" hidden="1"'))
    assert values["A3"] == 1
    assert "hidden" in reasons(report.not_calculated)["A3"]


def test_a_count_of_the_empty_cells_in_a_whole_column_is_kept(tmp_path):
    values, report = refreshed(tmp_path, {"A1": formula("SUMPRODUCT(--(Z:Z=0))", 1048576)})
    assert values["A1"] == 1048576
    assert "whole column" in reasons(report.not_calculated)["A1"]


def test_a_run_of_cells_is_listed_once(tmp_path):
    _, report = refreshed(tmp_path, {f"B{row}": f"=FEED(A{row})" for row in range(2, 51)})
    assert [(note.address, note.cells) for note in report.not_calculated] == [("Data!B2:B50", 49)]
