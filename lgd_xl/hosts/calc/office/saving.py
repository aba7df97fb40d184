"""Giving our functions their plain names in an .xlsx that LibreOffice has just saved."""

from __future__ import annotations

import os
import re
import shutil
import zipfile
from pathlib import Path

from . import SERVICE

_FORMULA = re.compile(rb"<(f|formula\d?|definedName)\b[^>]*(?<!/)>[^<]*")
_PREFIX = re.compile(re.escape(SERVICE.encode()) + rb"\.(?=\w+\()", re.IGNORECASE)
_COMPARABLE = re.compile(rb'(?<=>)IF\(ISTEXT\((.+)\),\(\1\)&amp;(?:&quot;|"){2},\1\)$', re.DOTALL)


def _plain(formula: re.Match[bytes]) -> bytes:
    return _COMPARABLE.sub(rb"\1", _PREFIX.sub(b"", formula[0]))


def restore_plain_names(path: Path) -> None:
    """Older versions write an add-in's full name, which no other program knows."""
    with zipfile.ZipFile(path) as saved:
        parts = {name: saved.read(name) for name in saved.namelist()}
    changed = {
        name: _FORMULA.sub(_plain, content)
        for name, content in parts.items()
        if name.endswith(".xml") and (_PREFIX.search(content) or b">IF(ISTEXT(" in content)
    }
    if not changed:
        return
    draft, before = path.with_name(f".{path.name}.{os.getpid()}.tmp"), path.stat()
    try:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in parts.items():
                archive.writestr(name, changed.get(name, content))
        shutil.copymode(path, draft)
        # With another time, the next save would warn that someone else changed the file.
        os.utime(draft, ns=(before.st_atime_ns, before.st_mtime_ns))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
