"""The Python functions that translated formulas call, and what they record on the way."""

import hashlib
import pickle
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

import formualizer

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.dates import to_date
from lgd_xl.hosts.refresh.engine import FAILED, Raw, from_engine, stored, to_engine
from lgd_xl.hosts.refresh.limits import (
    MAX_ENGINE_ARRAY,
    MAX_TEXT,
    check_argument,
    check_array,
    largest_number,
)
from lgd_xl.hosts.refresh.mapping import map_function
from lgd_xl.hosts.refresh.overrides import fifteen_digits
from lgd_xl.hosts.refresh.program import Layout, OwnCall, numbered_place
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.syntax import UnsupportedError, parse
from lgd_xl.hosts.refresh.workbook import MAX_CELLS, Workbook
from lgd_xl.tables.cells import NA, VALUE, CellError, Grid, Value, as_grid

ENGINE_FAILED = "the formula engine cannot calculate it"

_UNKNOWN_FORMAT = re.compile(r"[eE][+-]|\?|\[[<>=$]")
_NOWHERE = "!"  # INDIRECT makes #REF! of it.


def _fifteen_digits(raw: Raw) -> Raw:
    if type(raw) is float:
        return fifteen_digits(raw)
    if type(raw) is list:
        return [[_fifteen_digits(cell) for cell in row] for row in raw]
    if type(raw) is str and len(raw) > MAX_TEXT:  # Or a column of `=A1&A1` would fill the memory.
        return to_engine(CellError(VALUE))
    return raw


def _comparable(raw: Raw) -> Raw:
    """The engine ignores the case of English letters only."""
    if type(raw) is list:
        return [[_comparable(cell) for cell in row] for row in raw]
    return raw.lower() if type(raw) is str else _fifteen_digits(raw)


def _padded(raw: Raw, height: float, width: float) -> Raw:
    """One row or column is left to repeat; more are filled up with #N/A."""
    if type(raw) is not list:
        return raw
    if len(raw) > 1 and len(raw[0]) > 1 and height * width > MAX_ENGINE_ARRAY:
        return to_engine(FAILED)
    missing = to_engine(CellError(NA))
    if len(raw[0]) > 1:
        raw = [row + [missing] * (int(width) - len(row)) for row in raw]
    return raw + [[missing] * len(raw[0])] * (int(height) - len(raw)) if len(raw) > 1 else raw


