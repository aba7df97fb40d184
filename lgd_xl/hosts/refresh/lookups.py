"""Look-ups and selections that the engine gets wrong on blanks, unsorted data or accents."""

from lgd_xl.tables.cells import NA, VALUE, Cell, CellError, Grid, Value, as_grid, transposed


def _key(cell: Value) -> tuple[str, str, float]:
    """Equal for cells that Excel takes as equal, and in Excel's order within one kind."""
    if isinstance(cell, float):
        return "number", "", cell
    return type(cell).__name__, str(cell).lower(), 0.0


def _line(value: Value) -> list[Cell]:
    grid = as_grid(value)
    return [] if min(len(grid), len(grid[0])) > 1 else [cell for row in grid for cell in row]


def last_not_above(wanted: Value, among: Value) -> Value:
    """MATCH's binary search, which the engine refuses on unsorted data: `MATCH(1E+99, A:A)`."""
    if isinstance(wanted, CellError) or wanted is None:
        return CellError(NA)
    alike = [(i, cell) for i, cell in enumerate(_line(among), 1) if type(cell) is type(wanted)]
    low, high, found = 0, len(alike) - 1, None
    while low <= high:
        middle = (low + high) // 2
        if _key(alike[middle][1]) <= _key(wanted):
            found, low = alike[middle][0], middle + 1
        else:
            high = middle - 1
    return CellError(NA) if found is None else float(found)


def look_up(wanted: Value, among: Value, results: Value = None) -> Value:
    if isinstance(wanted, CellError):
        return wanted
    grid = as_grid(among)
    lines = grid if len(grid[0]) > len(grid) else transposed(grid)
    position = last_not_above(0.0 if wanted is None else wanted, [lines[0]])
    if not isinstance(position, float):
        return position
    return (lines[-1] if results is None else _line(results))[int(position) - 1]


def nearest_match(wanted: Value, among: Value, mode: Value, direction: Value = 1.0) -> Value:
    """XMATCH with a mode of -1, 0 or 1."""
    if isinstance(wanted, CellError):
        return wanted
    if mode not in (-1, 0, 1):
        raise NotImplementedError
    cells = list(enumerate(_line(among), 1))
    target = _key(wanted)
    keyed = [
        (_key(cell), position)
        for position, cell in (reversed(cells) if direction == -1 else cells)
        if type(cell) is type(wanted)
    ]
    if mode == -1:
        best = max((k for k in keyed if k[0] <= target), key=lambda k: k[0], default=None)
    else:
        best = min((k for k in keyed if k[0] >= target), key=lambda k: k[0], default=None)
    return float(best[1]) if best and (mode or best[0] == target) else CellError(NA)


def nearest_look_up(
    wanted: Value, among: Value, results: Value, missing: Value, mode: Value, direction: Value = 1.0
) -> Value:
    position = nearest_match(wanted, among, mode, direction)
    keys, grid = as_grid(among), as_grid(results)
    across = len(keys[0]) > 1
    if len(_line(among)) != len(grid[0] if across else grid):
        return CellError(VALUE)
    if not isinstance(position, float):
        return position if isinstance(wanted, CellError) else missing
    index = int(position) - 1
    return [[row[index]] for row in grid] if across else [grid[index]]


def unique(array: Value, by_column: Value = False, exactly_once: Value = False) -> Value:
    groups: dict[object, Grid] = {}
    for line in transposed(as_grid(array)) if by_column else as_grid(array):
        groups.setdefault(tuple(map(_key, line)), []).append(line)
    kept = [lines[0] for lines in groups.values() if len(lines) == 1 or not exactly_once]
    if not kept:
        return CellError("#CALC!")
    return transposed(kept) if by_column else kept


def filtered(array: Value, include: Value, if_empty: Value = None) -> Value:
    """The engine's FILTER reads an error among the conditions as FALSE."""
    grid, conditions = as_grid(array), _line(include)
    across = len(as_grid(include)[0]) > 1 or (len(conditions) == len(grid[0]) != len(grid))
    lines = transposed(grid) if across else grid
    for cell in conditions:
        if isinstance(cell, CellError | str):
            return cell if isinstance(cell, CellError) else CellError(VALUE)
    if len(conditions) != len(lines):
        return CellError(VALUE)
    kept = [line for line, wanted in zip(lines, conditions, strict=True) if wanted]
    if not kept:
        return CellError("#CALC!") if if_empty is None else if_empty
    return transposed(kept) if across else kept


def taken(array: Value, rows: Value, columns: Value = None) -> Value:
    """The engine's TAKE refuses to take more than there is."""
    grid = as_grid(array)
    for count in (rows, columns):
        if count is not None:
            if not isinstance(count, float):
                return count if isinstance(count, CellError) else CellError(VALUE)
            if not int(count):
                return CellError("#CALC!")
            grid = grid[: int(count)] if count > 0 else grid[int(count) :]
        grid = transposed(grid)
    return grid
