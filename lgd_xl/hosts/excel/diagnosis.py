"""What stands between this Python and a working formula in Excel."""

import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Literal

from lgd_xl.hosts.excel import windows
from lgd_xl.hosts.excel.addin import FILE_NAME, PYTHON_FLAGS, fingerprint, read_settings
from lgd_xl.hosts.excel.blockers import blockers
from lgd_xl.hosts.excel.installation import dll_remedy, interpreter
from lgd_xl.hosts.findings import Finding, InstallError

_INSTALL = "Close Excel and run: lgd-xl install"
_TRIAL_SECONDS = 60
_TRIAL = """
import sys
if sys.platform == "win32":
    import xlwings.com_server
from lgd_xl.hosts.excel.bridge import calculate
[[lgd]] = calculate("EXPECTED_LGD", 0.8, 0.0, 0.25)
sys.exit(0 if 0 < lgd < 1 else f"EXPECTED_LGD gave {lgd}")
"""


def diagnose() -> list[Finding]:
    if not windows.is_windows():
        return [
            Finding(
                "note",
                "Excel",
                "The add-in runs on Windows only.",
                "Use the macro-free workbook, LibreOffice or lgd-xl refresh.",
            )
        ]
    return [*_python(), _dll(), _addin(), *blockers()]


def trial() -> Finding:
    """Calculate in a fresh Python, started with the add-in's flags."""
    remedy = "Reinstall with pip install --force-reinstall lgd-xl; PYTHONPATH is not used."
    command = [sys.executable, *PYTHON_FLAGS, "-c", _TRIAL]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=_TRIAL_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        reason = getattr(error, "strerror", f"no answer in {_TRIAL_SECONDS} s")
        remedy = f"Ask IT whether security software blocks {sys.executable}."
        return Finding("problem", "Calculation", f"Python did not run: {reason}.", remedy)
    if run.returncode:
        reason = run.stderr.strip().rpartition("\n")[2] or f"exit status {run.returncode}"
        return Finding("problem", "Calculation", f"A fresh Python failed: {reason}", remedy)
    return Finding("ok", "Calculation", "A fresh Python calculates EXPECTED_LGD.")


def _python() -> Iterator[Finding]:
    if "windowsapps" in sys.base_prefix.lower():
        yield Finding(
            "warning",
            "Python",
            "It is from the Microsoft Store, which hides files it writes under AppData from Excel.",
            "Use Python from python.org, or run lgd-xl install --to DIR and copy the file into "
            "XLSTART yourself.",
        )
    if Path(sys.prefix, "conda-meta").is_dir():
        yield Finding(
            "note",
            "Python",
            "Excel starts this conda environment without activating it.",
            "If cells show #VALUE!, install lgd-xl in a venv instead.",
        )


def _dll() -> Finding:
    folder = windows.dll_folder()
    missing = [n for n in windows.dll_names() if folder is None or not (folder / n).is_file()]
    if missing:
        status: Literal["warning", "problem"] = "warning" if folder else "problem"
        return Finding(status, "xlwings DLL", f"Not found: {', '.join(missing)}.", dll_remedy())
    return Finding("ok", "xlwings DLL", f"In {folder}.")


def _addin() -> Finding:
    def problem(detail: str, remedy: str = _INSTALL) -> Finding:
        return Finding("problem", "Add-in", detail, remedy)

    try:
        addin, ours = windows.startup_folder() / FILE_NAME, interpreter()
        settings = read_settings(addin)
    except InstallError as error:
        detail, _, remedy = str(error).replace("; ", ". ", 1).rpartition(". ")
        return problem(f"{detail}.", remedy[:1].upper() + remedy[1:])
    except FileNotFoundError:
        return problem(f"{addin} is not there.", "Run: lgd-xl install")
    except OSError as error:
        return problem(f"{addin} cannot be read ({error.strerror}).")
    if settings is None:
        return problem(f"{addin} is damaged, or was not built by lgd-xl install.")
    if not Path(settings.interpreter).is_file():
        return problem(f"It starts {settings.interpreter}, which no longer exists.")
    if Path(settings.interpreter) != Path(ours):
        detail = f"It starts {settings.interpreter}, not the Python checked here."
        return Finding("warning", "Add-in", detail, _INSTALL)
    if settings.xlwings_version != metadata.version("xlwings"):
        return problem(f"It was built for xlwings {settings.xlwings_version}, since replaced.")
    if not any(Path(settings.dll_folder, name).is_file() for name in windows.dll_names()):
        return problem(f"It looks for xlwings' DLL in {settings.dll_folder}, which has none.")
    if settings.fingerprint != fingerprint():
        return problem(f"It has the functions of another lgd-xl ({settings.lgd_xl_version}).")
    return Finding("ok", "Add-in", f"{addin} is up to date.")
