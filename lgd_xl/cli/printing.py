"""What commands print: notes and progress on standard error, tables on standard output."""

import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from lgd_xl.tables.table import LeftOut, Table

LINES_LISTED = 10
_QUIET_SECONDS = 2.0


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Text from a file must not steer the terminal, nor upset columns with separate accents."""
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))


def note(text: str) -> None:
    typer.echo(printable(text), err=True)


def note_left_out(rows: Sequence["LeftOut"]) -> None:
    for row in rows[:LINES_LISTED]:
        start = next((str(cell).strip() for cell in row.cells if cell), "")[:40]
        note(f'Left out row {row.row} ("{start}"), which {row.reason}')
    if rest := rows[LINES_LISTED:]:
        numbers = ", ".join(str(row.row) for row in rest[:100]) + ", ..." * (len(rest) > 100)
        note(f"Left out {counted(len(rest), 'more row')}: {numbers}.")


def note_reading(table: "Table") -> bool:
    """Say how a file was read. True if data was left out, which calls for exit status 1."""
    for text in table.notes:
        note(text)
    note_left_out(table.left_out)
    return any(row.broken for row in table.left_out)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], labels: int = 1) -> None:
    """Aligned columns, never cut or wrapped: the first `labels` to the left, the rest right."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = [
            cell.ljust(width) if position < labels else cell.rjust(width)
            for position, (cell, width) in enumerate(zip(line, widths, strict=True))
        ]
        typer.echo("  ".join(cells).rstrip())


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done. A log gets a line a tenth of a long job."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    if console.is_terminal:
        with Progress(console=console, transient=True) as bar:
            task = bar.add_task(title, total=1)
            yield lambda done: bar.update(task, completed=done)
        return
    start, shown = time.monotonic(), 0

    def log(done: float) -> None:
        nonlocal shown
        tenths = int(done * 10)
        if tenths > shown and (shown or done < 1) and time.monotonic() - start > _QUIET_SECONDS:
            shown = tenths
            note(f"{title} [{'#' * tenths:<10}] {done:.0%}")

    yield log
