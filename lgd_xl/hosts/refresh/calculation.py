"""One calculation of a workbook's formulas, repeated until its spills have settled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import cached_property

import formualizer

from lgd_xl.hosts.refresh.addresses import Place
from lgd_xl.hosts.refresh.callbacks import ENGINE_FAILED, Callbacks
from lgd_xl.hosts.refresh.columns import calculate_columns
from lgd_xl.hosts.refresh.compiler import Compiler
from lgd_xl.hosts.refresh.dependants import circular_arrays
from lgd_xl.hosts.refresh.engine import (
    CIRCULAR,
    FAILED,
    cell_from_engine,
    cell_to_engine,
    new_engine,
)
from lgd_xl.hosts.refresh.program import Program
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.spills import Spills, differ
from lgd_xl.hosts.refresh.syntax import UnsupportedError
from lgd_xl.tables.cells import Cell, CellError, Grid

_MAX_ROUNDS = 500
_QUERY_SHEET = "lgd_xl queries, longer than any sheet name"
_IS_CIRCULAR = "it is part of a circular reference, or depends on one"
_UNSETTLED = f"its array had not settled after up to {_MAX_ROUNDS} rounds of calculation"
_SPILL = CellError("#SPILL!")


def _runs(places: Iterable[Place]) -> Iterator[list[Place]]:
    """Places in unbroken runs down a column, which the engine takes and gives in one step."""
    columns: defaultdict[tuple[int, int], list[Place]] = defaultdict(list)
    for place in places:
        columns[place[0], place[2]].append(place)
    for key in sorted(columns):
        column, start = sorted(columns[key]), 0
        for end in range(1, len(column) + 1):
            if end == len(column) or column[end][1] != column[end - 1][1] + 1:
                yield column[start:end]
                start = end


class Calculation:
    """Calculates `programs`; every other formula is a constant with its saved value."""

    def __init__(
        self,
        compiler: Compiler,
        programs: dict[Place, Program],
        assumed: dict[Place, Cell] | None = None,
    ) -> None:
        self.compiler = compiler
        self.book = book = compiler.book
        self.values = calculate_columns(book, programs, assumed or {})
        self._programs = {p: program for p, program in programs.items() if p not in self.values}
        self.spills = Spills(book, [f for p in self._programs if (f := book.formulas[p]).area])
        self.callbacks = Callbacks(book, self.spills, compiler.own_calls)
        self.failures: dict[Place, str] = {}
        self._names = [sheet.name for sheet in book.sheets] + [_QUERY_SHEET]
        self._elastic = [
            place for place, p in self._programs.items() if p.uses_spills or p.uses_open_ranges
        ]
        self._texts: dict[Place, str] = {}
        if self._programs:
            self._calculate()

    @cached_property
    def _engine(self) -> formualizer.Workbook:
        engine = new_engine(date1904=self.book.date1904)
        engine.set_deterministic_clock(datetime.now().replace(tzinfo=UTC))  # One local NOW().
        self.callbacks.register(engine)
        for name in self._names:
            engine.add_sheet(name)
        constants = {
            (sheet.index, row, column): cell
            for sheet in self.book.sheets
            for column, cells in sheet.columns.items()
            for row, cell in cells.items()
        } | self.values
        for place in self._programs:
            constants.pop(place, None)
        self._set_values(engine, constants)
        return engine

    def _set_values(self, engine: formualizer.Workbook, cells: dict[Place, Cell]) -> None:
        for run in _runs(cells):
            sheet, row, column = run[0]
            data = [[cell_to_engine(cells[place])] for place in run]
            engine.set_values_batch(self._names[sheet], row, column, data)

    def _set_formulas(self, places: Iterable[Place]) -> list[Place]:
        """Give the engine the formulas whose text is new, and return their places."""
        texts = {}
        for place in places:
            # The engine must not show the first value of an array that has no room.
            blocked = "=LGDXL.BLOCKED(" if place in self.spills.blocked else ""
            text = self._programs[place].text(self.spills, place)
            text = f"{blocked}{text[1:]})" if blocked else text
            if text != self._texts.get(place):
                texts[place] = text
        self._texts |= texts
        for run in _runs(texts):
            sheet, row, column = run[0]
            data = [[texts[place]] for place in run]
            self._engine.set_formulas_batch(self._names[sheet], row, column, data)
        return list(texts)

    def _read(self, places: Iterable[Place]) -> dict[Place, Cell]:
        values: dict[Place, Cell] = {}
        for run in _runs(places):
            sheet, row, column = run[0]
            name = self._names[sheet]
            address = formualizer.RangeAddress(name, row, column, run[-1][1], column)
            for place, (raw,) in zip(
                run, self._engine.sheet(name).get_values(address), strict=True
            ):
                values[place] = 0.0 if raw is None else cell_from_engine(raw)
        return values

    def _array_results(self, places: Iterable[Place]) -> dict[Place, Grid]:
        results = {}
        for place, first in self._read(places).items():
            grid = self.callbacks.arrays.get(place)
            # Some errors end a formula before its result reaches the callback.
            arrived = grid and (first == grid[0][0] or first == _SPILL)
            results[place] = grid if grid and arrived else [[first]]
        return results

    def _calculate(self) -> None:
        anchors = [formula.place for formula in self.spills.formulas]
        self._set_formulas(self._programs)
        results: dict[Place, Grid] = {}
        for _ in range(min(2 * len(anchors) + 3, _MAX_ROUNDS)):
            self._engine.evaluate_all()
            earlier, results = results, self._array_results(anchors)
            was_blocked = list(self.spills.blocked)
            changed = self.spills.lay_out(results)
            self._set_values(self._engine, changed)
            rewritten = self._set_formulas({*self._elastic, *was_blocked, *self.spills.blocked})
            if not changed and not rewritten:
                break
        else:
            moving = [place for place in anchors if results[place] != earlier.get(place)]
            self.failures |= dict.fromkeys(moving or anchors, _UNSETTLED)
        self._confirm_failures()
        in_loops = circular_arrays(self._programs, self.spills.areas, self.callbacks.reached)
        self.failures |= dict.fromkeys(in_loops, _IS_CIRCULAR)
        values = self._read(self._programs)
        self.failures |= self.callbacks.failures
        for place, cell in values.items():
            cells = [c for row in results[place] for c in row] if place in results else (cell,)
            for found in cells:
                if found is CIRCULAR or found is FAILED:
                    why = _IS_CIRCULAR if found is CIRCULAR else ENGINE_FAILED
                    self.failures.setdefault(place, why)
        self.values |= values
        self._check_open_ranges(results)

    def _confirm_failures(self) -> None:
        """Try again what failed, in case that was only while the spills were incomplete."""
        failed = list(self.callbacks.failures)
        self.callbacks.failures.clear()
        for place in failed:
            self._texts[place] = ""
        if self._set_formulas(failed):
            self._engine.evaluate_all()

    def _check_open_ranges(self, results: dict[Place, Grid]) -> None:
        """`A:A` is cut off after the data, which is right only if empty rows change nothing."""
        places = [place for place in self._elastic if self._programs[place].uses_open_ranges]
        if not places:
            return
        self.spills.margin += 1
        self._set_formulas(places)
        self._engine.evaluate_all()
        arrays = self._array_results(place for place in places if place in results)
        for place, cell in self._read(places).items():
            fills_more = place in arrays and self.book.formulas[place].kind == "dynamic"
            if differ(cell, self.values[place]) or (fills_more and arrays[place] != results[place]):
                why = "its result depends on the empty cells of a whole column; use a smaller range"
                self.failures.setdefault(place, why)

    def cell(self, place: Place) -> Cell:
        """What a cell holds after the calculation."""
        if place in self.values:
            return self.values[place]
        if place in self.spills.cells:
            return self.spills.cells[place]
        return None if place in self.spills.vacated else self.book.saved_value(place)

    def query(self, text: str, sheet: int | None = None) -> Grid | None:
        """The value of a formula that stands in no cell, such as a chart's named range."""
        try:
            program = self.compiler.compile(
                text, Scope(self.book, (sheet or 0, 1, 1), (1, 1), sheet), array=True
            )
        except UnsupportedError:
            return None
        place = (len(self._names) - 1, 1, 1)
        self._engine.set_formula(_QUERY_SHEET, 1, 1, program.text(self.spills, place))
        self._engine.evaluate_all()
        grid = self._array_results([place])[place]
        return None if grid[0][0] is FAILED or grid[0][0] is CIRCULAR else grid
