"""Excel's own functions and operators, compared with LibreOffice as an independent calculator."""

import shutil
import subprocess
from pathlib import Path

import pytest

from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.hosts.refresh.package import Package
from lgd_xl.hosts.refresh.workbook import Workbook
from lgd_xl.tables.cells import CellError
from tests.hosts.refresh.books import fixed, saved, write_book

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

COLUMNS = {
    "A": [1, 2, 3, 4, 5, 6],
    "B": [2.5, 4, 4, 9, 7.25, 13],
    "C": ["apple", "Banana", "cherry", "3"],
    "D": [43861, 43890, 44561],
    "E": [1, "=1/0", 3],
    "F": ['=""', None, 0],
    "G": [2, None, 5, 1, 8, 3],
    "H": [1, 4, 2, None, 9, 7],
    "I": ["=0.1+0.2", 0.2, 0.4],
    "J": [1, 2, "=SUBTOTAL(9,J1:J2)"],
    "K": ["dél", "észak", "Észak-Alföld"],
    "L": ["LTV", 0, 0.5, None, 0.8],
}
LINES = Path(__file__).with_name("probe_formulas.txt").read_text("utf-8").splitlines()
FORMULAS = [text for line in LINES if not line.startswith("#") for text in line.split(" ; ")]
# The engine gets these wrong or lacks them, so they must be left without a value.
NOT_CALCULATED = {
    "SUMX2MY2(G1:G6,H1:H6)",
    "SUMX2PY2(G1:G6,H1:H6)",
    "TTEST(G1:G6,H1:H6,2,1)",
    "SUM(TREND(B1:B6,,{7;8}))",
    "_xlfn.AGGREGATE(14,6,B1:B6,2)",
    'TEXT(12345,"0.00E+00")',
}
CALCULATED = [text for text in FORMULAS if text not in NOT_CALCULATED]


def results(path):
    column = Workbook(Package(path)).sheets[0].columns[13]
    return {text: column.get(row) for row, text in enumerate(FORMULAS, 20)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("probe")
    cells = {
        f"{letter}{row}": cell
        for letter, column in COLUMNS.items()
        for row, cell in enumerate(column, 1)
        if cell is not None
    }
    for row, text in enumerate(FORMULAS, 20):
        cells[f"M{row}"] = fixed(text[1:-1], f"M{row}") if text[0] == "{" else f"={text}"
    book = write_book(folder / "probe.xlsx", cells)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "calc", book]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=120)
    refresh_workbook(book)
    return folder


def agree(ours, theirs):
    if isinstance(ours, CellError):  # LibreOffice has error codes of its own.
        return isinstance(theirs, CellError)
    if isinstance(ours, float) and isinstance(theirs, float):
        return ours == pytest.approx(theirs, rel=1e-11, abs=0)
    return ours == theirs


def test_results_agree(folder):
    ours, theirs = results(folder / "probe.xlsx"), results(folder / "calc" / "probe.xlsx")
    different = {f: (ours[f], theirs[f]) for f in CALCULATED if not agree(ours[f], theirs[f])}
    assert not different, "\n".join(f"{text}: {pair}" for text, pair in different.items())
    assert {ours[text] for text in NOT_CALCULATED} == {None}


def test_a_file_saved_by_libreoffice_refreshes_to_the_same_values(folder):
    copy = folder / "copy.xlsx"
    refresh_workbook(folder / "calc" / "probe.xlsx", copy)
    ours, again = results(folder / "probe.xlsx"), results(copy)
    assert {f: again[f] for f in CALCULATED if not agree(ours[f], again[f])} == {}
    assert saved(copy)["C2"] == "Banana"
