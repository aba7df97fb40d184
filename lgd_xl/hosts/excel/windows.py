"""Everything asked of Windows itself. Nothing here writes."""

import ctypes
import os
import sys
from importlib import metadata
from pathlib import Path

from lgd_xl.hosts.findings import InstallError


def is_windows() -> bool:
    return sys.platform == "win32"


def startup_folder() -> Path:
    """Excel opens what is here, and by default trusts it."""
    if not os.environ.get("APPDATA"):
        raise InstallError(
            "APPDATA is not set, so Excel's startup folder is unknown; run lgd-xl install --to DIR "
            "and add the file under File > Options > Add-ins."
        )
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART")


def dll_names() -> list[str]:
    """For 32-bit and 64-bit Excel; Python's own bitness does not matter."""
    return [f"xlwings{bits}-{metadata.version('xlwings')}.dll" for bits in (32, 64)]


def dll_folder() -> Path | None:
    """Beside Python as a rule, but elsewhere after `pip install --user`."""
    names = dll_names()
    recorded = [file for file in metadata.files("xlwings") or () if file.name in names]
    folders = [Path(file.locate()).resolve().parent for file in recorded]
    folders += [Path(sys.executable).parent, Path(sys.prefix)]
    return next((f for f in folders if any((f / name).is_file() for name in names)), None)


def registry_value(key: str, name: str) -> object:
    """None if absent or unreadable. `key` starts with the hive's full name."""
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
        try:
            with winreg.OpenKey(getattr(winreg, hive), path, 0, access) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


def fits_code_page(text: str) -> bool:
    try:
        return text.encode("mbcs").decode("mbcs") == text
    except UnicodeError:
        return False


def short_path(path: str) -> str:
    """The 8.3 form; the path itself on a drive that keeps none."""
    if sys.platform == "win32":
        buffer = ctypes.create_unicode_buffer(32768)
        if ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer)):
            return buffer.value
    return path
