"""The copy for people without the add-in: calls to our functions become their values."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.addresses import Place
from lgd_xl.hosts.refresh.calculation import Calculation
from lgd_xl.hosts.refresh.links import without_add_in_links, without_part
from lgd_xl.hosts.refresh.markup import element
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.shapes import Shape
from lgd_xl.hosts.refresh.sheet_writer import SheetChanges, number_text
from lgd_xl.hosts.refresh.syntax import Node, UnsupportedError, function_name, parse
from lgd_xl.hosts.refresh.workbook import name_key
from lgd_xl.tables.cells import NA, Cell, CellError, Grid

_MAX_FORMULA_LENGTH = 8192
_MAX_LITERAL_LENGTH = 255
_MAY_USE_SPILL = re.compile(r"#|ANCHORARRAY", re.IGNORECASE)


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from _nodes(child)


def _reached(text: str, scope: Scope) -> Iterator[tuple[Node, Scope]]:
    """Every part of a formula and of the names it uses, as far as they can be read."""
    try:
        waiting, seen = [(parse(text), scope)], set()
        while waiting:
            tree, scope = waiting.pop()
            for node in _nodes(tree):
                yield node, scope
                key = (node.home, node.text.lower(), scope.sheet)
                if node.kind in ("name", "call") and key not in seen:
                    seen.add(key)
                    waiting += filter(None, [scope.meaning(node)])
    except (UnsupportedError, RecursionError):
        return


def _calls_ours(text: str, scope: Scope) -> bool:
    return any(inner.own_function(node) for node, inner in _reached(text, scope))


def _literal(cell: Cell) -> str:
    if isinstance(cell, CellError):
        return cell.code
    if isinstance(cell, str):
        return '"' + cell.replace('"', '""') + '"' if len(cell) <= _MAX_LITERAL_LENGTH else NA
    return number_text(cell) if isinstance(cell, float) else str(cell).upper()


def _constant(grid: Grid | None) -> str:
    if grid is None:
        return NA
    text = ";".join(",".join(map(_literal, row)) for row in grid)
    if len(grid) > 1 or len(grid[0]) > 1:
        text = f"{{{text}}}"
    return text if len(text) <= _MAX_FORMULA_LENGTH else NA


class ValuesCopy:
    """A call that could not be calculated stays a formula: its old value must not look final."""

    def __init__(self, calculation: Calculation, shapes: list[Shape]) -> None:
        self._calculation, self._book = calculation, calculation.book
        self._shapes = shapes
        callers = {
            formula.place
            for shape in shapes
            if _calls_ours(shape.first.text, Scope.of_cell(self._book, shape.first.place))
            for formula in shape.formulas
        }
        self.replaced = callers & calculation.values.keys()
        self._is_complete = self.replaced == callers

    def change_cells(self, changes: defaultdict[int, SheetChanges]) -> None:
        for anchor in self.replaced:
            area = self._calculation.spills.areas.get(anchor)
            for place in area.places() if area else [anchor]:
                changes[place[0]].values[place] = self._calculation.cell(place)
                changes[place[0]].formulas[place] = None
        for shape in self._shapes:
            live = [f for f in shape.formulas if f.place not in self.replaced]
            lost_some = len(live) < len(shape.formulas)
            if not lost_some and not _MAY_USE_SPILL.search(shape.pattern):
                continue
            old = {f.place: f.text or shape.text_at(*f.place[1:]) for f in live}
            new = {place: self._without_spills(text, place) for place, text in old.items()}
            for formula in live if lost_some or new != old else ():
                # Cells that shared a formula each get their own.
                if formula.shared is not None or new[formula.place] != formula.text:
                    changes[formula.place[0]].formulas[formula.place] = new[formula.place]

    def _without_spills(self, text: str, place: Place) -> str:
        """`A1#` as a plain range where A1 no longer holds a formula."""
        if not _MAY_USE_SPILL.search(text):
            return text
        scope, edits = Scope.of_cell(self._book, place), []
        try:
            for node in _nodes(parse(text)):
                if node.kind in ("postfix", "call") and function_name(node.text) in (
                    "#",
                    "ANCHORARRAY",
                ):
                    reference = scope.reference(node)
                    anchor = reference.area(place) if reference else None
                    if reference and anchor and anchor[:3] in self.replaced:
                        area = self._calculation.spills.area(reference, place)
                        fixed = self._book.address(area, fixed=True) if area else "#REF!"
                        edits.append((*node.span, fixed))
        except (UnsupportedError, RecursionError):
            return text
        return markup.edited(text, edits)

    def change_parts(self, parts: dict[str, str | None]) -> None:
        """Everything outside the cells; `parts` has those already changed, and gains the rest."""
        book = self._book

        def change(part: str, tags: str, sheet: int) -> None:
            old = parts.get(part) or book.package.text(part)
            new = element(tags).sub(lambda found: self._element(found, sheet), old)
            if new != old:
                parts[part] = new

        change(book.part, "definedName", 0)
        for sheet in book.sheets:
            if sheet.part:
                change(sheet.part, "formula[12]?", sheet.index)
        for table in book.tables.values():
            change(table.part, "tableColumn", table.area.sheet)
        if self.replaced:
            for part in book.parts_of("calcChain"):  # Excel builds it again.
                without_part(book, parts, part)
        without_add_in_links(book, parts)

    def _element(self, found: re.Match[str], sheet: int) -> str:
        if not found["body"]:
            return found[0]
        tag, body = found["attributes"], found["body"]
        if found["tag"] == "tableColumn":
            for inner in element("calculatedColumnFormula|totalsRowFormula").finditer(body):
                text = markup.unescape(inner["body"] or "")
                if _calls_ours(text, Scope.of_cell(self._book, (sheet, 1, 1))):
                    body = body.replace(inner[0], "")
                    if inner["tag"] == "totalsRowFormula":
                        tag = markup.with_attribute(tag, "totalsRowFunction", None)
        elif inner_formula := element("f").search(body):  # Excel 2010's form of a rule.
            body = body.replace(inner_formula[0], self._element(inner_formula, sheet))
        else:
            old = markup.unescape(body)
            is_name = found["tag"] == "definedName"
            new = self._name(old, name_key(found)[0]) if is_name else None
            new = new or self._without_spills(old, (sheet, 1, 1))
            body = body if new == old else markup.escape(new)
        edits = [(*found.span("attributes"), tag), (*found.span("body"), body)]
        start = found.start()
        return markup.edited(found[0], [(a - start, b - start, text) for a, b, text in edits])

    def _name(self, text: str, sheet: int | None) -> str | None:
        """The constant to put in place of a name that calls our functions."""
        scope = Scope(self._book, (sheet or 0, 1, 1), (1, 1), sheet)
        if not self._is_complete or not _calls_ours(text, scope):
            return None
        for node, _ in _reached(text, scope):
            moves = node.kind == "address" and re.search(r"(?<![$\w])\w|[A-Z]\d", node.text)
            if moves or (node.kind == "table" and re.search(r"@|#This Row", node.text)):
                return NA  # It has another value in every cell.
        return _constant(self._calculation.query(text, sheet))
