"""Writing a file so that a failure never damages what was there."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class FileRefusedError(ValueError):
    """A file cannot be read or written; the message names it and says what to do."""


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a temporary path beside `target`, renamed over it once the block has succeeded."""
    final = target.resolve()  # Through a link, so that the link survives.
    if final.exists() and not final.is_file():
        kind = "folder" if final.is_dir() else "device or a stream"
        raise FileRefusedError(f"{target} is a {kind}; give the name of a file.")
    if not final.parent.is_dir():
        raise FileRefusedError(f"The folder {target.parent} does not exist; create it first.")
    draft = final.with_name(f".{uuid.uuid4().hex[:12]}.tmp{final.suffix}")
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if final.exists():
            shutil.copymode(final, draft)
        draft.replace(final)
    except OSError as error:
        raise FileRefusedError(
            f"{target} could not be written ({error.strerror or error}); close it in other "
            "programs, check the free space, or write somewhere else."
        ) from error
    finally:
        with suppress(OSError):  # A folder that cannot be written refuses this too.
            draft.unlink()


def make_folder(folder: Path) -> None:
    if folder.suffix.lower() == ".xlsx" and not folder.is_dir():
        raise FileRefusedError(f"{folder} names a workbook; give the folder to write into.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise FileRefusedError(f"A file is in the way of {folder}; give a folder.") from error
    except OSError as error:
        raise FileRefusedError(
            f"The folder {folder} could not be created ({error.strerror}); choose another."
        ) from error
