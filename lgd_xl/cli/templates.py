"""`lgd-xl templates`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lgd_xl.files import FileRefusedError, make_folder, replacing
from lgd_xl.models.errors import UnknownNameError
from lgd_xl.models.names import either

if TYPE_CHECKING:
    from lgd_xl.templates.template import Template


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
) -> None:
    """Write the template workbooks.

    A different file of the same name is kept and listed, with exit status 1.

    Example: lgd-xl templates my_workbooks --only regional_lgd
    """
    from lgd_xl.templates.template import TemplateError

    chosen = _chosen(only or [])
    make_folder(folder)
    complete = True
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
