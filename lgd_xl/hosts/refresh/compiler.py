"""Rewriting an Excel formula as one that the engine calculates the way Excel would.

Names, tables and LET variables are replaced by what they stand for, implicit intersection is
made explicit, and whatever the engine gets wrong goes through a function in `callbacks`.
"""

from dataclasses import dataclass, field

from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.refresh.addresses import Place
from lgd_xl.hosts.refresh.arithmetic import arithmetic
from lgd_xl.hosts.refresh.built_ins import CHOICES, BuiltInCall
from lgd_xl.hosts.refresh.engine import knows_function
from lgd_xl.hosts.refresh.limits import MAX_ENGINE_ARRAY, check_array
from lgd_xl.hosts.refresh.program import Code, Layout, OwnCall, Program, call_code, place_number
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.signatures import SIGNATURES
from lgd_xl.hosts.refresh.syntax import COMPARISONS, Node, UnsupportedError, function_name, parse
from lgd_xl.hosts.refresh.terms import (
    Mode,
    Term,
    common_size,
    intersected,
    position_term,
    simple_call,
)
from lgd_xl.hosts.refresh.workbook import MAX_CELLS, Workbook

_MAX_NODES = 20_000  # Names that use names can multiply.
_MAX_PIECES = 500_000  # So can calls whose translation repeats an argument.
_CHAINS = ({"+"}, {"-"}, {"+", "-"}, {"&"})


@dataclass
class Compiler:
    book: Workbook
    own_calls: list[OwnCall] = field(default_factory=list)

    def compile(self, text: str, scope: Scope, *, array: bool) -> Program:
        try:
            return _Translation(self).run(parse(text), scope, array)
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
        elif tree.kind == "infix" and tree.text in ("+", "-"):
            self.program.code = self.last_sum(tree, scope)
        else:
            self.program.code = self.code(self.value(tree, scope, "plain"))
        self.program.simple_call = simple_call(tree, scope)
        if tree.text in ("*", "/"):  # A sum needs the ending in `last_sum`.
            self.program.arithmetic = arithmetic(tree, scope)
        return self.program

    def last_sum(self, tree: Node, scope: Scope) -> Code:
        """Excel gives exactly 0 when a formula ends by taking away nearly the same number."""
        left, right = (self.code(self.value(child, scope, "plain")) for child in tree.children)
        ending = "IF(ABS(lgd_sum)<ABS(lgd_left)*1E-15,0,lgd_sum))"
        return ["LET(lgd_left,", *left, f"+0,lgd_sum,lgd_left{tree.text}", *right, f",{ending}"]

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

    def comparable(self, term: Term) -> Term:
        """Excel compares numbers at 15 significant digits, and text in either case."""
        if term.literal and str(term.code).isascii():
            return term
        size = term.reference.size if term.reference else term.size
        return Term(call_code("LGDXL.COMPARABLE", self.code(term)), term.many, size=size)

    def rounded(self, term: Term) -> Code:
        """Excel turns numbers into text at 15 significant digits."""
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
            called = self.call(node, scope, mode)
            if len(called.code) > _MAX_PIECES:
                raise UnsupportedError("its formula is nested too deeply")
            return called
        if node.kind == "union" or node.text == " ":
            raise UnsupportedError("it uses a union or intersection of ranges")
        if node.text == "@":
            return self.single(self.term(node.children[0], scope, "array"))
        if node.text == ":":
            return self.range_between(node, scope, mode)
        return self.operation(node, scope, mode)

    def operation(self, node: Node, scope: Scope, mode: Mode) -> Term:
        operands = [self.value(child, scope, mode) for child in node.children]
        with_plain_text = any(c.kind == "text" and c.text.isascii() for c in node.children)
        if node.text in COMPARISONS and not with_plain_text:
            operands = list(map(self.comparable, operands))
        codes = list(map(self.rounded if node.text == "&" else self.code, operands))
        left = node.children[0]
        if node.kind == left.kind == "infix" and {node.text, left.text} in _CHAINS:
            # The engine limits nesting, which a long chain such as A1+A2+... does not need.
            chain = operands[0].code
            codes[0] = chain[1:-1] if chain[0] == "(" else chain
        before = [] if node.kind == "prefix" else codes.pop(0)
        code: Code = ["(", *before, node.text, *(codes[0] if codes else ()), ")"]
        size, arrays = common_size(operands), sum(term.many for term in operands)
        if size and not self.program.uses_open_ranges:
            check_array(*size, MAX_ENGINE_ARRAY)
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
            if children and (reference := scope.reference(children[0])) and reference.spilled:
                self.code(Term([], reference=reference))  # Its size is calculated, so it is read.
            return position
        built_in = BuiltInCall(self, name, children, scope, mode)
        if name in CHOICES:
            return built_in.choice()
        return built_in.term()

    def own_call(self, name: str, children: tuple[Node, ...], scope: Scope, mode: Mode) -> Term:
        terms = [self.term(child, scope, mode) for child in children]
        codes = [
            call_code("LGDXL.BLANK") if child.kind == "skipped" else self.code(term)
            for child, term in zip(children, terms, strict=True)
        ]
        calls = self.compiler.own_calls
        calls.append(OwnCall(name, tuple(term.reference for term in terms)))
        code = call_code("LGDXL.CALL", [place_number], [str(len(calls) - 1)], *codes)
        function = CATALOGUE[name]
        gives_one = function.elementwise and not function.fields
        return Term(code, many=not gives_one or any(term.many for term in terms))
