import re
import shutil
import subprocess
from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest

from lgd_xl.functions import CATALOGUE
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.functions.results import result_value
from lgd_xl.hosts.calc import install_extension
from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.models.errors import RangeError
from lgd_xl.templates import self_check
from lgd_xl.templates.kit import Book
from tests.hosts.calc.session import Session, uno_python
from tests.templates.books import WORKBOOKS, Values

BOOK = WORKBOOKS / "self_check.xlsx"
needs_office = pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftotext")),
    reason="LibreOffice or Poppler is not installed",
)


def failures(values):
    return [label for label, result in values["check_results"] if result != "PASS"]


def run(folder, functions=None):
    book = Book("Self check")
    self_check.build(book, functions)
    path = folder / "check.xlsx"
    path.write_bytes(book.close())
    refresh_workbook(path)
    return Values(path)


def test_it_is_handed_out_with_no_result():
    values = Values(BOOK)
    assert values.book.active.title == "Check"
    assert {values["verdict"], *(row[1] for row in values["check_results"])} == {"NOT RUN"}


def test_every_function_passes_in_refresh(tmp_path):
    values = run(tmp_path)
    assert (values["verdict"], failures(values)) == ("PASS", [])
    assert set(CATALOGUE) <= {label for label, _ in values["check_results"]}


def test_every_call_reads_the_clock():
    calls = re.compile(rf"\b({'|'.join(CATALOGUE)})\(")
    cells = [c for row in openpyxl.load_workbook(BOOK)["Details"] for c in row]
    formulas = [getattr(c.value, "text", c.value) for c in cells if c.data_type == "f"]
    calling = [formula for formula in formulas if calls.search(formula)]
    assert len(calling) > len(CATALOGUE)
    assert all("check_clock" in formula for formula in calling)


RESULT = [["grade", "pd", "ok"], ["A", 0.01, True], ["", RangeError("no"), date(2020, 3, 31)]]


def table_function(result):
    def compute(table, skipped, flag):
        assert table == [["id", "when"], ["=007", date(2020, 1, 1)], [None, True]]
        assert (skipped, flag) == (2.0, True)
        return result

    table = [["id", "when"], ["=007", date(2020, 1, 1)], [None, True]]
    arguments = (
        Argument("table", "", Kind.RANGE),
        Argument("skipped", "").optional(2.0),
        Argument("flag", "", Kind.FLAG),
    )
    example = Example((table, None, True), result_value(RESULT), "made up", 1e-6)
    return Function("TABLE_TEST", "", arguments, compute, example)


@pytest.mark.parametrize(
    ("result", "verdict"),
    [
        (RESULT, "PASS"),
        ([RESULT[0], ["A", 0.0100009, True], RESULT[2]], "PASS"),
        ([RESULT[0], ["A", 0.0100011, True], RESULT[2]], "FAIL"),
        ([RESULT[0], ["A", "0.01", True], RESULT[2]], "FAIL"),
        ([RESULT[0], ["a", 0.01, True], RESULT[2]], "FAIL"),
        ([RESULT[0], ["A", 0.01, False], RESULT[2]], "FAIL"),
        ([*RESULT[:2], [0.0, *RESULT[2][1:]]], "FAIL"),
        ([*RESULT[:2], ["", "#NUM!", RESULT[2][2]]], "FAIL"),
        (RESULT[:2], "FAIL"),
        ([*RESULT, RESULT[1]], "FAIL"),
    ],
)
def test_a_mixed_table_is_compared_cell_by_cell(result, verdict, tmp_path, monkeypatch):
    function = table_function(result)
    monkeypatch.setitem(CATALOGUE, function.name, function)
    assert run(tmp_path, [function])["verdict"] == verdict


def test_a_wrong_function_fails_by_name(tmp_path, monkeypatch):
    right = CATALOGUE["REGION_LGD"]
    wrong = replace(right, compute=lambda **values: 1.01 * right.compute(**values))
    monkeypatch.setitem(CATALOGUE, right.name, wrong)
    values = run(tmp_path)
    assert (values["verdict"], failures(values)) == ("FAIL", ["REGION_LGD"])


def test_refresh_gives_no_verdict_when_a_function_is_missing(tmp_path):
    assert run(tmp_path, [table_function(RESULT)])["verdict"] == "NOT RUN"


def test_it_passes_in_libreoffice_with_the_extension(tmp_path):
    python = uno_python()
    install_extension(tmp_path / "profile")
    calc = Session(python, tmp_path / "profile")
    try:
        calc("open", BOOK.as_uri())
        # The count of failures, and the time, which is there only once they are counted.
        failed, time = calc("values", "Check", [(5, 3), (6, 3)])
    finally:
        calc.close()
    assert failed == 0
    assert isinstance(time, float)


def printed(path, folder):
    """The words that LibreOffice, with no extension, shows on the Check sheet."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "pdf", "--outdir", folder, path]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=180)
    read = ["pdftotext", "-f", "2", "-l", "2", folder / f"{path.stem}.pdf", "-"]
    return subprocess.run(read, check=True, capture_output=True, text=True).stdout


@needs_office
def test_a_stored_pass_fails_where_the_functions_are_missing(tmp_path):
    passed = refresh_workbook(BOOK, tmp_path / "passed.xlsx").target
    assert Values(passed)["verdict"] == "PASS"
    shown = printed(passed, tmp_path)
    assert "FAIL" in shown
    assert "PASS" not in shown


@needs_office
def test_a_copy_with_values_cannot_pass(tmp_path):
    copy = refresh_workbook(BOOK, tmp_path / "values.xlsx", values=True).target
    assert printed(copy, tmp_path).count("FAIL") == 2  # The verdict, and the line that says why.


@needs_office
@pytest.mark.parametrize(("days_old", "shows_pass"), [(0, True), (1 / 24, False)])
def test_an_old_pass_is_hidden_where_nothing_is_calculated(days_old, shows_pass, tmp_path):
    """Values with no formulas stand in for Protected View and manual calculation."""
    values = Values(refresh_workbook(BOOK, tmp_path / "passed.xlsx").target)
    values.book["Check"]["C6"].value -= timedelta(days_old)
    values.book.save(tmp_path / "frozen.xlsx")
    assert ("PASS" in printed(tmp_path / "frozen.xlsx", tmp_path)) == shows_pass
