"""What holds for every template in the registry."""

import re
import zipfile

import openpyxl
import pytest
from lxml import etree
from openpyxl.utils.cell import range_to_tuple

from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.templates import TEMPLATES
from tests.templates.books import WORKBOOKS, Values

STORING = [template for template in TEMPLATES if template.stores_values]
STALE = "run lgd-xl templates workbooks --force"
CHART = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}
# Functions that LibreOffice 7.4 lacks. It has the other `_xlfn.` ones, such as NORM.S.DIST.
TOO_NEW = re.compile(
    r"\b(LET|LAMBDA|XLOOKUP|XMATCH|FILTER|SORT|SORTBY|UNIQUE|SEQUENCE|MAP|TAKE|DROP|[HV]STACK"
    r"|ANCHORARRAY|SINGLE)\(|\d#"
)


@pytest.fixture(scope="module", params=TEMPLATES, ids=lambda template: template.name)
def template(request):
    return request.param


@pytest.fixture(scope="module")
def built(template, tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / template.file_name
    path.write_bytes(template.calculated())
    return path


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: etree.fromstring(archive.read(name)) for name in archive.namelist()}


def structure_and_numbers(part):
    """Stored numbers are set apart, since their last digits depend on the machine."""
    numbers = []
    for value in part.iter("{*}v"):
        try:
            numbers.append(float(value.text or ""))
        except ValueError:
            continue
        value.text = "number"
    return etree.tostring(part, method="c14n"), numbers


def test_workbooks_holds_the_templates_and_nothing_else():
    kept = {path.name for path in WORKBOOKS.glob("[!~]*.xlsx")}
    assert kept == {template.file_name for template in TEMPLATES}, STALE


def test_the_kept_copy_is_current(built):
    fresh, kept = parts(built), parts(WORKBOOKS / built.name)
    assert fresh.keys() == kept.keys(), STALE
    for name in fresh:
        (structure, numbers), (kept_structure, kept_numbers) = (
            structure_and_numbers(book[name]) for book in (fresh, kept)
        )
        same_structure = structure == kept_structure  # A diff of this size would take minutes.
        assert same_structure, f"{name} differs; {STALE}"
        assert kept_numbers == pytest.approx(numbers, rel=1e-9, abs=1e-9), f"{name}; {STALE}"


def test_building_again_gives_the_same_bytes(template, built):
    assert template.calculated() == built.read_bytes()


@pytest.fixture(scope="module")
def calculated(template, built):
    if template.stores_values:
        return built
    return refresh_workbook(built, built.with_name("calculated.xlsx")).target


@pytest.mark.parametrize("template", STORING, ids=lambda one: one.name, indirect=True)
def test_refreshing_changes_nothing(built, tmp_path):
    report = refresh_workbook(built, tmp_path / built.name)
    assert (report.changed, report.not_calculated) == (0, ())
    assert report.calculated == report.formulas > 0
    assert report.target.read_bytes() == built.read_bytes()


def test_no_cell_shows_an_error(calculated):
    assert Values(calculated).errors() == []


@pytest.mark.parametrize("template", STORING, ids=lambda one: one.name, indirect=True)
def test_it_opens_on_about_where_no_check_has_failed(built):
    book = Values(built).book
    assert book.active.title == book.sheetnames[0] == "About"
    for shaded in book["About"].conditional_formatting:
        assert book["About"][str(shaded.sqref)].value.startswith(("OK", "Note"))


def test_formulas_are_classic_and_within_excels_limits(built):
    for sheet in openpyxl.load_workbook(built):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            formula = getattr(cell.value, "text", cell.value)
            text = r'"(?:[^"]|"")*"'
            assert not TOO_NEW.search(re.sub(text, "", formula)), formula
            assert len(formula) <= 8192
            assert all(len(literal) <= 257 for literal in re.findall(text, formula)), formula


def test_charts_are_labelled_and_cache_their_cells(built):
    book = Values(built).book
    charts = [part for name, part in parts(built).items() if name.startswith("xl/charts/chart")]
    for chart in charts:
        assert chart.xpath("c:chart/c:title", namespaces=CHART)
        assert not chart.xpath("//c:valAx[not(c:title)]|//c:catAx[not(c:title)]", namespaces=CHART)
        references = chart.xpath("//c:numRef|//c:strRef", namespaces=CHART)
        assert references
        for reference in references:
            sheet, (left, top, right, bottom) = range_to_tuple(reference.findtext("{*}f"))
            rows = book[sheet].iter_rows(top, bottom, left, right, values_only=True)
            cells = [value for row in rows for value in row if value is not None]
            cached = [value.text for value in reference.iter("{*}v")]
            assert len(cached) == len(cells) > 0
            for text, cell in zip(cached, cells, strict=True):
                assert text == cell if isinstance(cell, str) else float(text) == pytest.approx(cell)
