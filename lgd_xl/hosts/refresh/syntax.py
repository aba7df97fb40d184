"""Parsing a formula as a file stores it. The engine's own parser rejects add-in calls."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lgd_xl.hosts.refresh.addresses import MAX_COLUMN, MAX_ROW, column_number


class UnsupportedError(Exception):
    """A formula cannot be calculated here; the message says why, as "it uses ..."."""


STRING = r'"(?:[^"]|"")*"'
QUOTED = r"'(?:[^']|'')*'"
BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
WORD = r"(?:[^\W\d]|\\)[\w.\\?]*"
_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[1-9]\d{0,6}"
ADDRESS = (
    rf"(?:{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.\\?(\[!])"
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?")
_ERROR = r"\#(?:N/A|DIV/0!|NAME\?|GETTING_DATA|[A-Z]+!)"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<text>{STRING})
    |(?P<array>\{{(?:{STRING}|[^"{{}}])*\}})
    |(?P<home>(?:{QUOTED}|\[[^\[\]]+\][\w.]*(?::[\w.]+)?|(?!{_COLUMN}{_ROW}:)[\w.]+:[\w.]+|[\w.]+)!)?
     (?:(?P<error>{_ERROR})(?:(?<=REF!){ADDRESS})?
       |(?P<call>{WORD})\(
       |(?P<address>{ADDRESS})
       |(?P<table>(?:{WORD})?{BRACKETS})
       |(?P<name>{WORD}))
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)
    |(?P<sign><>|<=|>=|[-+*/^&=<>%@\#:(),]))""",
    re.VERBOSE | re.DOTALL,
)
COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_BINDING = dict.fromkeys(COMPARISONS, 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, ":": 9}
_PERCENT, _SIGN, _INTERSECTION = 6, 7, 8
_UNREADABLE = "its formula could not be read"

NodeKind = Literal[
    "number", "text", "logical", "error", "array", "skipped",
    "address", "table", "name", "call", "prefix", "postfix", "infix", "union",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Node:
    kind: NodeKind
    text: str = ""
    children: tuple["Node", ...] = ()
    home: str = ""  # What stands before `!`, unquoted: a sheet, a link or an add-in.
    span: tuple[int, int] = (0, 0)  # Of a call or an `A1#`, in the formula's text.


class Coordinate(NamedTuple):
    number: int
    fixed: bool


def corners(address: str) -> list[tuple[Coordinate | None, Coordinate | None]] | None:
    """The row and column at each end of `A1`, `A1:B2`, `A:B` or `1:2`; None if off the grid."""
    ends = []
    for end in address.split(":"):
        found = _CORNER.fullmatch(end)
        assert found
        row = Coordinate(int(found[4]), bool(found[3])) if found[4] else None
        column = Coordinate(column_number(found[2]), bool(found[1])) if found[2] else None
        if (row and row.number > MAX_ROW) or (column and column.number > MAX_COLUMN):
            return None
        ends.append((row, column))
    return ends


def unquoted(text: str) -> str:
    return text[1:-1].replace(text[0] * 2, text[0])


def function_name(written: str) -> str:
    return re.sub(
        r"^(?:_XLFN\.|_XLWS\.|_XLL\.|_XLUDF\.|ORG\.LGDXL\.FUNCTIONS\.)+", "", written.upper()
    )


def parse(formula: str) -> Node:
    parser = _Parser(formula)
    tree = parser.expression()
    if parser.token:
        raise UnsupportedError(_UNREADABLE)
    return tree


class _Parser:
    def __init__(self, formula: str) -> None:
        self.formula = formula.rstrip()
        self.end = 0  # Of the last token taken.
        self.token = self._read(1 if formula.startswith("=") else 0)

    def _read(self, position: int) -> re.Match[str] | None:
        if position >= len(self.formula):
            return None
        token = _TOKEN.match(self.formula, position)
        if not token:
            raise UnsupportedError(_UNREADABLE)
        return token

    def _take(self) -> re.Match[str]:
        token = self.token
        if not token:
            raise UnsupportedError(_UNREADABLE)
        self.end = token.end()
        self.token = self._read(self.end)
        return token

    def _next_is(self, *signs: str) -> bool:
        return self.token is not None and self.token["sign"] in signs

    def expression(self, binding: int = 0) -> Node:
        start = self.token.end() - len(self.token[0].lstrip()) if self.token else 0
        left = self._operand(start)
        while self.token:
            sign = self.token["sign"]
            if sign == "#" or (sign == "%" and binding < _PERCENT):
                self._take()
                left = Node("postfix", sign, (left,), span=(start, self.end))
            elif _BINDING.get(sign, 0) > binding:
                self._take()
                left = Node("infix", sign, (left, self.expression(_BINDING[sign])))
            elif sign in (None, "(") and self.token[0][0].isspace() and binding < _INTERSECTION:
                left = Node("infix", " ", (left, self.expression(_INTERSECTION)))
            elif sign == "(" and left.kind == "call":
                self._take()
                left = Node("call", "LAMBDA", (left, *self._arguments()))
            else:
                break
        return left

    def _arguments(self) -> tuple[Node, ...]:
        if self._next_is(")"):
            self._take()
            return ()
        arguments = []
        while True:
            arguments.append(Node("skipped") if self._next_is(",", ")") else self.expression())
            sign = self._take()["sign"]
            if sign == ")":
                return tuple(arguments)
            if sign != ",":
                raise UnsupportedError(_UNREADABLE)

    def _operand(self, start: int) -> Node:
        token = self._take()
        home = (token["home"] or "")[:-1]
        home = unquoted(home) if home.startswith("'") else home
        if token["call"]:
            return Node("call", token["call"], self._arguments(), home, (start, self.end))
        if token["address"]:
            kind: NodeKind = "address" if corners(token["address"]) else "name"
            return Node(kind, token["address"], home=home)
        if token["name"] and not home and token["name"].upper() in ("TRUE", "FALSE"):
            return Node("logical", token["name"].upper())
        leaves: tuple[NodeKind, ...] = ("number", "text", "name", "table", "error", "array")
        for kind in leaves:
            if token[kind]:
                return Node(kind, token[kind], home=home)
        if token["sign"] in ("+", "-", "@"):
            return Node("prefix", token["sign"], (self.expression(_SIGN),))
        if token["sign"] == "(" and (inside := self._arguments()):
            return inside[0] if len(inside) == 1 else Node("union", children=inside)
        raise UnsupportedError(_UNREADABLE)
