"""The `lgd-xl` command: arguments and printing, one file a command."""

import io
import os
import sys
from contextlib import suppress
from importlib.metadata import version
from typing import Annotated, NoReturn

import typer

from lgd_xl.cli.doctor import doctor
from lgd_xl.cli.fit import fit
from lgd_xl.cli.install import install, uninstall
from lgd_xl.cli.loss import loss
from lgd_xl.cli.printing import printable
from lgd_xl.cli.refresh import refresh
from lgd_xl.cli.score import score
from lgd_xl.cli.stress import stress
from lgd_xl.cli.templates import templates
from lgd_xl.cli.workout import workout
from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.findings import InstallError
from lgd_xl.models.errors import InputError

_INTERRUPTED = 130  # As a shell reports Ctrl+C.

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
        _stop(str(refusal))
    except MemoryError:
        _stop(
            "There is not enough memory for this; close other programs, or use fewer rows, "
            "columns or draws."
        )
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except OSError as error:
        _stop(
            f"{error.filename or 'The input or output'} could not be used "
            f"({error.strerror or error}); check the name, your permissions and the free space."
        )


def _stop(message: str) -> NoReturn:
    with suppress(OSError):  # Standard error may be the stream that failed.
        typer.echo("\n".join(map(printable, message.split("\n"))), err=True)
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again as it exits, and print a report of its own.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(2)
