"""The built file, read back by oletools and analysed by pyvbaanalysis."""

import zipfile
from importlib.metadata import distribution

import pytest
from lxml import etree
from pyvbaanalysis import analyze_workbook

from lgd_xl.functions import TOPICS
from lgd_xl.hosts.excel.addin import build_addin, read_settings
from lgd_xl.hosts.excel.modules import vba_modules
from lgd_xl.hosts.findings import InstallError
from lgd_xl.hosts.refresh.scope import is_our_add_in
from tests.hosts.excel.vba import Excel, awkward_topics, read_modules

XLWINGS = distribution("xlwings")


def complaints(addin):
    return [(name, d.message) for name, found in analyze_workbook(addin).items() for d in found]


def test_every_module_reads_back_as_written(modules):
    written = vba_modules(TOPICS, XLWINGS.version)
    assert set(modules) == {*written, "Sheet2"}
    for name, source in written.items():
        assert modules[name].replace("\r\n", "\n").endswith(source)


def test_static_analysis_finds_nothing(addin):
    assert complaints(addin) == []


def test_it_is_an_add_in_that_refresh_recognises(addin):
    assert is_our_add_in(addin.name)
    with zipfile.ZipFile(addin) as package:
        assert b"addin.macroEnabled" in package.read("[Content_Types].xml")


def test_the_dll_is_declared_as_xlwings_declares_it(modules):
    theirs = XLWINGS.locate_file("xlwings/xlwings_custom_addin.bas").read_text("latin-1")
    for bits in (32, 64):
        declared = f'XLPyDLLActivateAuto Lib "xlwings{bits}-{XLWINGS.version}.dll" (ByRef '
        assert declared in theirs
        assert declared in modules["LgdDll"]
    assert "xlwings.serve('$(CLSID)')" in theirs


def test_the_interpreter_is_pinned_whatever_its_letters(addin):
    with zipfile.ZipFile(addin) as package:
        sheet = etree.fromstring(package.read("xl/worksheets/sheet1.xml"))
    rows = dict(list(row.itertext()) for row in sheet.iter("{*}row"))
    python = r"C:\Users\Kőműves R&D\my env\python.exe"
    assert (
        rows["command"] == f"""\"{python}" -E -P -c "import xlwings; xlwings.serve('$(CLSID)')\""""
    )
    assert rows == vars(read_settings(addin))


def test_a_path_that_the_dll_would_expand_is_refused(tmp_path):
    with pytest.raises(InstallError, match="another folder"):
        build_addin(tmp_path, r"C:\$(x)\python.exe", "C:")


def test_an_awkward_catalogue_builds_and_runs(tmp_path):
    topics = {name: functions[:2] for name, functions in awkward_topics().items()}
    addin = build_addin(tmp_path, "python.exe", "C:", topics)
    assert complaints(addin) == []
    excel = Excel(read_modules(addin), lambda request: 1.0)
    assert excel.value("F_0(1#, 2#, 3#, , 5#)") == 1
    assert excel.requests == [("F_0", 1, 2, 3, None, 5, *[None] * 21)]
    excel.do("LgdDescribeAll")
    summary, topic, helps = excel.value('wizard("F_1")')
    function = topics["Áll"][-1]
    expected = [function.summary, "lgd_xl: Áll", "|".join(a.help for a in function.arguments)]
    for text, wanted in zip((summary, topic, helps), expected, strict=True):
        assert text.encode("utf-16", "surrogatepass") == wanted.encode("utf-16")
