"""The LibreOffice Calc extension, generated from the catalogue."""

from lgd_xl.hosts.calc.extension import build_extension
from lgd_xl.hosts.calc.installation import diagnose, install_extension, uninstall_extension

__all__ = ["build_extension", "diagnose", "install_extension", "uninstall_extension"]
