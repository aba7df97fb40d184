"""Putting the add-in where Excel loads it, and taking it away."""

import sys
from importlib import metadata
from pathlib import Path

from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.excel import windows
from lgd_xl.hosts.excel.addin import FILE_NAME, build_addin
from lgd_xl.hosts.findings import InstallError


def interpreter() -> str:
    """This Python, spelt so that xlwings' DLL, which takes ANSI text, can start it."""
    path = Path(sys.executable)
    if not windows.is_windows() or windows.fits_code_page(str(path)):
        return str(path)
    short = str(Path(windows.short_path(str(path.parent)), path.name))
    if not windows.fits_code_page(short):
        raise InstallError(
            f"Excel cannot start {path}: it has letters outside this computer's code page. Install "
            r"lgd-xl in an environment with a plain path, such as C:\Users\Public\lgd."
        )
    return short


def build_into(folder: Path) -> Path:
    dlls = windows.dll_folder()
    if dlls is None and windows.is_windows():
        raise InstallError(f"xlwings' DLL is missing. {dll_remedy()}")
    return build_addin(folder, interpreter(), str(dlls or sys.prefix))


def dll_remedy() -> str:
    return (
        "Run: pip install --force-reinstall --no-deps --only-binary :all: "
        f"xlwings=={metadata.version('xlwings')}"
    )


def install_addin() -> Path:
    folder = _startup_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InstallError(
            f"{folder} could not be created ({error.strerror}); run lgd-xl install --to DIR and "
            "add the file under File > Options > Add-ins."
        ) from error
    try:
        return build_into(folder)
    except FileRefusedError as error:
        raise InstallError(
            f"{folder / FILE_NAME} could not be written, and is as it was. Close every Excel "
            "window and try again, or use --to DIR."
        ) from error


def uninstall_addin() -> Path | None:
    """The file removed, if there was one."""
    addin = _startup_folder() / FILE_NAME
    try:
        addin.unlink()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InstallError(
            f"{addin} could not be removed ({error.strerror}); close every Excel window and try "
            "again."
        ) from error
    return addin


def _startup_folder() -> Path:
    if not windows.is_windows():
        raise InstallError(
            "The Excel add-in runs on Windows only. Here, use --libreoffice, the macro-free "
            "workbook from lgd-xl templates, or lgd-xl refresh."
        )
    return windows.startup_folder()
