"""What stays as it was, how other programs write workbooks, and which files are refused."""

import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.refresh import package, refresh_workbook, workbook
from tests.hosts.refresh.books import (
    CURVE,
    LGD,
    MAIN,
    SHEET,
    dynamic,
    formula,
    members,
    refreshed,
    relationships,
    saved,
    sheet_xml,
    write_book,
)

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def test_only_values_and_chart_caches_change(tmp_path):
    path, macros = tmp_path / "book.xlsm", tmp_path / "vbaProject.bin"
    macros.write_bytes(COMPOUND)
    with xlsxwriter.Workbook(path) as book:
        book.add_vba_project(str(macros))
        book.define_name("grown", "=OFFSET(Data!$B$1,0,0,COUNT(Data!$B:$B))")
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", [0.8, 0.8])
        sheet.write_dynamic_array_formula("B1:B2", f"=EXPECTED_LGD(A1:A2,{CURVE})")
        sheet.write_formula("C1", '="LGD <"&"2"')
        sheet.write_comment("A1", "A note")
        sheet.add_sparkline("D1", {"range": "B1:B2"})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"name": "=Data!$C$1", "values": "=Data!$B$1:$B$2"})
        chart.add_series({"values": "=Data!grown", "values_data": [7]})
        sheet.insert_chart("F1", chart)
    before = members(path)
    refresh_workbook(path)
    after = members(path)
    assert list(after) == list(before)
    assert {name for name in after if after[name] != before[name]} == {
        SHEET,
        "xl/charts/chart1.xml",
    }
    values = re.compile(rb'<v>[^<]*</v>| t="str"')
    assert values.sub(b"", after[SHEET]) == values.sub(b"", before[SHEET])
    name, *points = re.findall(rb"<c:v>([^<]*)", after["xl/charts/chart1.xml"])
    assert name == b"LGD &lt;2"
    assert list(map(float, points)) == pytest.approx([LGD] * 4, abs=1e-9)
    once = path.read_bytes()
    refresh_workbook(path)
    assert path.read_bytes() == once