@dataclass
class Callbacks:
    book: Workbook
    layout: Layout
    own_calls: list[OwnCall]
    arrays: dict[Place, Grid] = field(default_factory=dict)
    failures: dict[Place, str] = field(default_factory=dict)
    # The latest result with an error of each call to one of our functions, by cell and call.
    own_errors: dict[Place, dict[int, Grid]] = field(default_factory=dict)
    # The ranges that OFFSET and INDIRECT turned out to mean.
    reached: defaultdict[Place, set[Area]] = field(default_factory=lambda: defaultdict(set))
    # Results of calls on ranges, by a digest of the call: each round meets most of them again.
    _known: dict[bytes, Grid] = field(default_factory=dict)
    _array_cells: int = 0

    def register(self, engine: formualizer.Workbook) -> None:
        engine.register_function("LGDXL.BLANK", lambda: None)
        engine.register_function("LGDXL.BLOCKED", lambda _: to_engine(CellError("#SPILL!")))
        engine.register_function("LGDXL.TOO.LARGE", lambda: to_engine(FAILED))
        engine.register_function("LGDXL.DIGITS", _fifteen_digits)
        engine.register_function("LGDXL.COMPARABLE", _comparable)
        engine.register_function("LGDXL.PADDED", _padded)
        for name, method in (
            ("CALL", self._call),
            ("ARRAY", self._array),
            ("MAP", self._map),
            ("WATCH", self._watch),
            ("ONE", self._one),
            ("NUMBERS", self._numbers),
            ("LIMITED", self._limited),
            ("SIZE", self._size),
            ("FORMAT", self._format),
            ("OFFSET", self._offset),
            ("ADDRESS", self._address),
        ):
            engine.register_function(f"LGDXL.{name}", self._guarded(method))

    def _guarded(self, method: Callable[..., Raw]) -> Callable[..., Raw]:
        def callback(number: float, *arguments: Raw) -> Raw:
            place = numbered_place(number)
            try:
                return method(place, *arguments)
            except UnsupportedError as why:
                self.failures.setdefault(place, str(why))  # Later ones follow from the first.
            except Exception as error:  # The engine would pass it off as an ordinary #VALUE!.
                self.failures[place] = f"calculating it failed ({error!r})"
            return to_engine(FAILED)

        return callback

    def _once(self, what: object, raw: tuple[Raw, ...], calculate: Callable[[], Grid]) -> Grid:
        if not any(type(argument) is list for argument in raw):
            return calculate()
        key = hashlib.sha256(pickle.dumps((what, raw))).digest()
        if key not in self._known:
            self._known[key] = calculate()
        return self._known[key]

    def _call(self, place: Place, number: float, *raw: Raw) -> Raw:
        own = self.own_calls[int(number)]
        dated = {
            position: area
            for position, reference in enumerate(own.references)
            if reference
            and self.book.sheets[reference.sheet].date_rows
            and (area := self.layout.area(reference, place))
        }

        def calculate() -> Grid:
            arguments = [from_engine(argument) for argument in raw]
            if any(argument is FAILED for argument in arguments):
                raise UnsupportedError(ENGINE_FAILED)
            for position, area in dated.items():
                arguments[position] = self._with_dates(arguments[position], area)
            result = call(CATALOGUE[own.name], arguments)
            return [[stored(cell, self.book.date1904) for cell in row] for row in as_grid(result)]

        grid = self._once((own.name, dated), raw, calculate)
        if place in self.own_errors:
            self.own_errors[place].pop(int(number), None)
        if any(isinstance(cell, CellError) for row in grid for cell in row):
            self.own_errors.setdefault(place, {})[int(number)] = grid
        return to_engine(grid)

    def _with_dates(self, value: Value, area: Area) -> Value:
        """Cells that show a date as dates, since a serial number hides which system it is in."""
        grid, date_rows = as_grid(value), self.book.sheets[area.sheet].date_rows
        for across in range(len(grid[0])):
            if rows := date_rows.get(area.left + across):
                for row_number, row in enumerate(grid, area.top):
                    if row_number in rows and isinstance(serial := row[across], float):
                        row[across] = to_date(serial, self.book.date1904)
        return grid if isinstance(value, list) else grid[0][0]

    def _array(self, place: Place, raw: Raw) -> Raw:
        """Keep an array formula's result, which refresh lays out itself."""
        height, width = (len(raw), len(raw[0])) if type(raw) is list else (1, 1)
        check_array(height, width)
        if earlier := self.arrays.pop(place, None):
            self._array_cells -= len(earlier) * len(earlier[0])
        if self._array_cells + height * width > MAX_CELLS:
            raise UnsupportedError(f"the workbook's arrays would fill over {MAX_CELLS:,} cells")
        self._array_cells += height * width
        rows = as_grid(from_engine(raw))
        self.arrays[place] = [[0.0 if cell is None else cell for cell in row] for row in rows]
        return to_engine(self.arrays[place][0][0])

    def _map(self, _place: Place, name: str, pattern: str, *raw: Raw) -> Raw:
        def calculate() -> Grid:
            return map_function(name, pattern, list(map(from_engine, raw)), self.book.date1904)

        grid = self._once((name, pattern), raw, calculate)
        if any(cell is FAILED for row in grid for cell in row):
            raise UnsupportedError(ENGINE_FAILED)
        return to_engine(grid)

    def _watch(self, _place: Place, raw: Raw) -> Raw:
        """Notice the engine giving up before IFERROR turns that into a number."""
        errors = (cell for row in as_grid(raw) for cell in row if isinstance(cell, dict))
        if any(from_engine(error) is FAILED for error in errors):
            raise UnsupportedError(ENGINE_FAILED)
        return raw

    def _one(self, _place: Place, raw: Raw) -> Raw:
        if isinstance(raw, list) and (len(raw) > 1 or len(raw[0]) > 1):
            raise UnsupportedError("it gives an array to OFFSET or INDIRECT")
        return raw[0][0] if isinstance(raw, list) else raw

    def _numbers(self, _place: Place, name: str, raw: Raw) -> Raw:
        if not all(isinstance(cell, float) for row in as_grid(from_engine(raw)) for cell in row):
            raise UnsupportedError(f"it gives {name} a range with cells that are not numbers")
        return raw

    def _limited(self, _place: Place, name: str, position: float, raw: Raw) -> Raw:
        check_argument(name, int(position), from_engine(raw))
        return raw

    def _size(self, _place: Place, rows: Raw, columns: Raw = 1.0) -> Raw:
        height, width = (max(largest_number(from_engine(side)), 1) for side in (rows, columns))
        check_array(height, width)
        return rows

    def _format(self, _place: Place, raw: Raw) -> Raw:
        for code in (cell for row in as_grid(raw) for cell in row if isinstance(cell, str)):
            if _UNKNOWN_FORMAT.search(re.sub(r'"[^"]*"', "", code)):
                raise UnsupportedError(f"it gives TEXT the format {code}, which refresh lacks")
        return raw

    def _offset(self, place: Place, sheet: float, start: str, *raw: Raw) -> Raw:
        """Note where OFFSET lands, and hand back its number of rows."""
        base = Area.parse(int(sheet), start)
        try:
            down, across, height, width = (int(float(n or 0)) for n in (*raw, 0, 0, 0)[:4])
        except (TypeError, ValueError):
            return raw[0]
        top, left = base.top + down, base.left + across
        rows = sorted((top, top + (height or base.height) - (1 if height >= 0 else -1)))
        columns = sorted((left, left + (width or base.width) - (1 if width >= 0 else -1)))
        self.reached[place].add(Area(base.sheet, rows[0], columns[0], rows[1], columns[1]))
        return raw[0]

    def _address(self, place: Place, text: Raw, a1_style: Raw = True) -> Raw:
        """The text given to INDIRECT as a plain address: the engine knows no names or tables."""
        if isinstance(text, dict):
            return _NOWHERE
        if not a1_style:
            raise UnsupportedError("it gives INDIRECT an R1C1 address")
        try:
            reference = Scope.of_cell(self.book, place).reference(parse(str(text)))
        except UnsupportedError:
            if "[" in str(text):
                raise
            return _NOWHERE
        if reference is None or reference.spilled:
            raise UnsupportedError("it gives INDIRECT something other than a fixed range")
        if area := reference.area(place):
            self.reached[place].add(area)
        return self.layout.text(reference, place, bounded=False)
