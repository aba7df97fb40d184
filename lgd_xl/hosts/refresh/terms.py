"""Parts of a translated formula, and what can be known about them before calculating."""

from dataclasses import dataclass, replace
from typing import Literal

from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.arithmetic import arithmetic
from lgd_xl.hosts.refresh.program import Code, Layout, SimpleArgument, call_code
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.syntax import Node, function_name, unquoted

# "forced" is inside an array argument of a plain formula, such as that of SUMPRODUCT.
Mode = Literal["plain", "forced", "array"]


@dataclass(frozen=True, slots=True)
class Term:
    code: Code
    many: bool = False  # It may have more than one value.
    reference: Reference | None = None  # In place of code, when the cells are known outright.
    addressable: bool = False  # It stands for cells, not only for their values.
    literal: bool = False
    size: tuple[int, int] | None = None  # Rows and columns, where they are the same in every cell.


def common_size(terms: list[Term]) -> tuple[int, int] | None:
    """The size of an operator's result, if its operands are known to fit each other."""
    sizes = [term.reference.size if term.reference else term.size for term in terms if term.many]
    known = [size for size in sizes if size]
    heights, widths = {size[0] for size in known} - {1}, {size[1] for size in known} - {1}
    if len(known) < len(sizes) or len(heights) > 1 or len(widths) > 1:
        return None
    return max(heights, default=1), max(widths, default=1)


def padded(term: Term, code: Code, others: list[Term]) -> Code:
    """The code of an array, lengthened with #N/A to fit the others whose sizes are known."""
    sizes = [size for other in others if other.many and (size := common_size([other]))]
    height, width = (max((size[side] for size in sizes), default=1) for side in (0, 1))
    own = common_size([term])
    fits = own and (own[0] == 1 or own[0] >= height) and (own[1] == 1 or own[1] >= width)
    if fits or height == width == 1:
        return code
    return call_code("LGDXL.PADDED", code, [f"{height},{width}"])


def intersected(term: Term) -> Term | None:
    """The one cell of a range that is in line with the formula; the engine makes a blank 0."""
    if term.reference is None or term.reference.spilled:
        return None
    return Term([], reference=replace(term.reference, cut="cell"), addressable=True)


def position_term(
    name: str, children: tuple[Node, ...], scope: Scope, *, as_array: bool
) -> Term | None:
    """ROW, COLUMN, ROWS or COLUMNS of known cells as a constant.

    The engine would give one number for `ROW(A1:A9)`, and call `ROWS(A$1:A9)` in A9 circular.
    """
    if name not in ("ROW", "COLUMN", "ROWS", "COLUMNS") or len(children) > 1:
        return None
    reference = scope.reference(children[0]) if children else None
    if children and reference is None:
        return None
    counts = name.endswith("S")
    many = as_array and not counts and (reference is None or not reference.is_cell)
    anchor = scope.book.formulas.get(scope.place)
    if reference is None:
        many = many and anchor is not None and anchor.kind == "fixed"

    def slot(layout: Layout, place: Place) -> str:
        if reference:
            area = layout.area(reference, place)
        else:
            area = scope.book.formulas[place].saved_area if many else Area.at(place)
        if area is None:
            return "#REF!"
        down = name.startswith("ROW")
        first, count = (area.top, area.height) if down else (area.left, area.width)
        if counts or not many or count == 1:
            return str(count if counts else first)
        return f"SEQUENCE({count},1,{first})" if down else f"SEQUENCE(1,{count},{first})"

    return Term([slot], many)


def is_one_cell_of_index(children: tuple[Node, ...], terms: list[Term]) -> bool:
    """Whether INDEX surely picks one cell; an index of 0 picks a whole row or column."""
    positive = all(
        (child.kind == "number" and float(child.text) >= 1)
        or (child.kind == "call" and function_name(child.text) in ("MATCH", "XMATCH"))
        for child in children[1:]
    )
    source = terms[0].reference if terms else None
    is_line = source and not source.spilled and source.left == source.right
    return positive and (len(children) > 2 or bool(is_line))


def simple_call(tree: Node, scope: Scope) -> tuple[str, list[SimpleArgument]] | None:
    """The function and arguments of a formula such as `EXPECTED_LGD(A2/B2, $C$1, 0.23)`."""
    name = scope.own_function(tree)
    if name is None or not CATALOGUE[name].elementwise:
        return None
    arguments: list[SimpleArgument] = []
    for child in tree.children:
        node, inner = scope.expanded(child)
        reference = inner.reference(node)
        if reference and reference.is_cell:
            arguments.append(reference)
        elif node.kind == "number":
            arguments.append(float(node.text))
        elif (node.kind, node.text) == ("prefix", "-") and node.children[0].kind == "number":
            arguments.append(-float(node.children[0].text))
        elif node.kind in ("text", "skipped"):
            arguments.append(unquoted(node.text) if node.text else None)
        elif calculated := arithmetic(node, inner):
            arguments.append(calculated)
        else:
            return None
    return name, arguments