def test_chart_labels_on_two_levels_and_points_that_vanish(tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", ['="No"&"rth"', "South"])
        sheet.write_column("B1", ["city", "village"])
        sheet.write_dynamic_array_formula("C1:C2", "=SEQUENCE(1,1,5)")
        chart = book.add_chart({"type": "column"})
        chart.add_series(
            {
                "categories": "=Data!$A$1:$B$2",
                "categories_data": [["old", "South"], ["city", "old"]],
                "values": "=Data!$C$1:$C$2",
            }
        )
        sheet.insert_chart("F1", chart)
    refresh_workbook(path)
    points = re.findall(rb"<c:v>([^<]*)", members(path)["xl/charts/chart1.xml"])
    assert points == [b"city", b"village", b"North", b"South", b"5"]


def test_numeric_categories_that_turn_out_to_be_text_become_labels(tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", ['="No"&"rth"', "=2000+20"])
        sheet.write_column("B1", ["=1+1", '="n.a."'])
        chart = book.add_chart({"type": "column"})
        chart.add_series({"categories": "=Data!$A$1:$A$2", "values": "=Data!$B$1:$B$2"})
        sheet.insert_chart("F1", chart)
    assert b"<c:cat><c:numRef>" in members(path)["xl/charts/chart1.xml"]
    refresh_workbook(path)
    (series,) = openpyxl.load_workbook(path)["Data"]._charts[0].series
    assert series.cat.numRef is None
    assert [point.v for point in series.cat.strRef.strCache.pt] == ["North", "2020"]
    assert [float(point.v) for point in series.val.numRef.numCache.pt] == [2, 0]
    once = path.read_bytes()
    refresh_workbook(path)
    assert path.read_bytes() == once


def test_a_workbook_from_openpyxl_gains_its_values(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([0.8, f"=EXPECTED_LGD(A1,{CURVE})", '=IF(B1>0," ok","")', "=B1>1"])
    book.save(tmp_path / "book.xlsx")
    refresh_workbook(tmp_path / "book.xlsx", tmp_path / "copy.xlsx")
    assert list(saved(tmp_path / "copy.xlsx").values()) == [0.8, pytest.approx(LGD), " ok", False]
    assert saved(tmp_path / "book.xlsx") == {"A1": 0.8}


@pytest.mark.parametrize(
    "spelled",
    [
        lambda xml: xml,
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r'="([^"<>]*)"(?=[ />])', r" = '\1'", xml),
        lambda xml: re.sub(r"(<(?:c|row|f|v)\b)", r"\r\n  \1", xml),
        lambda xml: xml.replace("<row", '<!-- <c r="A1"><v>9</v></c> --><row'),
        lambda xml: re.sub(r"<f>([^<&]*)", r"<f><![CDATA[\1]]>", xml),
        lambda xml: xml.encode("utf-16"),
        lambda xml: xml.encode("utf-8-sig"),
    ],
)
def test_any_spelling_of_the_xml_gives_the_same_values(tmp_path, spelled):
    cells = {
        "A1": 2,
        "B1": ' t="s"><v>0</v></c>',
        "C1": dynamic("A1*{1;2;3}", "C1"),
        "A2": formula("SUM(C1:C3)", 0),
        "B2": "=B1&A2",
    }
    strings = f'<sst xmlns="{MAIN}"><si><r><t>Gy</t></r><r><rPr><b/></rPr><t>&#337;r</t></r>'
    strings += '<rPh sb="0" eb="1"><t>no</t></rPh></si></sst>'
    values, _ = refreshed(
        tmp_path, spelled(sheet_xml(cells)), parts={"xl/sharedStrings.xml": strings}
    )
    assert values == {"A1": 2, "B1": "Győr", "C1": 2, "A2": 12, "B2": "Győr12", "C2": 4, "C3": 6}


def assert_refused(path, words, target=None):
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    with pytest.raises(FileRefusedError, match=words):
        refresh_workbook(path, target)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book.xlsx", {"A1": "=1+1", "A2": 1, "A3": 1})


@pytest.mark.parametrize("lock", ["~$book.xlsx", ".~lock.book.xlsx#"])
def test_an_open_workbook_is_not_written_over_but_can_be_copied(book, lock):
    book.with_name(lock).touch()
    assert_refused(book, "is open in Excel")
    assert refresh_workbook(book, book.with_name("copy.xlsx")).changed == 1


def test_a_read_only_workbook_is_refused(book):
    book.chmod(0o444)
    assert_refused(book, "read-only")


def test_a_copy_must_keep_the_extension(book):
    assert_refused(book, "must end in .xlsx", book.with_name("copy.xlsm"))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: b"", "not an .xlsx"),
        (lambda data: b"ltv,lgd\n", "not an .xlsx"),
        (lambda data: COMPOUND, "old .xls"),
        (lambda data: COMPOUND + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data[:90] + bytes(20) + data[110:], "damaged"),
    ],
)
def test_a_file_that_is_no_workbook_is_refused(book, damage, words):
    book.write_bytes(damage(book.read_bytes()))
    assert_refused(book, words)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({SHEET: "<worksheet><sheetData>"}, "not well-formed"),
        ({SHEET: '<!DOCTYPE a [<!ENTITY b "c">]><worksheet>&b;</worksheet>'}, "document type"),
        ({SHEET: sheet_xml({"A1": ' t="s"><v>7</v></c>'})}, "damaged"),
        ({SHEET: sheet_xml({"A1": dynamic("1", "A1:XFD1048576")})}, "too large"),
        ({"_rels/.rels": relationships(("officeDocument", "xl/workbook.bin"))}, ".xlsb"),
        ({"_rels/.rels": relationships(("officeDocument", "xl/gone.xml"))}, "missing"),
    ],
)
def test_a_bad_part_is_refused(tmp_path, parts, words):
    assert_refused(write_book(tmp_path / "book.xlsx", {}, parts=parts), words)


def test_another_kind_of_zip_is_refused(book):
    with zipfile.ZipFile(book, "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert_refused(book, "not an .xlsx")


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (package, "MAX_FILE_BYTES"),
        (package, "MAX_UNZIPPED_BYTES"),
        (package, "MAX_MEMBERS"),
        (workbook, "MAX_CELLS"),
    ],
)
def test_each_limit_is_enforced(book, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    assert_refused(book, "too large")
