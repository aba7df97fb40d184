"""Binding a workbook to the local add-in, run in a VBA interpreter."""

import pytest

from lgd_xl.hosts.excel.modules import literal
from tests.hosts.excel.vba import Excel

PATH = r"'C:\Users\O''Neill (risk)\XLSTART\lgd_xl.xlam'!"
BIND = "LgdBind ActiveWorkbook"


@pytest.fixture
def excel(modules, monkeypatch):
    # The interpreter cannot call VBA from a cell; this makes it show #NAME? and carry on.
    monkeypatch.setattr("pyopenvba.formula._calc.evaluator.is_excel_function", lambda name: False)
    excel = Excel(modules)
    excel.do("Workbooks.Add")
    return excel


@pytest.mark.parametrize(
    ("formula", "local"),
    [
        ("=EXPECTED_LGD(A1,0,1)", "=EXPECTED_LGD(A1,0,1)"),
        (f"=1+{PATH}OU_FIT({PATH}REGION_LGD(A1))", "=1+OU_FIT(REGION_LGD(A1))"),
        (f"=@{PATH}OU_FIT('a (b)'!A1#)", "=@OU_FIT('a (b)'!A1#)"),
        ("=SUM(lgd_xl.xlam!ou_fit(A1),_xludf.OU_FIT(A2))", "=SUM(OU_FIT(A1),OU_FIT(A2))"),
        ("=T[it'#s]+_xludf.OU_FIT(A1)", "=T[it'#s]+OU_FIT(A1)"),
        (f'="{PATH}OU_FIT("&OU_FIT(A1)', f'="{PATH}OU_FIT("&OU_FIT(A1)'),
        ("=ORG.LGDXL.FUNCTIONS.OU_FIT(A1)", "=OU_FIT(A1)"),
        ('="a""OU_FIT("', ""),
        ("='OU_FIT(1)'!A1+T[OU_FIT(x)]", ""),
        ("=MY_OU_FIT(A1)+ŐOU_FIT(A1)+(1)", ""),
        (r"='C:\other.xlam'!OU_FIT(A1)+other.xlam!OU_FIT(A1)", ""),
        ("OU_FIT(", ""),
        ("", ""),
    ],
)
def test_only_our_calls_are_found(excel, formula, local):
    assert excel.value(f"LgdLocalFormula({literal(formula)})") == local


def test_each_kind_of_formula_stays_what_it_is(excel):
    excel.do(
        """
        Range("B1").Formula = "=_xludf.OU_FIT(A1:A3)"
        Range("C1:C3").FormulaArray = "=_xludf.OU_FIT(A1:A3)"
        Range("D1").Formula2 = "=_xludf.OU_FIT(A1:A3)"
        Range("E1").Formula = "=_xludf.OU_FIT(A1)"
        Range("E1").NumberFormat = "@"
        Range("F1").Value = "see _xludf.OU_FIT(A1)"
        ActiveWorkbook.Names.Add "fit", "=_xludf.OU_FIT(1)"
        ActiveWorkbook.Saved = True
        """
    )
    cells = [f'Range("{address}")' for address in ("B1", "C2", "D1", "E1")]
    state = ", ".join(f"{cell}.Formula2, CStr({cell}.HasArray)" for cell in cells)
    before = excel.value(f"Array({state})")
    assert before[0] != before[4]
    excel.do(BIND)
    assert excel.value(f"Array({state})") == tuple(t.replace("_XLUDF.", "") for t in before)
    assert excel.value('Range("C2").CurrentArray.Address') == "$C$1:$C$3"
    assert excel.value('Range("E1").HasFormula And Range("E1").NumberFormat = "@"')
    assert excel.value('Range("F1").Value') == "see _xludf.OU_FIT(A1)"
    assert excel.value('ActiveWorkbook.Names("fit").RefersTo') == "=OU_FIT(1)"
    assert excel.value("Application.Calculation = xlCalculationAutomatic")
    assert excel.value("Application.EnableEvents And Application.DisplayAlerts")
    assert excel.value("ActiveWorkbook.Saved")


def test_only_our_link_is_redirected(excel):
    excel.do(r'links = Array("C:\lgd_xl\prices.xlsx", "D:\Anna\LGD_XL.xlam", "D:\other.xlam")')
    excel.do(BIND)
    assert excel.value("redirected") == r"D:\Anna\LGD_XL.xlam"


def test_a_linked_workbook_has_only_its_name_errors_entered_again(excel):
    excel.do(
        """
        links = Array("lgd_xl.xlam")
        Range("B1").Formula = "=IF(TRUE,1,OU_FIT(A1))"
        Range("B2").Formula = "=OU_FIT(A1)"
        result = Range("B1:B2").Value2  ' The interpreter calculates a cell when it is read.
        ActiveSheet.Protect
        """
    )
    excel.do(BIND)  # Protection makes it list the cells that it wanted to enter.
    assert "1 formula(s), first Sheet1!B2" in excel.value("Application.StatusBar")


def test_a_protected_sheet_is_reported_and_the_next_is_bound(excel):
    excel.do(
        """
        Worksheets.Add , Worksheets(1)
        Worksheets(1).Range("B2").Formula = "=OU_FIT(A1)"
        Worksheets(2).Range("B2").Formula = "=_xludf.OU_FIT(A1)"
        Worksheets(1).Protect "word"
        """
    )
    excel.do(BIND)
    assert "1 formula(s), first Sheet1!B2" in excel.value("Application.StatusBar")
    assert excel.value("Worksheets(1).ProtectContents")
    assert excel.value('Worksheets(2).Range("B2").Formula') == "=OU_FIT(A1)"
    assert excel.app.dialogs == []


@pytest.mark.parametrize(("meaning", "prefix"), [("=LAMBDA(x,x)", "_XLUDF."), ("=Sheet1!$A$1", "")])
def test_own_lambdas_are_left_alone_but_a_named_cell_is_no_obstacle(excel, meaning, prefix):
    excel.do(f'ActiveWorkbook.Names.Add "expected_lgd", "{meaning}"')
    excel.do('Range("B1").Formula = "=_xludf.OU_FIT(A1)"')
    excel.do(BIND)
    assert excel.value('Range("B1").Formula') == f"={prefix}OU_FIT(A1)"
