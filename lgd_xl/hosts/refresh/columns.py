"""The quick way for a column of simple formulas on typed-in data: one step for all its cells."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.arithmetic import Arithmetic
from lgd_xl.hosts.refresh.engine import stored
from lgd_xl.hosts.refresh.program import Program, SimpleArgument
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.workbook import Workbook
from lgd_xl.tables.cells import Cell, CellError, Value, as_grid

_WORTH_A_COLUMN = 16
_UNKNOWN = CellError("unknown")


def calculate_columns(
    book: Workbook, programs: dict[Place, Program], assumed: dict[Place, Cell]
) -> dict[Place, Cell]:
    """The results of the simple formulas that need no other kind but those `assumed`."""
    groups: defaultdict[Program, list[Place]] = defaultdict(list)
    for place, program in programs.items():
        area = book.formulas[place].area
        # Excel saves a call to an add-in as a dynamic array, even when it fills one cell.
        if _is_simple(program) and (area is None or area.size == 1):
            groups[program].append(place)
    long = {program: places for program, places in groups.items() if len(places) >= _WORTH_A_COLUMN}
    columns = _Columns(book)
    for program in _inputs_first(long, programs):
        if program.simple_call:
            columns.add_calls(*program.simple_call, long[program], assumed)
        elif program.arithmetic:
            columns.add_arithmetic(program.arithmetic, long[program])
    return columns.results


def _is_simple(program: Program) -> bool:
    return program.simple_call is not None or program.arithmetic is not None


def _inputs_first(
    groups: dict[Program, list[Place]], programs: dict[Place, Program]
) -> list[Program]:
    """Any order is right, as a cell whose input is not ready goes to the engine; this is quick."""
    order: TopologicalSorter[Program] = TopologicalSorter()
    for program, places in groups.items():
        areas = (reference.area(places[0]) for reference in program.references)
        read = (programs.get(area[:3]) for area in areas if area)
        order.add(program, *(p for p in read if p and p in groups and p is not program))
    try:
        return list(order.static_order())
    except CycleError:
        return list(groups)


class _Columns:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.results: dict[Place, Cell] = {}
        self._arrays = {p for f in book.formulas.values() if f.area for p in f.area.places()}

    def add_arithmetic(self, arithmetic: Arithmetic, places: list[Place]) -> None:
        # Nothing is assumed: a loop through a product can agree with itself, at 0, and go unseen.
        cells = zip(places, self._column(arithmetic, places, {}), strict=True)
        self.results.update((place, cell) for place, cell in cells if cell is not _UNKNOWN)

    def add_calls(
        self,
        name: str,
        arguments: list[SimpleArgument],
        places: list[Place],
        assumed: dict[Place, Cell],
    ) -> None:
        columns = [self._column(argument, places, assumed) for argument in arguments]
        usable = set(range(len(places)))
        for column in columns:
            if set(map(type, column)) != {float}:
                usable -= {i for i, cell in enumerate(column) if not _stands_alone(cell)}
        rows = sorted(usable)
        if columns and rows:
            cells = _call_on_columns(name, [[column[i] for i in rows] for column in columns])
            for i, cell in zip(rows, cells, strict=False):
                # An error is left to the engine, whose call words the reason for that cell.
                if not isinstance(cell, CellError):
                    self.results[places[i]] = stored(cell, self.book.date1904)

    def _column(
        self, argument: SimpleArgument, places: list[Place], assumed: dict[Place, Cell]
    ) -> list[Cell]:
        if isinstance(argument, Arithmetic):
            numbers = argument.numbers(lambda operand: self._column(operand, places, assumed))
            return [_UNKNOWN if math.isnan(number) else number for number in numbers.tolist()]
        if not isinstance(argument, Reference):
            return [argument] * len(places)
        if argument.top.fixed and argument.left.fixed and not argument.cut:
            return [self._known(argument.area(places[0]), assumed)] * len(places)
        return [self._known(argument.area(place), assumed) for place in places]

    def _known(self, area: Area | None, assumed: dict[Place, Cell]) -> Cell:
        if area is None:
            return _UNKNOWN
        source = sheet, row, column = area[:3]
        if row in self.book.sheets[sheet].date_rows.get(column, ()):
            return _UNKNOWN
        if source in assumed:
            return assumed[source]
        if source in self.book.formulas or source in self._arrays:
            return self.results.get(source, _UNKNOWN)
        cell = self.book.saved_value(source)
        # A spill may yet fill a blank cell.
        return _UNKNOWN if cell is None and self._arrays else cell


def shared_inputs(book: Workbook, programs: dict[Place, Program]) -> tuple[set[Place], set[Place]]:
    """The cells in long simple columns, and the calculated cells that a column of calls shares."""
    counts = Counter(programs.values())
    long = {p for p, count in counts.items() if _is_simple(p) and count >= _WORTH_A_COLUMN}
    cells = {place for place, program in programs.items() if program in long}
    inputs = {
        (r.sheet, r.top.number, r.left.number)
        for program in long
        if program.simple_call
        for r in program.references
        if r.top.fixed and r.left.fixed and not r.cut
    }
    arrays = [area for f in book.formulas.values() if (area := f.area) and f.place not in cells]
    return cells, {
        place
        for place in inputs - cells
        if place in programs or any(map(Area.at(place).overlaps, arrays))
    }


def _stands_alone(cell: Cell) -> bool:
    """Whether a cell reads the same in a column; `1,234` may be read by its neighbours."""
    if isinstance(cell, str):
        return not any(map(str.isdigit, cell))
    return cell is None or type(cell) is float


def _call_on_columns(name: str, columns: list[list[Cell]]) -> Sequence[Cell]:
    count = len(columns[0])
    first = as_grid(call(CATALOGUE[name], [column[0] for column in columns]))
    if len(first) > 1 or len(first[0]) > 1:
        return ()
    arguments: list[Value] = [
        column[0] if column.count(column[0]) == count else [[cell] for cell in column]
        for column in columns
    ]
    if not any(isinstance(argument, list) for argument in arguments):
        return first[0] * count
    grid = as_grid(call(CATALOGUE[name], arguments))
    # Blank rows at the end are dropped, so the result may be short.
    return [row[0] for row in grid] if len(grid) <= count and len(grid[0]) == 1 else ()
