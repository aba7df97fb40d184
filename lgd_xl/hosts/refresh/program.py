"""A formula as the engine is given it: text with slots that are filled in for each cell."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias

from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.arithmetic import Arithmetic
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.tables.cells import Cell


class Layout(Protocol):
    """Where things stand now; spills move during a calculation."""

    def area(self, reference: Reference, place: Place) -> Area | None: ...
    def text(self, reference: Reference, place: Place, *, bounded: bool) -> str: ...


Slot: TypeAlias = Callable[[Layout, Place], str]
Code: TypeAlias = list[str | Slot]
SimpleArgument: TypeAlias = Reference | Arithmetic | Cell


@dataclass(frozen=True)
class OwnCall:
    """A call to one of our functions, with each argument that is a plain reference."""

    name: str
    references: tuple[Reference | None, ...]


@dataclass(eq=False)
class Program:
    code: Code = field(default_factory=list)
    references: list[Reference] = field(default_factory=list)
    # Sheets of which a range such as `A1:INDEX(...)` may cover any cell.
    roams: set[int] = field(default_factory=set)
    subtotalled: list[Reference] = field(default_factory=list)
    uses_spills: bool = False
    uses_open_ranges: bool = False
    # Set when the whole formula is one of our functions on single values.
    simple_call: tuple[str, list[SimpleArgument]] | None = None
    # Set when it is a product or ratio of single cells and numbers.
    arithmetic: Arithmetic | None = None

    def text(self, layout: Layout, place: Place) -> str:
        return "=" + "".join([p if isinstance(p, str) else p(layout, place) for p in self.code])


def place_number(_layout: Layout, place: Place) -> str:
    """The slot with which a formula tells a callback which cell it is in."""
    sheet, row, column = place
    return str(sheet << 36 | column << 21 | row)


def numbered_place(number: float) -> Place:
    whole = int(number)
    return whole >> 36, whole & 0x1FFFFF, whole >> 21 & 0x7FFF


def call_code(name: str, *arguments: Code) -> Code:
    code: Code = [f"{name}("]
    for position, argument in enumerate(arguments):
        code += [",", *argument] if position else argument
    return [*code, ")"]
