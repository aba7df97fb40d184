"""Finding every formula that rests on one that could not be calculated."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.program import Program
from lgd_xl.hosts.refresh.workbook import Workbook

Reached = dict[Place, set[Area]]  # What OFFSET and INDIRECT read in each formula.


class _Readers:
    """Ranges filed on grids of their own size, so that a cell meets only the ranges near it."""

    def __init__(self) -> None:
        self._places: defaultdict[Area, list[Place]] = defaultdict(list)
        self._squares: defaultdict[tuple[int, ...], set[Area]] = defaultdict(set)
        self._scales: set[tuple[int, int]] = set()

    def add(self, area: Area, reader: Place) -> None:
        if area not in self._places:
            down, across = (area.height - 1).bit_length(), (area.width - 1).bit_length()
            self._scales.add((down, across))
            for row in {area.top >> down, area.bottom >> down}:
                for column in {area.left >> across, area.right >> across}:
                    self._squares[area.sheet, down, across, row, column].add(area)
        self._places[area].append(reader)

    @classmethod
    def of(cls, programs: dict[Place, Program], reached: Reached) -> "_Readers":
        readers = cls()
        for place, program in programs.items():
            for reference in program.references:
                if area := reference.area(place):
                    readers.add(area, place)
            for area in reached.get(place, ()):
                readers.add(area, place)
        return readers

    def ranges(self, area: Area) -> Iterator[tuple[Area, list[Place]]]:
        """The ranges not yet dropped that hold a cell of an area, each with its readers."""
        for down, across in self._scales:
            rows = range(area.top >> down, (area.bottom >> down) + 1)
            columns = range(area.left >> across, (area.right >> across) + 1)
            for row, column in product(rows, columns):
                square = self._squares.get((area.sheet, down, across, row, column), set())
                for found in [found for found in square if found.overlaps(area)]:
                    if found in self._places:
                        yield found, self._places[found]
                    if found not in self._places:
                        square.discard(found)

    def drop(self, area: Area) -> None:
        self._places.pop(area, None)

    def take(self, area: Area) -> Iterator[Place]:
        """The readers of an area; a range is dropped once all its readers have been taken."""
        for found, readers in self.ranges(area):
            yield from readers
            self.drop(found)


def circular_arrays(
    programs: dict[Place, Program], areas: dict[Place, Area], reached: Reached
) -> set[Place]:
    """Formulas in a loop through the cells of an array, which to the engine are constants."""
    starts = [place for place, area in areas.items() if area.size > 1 and place in programs]
    if not starts:
        return set()
    readers = _Readers.of(programs, reached)
    circular: set[Place] = set()
    seen: set[Place] = set()
    path: list[tuple[Place, Iterator[Place]]] = []
    depths: dict[Place, int] = {}

    def enter(place: Place) -> None:
        seen.add(place)
        depths[place] = len(path)
        path.append((place, readers.take(areas.get(place) or Area.at(place))))

    for start in starts:
        if start not in seen:
            enter(start)
        while path:
            reader = next(path[-1][1], None)
            if reader is None:
                del depths[path.pop()[0]]
            elif reader not in seen:
                enter(reader)
            elif reader in depths and reader not in circular:
                circular.update(place for place, _ in path[depths[reader] :])
    return circular


def dependants(
    book: Workbook,
    programs: dict[Place, Program],
    causes: dict[Place, str],
    areas: dict[Place, Area],
    reached: Reached,
) -> dict[Place, str]:
    """The formulas that read `causes`, however indirectly, each with the reason to list."""
    if not causes:
        return {}
    readers = _Readers.of(programs, reached)
    roamers: defaultdict[int, list[Place]] = defaultdict(list)
    for place, program in programs.items():
        for sheet in program.roams:
            roamers[sheet].append(place)
    found: dict[Place, str] = {}
    queue = sorted((place, "depends on", place) for place in causes)
    while queue:
        place, verb, cause = heapq.heappop(queue)
        saved = book.formulas[place].saved_area
        cells = saved.joined(areas.get(place, saved))
        affected = [(reader, verb) for reader in readers.take(cells)]
        affected += [
            (reader, "has a calculated range that may reach") for reader in roamers[place[0]]
        ]
        roamers[place[0]].clear()
        for reader, how in affected:
            if reader not in causes and reader not in found:
                found[reader] = f"it {how} {book.address(Area.at(cause))}, which was not calculated"
                heapq.heappush(queue, (reader, how, cause))
    return found
