"""How a spreadsheet function is declared. Every host and the reference are generated from this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import Range
from lgd_xl.tables.cells import Value


class Kind(Enum):
    """How the contract reads an argument before `compute` sees it."""

    NUMBER = "number"  # A float; an array of them in an elementwise function.
    TEXT = "text"  # A str; an array of them in an elementwise function.
    FLAG = "flag"  # A bool, from TRUE, FALSE, 1 or 0; an array of them when elementwise.
    RANGE = "range"  # The cells as given, as a list of rows.
    TABLE = "table"  # A range with a header row, as a `tables.table.Table`.
    FIELD = "field"  # Picks from the result; never passed to `compute`.


@dataclass(frozen=True)
class Argument:
    """An optional argument with no `default` is None when left out (NaN in a column of numbers)."""

    name: str
    help: str
    kind: Kind = Kind.NUMBER
    unit: str = ""
    range: Range | None = None  # For the reference; the model enforces it.
    required: bool = True
    default: float | str | bool | None = None

    @property
    def is_whole(self) -> bool:
        """Whether the range is one thing, even in an elementwise function."""
        return self.kind in (Kind.RANGE, Kind.TABLE)

    def optional(self, default: float | str | bool | None = None, note: str = "") -> "Argument":
        return replace(self, required=False, default=default, help=f"{self.help} {note}".strip())

    @property
    def full_help(self) -> str:
        """The help as a function wizard shows it."""
        if self.default is None:
            return self.help
        if isinstance(self.default, bool):
            return f"{self.help} Default {str(self.default).upper()}."
        return f"{self.help} Default {self.default:{'' if isinstance(self.default, str) else 'g'}}."


@dataclass(frozen=True)
class Field:
    """A named result: the attribute of that name on what `compute` returns."""

    name: str
    help: str
    undefined: str = "it has no finite value for these inputs"
    # A field that is a table of its own is returned only when asked for by name. An
    # elementwise function gives it for a single element, so it may be a property of the result.
    is_table: bool = False


@dataclass(frozen=True)
class Example:
    """A call with a result known from `source`. None stands for a skipped argument."""

    arguments: tuple[Value, ...]
    result: Value
    source: str
    tolerance: float = 1e-9


@dataclass(frozen=True)
class Columns:
    """Results for several series. Without `field`, a row headed `title` names them."""

    title: str
    names: Sequence[str]
    results: Sequence[object | InputError]


@dataclass(frozen=True)
class Function:
    """`compute` takes the arguments by name, `field` aside, and raises InputError to refuse.

    An elementwise function gets floats or equally long flat arrays, and returns the same, or an
    object with one such attribute for each field. Any other function gets single values and
    ranges, and returns a cell, a list of rows, a data frame (a header row, then its rows, with
    empty text for a missing value), an object with the fields, or `Columns`. Rows may hold an
    InputError in place of a cell.
    """

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    compute: Callable[..., Any]
    example: Example
    elementwise: bool = False
    fields: tuple[Field, ...] = ()
    # The fields that an elementwise function returns as one bare row per input by default.
    row_fields: tuple[str, ...] = ()
    notes: str = ""
    # The field that an elementwise function returns when `field` is left out, in place of all.
    default_field: str = ""

    @property
    def signature(self) -> str:
        names = (a.name if a.required else f"[{a.name}]" for a in self.arguments)
        return f"{self.name}({', '.join(names)})"


FIELD = Argument("field", "The name of one result, to return it alone.", Kind.FIELD, required=False)
