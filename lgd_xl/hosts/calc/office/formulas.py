"""Changes to the text of a formula, as LibreOffice's programming interface spells it."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from functools import lru_cache

from . import SERVICE

_TOKEN = re.compile(r"""
    "(?:[^"]|"")*"                       # text
    | (?:'(?:[^']|'')*'|[\w.$])+ \(?     # a reference, a name or the opening of a call
    | .""", re.VERBOSE | re.DOTALL)  # fmt: skip
# Excel saves a call into its add-in as [1]!NAME(, a link that Calc cannot follow.
_LINK = re.compile(r"""("(?:[^"]|"")*")|\[\d+\][! ]*(?=([\w.]+\())""")
_PREFIXES = (f"{SERVICE.upper()}.", "_XLL.", "_XLUDF.")
_OPENING = re.compile(r"[\w.]+\(")
_ROW_NUMBER = re.compile(r"\d+(?=[;:)])")
_LONGEST_TO_REPEAT = 2700  # Three times this is within the 8,192 characters of a formula.


@lru_cache(4096)
def _called(token: str) -> str:
    """The function that a token opens, without any prefix."""
    name = token[:-1].upper() if token.endswith("(") else ""
    return next((name[len(p) :] for p in _PREFIXES if name.startswith(p)), name)


def calls_any(names: Container[str]) -> Callable[[str], bool]:
    """A quick test of whether a formula may call one of `names`."""
    search = lru_cache(None)(lambda text: any(_called(t) in names for t in _OPENING.findall(text)))
    # Without their row numbers, the formulas of a filled column are all one.
    return lambda formula: search(_ROW_NUMBER.sub("", formula))


def comparable(formula: str) -> str:
    """The formula with its text made anew.

    Calc compares texts by their place in a pool, and leaves those of an add-in's array out of it.
    """
    body = formula[1:]
    if (body.startswith("IF(ISTEXT(") and ')&"";' in body) or len(body) > _LONGEST_TO_REPEAT:
        return formula
    return f'=IF(ISTEXT({body});({body})&"";{body})'


def bound(formula: str, names: Container[str]) -> str:
    """The formula with each call that Calc did not recognise given its full name."""
    formula = _LINK.sub(lambda m: "" if _called(m[2] or "") in names else m[0], formula)
    return "".join(
        f"{SERVICE}.{_called(token)}("
        if _called(token) in names and not token.upper().startswith(_PREFIXES[0])
        else token
        for token in _TOKEN.findall(formula)
    )


def guarded(formula: str, names: Container[str], is_empty_cell: Callable[[str], bool]) -> str:
    """The formula with each argument of ours that is one empty cell made to arrive as blank."""
    tokens = _TOKEN.findall(formula)
    places = [index for index, token in enumerate(tokens) if not token.isspace()]
    ours: list[bool] = []
    for before, here, after in zip(places, places[1:], places[2:]):  # noqa: B905
        token = tokens[here]
        if token.endswith("(") or token == "{":
            ours.append(_called(token) in names)
        elif token in (")", "}"):
            del ours[-1:]
        elif (
            ours[-1:] == [True]
            and tokens[before].endswith(("(", ";"))
            and tokens[after] in (";", ")")
            and (token[0].isalpha() or token[0] in "$'_")
            and is_empty_cell(token)
        ):
            tokens[here] = f'IF(ISBLANK({token});"";{token})'
    return "".join(tokens)
