"""Files as grids. Every file is synthetic, and the expected cells are those written."""

import zipfile

import openpyxl
import pytest

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files import ReadOptions, formats, read_sheets

ROWS = [["név", "érték"], ["Győr, Fűzfő", "1,5"], ["Pécs", "007"]]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", ";\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "cp852"]
)
def test_any_way_of_saving_gives_the_same_cells(tmp_path, encoding, separator, newline):
    path = tmp_path / "wrong extension.xls"
    path.write_bytes(newline.join(map(separator.join, ROWS)).encode(encoding))
    (sheet,) = read_sheets(path)
    assert (sheet.cells, sheet.decimal_mark) == (ROWS, ",")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Genève à Sète", "cp1252"),
        ("São Simões", "cp1252"),
        ("Łódź Gdańsk", "cp1250"),
        ("Москва Казань", "cp1251"),
        ("София Пловдив Варна", "cp1251"),
        ("Київ Львів Одеса", "cp1251"),
        ("Москва Казань", "koi8-r"),
        ("Москва Казань", "cp866"),
        ("Αθήνα Θεσσαλονίκη", "cp1253"),
        ("서울특별시 부산광역시 경기도 주택가격지수", "cp949"),
    ],
)
def test_the_code_page_is_the_one_that_spells_a_language(tmp_path, text, encoding):
    (tmp_path / "a.csv").write_bytes(f"{text},1\n".encode(encoding))
    assert read_sheets(tmp_path / "a.csv")[0].cells == [[text, "1"]]


def test_a_declared_separator_keeps_its_row(tmp_path):
    (tmp_path / "a.csv").write_text("sep=;\na,b;c\n")
    assert read_sheets(tmp_path / "a.csv")[0].cells == [[None, None], ["a,b", "c"]]


def test_a_workbook_keeps_positions_and_is_known_by_content(tmp_path, monkeypatch):
    book, path = openpyxl.Workbook(), tmp_path / "book.csv"
    book.create_sheet("Árak")["B2"] = "007"
    book.save(path)
    assert read_sheets(path, ReadOptions("arak"))[0].cells == [[None, None], [None, "007"]]
    with pytest.raises(FileRefusedError, match='--sheet "Sheet" or "Árak"'):
        read_sheets(path, ReadOptions("other"))
    monkeypatch.setattr(formats, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(FileRefusedError, match="unpacks to more"):
        read_sheets(path)


def test_a_cell_in_the_far_corner_is_refused_before_it_is_loaded(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(FileRefusedError, match="17,179,869,184 cells"):
        read_sheets(tmp_path / "a.xlsx")


def test_an_archive_is_not_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", "ltv\n1")
    with pytest.raises(FileRefusedError, match="unpack it"):
        read_sheets(tmp_path / "a.zip")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", None, "is empty"),
        (b"%PDF-1.7", None, "a PDF"),
        (b"<html>", None, "web page"),
        (b"PK\x03\x04 cut short", None, "damaged"),
        (b"PAR1\x15 cut short", None, "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", None, "could not be opened"),
        (b"Gy\xf5r", ReadOptions(encoding="utf-8"), "--encoding"),
        (b"a", ReadOptions(encoding="rot13"), "not known"),
        (b"a", ReadOptions(separator="ab"), "one character"),
        (b"a", ReadOptions(decimal="x"), "point or comma"),
    ],
)
def test_refusals_name_the_cause(tmp_path, content, options, message):
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(FileRefusedError, match=message):
        read_sheets(tmp_path / "a.csv", options)
