"""Error values and sizes of synthetic workbooks. The expected cells are those written."""

import contextlib
import random
import tracemalloc
import zipfile
from datetime import date

import openpyxl
import pytest
import python_calamine
import xlsxwriter

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files import ReadOptions, formats, read_sheets, read_table
from tests.office_files import converted

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def books(request, tmp_path_factory):
    """One workbook with error values, and one with a far-away cell on each of three sheets."""
    folder = tmp_path_factory.mktemp(request.param)
    paths = [folder / "errors.xlsx", folder / "far.xlsx"]
    with xlsxwriter.Workbook(paths[0]) as book:
        book.add_worksheet("Notes").write("A1", "Synthetic")
        sheet = book.add_worksheet("Ő & co")
        sheet.write_row("B2", ["ltv", "pd", "day", "flag"])
        sheet.write_row("B3", [0.8, None, None, True])
        sheet.write_formula("C3", "=1/0", None, "#DIV/0!")
        sheet.write_datetime("D3", date(2020, 3, 31), book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write_formula("B5", "=NA()", None, "#N/A")
        sheet.write_formula("C5", "=1/4", None, 0.25)
        for column in range(1, 5):
            sheet.write_formula(5, column, "=NA()", None, "#N/A")
    with xlsxwriter.Workbook(paths[1]) as book:
        for _ in range(3):
            sheet = book.add_worksheet()
            sheet.write("A1", 1)
            sheet.write("IV65536", 1)
    return paths if request.param == "xlsx" else converted(paths, request.param)


@pytest.fixture
def no_loading(monkeypatch):
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)


def with_sheet(path, rows, prologue=""):
    """An xlsx file whose sheet holds this XML, and declares no size."""
    openpyxl.Workbook().save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[SHEET] = f"{prologue}<worksheet><sheetData>{rows}</sheetData></worksheet>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def test_an_error_value_reads_as_its_text_and_padding_is_dropped(books):
    (sheet,) = read_sheets(books[0], ReadOptions("2"))
    assert sheet.cells[2:] == [
        [None, 0.8, "#DIV/0!", date(2020, 3, 31), True],
        [None] * 5,
        [None, "#N/A", 0.25, None, None],
    ]


def test_an_error_value_in_an_optional_column_is_named(books):
    table = read_table(books[0], expected=["ltv", "pd"])
    assert table.rows.tolist() == [3, 5]
    with pytest.raises(ValueError, match=r"row 3, column pd\) is the error #DIV/0!"):
        table.numbers("pd", default=0.0)


@pytest.mark.usefixtures("no_loading")
def test_far_away_cells_are_refused_before_loading(books):
    with pytest.raises(FileRefusedError, match=f"spans {3 * 256 * 65_536:,} cells"):
        read_sheets(books[1])


def test_a_damaged_workbook_is_read_or_refused(books, tmp_path):
    whole, path, chance = books[0].read_bytes(), tmp_path / "damaged", random.Random(1)
    for size in range(8, len(whole) - 600, len(whole) // 10):
        path.write_bytes(whole[:size])
        with pytest.raises(FileRefusedError):
            read_sheets(path)
    for _ in range(100):
        content = bytearray(whole)
        content[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        path.write_bytes(content)
        with contextlib.suppress(FileRefusedError):
            assert read_sheets(path)


@pytest.mark.usefixtures("no_loading")
@pytest.mark.parametrize("cell", ['<c r="XFD1048576">', "<c t='n' r='XFD1048576'>"])
def test_a_far_cell_is_found_though_the_sheet_declares_no_size(tmp_path, cell):
    rows = f'<row><c r="A1"><v>1</v></c></row><row>{cell}<v>1</v></c></row>'
    with pytest.raises(FileRefusedError, match="17,179,869,184 cells"):
        read_sheets(with_sheet(tmp_path / "a.xlsx", rows))


def test_a_far_cell_with_only_a_format_does_not_count(tmp_path):
    rows = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576" s="0"/></row>'
    assert read_sheets(with_sheet(tmp_path / "a.xlsx", rows))[0].cells == [[1]]


def test_cells_without_addresses(tmp_path):
    rows = '<row><c><v>1</v></c></row><row><c><v>2</v></c><c t="e"><v>#REF!</v></c></row>'
    assert read_sheets(with_sheet(tmp_path / "a.xlsx", rows))[0].cells == [[1, None], [2, "#REF!"]]


def test_an_entity_is_never_expanded(tmp_path):
    rows, entity = "<row><c><v>&one;</v></c></row>", '<!DOCTYPE w [<!ENTITY one "1">]>'
    with pytest.raises(FileRefusedError, match="damaged"):
        read_sheets(with_sheet(tmp_path / "a.xlsx", rows, entity))


@pytest.mark.usefixtures("no_loading")
@pytest.mark.parametrize(("declared", "words"), [(None, "unpacks to more"), (100, "damaged")])
def test_a_zip_bomb_is_refused_in_little_memory(tmp_path, monkeypatch, declared, words):
    monkeypatch.setattr(formats, "MAX_UNPACKED_BYTES", 1_000_000)
    path = with_sheet(tmp_path / "a.xlsx", "")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 30_000_000)
        archive.filelist[-1].file_size = declared or 30_000_000
    tracemalloc.start()
    try:
        with pytest.raises(FileRefusedError, match=words):
            read_sheets(path)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()
