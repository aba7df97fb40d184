"""Stand-ins for the folders and registry of Windows."""

import sys
from types import SimpleNamespace

import pytest

from lgd_xl.cli import main
from lgd_xl.hosts.excel import windows

EXCEL = (r"HKEY_LOCAL_MACHINE\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe", "")


def run(monkeypatch, capsys, *arguments):
    monkeypatch.setattr(sys, "argv", ["lgd-xl", *map(str, arguments)])
    with pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code, "".join(capsys.readouterr())


def pretend_windows(monkeypatch, capsys, folder):
    """A Western European Windows with Excel, and a user with an accent and a space."""
    registry = {EXCEL: r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}
    home = folder / "Kőműves Éva"
    dlls = folder / "env"
    dlls.mkdir()
    for name in windows.dll_names():
        (dlls / name).touch()
    monkeypatch.setattr(sys, "prefix", str(dlls))
    monkeypatch.setattr(windows.metadata, "files", lambda name: [])
    monkeypatch.setenv("APPDATA", str(home))
    monkeypatch.setenv("LOCALAPPDATA", str(home))
    monkeypatch.setattr(windows, "is_windows", lambda: True)
    monkeypatch.setattr(windows, "registry_value", lambda *place: registry.get(place))
    monkeypatch.setattr(windows, "fits_code_page", lambda text: "ő" not in text)
    return SimpleNamespace(
        registry=registry,
        dlls=dlls,
        addin=home / "Microsoft/Excel/XLSTART/lgd_xl.xlam",
        run=lambda *arguments: run(monkeypatch, capsys, *arguments),
    )
