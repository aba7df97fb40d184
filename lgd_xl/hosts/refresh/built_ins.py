"""Translating a call to one of Excel's own functions, around the engine's faults."""

from dataclasses import dataclass, replace
from typing import Protocol

from lgd_xl.hosts.refresh.addresses import Place
from lgd_xl.hosts.refresh.limits import LARGEST
from lgd_xl.hosts.refresh.program import Code, Layout, Program, call_code, place_number
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.signatures import (
    CATCH_ERRORS,
    CONDITIONAL_TOTALS,
    MOST_ARGUMENTS,
    NEED_NUMBERS,
    SIGNATURES,
    SKIPPED,
    TAKE_LISTS,
)
from lgd_xl.hosts.refresh.syntax import Node, UnsupportedError
from lgd_xl.hosts.refresh.terms import Mode, Term, common_size, is_one_cell_of_index, padded

CHOICES = {"IF", "CHOOSE", "IFERROR", "IFNA"}

_MATCH_MODE = {"XLOOKUP": 4, "XMATCH": 2}


class Translation(Protocol):
    program: Program

    def term(self, node: Node, scope: Scope, mode: Mode) -> Term: ...
    def value(self, node: Node, scope: Scope, mode: Mode) -> Term: ...
    def code(self, term: Term, *, whole: bool = False) -> Code: ...
    def comparable(self, term: Term) -> Term: ...
    def rounded(self, term: Term) -> Code: ...


def _callback(name: str, *arguments: Code) -> Code:
    return call_code(f"LGDXL.{name}", [place_number], *arguments)


def _is_compared(position: int, count: int) -> bool:
    """In SWITCH: the value and each case, but not the results or the default."""
    return position == 0 or (position % 2 == 1 and position < count - 1)


