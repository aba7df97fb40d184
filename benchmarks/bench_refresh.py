"""`lgd-xl refresh` on a synthetic column of EXPECTED_LGD cells, against LibreOffice.

LibreOffice gets the same arithmetic in built-in formulas. Both sides are whole commands that load,
calculate and save. The workbooks hold no results, and the two outputs are compared cell by cell,
so neither side can skip the calculation. LibreOffice's profile is made before the timing starts.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter
from timing import best_times, report

CELLS = 100_000
MU, SIGMA = -0.0066, 0.2319
OURS = "=EXPECTED_LGD(C#,$F$1,$G$1)"
_DISTANCE = "(LN(C#/(0.7*EXP(-0.3)))-$F$1)/$G$1"
BUILT_IN = f"=NORMSDIST({_DISTANCE})-0.7*EXP(-0.3+$F$1+$G$1^2/2)/C#*NORMSDIST({_DISTANCE}-$G$1)"
_RESULT = re.compile(rb'<c r="D\d+"[^>]*><f[^<]*</f><v>([^<]*)')


def write_book(path: Path, count: int, formula: str, *, calculated_ltv: bool = False) -> Path:
    random = np.random.default_rng(1)
    values = random.uniform(1e7, 6e7, count).round()
    balances = (values * random.uniform(0.2, 1.2, count)).round()
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("Loans")
        # Its search for newer Excel functions, of which there are none, would take most of the run.
        sheet._prepare_formula = lambda text, *_, **__: text.removeprefix("=")
        sheet.write_row("F1", [MU, SIGMA])
        for row, (balance, value) in enumerate(zip(balances, values, strict=True)):
            if calculated_ltv:
                sheet.write_row(row, 0, [balance, value])
                sheet.write_formula(row, 2, f"=A{row + 1}/B{row + 1}", None, "")
            else:
                sheet.write_number(row, 2, balance / value)
            sheet.write_formula(row, 3, formula.replace("#", str(row + 1)), None, "")
    return path


def saved_results(path: Path) -> list[float]:
    with zipfile.ZipFile(path) as book:
        return list(map(float, _RESULT.findall(book.read("xl/worksheets/sheet1.xml"))))


def output_of(book: Path) -> Path:
    return book.parent / "out" / book.name


def refresh(book: Path) -> None:
    command = [sys.executable, "-m", "lgd_xl", "refresh", str(book), "-o", str(output_of(book))]
    subprocess.run(command, check=True, capture_output=True)


def recalculate(office: str, book: Path) -> None:
    profile = f"-env:UserInstallation={(book.parent / 'profile').as_uri()}"
    options = ["--headless", "--convert-to", "xlsx", "--outdir", str(output_of(book).parent)]
    subprocess.run([office, profile, *options, str(book)], check=True, capture_output=True)


def against_libreoffice(office: str, folder: Path, *, calculated_ltv: bool) -> None:
    write = partial(write_book, count=CELLS, calculated_ltv=calculated_ltv)
    ours = write(folder / "ours.xlsx", formula=OURS)
    theirs = write(folder / "theirs.xlsx", formula=BUILT_IN)
    times = best_times(lambda: refresh(ours), lambda: recalculate(office, theirs), rounds=2)
    results = saved_results(output_of(ours))
    assert len(results) == CELLS
    np.testing.assert_allclose(results, saved_results(output_of(theirs)), rtol=0, atol=1e-12)
    ltv = "balance / value" if calculated_ltv else "typed in"
    title = f"Refresh {CELLS:,} EXPECTED_LGD cells, LTV {ltv}, against LibreOffice"
    report(title, *times, at_most=None if calculated_ltv else 1)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "out").mkdir()
        if office := shutil.which("soffice"):
            recalculate(office, write_book(folder / "warm_up.xlsx", 10, BUILT_IN))
            against_libreoffice(office, folder, calculated_ltv=False)
            against_libreoffice(office, folder, calculated_ltv=True)
        else:
            print("LibreOffice (soffice) is not on the PATH, so that comparison is left out.")
        large = write_book(folder / "large.xlsx", 10 * CELLS, OURS)
        small = write_book(folder / "small.xlsx", CELLS, OURS)
        times = best_times(lambda: refresh(large), lambda: refresh(small), rounds=1)
        report(f"Refresh {10 * CELLS:,} cells, against {CELLS:,}", *times, at_most=12)


if __name__ == "__main__":
    main()
