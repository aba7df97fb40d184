"""`lgd-xl install` and `lgd-xl uninstall`."""

from pathlib import Path
from typing import Annotated

import typer

from lgd_xl.files import make_folder

LibreOffice = Annotated[
    bool, typer.Option("--libreoffice", help="The LibreOffice extension, not the Excel add-in.")
]


def install(
    to: Annotated[
        Path | None,
        typer.Option("--to", metavar="DIR", help="Only build the file, in this folder."),
    ] = None,
    libreoffice: LibreOffice = False,
) -> None:
    """Install the functions in Excel for Windows, or in LibreOffice, for this user.

    Run it again after upgrading lgd-xl or moving its Python.

    Example: lgd-xl install
    """
    if to is not None:
        make_folder(to)
    typer.echo(_for_libreoffice(to) if libreoffice else _for_excel(to))


def uninstall(libreoffice: LibreOffice = False) -> None:
    """Remove what lgd-xl install added. Workbooks are not touched.

    Example: lgd-xl uninstall --libreoffice
    """
    if libreoffice:
        from lgd_xl.hosts.calc import uninstall_extension

        typer.echo(uninstall_extension())
    else:
        from lgd_xl.hosts.excel.installation import uninstall_addin

        removed = uninstall_addin()
        typer.echo(f"Removed {removed}." if removed else "The Excel add-in was not installed.")


def _for_libreoffice(to: Path | None) -> str:
    from lgd_xl.hosts.calc import build_extension, install_extension

    if to is None:
        return install_extension()
    return f"Built {build_extension(to)}. Add it under Tools > Extensions."


def _for_excel(to: Path | None) -> str:
    from lgd_xl.hosts.excel import installation, windows

    if to is None:
        return (
            f"Installed {installation.install_addin()}.\n"
            "Restart Excel and enter =EXPECTED_LGD(0.8, 0, 0.25). If that fails, run lgd-xl doctor."
        )
    built = f"Built {installation.build_into(to)}. It starts {installation.interpreter()}"
    if windows.is_windows():
        return f"{built}. Add it under File > Options > Add-ins, and keep its name."
    return f"{built}, so it is for review only: to use the add-in, build it on Windows."
