"""Workbooks in the formats that only LibreOffice writes here."""

import shutil
import subprocess

import pytest


def converted(paths, suffix):
    """The xlsx files of one folder as xls or ods, beside them. Skips without LibreOffice."""
    office = shutil.which("soffice")
    if not office:
        pytest.skip("LibreOffice is not installed")
    folder = paths[0].parent
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", suffix, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return [path.with_suffix(f".{suffix}") for path in paths]
