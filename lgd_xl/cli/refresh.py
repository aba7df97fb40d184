"""`lgd-xl refresh`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lgd_xl.cli.printing import counted

if TYPE_CHECKING:
    from lgd_xl.hosts.refresh import CellNote

_LINES_LISTED = 25


def _list(heading: str, notes: Sequence["CellNote"], *, everything: bool) -> None:
    if not notes:
        return
    typer.echo(heading, err=True)
    listed = notes if everything else notes[:_LINES_LISTED]
    for note in listed:
        line = f"  {note.address}{' ' if note.code else ''}{note.code}: {note.reason}"
        # Text from a workbook must not steer the terminal.
        typer.echo("".join(c if c.isprintable() else " " for c in line), err=True)
    if rest := sum(note.cells for note in notes[len(listed) :]):
        typer.echo(f"  and {rest:,} more; --all lists every one.", err=True)


def refresh(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="An .xlsx or .xlsm workbook.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write a copy and leave BOOK as it is."),
    ] = None,
    values: Annotated[
        bool,
        typer.Option(
            "--values",
            help="In the copy, replace calls to lgd_xl functions by their values. Needs -o.",
        ),
    ] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="List every cell that needs attention, however many.")
    ] = False,
) -> None:
    """Recalculate a workbook without Excel, changing only its calculated values.

    A formula that cannot be calculated keeps its old value and is listed, with exit status 1.

    Example: lgd-xl refresh loans.xlsx -o loans_today.xlsx
    """
    from lgd_xl.hosts.refresh import refresh_workbook

    report = refresh_workbook(book, output, values=values)
    typer.echo(
        f"{report.target}: calculated {report.calculated:,} of "
        f"{counted(report.formulas, 'formula')}, {counted(report.changed, 'value')} changed."
    )
    if values:
        typer.echo(f"Replaced {counted(report.replaced, 'formula')} by values.")
    errors = counted(sum(note.cells for note in report.errors), "cell")
    _list(f"Errors in {errors}:", report.errors, everything=everything)
    skipped = counted(report.formulas - report.calculated, "formula")
    _list(
        f"{skipped} not calculated, old values kept:", report.not_calculated, everything=everything
    )
    if report.not_calculated:
        raise typer.Exit(1)
