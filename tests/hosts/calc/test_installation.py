import ast
import sys
from importlib import metadata

import pytest

from lgd_xl.hosts.calc import build_extension, diagnose, install_extension, uninstall_extension
from lgd_xl.hosts.calc.extension import extension_files
from lgd_xl.hosts.findings import InstallError
from tests.hosts.calc.session import uno_python


def test_without_libreoffice(tmp_path, monkeypatch):
    monkeypatch.setenv("LGD_XL_LIBREOFFICE", str(tmp_path))
    assert [finding.status for finding in diagnose()] == ["note"]
    assert "not installed" in uninstall_extension()
    with pytest.raises(InstallError, match="not found"):
        install_extension()


def test_builds_are_reproducible(tmp_path):
    first, second = (build_extension(tmp_path / name) for name in ("one", "két szó"))
    assert first.read_bytes() == second.read_bytes()


def test_what_runs_in_libreoffice_suits_its_python():
    sources = [text for name, text in extension_files().items() if name.endswith(".py")]
    nodes = [n for text in sources for n in ast.walk(ast.parse(text, feature_version=(3, 8)))]
    modules = {n.module for n in nodes if isinstance(n, ast.ImportFrom) and not n.level}
    modules |= {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    outside = {module.split(".")[0] for module in modules} - sys.stdlib_module_names
    assert outside == {"uno", "unohelper", "com", "lgd_xl_office"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a symbolic link")
def test_install_replace_and_remove(tmp_path, monkeypatch):
    uno_python()
    profile, environment = tmp_path / "saját profil", tmp_path / "régi környezet"
    environment.symlink_to(sys.prefix)
    with monkeypatch.context() as older:
        older.setattr(sys, "executable", str(environment / "bin" / "python"))
        older.setattr(metadata, "version", lambda _: "0.0.1")
        install_extension(profile)
    stale = diagnose(profile)[-1]
    assert stale.status == "warning"
    assert "régi környezet" in stale.detail
    environment.unlink()
    assert diagnose(profile)[-1].status == "problem"
    install_extension(profile)
    assert diagnose(profile)[-1].status == "ok"
    assert "removed" in uninstall_extension(profile)
    assert "not installed" in uninstall_extension(profile)
