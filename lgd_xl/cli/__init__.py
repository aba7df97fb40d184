"""The `lgd-xl` command: arguments and printing, one file a command."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from lgd_xl.cli.doctor import doctor
from lgd_xl.cli.fit import fit
from lgd_xl.cli.install import install, uninstall
from lgd_xl.cli.loss import loss
from lgd_xl.cli.refresh import refresh
from lgd_xl.cli.score import score
from lgd_xl.cli.stress import stress
from lgd_xl.cli.templates import templates
from lgd_xl.cli.workout import workout
from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.findings import InstallError
from lgd_xl.models.errors import InputError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
app.command()(install)
app.command()(uninstall)
app.command()(doctor)
app.command()(refresh)
app.command()(templates)
app.command()(fit)
app.command()(score)
app.command()(workout)
app.command()(loss)
app.command()(stress)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"lgd-xl {version('lgd-xl')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Spreadsheet functions for mortgage credit risk.

    Exit status: 0 done, 1 partly done (each missing part is named), 2 input refused.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows console cannot print every Hungarian letter.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="lgd-xl")
    except (FileRefusedError, InputError, InstallError) as refusal:
        typer.echo(str(refusal), err=True)
        sys.exit(2)
