"""Applying an Excel function to each element of an array, which the engine does not always do."""

from collections.abc import Callable, Sequence

from formualizer import RangeAddress

from lgd_xl.hosts.refresh.addresses import Area, column_letters
from lgd_xl.hosts.refresh.engine import (
    FAILED,
    cell_from_engine,
    cell_to_engine,
    element_at,
    new_engine,
)
from lgd_xl.hosts.refresh.signatures import CONDITIONAL_TOTALS
from lgd_xl.tables.cells import NA, Cell, CellError, Grid, Value, as_grid

_MAX_ELEMENTS = 1_000_000

_TESTS: dict[str, Callable[[Cell], bool]] = {
    "ISNUMBER": lambda cell: isinstance(cell, float),
    "ISTEXT": lambda cell: isinstance(cell, str),
    "ISBLANK": lambda cell: cell is None,
    "ISERROR": lambda cell: isinstance(cell, CellError),
    "ISNA": lambda cell: cell == CellError(NA),
}


def map_function(name: str, pattern: str, arguments: Sequence[Value], date1904: bool) -> Grid:
    """Calculate one formula an element in an engine of its own.

    `pattern` has a signature's letter for each argument, and `-` for one that was skipped.
    """
    grids = [as_grid(argument) for argument in arguments]
    if name in _TESTS and len(grids) == 1:
        return [[c if c is FAILED else _TESTS[name](c) for c in row] for row in grids[0]]
    if name == "INDEX" and len(pattern) == len(grids) == 3 and (block := _block(*grids)):
        return block
    results = _mapped(name, pattern, grids, date1904)
    if name in CONDITIONAL_TOTALS and len(grids) > 2:
        # The engine skips an error among the cells that it adds up; Excel returns it.
        totalled, *tests = grids if name.endswith("IFS") else (grids[2], *grids[:2])
        errors: list[Cell] = []

        def numbered(cell: Cell) -> Cell:
            if not isinstance(cell, CellError):
                return None
            errors.append(cell)
            return float(len(errors))

        marks = [list(map(numbered, row)) for row in totalled]
        if errors:
            firsts = _mapped("MINIFS", "w" + "wv" * (len(tests) // 2), [marks, *tests], date1904)
            return [
                [
                    errors[int(first) - 1] if isinstance(first, float) and first else cell
                    for first, cell in zip(*rows, strict=True)
                ]
                for rows in zip(firsts, results, strict=True)
            ]
    return results


def _block(table: Grid, down: Grid, across: Grid) -> Grid | None:
    """INDEX with a column of row numbers and a row of column numbers needs no engine."""
    if len(down[0]) > 1 or len(across) > 1 or len(down) * len(across[0]) > _MAX_ELEMENTS:
        return None
    rows, columns = (
        [int(n) - 1 for n in numbers if isinstance(n, float) and n >= 1]
        for numbers in ([row[0] for row in down], across[0])
    )
    if len(rows) < len(down) or len(columns) < len(across[0]):
        return None
    height, width, outside = len(table), len(table[0]), CellError("#REF!")
    return [[table[r][c] if r < height and c < width else outside for c in columns] for r in rows]


def _mapped(name: str, pattern: str, grids: list[Grid], date1904: bool) -> Grid:
    kinds = pattern.replace("-", "")
    mapped = [grid for grid, kind in zip(grids, kinds, strict=True) if kind in "vt"]
    height, width = max(map(len, mapped)), max(len(grid[0]) for grid in mapped)
    count = height * width
    if count > _MAX_ELEMENTS:
        return [[FAILED]]
    engine = new_engine(date1904=date1904)
    engine.add_sheet("Map")
    texts, column, remaining = [], 2, iter(grids)
    for kind in pattern:
        if kind == "-":
            texts.append("")
            continue
        grid = next(remaining)
        if kind in "vt" and (len(grid) > 1 or len(grid[0]) > 1):
            grid = [[element_at(grid, r, c)] for r in range(height) for c in range(width)]
            texts.append(f"{column_letters(column)}{{0}}")
        else:
            texts.append(Area.at((0, 1, column), len(grid), len(grid[0])).name)
        engine.set_values_batch("Map", 1, column, [list(map(cell_to_engine, r)) for r in grid])
        column += len(grid[0])
    call = f"{name}({','.join(texts)})"
    if count == 1:  # INDEX and XLOOKUP can then give a whole row.
        results: list[Grid] = []

        def keep(raw: object) -> None:
            rows = raw if isinstance(raw, list) else [[raw]]
            results.append([list(map(cell_from_engine, row)) for row in rows])

        engine.register_function("LGDXL.KEEP", keep)
        engine.set_formula("Map", 1, 1, f"=LGDXL.KEEP({call})")
        outcome = engine.evaluate_cell("Map", 1, 1)
        return results[-1] if results else [[cell_from_engine(outcome)]]
    formula = f"=INDEX({call},1,1)" if name.endswith(("INDEX", "XLOOKUP")) else f"={call}"
    engine.set_formulas_batch("Map", 1, 1, [[formula.format(i + 1)] for i in range(count)])
    engine.evaluate_all()
    rows = engine.sheet("Map").get_values(RangeAddress("Map", 1, 1, count, 1))
    cells = [cell_from_engine(row[0]) for row in rows]
    return [cells[start : start + width] for start in range(0, count, width)]
