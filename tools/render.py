"""Turn a workbook into one PNG a printed page, showing its stored values.

Needs LibreOffice (soffice) and Poppler (pdftoppm): python tools/render.py BOOK FOLDER
"""

import argparse
import re
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

FORMULA = re.compile(rb"<f(?: [^>]*)?/>|<f(?: [^>]*)?>.*?</f>", re.DOTALL)


def copy_values(book: Path, copy: Path) -> None:
    """LibreOffice recalculates some formulas whatever its settings, and lacks our functions."""
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            is_sheet = name.startswith("xl/worksheets/") and name.endswith(".xml")
            target.writestr(name, FORMULA.sub(b"", part) if is_sheet else part)


def render(book: Path, folder: Path, dpi: int) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        copy_values(book, scratch / book.name)
        # A profile of its own leaves an open LibreOffice, and its settings, alone.
        profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
        convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", name]
        subprocess.run([*convert, scratch / book.name], check=True, stdout=subprocess.DEVNULL)
        pdf = scratch / f"{book.stem}.pdf"
        if not pdf.exists():
            raise SystemExit(f"LibreOffice could not open {book}.")
        subprocess.run(["pdftoppm", "-png", "-r", str(dpi), pdf, scratch / book.stem], check=True)
        return [Path(shutil.copy(page, folder)) for page in sorted(scratch.glob("*.png"))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("book", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dpi", type=int, default=110)
    arguments = parser.parse_args()
    if not zipfile.is_zipfile(arguments.book):
        parser.error(f"{arguments.book} is not an .xlsx workbook.")
    for program in ("soffice", "pdftoppm"):
        if not shutil.which(program):
            parser.error(f"{program} is not on the PATH; install LibreOffice and Poppler.")
    for page in render(arguments.book, arguments.folder, arguments.dpi):
        print(page)


if __name__ == "__main__":
    main()
