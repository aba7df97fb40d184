"""Writing formulas as people type them, and turning them into what a file stores.

Functions are in upper case and variables in lower case; that is how `stored` tells them apart.
"""

import re
from collections.abc import Iterable

_NEWER = {
    "DROP", "ISOMITTED", "LAMBDA", "LET", "MAKEARRAY", "MAP", "REDUCE", "SEQUENCE", "TAKE",
    "TOCOL", "XMATCH",
}  # fmt: skip
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"|\[(?P<optional>\w+)\]|\b(?P<variable>[a-z]\w*)|\b(?P<function>[A-Z][\w.]*)\('
)


def stored(formula: str) -> str:
    def prefixed(token: re.Match[str]) -> str:
        if token["optional"]:
            return f"_xlop.{token['optional']}"
        if token["variable"]:
            return f"_xlpm.{token[0]}"
        return f"_xlfn.{token[0]}" if token["function"] in _NEWER else token[0]

    return _TOKEN.sub(prefixed, formula)


def literal(value: float | str) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return f"{value:.15G}"


def row(values: Iterable[float | str]) -> str:
    return matrix([values])


def matrix(rows: Iterable[Iterable[float | str]]) -> str:
    return "{" + ";".join(",".join(map(literal, values)) for values in rows) + "}"


def let(result: str, /, **variables: str) -> str:
    return f"LET({''.join(f'{name},{value},' for name, value in variables.items())}{result})"


def each(result: str, /, **arrays: str) -> str:
    """`result` for every element; inside it, each keyword is one element of its array."""
    return f"MAP({','.join(arrays.values())},LAMBDA({','.join(arrays)},{result}))"


def unless(result: str, *refusals: tuple[str, str]) -> str:
    """`result`, or the error beside the first condition that holds."""
    for condition, error in reversed(refusals):
        result = f"IF({condition},{error},{result})"
    return result
