"""Taking parts out of a workbook: the link to the add-in, and the calculation chain."""

import re
from collections.abc import Callable

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.markup import element
from lgd_xl.hosts.refresh.package import relationships_part
from lgd_xl.hosts.refresh.scope import is_our_add_in
from lgd_xl.hosts.refresh.syntax import BRACKETS, STRING
from lgd_xl.hosts.refresh.workbook import Workbook

Parts = dict[str, str | None]

_WITH_FORMULAS = re.compile(r"/(?:worksheets|macrosheets|charts|tables|drawings)/[^/]+\.xml$")
# The innermost elements only: a rule's `formula1` may wrap an `f`.
_FORMULA = re.compile(
    rf"(<{markup.PREFIX}(?:f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula)"
    rf"{markup.ATTRIBUTES}>)([^<]*\[\d+\][^<]*)"
)
_LINK_NUMBER = re.compile(rf"{STRING}|(?<![\w\]])\[(\d+)\](?=[!\w ])|{BRACKETS}")


def _remove(book: Workbook, parts: Parts, part: str, tag: str, key: str, value: str) -> None:
    """Remove the elements of a part that have an attribute of a given value."""

    def kept(found: re.Match[str]) -> str:
        is_it = markup.attributes(found["attributes"]).get(key, "").lower() == value.lower()
        return "" if is_it else found[0]

    parts[part] = element(tag).sub(kept, parts.get(part) or book.package.text(part))


def without_part(book: Workbook, parts: Parts, part: str) -> None:
    """Leave out a part of the workbook, and every mention of it."""
    for name in (part, relationships_part(part)):
        if name in book.package:
            parts[name] = None
    _remove(book, parts, "[Content_Types].xml", "Override", "PartName", f"/{part}")
    for identifier, (_, target) in book.related.items():
        if target == part:
            _remove(book, parts, relationships_part(book.part), "Relationship", "Id", identifier)
            _remove(book, parts, book.part, "externalReference", "id", identifier)


def _renumbered(xml: str, number_for: Callable[[int], int]) -> str:
    def link(found: re.Match[str]) -> str:
        return f"[{number_for(int(found[1]))}]" if found[1] else found[0]

    def formula(found: re.Match[str]) -> str:
        old = markup.unescape(found[2])
        new = _LINK_NUMBER.sub(link, old)
        return found[0] if new == old else found[1] + markup.escape(new)

    return _FORMULA.sub(formula, xml)


def without_add_in_links(book: Workbook, parts: Parts) -> None:
    """Drop each link to the add-in that nothing uses; links are numbered, so later ones move up."""
    ours = {n for n, (_, file_name) in enumerate(book.links, 1) if is_our_add_in(file_name)}
    if not ours:
        return
    spelling = {part.lower(): part for part in parts}
    names = [spelling.get(p, p) for p in book.package.parts() if _WITH_FORMULAS.search(p)]
    texts = {part: parts.get(part) or book.package.text(part) for part in (book.part, *names)}

    def keep(number: int) -> int:
        ours.discard(number)
        return number

    for xml in texts.values():
        _renumbered(xml, keep)
    for part, old in texts.items():
        if (new := _renumbered(old, lambda n: n - sum(gone < n for gone in ours))) != old:
            parts[part] = new
    for number in ours:
        without_part(book, parts, book.links[number - 1][0])
    if len(ours) == len(book.links):
        parts[book.part] = element("externalReferences").sub("", parts[book.part] or "")
