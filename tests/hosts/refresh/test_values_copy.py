"""The copy for people without the add-in."""

import pytest

from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.refresh import refresh_workbook
from tests.hosts.refresh.books import (
    CURVE,
    LGD,
    MAIN,
    SHEET,
    dynamic,
    formula,
    members,
    saved,
    sheet_xml,
    write_book,
)
from tests.hosts.refresh.test_formulas import ADD_IN, TABLE

CALL = f"[1]!EXPECTED_LGD({{}},{CURVE})"
SHARED = '><f t="shared" si="0"/></c>'


def copied(folder, cells, **options):
    source = write_book(folder / "book.xlsx", cells, **{"links": [ADD_IN], **options})
    before = source.read_bytes()
    report = refresh_workbook(source, folder / "copy.xlsx", values=True)
    assert source.read_bytes() == before
    assert refresh_workbook(report.target).changed == 0
    return report, saved(report.target, formulas=True), members(report.target)


def test_calls_become_values_and_other_formulas_stay(tmp_path):
    cells = {
        "A1": 0.8,
        "A2": 0.8,
        "B1": dynamic(CALL.format("A1:A2"), "B1"),
        "C1": formula("SUM(_xlfn.ANCHORARRAY($B$1))*A1", None, ' t="shared" ref="C1:C2" si="0"'),
        "C2": SHARED,
        "D1": "=loss*2",
        "E1": '=SUM(B1#)&"B1#"',
        "F1": dynamic(f"[1]!LGD_EXPLAIN(A1,{CURVE})", "F1"),
    }
    rule = '<dataValidations><dataValidation type="list" sqref="Z1"><formula1>_xlfn.ANCHORARRAY('
    rule += "$B$1)</formula1></dataValidation></dataValidations>"
    names = [("loss", CALL.format("Data!$A$1")), ("losses", "_xlfn.ANCHORARRAY(Data!$B$1)")]
    chain = {"xl/calcChain.xml": f'<calcChain xmlns="{MAIN}"><c r="B1" i="1"/></calcChain>'}
    report, cells, parts = copied(tmp_path, sheet_xml(cells, after=rule), names=names, parts=chain)
    assert report.replaced == 3
    assert [cells["B1"], cells["B2"], cells["D1"] / 2] == pytest.approx([LGD] * 3, abs=1e-9)
    assert cells["C2"] == "=SUM('Data'!$B$1:$B$2)*A2"
    assert cells["E1"] == "=SUM('Data'!$B$1:$B$2)&\"B1#\""
    assert isinstance(cells["F2"], str)
    everything = b"".join([*parts.values(), *map(str.encode, parts)])
    for trace in (b"EXPECTED_LGD", b"ANCHORARRAY", b"external", b"calcChain", b"cm=", b"[1]"):
        assert trace not in everything
    assert b'name="loss">0.3413008' in parts["xl/workbook.xml"]


def test_a_link_to_another_workbook_moves_up(tmp_path):
    cells = {"A1": "=" + CALL.format(0.8), "B1": formula("[2]S!A1+'[2]A b'!A1&\"[2]S\"", 5)}
    _, _, parts = copied(tmp_path, cells, links=[ADD_IN, "prices.xlsx"])
    assert b"[1]S!A1+'[1]A b'!A1&amp;\"[2]S\"" in parts[SHEET]
    assert parts["xl/workbook.xml"].count(b"<externalReference ") == 1
    assert [name for name in parts if name.endswith(("link0.xml", "link1.xml"))] == [
        "xl/externalLinks/link1.xml"
    ]


def test_a_table_column_loses_its_formula(tmp_path):
    cells = {"A1": "LTV", "B1": "Loan #", "C1": "LGD", "A2": 0.8, "C2": "=" + CALL.format("[@LTV]")}
    _, cells, parts = copied(tmp_path, cells, parts=TABLE)
    assert cells["C2"] == pytest.approx(LGD, abs=1e-9)
    assert b"calculatedColumnFormula" not in parts["xl/tables/table1.xml"]


def test_a_call_that_was_not_calculated_stays_a_formula(tmp_path):
    cells = {"A1": 0.8, "A2": formula("FEED()", 0.5), "B2": SHARED}
    cells["B1"] = formula(CALL.format("A1"), None, ' t="shared" ref="B1:B2" si="0"')
    report, cells, parts = copied(tmp_path, cells)
    assert (report.replaced, cells["B2"]) == (1, "=" + CALL.format("A2"))
    assert "xl/externalLinks/link0.xml" in parts


def test_a_lambda_with_one_of_our_names_is_left_alone(tmp_path):
    names = [("EXPECTED_LGD", "_xlfn.LAMBDA(_xlpm.x,1)")]
    report, _, parts = copied(
        tmp_path, {"A1": formula("EXPECTED_LGD(2)", 1)}, names=names, links=[]
    )
    assert report.replaced == 0
    assert parts == members(tmp_path / "book.xlsx")


@pytest.mark.parametrize("target", [None, "book.xlsx"])
def test_the_source_is_never_replaced(tmp_path, target):
    source = write_book(tmp_path / "book.xlsx", {"A1": "=1"})
    with pytest.raises(FileRefusedError, match="-o"):
        refresh_workbook(source, target and tmp_path / target, values=True)
