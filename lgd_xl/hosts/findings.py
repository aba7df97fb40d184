"""What installing into a host, or examining one, has to tell the user."""

from dataclasses import dataclass
from typing import Literal


class InstallError(RuntimeError):
    """An installation step failed; the message says why and what to do."""


@dataclass(frozen=True)
class Finding:
    """One line of `lgd-xl doctor`. A warning or a problem carries its remedy."""

    status: Literal["ok", "note", "warning", "problem"]
    subject: str
    detail: str
    remedy: str = ""
