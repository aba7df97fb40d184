"""XML handled as text, so that whatever is not edited stays exactly as it was written."""

import re
from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

Edit: TypeAlias = tuple[int, int, str]  # start, end, replacement

PREFIX = r"(?:[\w.-]+:)?"
ATTRIBUTES = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*"""

_ATTRIBUTE = re.compile(r"""\s+([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ESCAPED = re.compile(r"<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|&(#?\w+);", re.DOTALL)
_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@cache
def element(name: str) -> re.Pattern[str]:
    """Finds elements that do not nest: groups `prefix`, `attributes`, `body` (None if `<a/>`)."""
    return re.compile(
        rf"<(?P<prefix>{PREFIX})(?P<tag>{name})(?P<attributes>{ATTRIBUTES})"
        r"(?:/>|>(?P<body>.*?)</(?P=prefix)(?P=tag)\s*>)",
        re.DOTALL,
    )


def attributes(text: str) -> dict[str, str]:
    """Attribute values by name, without namespace prefixes."""
    return {
        name.rpartition(":")[2]: unescape(double or single)
        for name, double, single in _ATTRIBUTE.findall(text)
        if not name.startswith("xmlns")
    }


def attributes_of_each(name: str, xml: str) -> list[dict[str, str]]:
    return [attributes(found["attributes"]) for found in element(name).finditer(xml)]


def body_of(name: str, xml: str) -> str:
    found = element(name).search(xml)
    return (found["body"] or "") if found else ""


def is_true(flag: str | None) -> bool:
    return flag in ("1", "true")


def with_attribute(text: str, name: str, value: str | None) -> str:
    """A tag's attributes with one of them set, or removed if `value` is None."""
    new = "" if value is None else f' {name}="{value}"'
    for found in _ATTRIBUTE.finditer(text):
        if found[1] == name:
            if value == (found[2] or found[3]):
                return text
            return text[: found.start()] + new + text[found.end() :]
    return text.rstrip() + new if new else text


def _unescaped(found: re.Match[str]) -> str:
    name = found[2]
    if name is None:
        return found[1] or ""
    if name.startswith("#"):
        return chr(int(name[2:], 16) if name[1] == "x" else int(name[1:]))
    return _ENTITIES[name]


def unescape(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    return _ESCAPED.sub(_unescaped, text) if "&" in text or "<" in text else text


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def read_string(text: str) -> str:
    """Cell text, in which `_x000D_` stands for a character that XML cannot hold."""
    text = unescape(text)
    return _CODED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def write_string(text: str) -> str:
    return escape(_NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))


def rich_text(xml: str) -> str:
    """The runs of a string joined, without its phonetic guide."""
    if "rPh" in xml:
        xml = element("rPh").sub("", xml)
    return "".join(read_string(run["body"] or "") for run in element("t").finditer(xml))


def edited(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap; insertions at one position keep their order."""
    pieces: list[str] = []
    position = 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
        pieces += (text[position:start], replacement)
        position = end
    pieces.append(text[position:])
    return "".join(pieces)
