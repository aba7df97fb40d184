"""Building lgd_xl.xlam from the empty add-in that xlwings ships, and reading its settings."""

import hashlib
import re
import tempfile
import zipfile
from dataclasses import asdict, dataclass
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from pyopenvba import ExcelFile

from lgd_xl.files import replacing
from lgd_xl.functions import TOPICS
from lgd_xl.hosts.excel.modules import Topics, vba_modules
from lgd_xl.hosts.findings import InstallError

FILE_NAME = "lgd_xl.xlam"
# -P keeps Excel's current folder, and -E a PYTHONPATH, from supplying the code.
PYTHON_FLAGS = ("-E", "-P")

_SHEET = "xl/worksheets/sheet1.xml"
_XLWINGS_MODULES = ("xlwings", "Dictionary", "Module1")


@dataclass(frozen=True)
class Settings:
    """The rows of the add-in's hidden sheet, which unlike VBA source can hold any letter."""

    interpreter: str
    command: str
    dll_folder: str
    lgd_xl_version: str
    xlwings_version: str
    fingerprint: str


def fingerprint(topics: Topics = TOPICS) -> str:
    """Changes whenever the add-in's code or help would."""
    modules = vba_modules(topics, metadata.version("xlwings"))
    return hashlib.sha256(repr(modules).encode()).hexdigest()[:16]


def build_addin(folder: Path, interpreter: str, dll_folder: str, topics: Topics = TOPICS) -> Path:
    if "$(" in interpreter:
        raise InstallError(
            f'xlwings cannot start {interpreter}, because of the "$(" in its path; install '
            "lgd-xl in another folder."
        )
    serve = "import xlwings; xlwings.serve('$(CLSID)')"  # The DLL fills in $(CLSID).
    settings = Settings(
        interpreter,
        f'"{interpreter}" {" ".join(PYTHON_FLAGS)} -c "{serve}"',
        dll_folder,
        metadata.version("lgd-xl"),
        metadata.version("xlwings"),
        fingerprint(topics),
    )
    base = Path(str(metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")))
    if not base.is_file():
        raise InstallError(f"{base} is missing; run: pip install --force-reinstall xlwings")
    target = folder / FILE_NAME
    with tempfile.TemporaryDirectory() as scratch:
        with_code = Path(scratch, FILE_NAME)
        _write_code(base, with_code, vba_modules(topics, settings.xlwings_version))
        with replacing(target) as draft:
            _write_settings(with_code, draft, settings)
    return target


def read_settings(addin: Path) -> Settings | None:
    """None if the file is damaged, or was not built by this version."""
    try:
        with zipfile.ZipFile(addin) as package:
            sheet = ElementTree.fromstring(package.read(_SHEET))
        rows = [
            [cell.text or "" for cell in row.iterfind(".//{*}t")]
            for row in sheet.iterfind(".//{*}row")
        ]
        return Settings(**dict(rows))
    except (zipfile.BadZipFile, ElementTree.ParseError, KeyError, TypeError, ValueError):
        return None


def _write_code(base: Path, target: Path, modules: dict[str, str]) -> None:
    with ExcelFile(base) as book:
        project = book.vba_project()
        for name in _XLWINGS_MODULES:
            project.delete_module(name)
        for name, text in modules.items():
            source = text.replace("\n", "\r\n")
            if name == "ThisWorkbook":
                book.set_module(name, book.get_module(name) + source)
            else:
                project.add_module(name, f'Attribute VB_Name = "{name}"\r\n{source}')
        book.save(target)


def _write_settings(source: Path, target: Path, settings: Settings) -> None:
    rows = "".join(
        f'<row r="{n}">{_cell(f"A{n}", key)}{_cell(f"B{n}", value)}</row>'
        for n, (key, value) in enumerate(asdict(settings).items(), 1)
    )
    edits = {
        _SHEET: {
            "<sheetData>.*</sheetData>": f"<sheetData>{rows}</sheetData>",
            "<dimension [^>]*>": f'<dimension ref="A1:B{len(asdict(settings))}"/>',
        },
        "xl/workbook.xml": {r"_myaddin\.conf": "settings"},
        "docProps/core.xml": {
            "<dc:title ?/>": "<dc:title>lgd_xl</dc:title>",
            "(?<=<dc:creator>)[^<]+": "lgd-xl",
            "(?<=<cp:lastModifiedBy>)[^<]+": "lgd-xl",
        },
    }
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for entry in old.infolist():
            content = old.read(entry)
            for pattern, text in edits.get(entry.filename, {}).items():
                content = text.encode().join(re.split(pattern.encode(), content, flags=re.DOTALL))
            new.writestr(entry, content)


def _cell(address: str, text: str) -> str:
    return f'<c r="{address}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
