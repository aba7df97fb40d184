"""Rewriting an Excel formula as one that the engine calculates the way Excel would.

Names, tables and LET variables are replaced by what they stand for, implicit intersection is
made explicit, and whatever the engine gets wrong goes through a function in `callbacks`.
"""

from dataclasses import dataclass, field
from typing import Literal

from lgd_xl.hosts.refresh.addresses import Place
from lgd_xl.hosts.refresh.engine import knows_function
from lgd_xl.hosts.refresh.program import Code, Layout, OwnCall, Program, call_code, place_number
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.signatures import CATCH_ERRORS, SIGNATURES, TAKE_LISTS
from lgd_xl.hosts.refresh.syntax import COMPARISONS, Node, UnsupportedError, function_name, parse
from lgd_xl.hosts.refresh.terms import (
    Term,
    common_size,
    intersected,
    is_one_cell_of_index,
    position_term,
    simple_call,
)
from lgd_xl.hosts.refresh.workbook import MAX_CELLS, Workbook

# "forced" is inside an array argument of a plain formula, such as that of SUMPRODUCT.
Mode = Literal["plain", "forced", "array"]

_MAX_NODES = 20_000  # Names that use names can multiply.
_CHOICES = {"IF": 1, "CHOOSE": 1, "IFERROR": 0, "IFNA": 0}  # The first argument that is passed on.


@dataclass
class Compiler:
    book: Workbook
    own_calls: list[OwnCall] = field(default_factory=list)

    def compile(self, text: str, place: Place, *, array: bool) -> Program:
        try:
            return _Translation(self).run(parse(text), Scope.of_cell(self.book, place), array)
        except RecursionError:
            raise UnsupportedError("its formula is nested too deeply") from None


