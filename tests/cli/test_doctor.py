import sys
from importlib import metadata

import pytest

from lgd_xl.hosts import calc
from lgd_xl.hosts.excel import diagnosis, windows
from lgd_xl.hosts.excel.addin import build_addin
from lgd_xl.hosts.excel.diagnosis import trial
from lgd_xl.hosts.findings import Finding
from tests.cli.stand_ins import EXCEL, pretend_windows

POLICY = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0"
DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender"
RULES = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
NO_LOCATIONS = {(rf"{POLICY}\Excel\Security\Trusted Locations", "AllLocationsDisabled"): 1}
MACROS_OFF = {(rf"{POLICY}\Excel\Security", "VBAWarnings"): 4}


@pytest.fixture
def pc(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(calc, "diagnose", lambda: [Finding("note", "LibreOffice", "Absent.")])
    monkeypatch.setattr(diagnosis, "trial", lambda: Finding("ok", "Calculation", "Skipped."))
    pc = pretend_windows(monkeypatch, capsys, tmp_path)
    pc.run("install")
    return pc


def assert_says(pc, status, *words):
    found, said = pc.run("doctor")
    assert found == status, said
    for word in words:
        assert word in said


def test_a_sound_installation(pc):
    assert_says(pc, 0, sys.executable, "xlwings 0.", "up to date", "LibreOffice", "No problems")


def test_other_systems_have_no_excel_problem(pc, monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: False)
    assert_says(pc, 0, "Windows only")


def test_a_missing_or_damaged_add_in(pc):
    pc.addin.write_bytes(pc.addin.read_bytes()[:999])
    assert_says(pc, 1, "damaged", "lgd-xl install")
    pc.addin.unlink()
    assert_says(pc, 1, "is not there", "lgd-xl install")


def test_an_add_in_of_another_python_or_catalogue(pc, tmp_path):
    other = tmp_path / "python.exe"
    build_addin(pc.addin.parent, str(other), str(pc.dlls))
    assert_says(pc, 1, "no longer exists")
    other.touch()
    assert_says(pc, 0, "not the Python checked here")
    build_addin(pc.addin.parent, sys.executable, str(pc.dlls), {})
    assert_says(pc, 1, "another lgd-xl")


def test_an_upgraded_xlwings(pc, monkeypatch):
    real = metadata.version
    monkeypatch.setattr(metadata, "version", lambda n: "9.0" if n == "xlwings" else real(n))
    assert_says(pc, 1, "xlwings is 9.0", "xlwings64-9.0.dll", "since replaced")


def test_an_unknown_startup_folder(pc, monkeypatch):
    monkeypatch.delenv("APPDATA")
    assert_says(pc, 1, "APPDATA is not set", "--to DIR")


@pytest.mark.parametrize(
    ("registry", "status", "word"),
    [
        ({EXCEL: r"C:\Program Files\WindowsApps\Office\EXCEL.EXE"}, 1, "Microsoft Store"),
        ({EXCEL: None}, 0, "No desktop Excel"),
        ({(RULES, RULE): "1"}, 1, RULE),
        ({(RULES, RULE): "2"}, 0, "No known blocker"),
        ({(rf"{DEFENDER}\Policy Manager", "ASRRules"): f"a=2|{RULE.upper()}=1"}, 1, RULE),
        ({(rf"{POLICY}\Common", "VbaOff"): 1}, 1, "VBA is turned off"),
        ({(rf"{POLICY}\Excel\Security", "RequireAddinSig"): 1}, 1, "sign lgd_xl.xlam"),
        ({(rf"{POLICY}\Excel\Security", "DisableAllAddins"): 1}, 1, "Trust Center"),
        (MACROS_OFF, 0, "No known blocker"),
        (NO_LOCATIONS, 0, "Enable Macros"),
        (NO_LOCATIONS | MACROS_OFF, 1, "macros are disabled"),
    ],
)
def test_blockers(pc, registry, status, word):
    pc.registry.update(registry)
    assert_says(pc, status, word)


def test_the_trial_takes_no_code_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "xlwings.py").write_text("raise SystemExit('the wrong xlwings')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert trial().status == "ok"


def test_a_failed_trial_gives_the_reason(monkeypatch, tmp_path):
    monkeypatch.setattr(diagnosis, "_TRIAL", "import not_installed")
    assert "No module named 'not_installed'" in trial().detail
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    assert trial().status == "problem"
