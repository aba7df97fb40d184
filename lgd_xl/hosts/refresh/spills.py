"""Laying out the results of array formulas: growing, shrinking and being blocked."""

from lgd_xl.hosts.refresh.addresses import MAX_COLUMN, MAX_ROW, Area, Place, quoted_sheet
from lgd_xl.hosts.refresh.engine import element_at
from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.sheet import Formula
from lgd_xl.hosts.refresh.workbook import MAX_CELLS, Workbook
from lgd_xl.tables.cells import Cell, Grid


class Spills:
    """Where each array stands, and so what `A1#` and `A:A` cover."""

    def __init__(self, book: Workbook, live: list[Formula]) -> None:
        self.book = book
        self.formulas = live
        self.areas = {place: f.area for place, f in book.formulas.items() if f.area}
        self.blocked: dict[Place, str] = {}
        self.vacated = {
            place for f in live for place in f.saved_area.places() if place not in book.formulas
        }
        # Every cell of a live array but its first. Starting from the saved values spares a round
        # for each array in a chain that has not changed.
        self.cells: dict[Place, Cell] = {place: book.saved_value(place) for place in self.vacated}
        self.margin = 1  # Empty rows and columns kept at the end of `A:A` and `1:1`.
        self._prefixes = [quoted_sheet(sheet.name) + "!" for sheet in book.sheets]
        self._filled = (
            max((max(c, default=1) for s in book.sheets for c in s.columns.values()), default=1),
            max((max(sheet.columns, default=1) for sheet in book.sheets), default=1),
        )
        for _, row, column in book.formulas:
            if row > self._filled[0] or column > self._filled[1]:
                self._filled = max(row, self._filled[0]), max(column, self._filled[1])
        self._used = self._filled

    def area(self, reference: Reference, place: Place) -> Area | None:
        area = reference.area(place)
        if area is None or not reference.spilled:
            return area
        anchor = area[:3]
        if anchor in self.blocked or anchor not in self.book.formulas:
            return None
        return self.areas.get(anchor, area)

    def text(self, reference: Reference, place: Place, *, bounded: bool) -> str:
        area = self.area(reference, place)
        if area is None:
            return "#REF!" if reference.spilled else "#VALUE!"
        if bounded:
            # One limit for every sheet, so that whole columns stay equal in length.
            rows, columns = (used + self.margin for used in self._used)
            if area.bottom == MAX_ROW:
                area = area._replace(bottom=min(MAX_ROW, max(rows, area.top)))
            if area.right == MAX_COLUMN:
                area = area._replace(right=min(MAX_COLUMN, max(columns, area.left)))
            if area.size > 4 * MAX_CELLS:
                return "LGDXL.TOO.LARGE()"
        return self._prefixes[area.sheet] + area.name

    def lay_out(self, results: dict[Place, Grid]) -> dict[Place, Cell]:
        """Place every result, and return the cells whose value this changed."""
        before, self.cells, self.blocked = self.cells, {}, {}
        # An array keeps the cells it had, so those that grew are placed last.
        for formula in sorted(self.formulas, key=lambda f: self._grew(f, results[f.place])):
            grid = results[formula.place]
            area = formula.saved_area
            if formula.kind == "dynamic":
                area = Area.at(formula.place, len(grid), len(grid[0]))
                if area.size > 1 and (obstacle := self._obstacle(area)):
                    self.blocked[formula.place] = obstacle
                    area = Area.at(formula.place)
            self.areas[formula.place] = area
            for place in area.places():
                if place not in self.book.formulas:
                    self.cells[place] = element_at(grid, place[1] - area.top, place[2] - area.left)
            self._used = max(self._used[0], area.bottom), max(self._used[1], area.right)
        if len(self.cells) > MAX_CELLS:
            self.book.package.refuse_size(f"its arrays fill over {MAX_CELLS:,} cells")
        changed: dict[Place, Cell] = dict.fromkeys(before.keys() - self.cells.keys())
        changed.update((p, cell) for p, cell in self.cells.items() if differ(before.get(p), cell))
        return changed

    @staticmethod
    def _grew(formula: Formula, grid: Grid) -> bool:
        saved = formula.saved_area
        return formula.kind == "dynamic" and (
            len(grid) > saved.height or len(grid[0]) > saved.width
        )

    def _obstacle(self, area: Area) -> str | None:
        book = self.book
        if area.bottom > MAX_ROW or area.right > MAX_COLUMN:
            return "the result runs off the sheet"
        if any(area.overlaps(table.area) for table in book.tables.values()):
            return f"the result needs {area.name}, and cannot spill in a table"
        if any(map(area.overlaps, book.sheets[area.sheet].merged)):
            return f"the result needs {area.name}, which has merged cells; unmerge them"
        places = area.places()
        next(places)
        for place in places:
            typed = place not in self.vacated and book.saved_value(place) is not None
            if typed or place in self.cells or place in book.formulas:
                return f"the result needs {area.name}; clear {Area.at(place).name}"
        return None


def differ(old: Cell, new: Cell) -> bool:
    """Unlike `!=`, this tells TRUE from 1."""
    return old != new or isinstance(old, bool) != isinstance(new, bool)
