"""The quick way for a column of simple calls on typed-in data: one call for all its cells."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.engine import stored
from lgd_xl.hosts.refresh.program import Program
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.workbook import Workbook
from lgd_xl.tables.cells import Cell, CellError, Value, as_grid

_WORTH_A_COLUMN = 16
_UNKNOWN = CellError("unknown")


def calculate_columns(
    book: Workbook, programs: dict[Place, Program], assumed: dict[Place, Cell]
) -> dict[Place, Cell]:
    """The results of the simple calls that need no formula but those `assumed`."""
    groups: defaultdict[Program, list[Place]] = defaultdict(list)
    for place, program in programs.items():
        area = book.formulas[place].area
        # Excel saves a call to an add-in as a dynamic array, even when it fills one cell.
        if program.simple_call and (area is None or area.size == 1):
            groups[program].append(place)
    arrays = {p for f in book.formulas.values() if f.area for p in f.area.places()}
    results: dict[Place, Cell] = {}

    def known(reference: Reference, place: Place) -> Cell:
        area = reference.area(place)
        if area is None:
            return _UNKNOWN
        source = sheet, row, column = area[:3]
        if row in book.sheets[sheet].date_rows.get(column, ()):
            return _UNKNOWN
        if source in assumed:
            return assumed[source]
        if source in book.formulas or source in arrays:
            return results.get(source, _UNKNOWN)
        cell = book.saved_value(source)
        # A spill may yet fill a blank cell.
        return _UNKNOWN if cell is None and arrays else cell

    for program, places in groups.items():
        if program.simple_call is None or len(places) < _WORTH_A_COLUMN:
            continue
        name, arguments = program.simple_call
        columns: list[list[Cell]] = []
        for argument in arguments:
            if not isinstance(argument, Reference):
                columns.append([argument] * len(places))
            elif argument.top.fixed and argument.left.fixed and not argument.cut:
                columns.append([known(argument, places[0])] * len(places))
            else:
                columns.append([known(argument, place) for place in places])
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
                    results[places[i]] = stored(cell, book.date1904)
    return results


def shared_inputs(book: Workbook, programs: dict[Place, Program]) -> tuple[set[Place], set[Place]]:
    """The cells in long columns of simple calls, and the calculated cells that all of one read."""
    counts = Counter(programs.values())
    long = {p for p, count in counts.items() if p.simple_call and count >= _WORTH_A_COLUMN}
    cells = {place for place, program in programs.items() if program in long}
    inputs = {
        (r.sheet, r.top.number, r.left.number)
        for program in long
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