@dataclass
class BuiltInCall:
    translation: Translation
    name: str
    children: tuple[Node, ...]
    scope: Scope
    mode: Mode

    def choice(self) -> Term:
        """Functions that pass on one of their arguments, a reference included."""
        name, translation = self.name, self.translation
        if not self.children:
            raise UnsupportedError(f"it gives {name} no arguments")
        passes_references = name in ("IF", "CHOOSE")
        test = translation.value(self.children[0], self.scope, self.mode)
        if test.many and self.mode == "forced" and name == "IF":
            raise UnsupportedError("it has IF over a range but was not entered as an array formula")
        read = translation.term if passes_references else translation.value
        options = [read(child, self.scope, self.mode) for child in self.children[1:]]
        if name == "CHOOSE" and test.many:
            return self._mapped([test, *options], "v" * len(self.children))
        first = translation.code(test)
        first = _callback("WATCH", first) if name in CATCH_ERRORS else first
        codes = list(map(translation.code, options))
        size = common_size([test])
        if test.many:  # Excel pads the shorter arrays; the engine gives up.
            first = padded(test, first, options)
        if size and size != (1, 1):  # A single test passes its choice on as it is.
            codes = [padded(o, c, [test, *options]) for o, c in zip(options, codes, strict=True)]
        return Term(
            call_code(name, first, *codes),
            many=test.many or any(option.many for option in options),
            addressable=passes_references and not test.many and all(o.addressable for o in options),
        )

    def term(self) -> Term:
        name, code = self.name, self.translation.code
        if name in TAKE_LISTS:
            return Term(call_code(name, *(c for n in self.children for c in self._listed(n))))
        if len(self.children) > MOST_ARGUMENTS.get(name, len(self.children)):
            raise UnsupportedError(f"it gives {name} more than {MOST_ARGUMENTS[name]} arguments")
        signature = SIGNATURES[name]
        kinds = "".join(map(signature.takes, range(len(self.children))))
        seen = len(self.translation.program.references)
        terms = self._guarded([self._argument(i, kind) for i, kind in enumerate(kinds)], kinds)
        if name.endswith("IFS") and "w" in kinds:
            ranges = [t.reference for t, kind in zip(terms, kinds, strict=True) if kind == "w"]
            if len({reference.size for reference in ranges if reference} - {None}) > 1:
                return Term(["#VALUE!"])
        match_mode = terms[_MATCH_MODE[name] :][:1] if name in _MATCH_MODE else []
        if match_mode and match_mode[0].code not in ([""], ["0"], ["2"]):
            name = self.name = f"LGDXL.{name}"
        if any(term.many and kind in "vt" for term, kind in zip(terms, kinds, strict=True)):
            return self._mapped(terms, kinds)
        # Only a whole row or column of `A:B` needs cutting off after the data.
        keeps_whole = name == "INDEX" and all(t.code not in ([""], ["0"]) for t in terms[1:])
        picks_one = name == "INDEX" and is_one_cell_of_index(self.children, terms)
        codes = [
            self.translation.rounded(term)
            if kind == "t" or name in ("CONCAT", "TEXTJOIN")
            else code(term, whole=kind == "w" or keeps_whole)
            for term, kind in zip(terms, kinds, strict=True)
        ]
        if name == "INDIRECT":
            codes = [_callback("ADDRESS", *codes)]
        elif name == "OFFSET" and len(terms) > 2:
            codes[1] = self._noting_offset(terms[0].reference, codes, seen)
        elif name in ("SEQUENCE", "RANDARRAY") and codes:
            codes[0] = _callback("SIZE", *(c for c in codes[:2] if c != [""]))
        elif name == "SUMPRODUCT" and len(terms) == 1:
            name = "SUM"  # The same, and the engine's own is far quicker.
        whole = call_code(name, *codes)
        if name in CONDITIONAL_TOTALS and len(terms) > 2:
            # The engine skips an error among the cells that it adds up; the slow way does not.
            has_error = call_code("ISERROR", call_code("SUM", codes[0 if "IFS" in name else 2]))
            whole = call_code("IF", has_error, self._mapped(terms, kinds).code, whole)
        elif name == "AGGREGATE":  # The engine has only some of its kinds.
            whole = _callback("WATCH", whole)
        elif name == "MATCH" and len(terms) > 1 and codes[2:] in ([], [["1"]], [["TRUE"]]):
            whole = call_code("IFNA", whole, call_code("LGDXL.MATCH", *map(code, terms[:2])))
        gives_range = name in ("INDEX", "OFFSET", "INDIRECT")
        many = signature.gives_array or name.endswith("XLOOKUP") or (gives_range and not picks_one)
        return Term(whole, many, addressable=gives_range)

    def _argument(self, position: int, kind: str) -> Term:
        child = self.children[position]
        if child.kind == "skipped" and (self.name, position) in SKIPPED:
            meaning = SKIPPED[self.name, position]
            if meaning is None:
                raise UnsupportedError(f"it skips argument {position + 1} of {self.name}")
            return Term([meaning], literal=True)
        if kind in "vt":
            return self.translation.value(child, self.scope, self.mode)
        forces = kind == "a" and self.mode == "plain"
        return self.translation.term(child, self.scope, "forced" if forces else self.mode)

    def _guarded(self, terms: list[Term], kinds: str) -> list[Term]:
        """The arguments, each checked or corrected where the engine would misread it."""
        name, code = self.name, self.translation.code
        if name in ("ROW", "COLUMN", "OFFSET", "ISREF") and terms and not terms[0].addressable:
            raise UnsupportedError(f"it gives {name} something other than a reference")
        if name in ("ROW", "COLUMN") and terms[0].many and self.mode != "plain":
            raise UnsupportedError(f"it uses {name} on a calculated range")
        for i, (term, kind) in enumerate(zip(terms, kinds, strict=True)):
            if name in ("OFFSET", "INDIRECT") and kind == "v" and term.many:
                terms[i] = Term(_callback("ONE", code(term)))
            elif name.endswith(("IF", "IFS")) and "w" in kinds and kind == "v":
                terms[i] = Term(call_code("LGDXL.CRITERION", code(term)), term.many)
            elif (name == "SEARCH" and i < 2) or (name == "SWITCH" and _is_compared(i, len(terms))):
                terms[i] = self.translation.comparable(term)
            elif name in NEED_NUMBERS and i < 2:
                terms[i] = Term(_callback("NUMBERS", [f'"{name}"'], code(term)), term.many)
            elif (name, i) in LARGEST and term.code != [""]:
                limited = _callback("LIMITED", [f'"{name}",{i}'], code(term))
                terms[i] = Term(limited, term.many, size=common_size([term]))
            elif name == "TEXT" and i == 1:
                terms[i] = Term(_callback("FORMAT", code(term)), term.many)
            elif name in CATCH_ERRORS and not term.reference:
                terms[i] = Term(_callback("WATCH", code(term)), term.many)
            elif name in ("SUBTOTAL", "AGGREGATE") and kind != "v" and term.addressable:
                if not term.reference:
                    raise UnsupportedError("it takes a subtotal of a calculated range")
                self.translation.program.subtotalled.append(term.reference)
            elif name in ("SUMIF", "AVERAGEIF") and i == 2 and term.reference:
                terms[i] = replace(term, reference=self._resized(term.reference, terms[0]))
        return terms

    def _resized(self, summed: Reference, tested: Term) -> Reference:
        """SUMIF reads as many cells as it tests, whatever the size of its last argument."""
        size = tested.reference.size if tested.reference else None
        if size and not summed.spilled and not summed.cut:
            bottom = summed.top._replace(number=summed.top.number + size[0] - 1)
            right = summed.left._replace(number=summed.left.number + size[1] - 1)
            return replace(summed, bottom=bottom, right=right)
        self.translation.program.roams.add(summed.sheet)
        return summed

    def _listed(self, node: Node) -> list[Code]:
        code = self.translation.code
        if references := self.scope.references(node):
            # The engine finds the end of a whole column by itself here.
            return [code(Term([], reference=reference), whole=True) for reference in references]
        term = self.translation.term(node, self.scope, self.mode)
        if self.name == "COUNT" and not term.addressable and not term.literal:
            return [call_code("IFERROR", _callback("WATCH", code(term)), ['""'])]
        return [code(term)]

    def _noting_offset(self, base: Reference | None, codes: list[Code], seen: int) -> Code:
        program = self.translation.program
        if base is None or base.cut or base.spilled:
            program.roams |= {reference.sheet for reference in program.references[seen:]}
            if len(program.references) == seen:
                program.roams |= set(range(len(self.scope.book.sheets)))
            return codes[1]

        def start(layout: Layout, place: Place) -> str:
            area = layout.area(base, place)
            return f'{base.sheet},"{area.name if area else ""}"'

        return _callback("OFFSET", [start], *codes[1:])

    def _mapped(self, terms: list[Term], kinds: str) -> Term:
        """The function applied to each element of the arrays that stand for single values."""
        pattern = "".join("-" if t.code == [""] else k for t, k in zip(terms, kinds, strict=True))
        codes = [
            self.translation.rounded(term) if kind == "t" else self.translation.code(term)
            for term, kind in zip(terms, pattern, strict=True)
            if kind != "-"
        ]
        mapped = [term for term, kind in zip(terms, pattern, strict=True) if kind in "vt"]
        size = None if self.name.endswith(("INDEX", "XLOOKUP")) else common_size(mapped)
        return Term(_callback("MAP", [f'"{self.name}","{pattern}"'], *codes), many=True, size=size)
