"""`lgd-xl doctor`."""

import platform
import sys
from collections.abc import Iterator
from importlib import metadata

import typer

from lgd_xl.hosts.findings import Finding


def doctor() -> None:
    """Check Python, the Excel add-in and LibreOffice, and say how to fix what is wrong.

    It changes nothing. Exit status 1 means that it found a problem.

    Example: lgd-xl doctor
    """
    problems = 0
    for finding in _findings():
        typer.echo(f"{finding.status:<8} {finding.subject}: {finding.detail}")
        if finding.remedy:
            typer.echo(f"{'':<8} {finding.remedy}")
        problems += finding.status == "problem"
    typer.echo(f"{problems or 'No'} problem{'' if problems == 1 else 's'} found.")
    if problems:
        raise typer.Exit(1)


def _findings() -> Iterator[Finding]:
    yield Finding("ok", "Python", f"{platform.python_version()} at {sys.executable}")
    yield from _packages()
    try:
        from lgd_xl.hosts import calc
        from lgd_xl.hosts.excel import diagnosis

        yield diagnosis.trial()
        yield from diagnosis.diagnose()
        yield from calc.diagnose()
    except ImportError as error:
        remedy = "Run: pip install --force-reinstall lgd-xl"
        yield Finding("problem", "Packages", f"The checks stopped: {error}.", remedy)


def _packages() -> Iterator[Finding]:
    from packaging.requirements import Requirement

    found = [f"lgd-xl {metadata.version('lgd-xl')}"]
    for requirement in map(Requirement, metadata.requires("lgd-xl") or ()):
        if requirement.marker and not requirement.marker.evaluate({"extra": ""}):
            continue
        name, wanted = requirement.name, requirement.specifier
        remedy = f'Run: pip install "{name}{wanted}"'
        try:
            version = metadata.version(name)
        except metadata.PackageNotFoundError:
            yield Finding("problem", "Packages", f"{name} is not installed.", remedy)
            continue
        if wanted.contains(version, prereleases=True):
            found.append(f"{name} {version}")
        else:
            yield Finding("problem", "Packages", f"{name} is {version}, not {wanted}.", remedy)
    yield Finding("ok", "Packages", ", ".join(found))
