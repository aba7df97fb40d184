"""Pieces of formulas that several templates need."""

from collections.abc import Sequence


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def first_of(cases: Sequence[tuple[str, str]], otherwise: str) -> str:
    """The value beside the first condition that holds, as nested IFs with no leading `=`."""
    opened = "".join(f"IF({condition},{value}," for condition, value in cases)
    return opened + otherwise + ")" * len(cases)
