"""Finding LibreOffice, and adding, removing and examining the extension through its unopkg."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lgd_xl.hosts.calc.extension import IDENTIFIER, SETTINGS, build_extension, extension_files
from lgd_xl.hosts.calc.office.client import Worker, WorkerError
from lgd_xl.hosts.findings import Finding, InstallError

_SUBJECT = "LibreOffice"
_INSTALL = "Run lgd-xl install --libreoffice."
_SECONDS = 180
_HINT = (
    "Close LibreOffice and try again. On Linux it also needs its Python support "
    "(python3-uno, or libreoffice-pyuno)."
)
_CLASH = (
    "Started from this terminal, LibreOffice would take {python} for its own Python, and with the "
    "extension installed Calc would open no file."
)
_AVOID_CLASH = "Start LibreOffice from the desktop, or with: PATH=/usr/bin:/bin libreoffice"


def find_program(name: str) -> Path | None:
    """LibreOffice's `soffice` or `unopkg`."""
    file_name = f"{name}.com" if os.name == "nt" else name
    return next((f / file_name for f in _program_folders() if (f / file_name).is_file()), None)


def _program_folders() -> Iterator[Path]:
    if chosen := os.environ.get("LGD_XL_LIBREOFFICE"):
        yield from (Path(chosen, part) for part in ("", "program", "Contents/MacOS"))
        return
    for command in ("soffice", "libreoffice"):
        if found := shutil.which(command):
            yield Path(found).resolve().parent
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                yield Path(winreg.QueryValue(hive, r"SOFTWARE\LibreOffice\UNO\InstallPath"))
            except OSError:
                continue
    for variable in ("ProgramW6432", "ProgramFiles", "ProgramFiles(x86)"):
        if root := os.environ.get(variable):
            yield Path(root, "LibreOffice", "program")
    for home in (Path("/"), Path.home()):
        yield home / "Applications/LibreOffice.app/Contents/MacOS"
    for root in ("/usr/lib", "/usr/lib64", "/opt"):
        yield from sorted(Path(root).glob("libreoffice*/program"), reverse=True)


def profile_options(profile: Path | None) -> list[str]:
    """Options that keep LibreOffice's settings and extensions, shared ones too, in one folder."""
    if profile is None:
        return []
    address = profile.absolute().as_uri()
    return [
        f"-env:UserInstallation={address}",
        f"-env:UNO_SHARED_PACKAGES={address}/shared",
        f"-env:UNO_SHARED_PACKAGES_CACHE={address}/shared/cache",
    ]


def _clashing_python() -> str | None:
    """A Linux distribution's LibreOffice takes its library from the first python3 on the PATH."""
    python, program = shutil.which("python3"), find_program("soffice")
    if not (sys.platform.startswith("linux") and python and program):
        return None
    prefix = Path(python).parent.parent
    has_library = (prefix / "pyvenv.cfg").exists() or any(prefix.glob("lib/python3*/os.py"))
    if (
        not has_library
        or prefix in (Path("/"), Path("/usr"))
        or any(program.parent.glob("python-core*"))
    ):
        return None
    finds_uno = subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0
    return None if finds_uno else python


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _unopkg(profile: Path | None, action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    program = find_program("unopkg")
    if program is None:
        raise InstallError(
            "LibreOffice was not found; install it, or set LGD_XL_LIBREOFFICE to its folder."
        )
    scope = ["--shared"] if _is_root() else []  # unopkg gives root no extensions of its own.
    try:
        return subprocess.run(
            [str(program), action, *scope, *arguments, *profile_options(profile)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InstallError(f"{program} did not run ({error}). {_HINT}") from error


def _require(done: subprocess.CompletedProcess[str], action: str) -> None:
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).split())
        raise InstallError(f"LibreOffice could not {action} the extension ({said}). {_HINT}")


def _listing(profile: Path | None) -> str:
    """What unopkg says of our extension; empty when it is not installed."""
    done = _unopkg(profile, "list")
    _require(done, "look for")
    entries = done.stdout.replace("\0", "").split("Identifier: ")
    return next((entry for entry in entries if entry.split()[:1] == [IDENTIFIER]), "")


def install_extension(profile: Path | None = None) -> str:
    """Install for this user (for everyone, as root), replacing any other version."""
    with tempfile.TemporaryDirectory() as folder:
        _require(_unopkg(profile, "add", "--force", str(build_extension(Path(folder)))), "add")
    whom = "every user" if _is_root() else "you"
    done = f"The LibreOffice extension is installed for {whom}; restart LibreOffice to load it."
    python = _clashing_python()
    return f"{done} {_CLASH.format(python=python)} {_AVOID_CLASH}" if python else done


def uninstall_extension(profile: Path | None = None) -> str:
    if find_program("unopkg") is None or not _listing(profile):
        return "The LibreOffice extension was not installed."
    _require(_unopkg(profile, "remove", IDENTIFIER), "remove")
    return "The LibreOffice extension is removed."


def diagnose(profile: Path | None = None) -> list[Finding]:
    program = find_program("unopkg")
    if program is None:
        return [Finding("note", _SUBJECT, "Not found; it is needed only to work in Calc.")]
    findings = [Finding("ok", _SUBJECT, f"Found in {program.parent}.")]
    try:
        listing = _listing(profile)
    except InstallError as error:
        return [*findings, Finding("warning", "Calc extension", str(error), _INSTALL)]
    if listing and (python := _clashing_python()):
        findings.append(Finding("warning", _SUBJECT, _CLASH.format(python=python), _AVOID_CLASH))
    return [*findings, _examine(listing, profile)]


def _examine(listing: str, profile: Path | None) -> Finding:
    subject = "Calc extension"
    if not listing:
        return Finding("note", subject, "Not installed for this user.", _INSTALL)
    folder = _unpacked(listing, profile)
    if folder is None:
        return Finding("note", subject, "Installed, but its files were not found to be checked.")
    command = json.loads((folder / SETTINGS).read_text("utf-8"))["command"]
    worker = Worker(command)
    try:
        worker.call("LGD_WHY", ["LGD_WHY"])
    except WorkerError as error:
        return Finding("problem", subject, str(error), _INSTALL)
    finally:
        worker.stop()
    for name, text in extension_files().items():
        if not (folder / name).is_file() or (folder / name).read_text("utf-8") != text:
            detail = f"It is from another version or environment, and runs {command[0]}."
            return Finding("warning", subject, detail, _INSTALL)
    return Finding("ok", subject, f"Installed and current; {command[0]} answers.")


def _unpacked(listing: str, profile: Path | None) -> Path | None:
    """unopkg gives the extension's folder only from a cache whose place it does not name."""
    tail = listing.partition("_PACKAGES_CACHE/")[2].partition("\n")[0].strip()
    program = find_program("unopkg")
    if not tail or program is None:
        return None
    if profile:
        caches = [profile / "shared/cache", profile / "user/uno_packages/cache"]
    else:
        settings = (
            Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice"),
            Path(os.environ.get("APPDATA") or Path.home(), "LibreOffice"),
            Path.home() / "Library/Application Support/LibreOffice",
        )
        caches = [folder / "4/user/uno_packages/cache" for folder in settings]
        caches += [program.parents[1] / f"{p}/uno_packages/cache" for p in ("share", "Resources")]
    return next((cache / tail for cache in caches if (cache / tail / SETTINGS).is_file()), None)