class _Translation:
    def __init__(self, compiler: Compiler) -> None:
        self.compiler = compiler
        self.program = Program()
        self.nodes = 0

    def run(self, tree: Node, scope: Scope, array: bool) -> Program:
        if array:
            code = self.code(self.term(tree, scope, "array"))
            self.program.code = call_code("LGDXL.ARRAY", [place_number], code)
        else:
            self.program.code = self.code(self.value(tree, scope, "plain"))
            self.program.simple_call = simple_call(tree, scope)
        return self.program

    def code(self, term: Term, *, whole: bool = False) -> Code:
        """A term's code, noting the cells that it reads."""
        reference = term.reference
        if reference is None:
            return term.code
        bounded = reference.is_open and not whole
        height, width = reference.size or (1, 1)
        if height * width > MAX_CELLS and not whole and not reference.is_open:
            raise UnsupportedError(f"it reads a range of more than {MAX_CELLS:,} cells")
        self.program.references.append(reference)
        self.program.uses_spills |= reference.spilled
        self.program.uses_open_ranges |= bounded

        def slot(layout: Layout, place: Place) -> str:
            return layout.text(reference, place, bounded=bounded)

        return [slot]

    def value(self, node: Node, scope: Scope, mode: Mode) -> Term:
        """A term where one value is expected."""
        term = self.term(node, scope, mode)
        return self.single(term) if mode == "plain" else term

    def single(self, term: Term) -> Term:
        if not term.many:
            return term
        return intersected(term) or Term(["(@(", *self.code(term), "))"])

    def rounded(self, term: Term) -> Code:
        """Excel compares numbers, and turns them into text, at 15 significant digits."""
        return term.code if term.literal else call_code("LGDXL.DIGITS", self.code(term))

    def term(self, node: Node, scope: Scope, mode: Mode) -> Term:
        self.nodes += 1
        if self.nodes > _MAX_NODES:
            raise UnsupportedError("its formula is too long once its names are written out")
        if node.kind in ("number", "text", "logical", "error", "array", "skipped"):
            return Term([node.text], many=node.kind == "array", literal=True)
        if reference := scope.reference(node):
            return Term([], many=not reference.is_cell, reference=reference, addressable=True)
        if node.kind == "name":
            return self.term(*scope.expanded(node), "array")
        if node.kind == "call":
            return self.call(node, scope, mode)
        if node.kind == "union" or node.text == " ":
            raise UnsupportedError("it uses a union or intersection of ranges")
        if node.text == "@":
            return self.single(self.term(node.children[0], scope, "array"))
        if node.text == ":":
            return self.range_between(node, scope, mode)
        operands = [self.value(child, scope, mode) for child in node.children]
        has_text = any(child.kind == "text" for child in node.children)
        rounds = node.text == "&" or (node.text in COMPARISONS and not has_text)
        codes = [self.rounded(term) if rounds else self.code(term) for term in operands]
        before = [] if node.kind == "prefix" else codes.pop(0)
        code: Code = ["(", *before, node.text, *(codes[0] if codes else ()), ")"]
        size, arrays = common_size(operands), sum(term.many for term in operands)
        if arrays > 1 and size is None:  # Excel pads the shorter array; the engine gives up.
            code = call_code("LGDXL.WATCH", [place_number], code)
        return Term(code, many=arrays > 0, size=size)

    def range_between(self, node: Node, scope: Scope, mode: Mode) -> Term:
        seen = len(self.program.references)
        first, last = (self.term(child, scope, mode) for child in node.children)
        if not (first.addressable and last.addressable):
            raise UnsupportedError("it builds a range from something other than references")
        code: Code = ["(", *self.code(first, whole=True), ":", *self.code(last, whole=True), ")"]
        self.program.roams |= {reference.sheet for reference in self.program.references[seen:]}
        return Term(code, many=True, addressable=True)

    def call(self, node: Node, scope: Scope, mode: Mode) -> Term:
        name, children = function_name(node.text), node.children
        if scope.own_function(node):
            return self.own_call(name, children, scope, mode)
        if node.home or name not in SIGNATURES:
            if scope.meaning(node):
                raise UnsupportedError(f"it calls {node.text}, a LAMBDA defined in the workbook")
            if node.home:
                source = scope.add_in_file(node.home) or "another file"
                raise UnsupportedError(f"it calls {name} from {source}, not from lgd_xl")
        if name == "SINGLE" and len(children) == 1:
            return self.single(self.term(children[0], scope, "array"))
        if name == "LET" and len(children) % 2:
            for variable, expression in zip(children[:-1:2], children[1::2], strict=True):
                scope = scope.with_variable(variable.text, expression)
            return self.term(children[-1], scope, "array")
        if name not in SIGNATURES or not knows_function(name):
            raise UnsupportedError(f"it uses {name}, which refresh cannot calculate")
        if scope.variables and name.startswith("RAND"):
            raise UnsupportedError(f"it uses {name} inside LET")
        if position := position_term(name, children, scope, as_array=mode != "plain"):
            self.program.uses_spills |= position[1]
            if position[1]:
                self.code(self.term(children[0], scope, mode))
            return position[0]
        if name in _CHOICES:
            return self.choice(name, children, scope, mode)
        return self.built_in(name, children, scope, mode)

    def own_call(self, name: str, children: tuple[Node, ...], scope: Scope, mode: Mode) -> Term:
        terms = [self.term(child, scope, mode) for child in children]
        codes = [
            call_code("LGDXL.BLANK") if child.kind == "skipped" else self.code(term)
            for child, term in zip(children, terms, strict=True)
        ]
        calls = self.compiler.own_calls
        calls.append(OwnCall(name, tuple(term.reference for term in terms)))
        return Term(call_code("LGDXL.CALL", [place_number], [str(len(calls) - 1)], *codes), True)

    def choice(self, name: str, children: tuple[Node, ...], scope: Scope, mode: Mode) -> Term:
        """Functions that pass on one of their arguments, a reference included."""
        if not children:
            raise UnsupportedError(f"it gives {name} no arguments")
        passes_references = _CHOICES[name]
        test = self.value(children[0], scope, mode)
        if test.many and mode == "forced" and name == "IF":
            raise UnsupportedError("it has IF over a range but was not entered as an array formula")
        read = self.term if passes_references else self.value
        options = [read(child, scope, mode) for child in children[1:]]
        if name == "CHOOSE" and test.many:
            return self.mapped(name, children, [test, *options], "v" * len(children))
        first = self.code(test)
        if name in CATCH_ERRORS:
            first = call_code("LGDXL.WATCH", [place_number], first)
        addressable = bool(passes_references) and not test.many
        return Term(
            call_code(name, first, *map(self.code, options)),
            many=test.many or any(option.many for option in options),
            addressable=addressable and all(option.addressable for option in options),
        )

    def built_in(self, name: str, children: tuple[Node, ...], scope: Scope, mode: Mode) -> Term:
        signature = SIGNATURES[name]
        seen = len(self.program.references)
        if name in TAKE_LISTS:
            terms = [term for child in children for term in self.listed(child, scope, mode)]
            return Term(call_code(name, *map(self.code, terms)))
        kinds = "".join(map(signature.takes, range(len(children))))
        terms = []
        for child, kind in zip(children, kinds, strict=True):
            if kind in "vt":
                terms.append(self.value(child, scope, mode))
            else:
                forces = kind == "a" and mode == "plain"
                terms.append(self.term(child, scope, "forced" if forces else mode))
        if name in ("SUBTOTAL", "AGGREGATE"):
            self.note_subtotal(terms)
        if name in ("ROW", "COLUMN") and terms[0].many and mode != "plain":
            raise UnsupportedError(f"it uses {name} on a calculated range")
        if any(term.many and kind in "vt" for term, kind in zip(terms, kinds, strict=True)):
            if name not in ("OFFSET", "INDIRECT"):
                return self.mapped(name, children, terms, kinds)
            terms = [
                Term(call_code("LGDXL.ONE", [place_number], self.code(term)))
                if term.many and kind == "v"
                else term
                for term, kind in zip(terms, kinds, strict=True)
            ]
        keeps_whole = name in ("INDEX", "ROWS", "COLUMNS") and is_one_cell_of_index(children, terms)
        codes = [
            self.rounded(term)
            if kind == "t" or name in ("CONCAT", "TEXTJOIN")
            else self.code(term, whole=kind == "w" or keeps_whole)
            for term, kind in zip(terms, kinds, strict=True)
        ]
        if name in CATCH_ERRORS and terms and not terms[0].reference:
            codes[0] = call_code("LGDXL.WATCH", [place_number], codes[0])
        if name == "INDIRECT":
            self.program.roams |= set(range(len(scope.book.sheets)))
            codes = [call_code("LGDXL.ADDRESS", [place_number], *codes)]
        if name == "OFFSET":
            self.program.roams |= {reference.sheet for reference in self.program.references[seen:]}
        if name in ("SUMIF", "AVERAGEIF") and len(terms) == 3:
            self.note_resized(terms[0].reference, terms[2].reference, scope.place)
        gives_range = name in ("INDEX", "OFFSET", "INDIRECT", "XLOOKUP")
        many = signature.gives_array or (gives_range and not keeps_whole)
        return Term(call_code(name, *codes), many, addressable=gives_range)

    def listed(self, node: Node, scope: Scope, mode: Mode) -> list[Term]:
        references = scope.references(node)
        return [Term([], reference=r) for r in references or ()] or [self.term(node, scope, mode)]

    def mapped(self, name: str, nodes: tuple[Node, ...], terms: list[Term], kinds: str) -> Term:
        """A function applied to each element of the arrays that stand for single values."""
        given = [node.kind != "skipped" for node in nodes]
        pattern = "".join(kind if there else "-" for kind, there in zip(kinds, given, strict=True))
        codes = [
            self.rounded(term) if kind == "t" else self.code(term)
            for term, kind in zip(terms, pattern, strict=True)
            if kind != "-"
        ]
        return Term(call_code("LGDXL.MAP", [place_number], [f'"{name}","{pattern}"'], *codes), True)

    def note_subtotal(self, terms: list[Term]) -> None:
        for term in terms[1:]:
            if term.reference:
                self.program.subtotalled.append(term.reference)
            elif term.addressable:
                raise UnsupportedError("it takes a subtotal of a calculated range")

    def note_resized(self, tested: Reference | None, summed: Reference | None, at: Place) -> None:
        """SUMIF reads as many cells as it tests, whatever the size of its last argument."""
        if summed:
            a, b = tested.area(at) if tested else None, summed.area(at)
            if not (a and b and (a.height, a.width) == (b.height, b.width)):
                self.program.roams.add(summed.sheet)
