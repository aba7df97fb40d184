"""What the names in a formula mean: sheets, defined names, tables and our own functions."""

import re
from dataclasses import dataclass, field, replace

from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.lambdas import named_lambdas
from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.references import Reference, table_reference
from lgd_xl.hosts.refresh.syntax import Node, UnsupportedError, function_name, parse
from lgd_xl.hosts.refresh.workbook import Workbook

_ADD_IN = re.compile(r"lgd[-_ ]?xl[^\\/]*\.(?:xlam|xla|xll)\]?$", re.IGNORECASE)
_LINK = re.compile(r"\[(\d+)\]")
_THIS_WORKBOOK = "[0]"
_OTHER_WORKBOOK = "it links to another workbook"


def is_our_add_in(file_name: str) -> bool:
    return bool(_ADD_IN.search(file_name))


@dataclass(frozen=True)
class Scope:
    book: Workbook
    place: Place
    origin: tuple[int, int]  # The cell from which relative references are written.
    sheet: int | None  # Whose own names come before the workbook's.
    inside: tuple[tuple[int | None, str], ...] = ()  # The defined names being expanded.
    # LET variables, each with its expression and the scope in which that was written.
    variables: dict[str, tuple[Node, "Scope"]] = field(default_factory=dict)

    @classmethod
    def of_cell(cls, book: Workbook, place: Place) -> "Scope":
        return cls(book, place, place[1:], place[0])

    def sheets(self, home: str) -> range:
        """The sheet before `!`, or each sheet of `Jan:Dec`."""
        if not home:
            return range(self.place[0], self.place[0] + 1)
        if "[" in home:
            raise UnsupportedError(_OTHER_WORKBOOK)
        numbers = [self.book.sheet_numbers.get(name.lower(), -1) for name in home.split(":")]
        if -1 in numbers:
            raise UnsupportedError(f"it refers to {home}, which is not a sheet of this workbook")
        return range(min(numbers), max(numbers) + 1)

    def _definition(self, node: Node) -> tuple[int | None, str] | None:
        if node.home == _THIS_WORKBOOK:
            return self.book.definition(node.text, None)
        sheet = self.book.sheet_numbers.get(node.home.lower()) if node.home else self.sheet
        return None if node.home and sheet is None else self.book.definition(node.text, sheet)

    def meaning(self, node: Node) -> tuple[Node, "Scope"] | None:
        """The formula behind a defined name or a LET variable."""
        if node.kind not in ("name", "call"):
            return None
        if not node.home and node.text.lower() in self.variables:
            return self.variables[node.text.lower()]
        key = self._definition(node)
        if key is None:
            return None
        if key in self.inside:
            raise UnsupportedError(f"the name {node.text} is defined by itself")
        scope = Scope(self.book, self.place, (1, 1), key[0], (*self.inside, key))
        return parse(self.book.names[key]), scope

    def expanded(self, node: Node) -> tuple[Node, "Scope"]:
        """A node with any names replaced by what they stand for."""
        meaning = self.meaning(node) if node.kind == "name" else None
        return meaning[1].expanded(meaning[0]) if meaning else (node, self)

    def with_variable(self, name: str, node: Node) -> "Scope":
        return replace(self, variables=self.variables | {name.lower(): (node, self)})

    def references(self, node: Node) -> list[Reference] | None:
        """The ranges that a node names outright, or None if it has to be calculated."""
        node, scope = self.expanded(node)
        if node.kind == "address":
            sheets = scope.sheets(node.home)
            return [Reference.parse(sheet, node.text, *scope.origin) for sheet in sheets]
        if node.kind in ("table", "name"):
            return scope._table(node)
        is_spill = node.kind == "postfix" and node.text == "#"
        if is_spill or (node.kind == "call" and function_name(node.text) == "ANCHORARRAY"):
            anchor = scope.reference(node.children[0]) if len(node.children) == 1 else None
            if not anchor or not anchor.is_cell:
                raise UnsupportedError("it puts # after something other than a cell")
            return [replace(anchor, spilled=True)]
        if node.kind == "union":
            parts = [scope.references(child) for child in node.children]
            return [r for part in parts for r in part or ()] if all(parts) else None
        if node.kind == "infix" and node.text in (":", " "):
            return scope._combined(node)
        return None

    def reference(self, node: Node) -> Reference | None:
        found = self.references(node)
        if found and len(found) > 1:
            raise UnsupportedError("it gives several ranges to a function that takes one here")
        return found[0] if found else None

    def _combined(self, node: Node) -> list[Reference] | None:
        """`Start:End`, or the intersection `A:A 3:3`, of ranges that do not move."""
        areas = []
        for child in node.children:
            end = self.reference(child)
            if not end or end.cut or end.spilled:
                return None
            if not all(edge.fixed for edge in (end.top, end.left, end.bottom, end.right)):
                return None
            areas.append(end.area(self.place))
        a, b = areas
        if not a or not b or a.sheet != b.sheet or (node.text == " " and not a.overlaps(b)):
            return None
        if node.text == ":":
            return [Reference.to(a.joined(b))]
        corner = max(a.top, b.top), max(a.left, b.left)
        return [
            Reference.to(Area(a.sheet, *corner, min(a.bottom, b.bottom), min(a.right, b.right)))
        ]

    def _table(self, node: Node) -> list[Reference]:
        if node.home != _THIS_WORKBOOK:
            self.sheets(node.home)
        name, bracket, rest = node.text.partition("[")
        table = self.book.tables.get(name.lower()) if name else self.book.table_at(self.place)
        if table is None:
            raise UnsupportedError(f"it uses the name {name or node.text}, which is not defined")
        reference = table_reference(table, bracket + rest or "[]")
        if reference is None:
            raise UnsupportedError(f"it uses {node.text}, a row that the table does not have")
        return [reference]

    def add_in_file(self, home: str) -> str:
        link = _LINK.fullmatch(home)
        if not link:
            return home
        number = int(link[1])
        return self.book.links[number - 1][1] if 1 <= number <= len(self.book.links) else ""

    def own_function(self, node: Node) -> str | None:
        """The name of our function that a node calls, unless the workbook means another."""
        name = function_name(node.text)
        if node.kind != "call" or name not in CATALOGUE:
            return None
        if node.text.lower() in self.variables:
            return None
        if key := self._definition(node):
            # The macro-free edition's LAMBDA, unedited, stands for the function itself.
            ours = named_lambdas().get(name)
            is_ours = ours and self.book.names[key] == ours.formula
            return name if ours and is_ours and len(node.children) <= len(ours.arguments) else None
        file_name = self.add_in_file(node.home)
        return name if not file_name or is_our_add_in(file_name) else None
