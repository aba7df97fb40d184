import sys
from pathlib import Path

import pytest

from lgd_xl.hosts import calc
from lgd_xl.hosts.excel import windows
from lgd_xl.hosts.excel.addin import read_settings
from lgd_xl.hosts.findings import InstallError
from tests.cli.stand_ins import pretend_windows


@pytest.fixture
def pc(monkeypatch, capsys, tmp_path):
    return pretend_windows(monkeypatch, capsys, tmp_path)


def test_install_twice_and_uninstall_twice(pc):
    assert pc.run("install")[0] == pc.run("install")[0] == 0
    settings = read_settings(pc.addin)
    assert (settings.interpreter, settings.dll_folder) == (sys.executable, str(pc.dlls))
    neighbour = pc.addin.with_name("PERSONAL.XLSB")
    neighbour.touch()
    assert pc.run("uninstall") == (0, f"Removed {pc.addin}.\n")
    assert pc.run("uninstall") == (0, "The Excel add-in was not installed.\n")
    assert list(pc.addin.parent.iterdir()) == [neighbour]


def test_an_add_in_that_excel_holds_open_is_kept(pc, monkeypatch):
    pc.run("install")
    before = pc.addin.read_bytes()

    def locked(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    status, said = pc.run("install")
    assert (status, "Close every Excel window" in said) == (2, True)
    assert [path.read_bytes() for path in pc.addin.parent.iterdir()] == [before]
    monkeypatch.setattr(Path, "unlink", locked)
    status, said = pc.run("uninstall")
    assert (status, "close every Excel window" in said) == (2, True)


def test_letters_outside_the_code_page_need_a_short_path(pc, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/Kőműves/python.exe")
    monkeypatch.setattr(windows, "short_path", lambda path: path)
    status, said = pc.run("install")
    assert (status, "plain path" in said, pc.addin.exists()) == (2, True, False)
    monkeypatch.setattr(windows, "short_path", lambda path: "/KMVES~1")
    assert pc.run("install")[0] == 0
    assert Path(read_settings(pc.addin).interpreter) == Path("/KMVES~1/python.exe")


def test_a_missing_dll_is_refused(pc, monkeypatch):
    monkeypatch.setattr(windows, "dll_folder", lambda: None)
    status, said = pc.run("install")
    assert (status, "--force-reinstall" in said, pc.addin.exists()) == (2, True, False)


def test_other_systems_only_build(pc, monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "is_windows", lambda: False)
    for command in ("install", "uninstall"):
        status, said = pc.run(command)
        assert (status, "--libreoffice" in said) == (2, True)
    status, said = pc.run("install", "--to", tmp_path / "új mappa")
    assert (status, "build it on Windows" in said) == (0, True)
    assert read_settings(tmp_path / "új mappa/lgd_xl.xlam").interpreter == sys.executable
    status, said = pc.run("install", "--to", tmp_path / "új mappa/lgd_xl.xlam")
    assert (status, "give a folder" in said) == (2, True)


def test_libreoffice_is_passed_on(pc, monkeypatch, tmp_path):
    def refuse():
        raise InstallError("Close LibreOffice.")

    monkeypatch.setattr(calc, "install_extension", lambda: "Added.")
    monkeypatch.setattr(calc, "uninstall_extension", refuse)
    assert pc.run("install", "--libreoffice") == (0, "Added.\n")
    assert pc.run("uninstall", "--libreoffice") == (2, "Close LibreOffice.\n")
    assert pc.run("install", "--libreoffice", "--to", tmp_path / "out")[0] == 0
    assert [path.suffix for path in (tmp_path / "out").iterdir()] == [".oxt"]
    assert not pc.addin.exists()
