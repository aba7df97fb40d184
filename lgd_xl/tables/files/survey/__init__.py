"""A look through a workbook before it is loaded.

The loader allocates the whole rectangle up to a sheet's last cell, and gives an error value as a
blank. So the size is measured first, and the errors are found here.
"""

import zipfile
import zlib
from pathlib import Path
from struct import error as struct_error
from xml.parsers.expat import ExpatError

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files.formats import damaged, reading
from lgd_xl.tables.files.survey import ods, xls, xlsx
from lgd_xl.tables.files.survey.extent import Extent

__all__ = ["Extent", "survey"]


def survey(path: Path, wanted: str | None) -> dict[str, Extent]:
    """Each sheet by name. Refuses the workbook if what must be loaded for `wanted` is too big."""
    try:
        with reading(path), path.open("rb") as file:
            if file.read(2) != b"PK":
                return xls.survey(path)
            with zipfile.ZipFile(file) as archive:
                if archive.testzip():  # It also finds a part that is longer than it declares.
                    raise damaged(path)
                form = ods.survey if "content.xml" in archive.namelist() else xlsx.survey
                return form(path, archive, wanted)
    except FileRefusedError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError),
        *(ExpatError, struct_error, LookupError, ValueError),
    ):
        raise damaged(path) from None
