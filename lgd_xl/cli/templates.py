"""`lgd-xl templates`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lgd_xl.cli.options import DecimalOption, EncodingOption, SeparatorOption, SheetOption
from lgd_xl.files import FileRefusedError, make_folder, replacing
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.names import either

if TYPE_CHECKING:
    from lgd_xl.tables.series_file import IndexFile
    from lgd_xl.templates.template import Template

_MOST_NOTES = 10


def templates(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Where to write them; created if missing.")
    ],
    only: Annotated[
        list[str] | None,
        typer.Option("--only", metavar="NAME", help="Write this template alone; may be repeated."),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace files of the same names, losing any edits.")
    ] = False,
    index: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write calibration.xlsx with this file's indices."),
    ] = None,
    series: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Words from the names to take; may be repeated."),
    ] = None,
    national: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The series that trends are measured against."),
    ] = None,
    sheet: SheetOption = None,
    start: Annotated[
        str | None, typer.Option("--from", metavar="PERIOD", help="The first period, like 2001Q1.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="PERIOD", help="The last period, included.")
    ] = None,
    levels: Annotated[
        bool, typer.Option("--levels", help="Take positive series that do not look like levels.")
    ] = False,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Write the template workbooks.

    A different file of the same name is kept and listed, with exit status 1.

    Example: lgd-xl templates my_workbooks --only regional_lgd
    """
    from lgd_xl.templates.template import TemplateError

    complete = True
    if index is None:
        if any((series, national, sheet, start, end, levels, encoding, separator, decimal)):
            raise InputError("Options for reading a file need the file; add --index FILE.")
        chosen = _chosen(only or [])
    else:
        from lgd_xl.tables.files import ReadOptions
        from lgd_xl.tables.series_file import read_index_file

        chosen = _chosen(only or ["calibration"])
        if all(template.name != "calibration" for template in chosen):
            raise InputError("--index fills calibration.xlsx; add --only calibration.")
        options = ReadOptions(sheet, encoding, separator, decimal)
        read = read_index_file(
            index, options, series=series or (), start=start, end=end, levels=levels
        )
        chosen = [
            _filled(each, read, index, national) if each.name == "calibration" else each
            for each in chosen
        ]
        if any(_is_same(folder / each.file_name, index) for each in chosen):
            raise FileRefusedError(f"{index} is the file being read; write to another folder.")
        complete = not any(skip.faulty for skip in read.skipped)
    make_folder(folder)
    for template in chosen:
        target = folder / template.file_name
        try:
            outcome = _write(template.calculated(), target, force=force)
        except (FileRefusedError, TemplateError) as problem:
            typer.echo(str(problem), err=True)
            complete = False
        else:
            typer.echo(f"{target}: {outcome}. {template.title}.")
    if not complete:
        raise typer.Exit(1)


def _is_same(target: Path, source: Path) -> bool:
    return target.exists() and target.samefile(source)


def _filled(
    template: "Template", read: "IndexFile", file: Path, national: str | None
) -> "Template":
    """The calibration template with the file's series; what it lacks goes to standard error."""
    from lgd_xl.templates import calibration
    from lgd_xl.templates.calibration.data import from_series

    skips = sorted(read.skipped, key=lambda skip: not skip.faulty)
    for notes in ([f"Skipped {skip.name}: {skip.reason}" for skip in skips], read.notes):
        for note in notes[:_MOST_NOTES]:
            typer.echo(note, err=True)
        if len(notes) > _MOST_NOTES:
            typer.echo(f"{len(notes) - _MOST_NOTES:,} more are left out likewise.", err=True)
    if not read.series:
        raise InputError(f"{file} has no index that can be fitted, for the reasons above.")
    data = from_series(read.series, file.name, national)
    names = [series.name for series in read.series]
    if data.national:
        typer.echo(f"Trends are measured against {data.national}.", err=True)
    else:
        typer.echo(
            "No series is headed National or Total, so the parameters and Tables 6 to 8 are "
            f'empty. Pick the national series on Settings, or add --national "{names[0]}" or '
            "another name.",
            err=True,
        )
    typer.echo(
        "The workbook has no default rates, so it takes the paper's drift for Hungary until you "
        "paste yours.",
        err=True,
    )
    title = f"{template.title}: {len(names)} series from {file.name}"
    return replace(template, title=title, build=partial(calibration.build, data=data))


def _chosen(names: list[str]) -> list["Template"]:
    from lgd_xl.templates import TEMPLATES

    wanted = [name.lower().removesuffix(".xlsx") for name in names]
    known = [template.name for template in TEMPLATES]
    for name in wanted:
        if name not in known:
            raise UnknownNameError(f'There is no template "{name}"; use {either(known)}.')
    return [template for template in TEMPLATES if not wanted or template.name in wanted]


def _write(content: bytes, target: Path, *, force: bool) -> str:
    existed = target.is_file()
    if existed and _holds(target, content):
        return "already up to date"
    if existed and not force:
        raise FileRefusedError(
            f"{target} was kept: it has been edited, or comes from another version. Rename it, "
            "or add --force to replace it."
        )
    with replacing(target) as draft:
        draft.write_bytes(content)
    return "replaced" if existed else "written"


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:  # Excel locks a workbook that it has open.
        return False
