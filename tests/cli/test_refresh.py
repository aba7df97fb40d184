"""`lgd-xl refresh` as a user runs it."""

import subprocess
import sys

import pytest

from tests.hosts.refresh.books import CURVE, LGD, dynamic, formula, saved, write_book
from tests.support import bis_hungary


def run(*arguments):
    command = [sys.executable, "-m", "lgd_xl", "refresh", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_errors_of_our_functions_are_listed_briefly_with_exit_0(tmp_path):
    cells = {f"A{row}": 40 + row for row in range(1, 41)}
    cells["B1"] = dynamic(f"EXPECTED_LGD(A1:A40,{CURVE})", "B1")
    book = write_book(tmp_path / "book.xlsx", cells)
    done = run(book)
    assert done.returncode == 0
    assert "calculated 1 of 1 formula, 40 values changed" in done.stdout
    assert "Data!B1 #NUM!" in done.stderr
    assert "and 15 more" in done.stderr
    assert "Data!B40 #NUM!" in run(book, "--all").stderr


def test_a_formula_not_calculated_gives_exit_1_and_the_rest_is_written(tmp_path):
    cells = {"A1": formula("FEED()", 7), "B1": f"=EXPECTED_LGD(0.8,{CURVE})"}
    done = run(write_book(tmp_path / "book.xlsx", cells), "-o", tmp_path / "copy.xlsx")
    assert done.returncode == 1
    assert "Data!A1: it uses FEED" in done.stderr
    assert saved(tmp_path / "copy.xlsx") == {"A1": 7, "B1": pytest.approx(LGD)}


@pytest.mark.parametrize(("name", "options"), [("missing.xlsx", []), ("book.xlsx", ["--values"])])
def test_a_refusal_is_one_line_with_exit_2(tmp_path, name, options):
    write_book(tmp_path / "book.xlsx", {"A1": "=1"})
    done = run(tmp_path / name, *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert len(done.stderr.splitlines()) == 1
    assert name in done.stderr


def test_a_real_index_is_fitted_in_a_workbook(tmp_path):
    """The expected figures are the project's reference fit of the BIS index for Hungary."""
    expected = {"n": 83, "trend": 0.0433788, "r2": 0.742644, "kappa": 0.0031038, "sigma": 0.0524531}
    cells = {f"D{row}": f'=OU_FIT(A:B,,"{name}")' for row, name in enumerate(expected, 1)}
    for row, (day, level) in enumerate(bis_hungary(), 1):
        cells |= {f"A{row}": f' s="1" t="d"><v>{day}</v></c>', f"B{row}": level}
    book = write_book(tmp_path / "book.xlsx", cells)
    assert run(book, "--values", "-o", tmp_path / "copy.xlsx").returncode == 0
    values = saved(tmp_path / "copy.xlsx", formulas=True)
    fitted = [values[f"D{row}"] for row in range(1, 6)]
    assert fitted == pytest.approx(list(expected.values()), abs=5e-7)
