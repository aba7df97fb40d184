"""Stage matrices, slopes and starting default rates, as they are pasted or returned."""

from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.runs import Flags
from lgd_xl.models.stages import shift
from lgd_xl.models.stages.staging import DEFAULTED, STAGES
from lgd_xl.tables.cells import CellError, Grid, is_blank
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.errors import ErrorCellError
from lgd_xl.tables.padding import unpadded
from lgd_xl.tables.stages import names
from lgd_xl.tables.table import Table

TO_STAGES = tuple(f"to_{stage}" for stage in STAGES)
_LAYOUT = "give STAGE_MATRIX's table, or 4 by 4 probabilities in the order 1a, 1b, 2, 3"


@dataclass(frozen=True)
class Matrices:
    """One-year matrices by group. `groups` is empty where one matrix serves all.

    `empty` marks the stages that nothing is known about. `default_rate` may be NaN.
    """

    name: str
    groups: list[str]
    chances: Floats
    empty: Flags
    default_rate: Floats
    performing: Floats


def has_header(cells: Grid) -> bool:
    """Whether the first row holds a word, and not only numbers or numbers written as text."""
    return any(isinstance(c, str) and any(map(str.isalpha, c)) for row in cells[:1] for c in row)


def read_matrices(given: Grid | Table, name: str = "matrix") -> Matrices:
    table = given if isinstance(given, Table) else _matrix_cells(given, name)
    columns = _destinations(table)
    _require_yearly(table)
    chances = np.column_stack([table.numbers(header, default=0.0) for header in columns])
    group, groups = np.zeros(len(table), dtype=np.intp), list[str]()
    if table.has(names.GROUP):
        group, groups = names.sorted_groups(table, names.GROUP)
    size, allowance = len(groups) or 1, shift.rounding_allowance(chances)
    ead = table.numbers("ead", names.EXPOSURE, np.nan)
    rates = table.numbers(names.DEFAULT_RATE, shift.DR, np.nan)

    matrices, empty = np.tile(np.eye(4), (size, 1, 1)), np.zeros((size, 4), dtype=bool)
    seen, default_rate, performing = empty.copy(), np.full(size, np.nan), np.zeros(size)
    for at, (which, stage) in enumerate(zip(group, _origins(table, columns), strict=True)):
        place = f"{table.name} (row {table.rows[at]}, stage {STAGES[stage]})"
        if seen[which, stage]:
            raise InputError(f"{place} repeats a stage; give one matrix, or one for each group.")
        seen[which, stage] = True
        matrices[which, stage] = shift.checked_row(chances[at], stage, allowance, place)
        if stage != DEFAULTED:
            unseen = ead[at] == 0 and matrices[which, stage, stage] == 1
            empty[which, stage] = unseen or not chances[at].any()
            performing[which] += ead[at]
        if np.isnan(default_rate[which]):
            default_rate[which] = rates[at]
        elif abs(rates[at] - default_rate[which]) > 1e-12:
            raise InputError(f"{place} has another default_rate than the row above; give one.")
    for which, stage in np.argwhere(~seen[:, :DEFAULTED]):
        whose = f" of group {groups[which]}" if groups else ""
        raise MissingValueError(
            f"{table.name} has no row for stage {STAGES[stage]}{whose}; add it."
        )
    return Matrices(table.name, groups, matrices, empty, default_rate, performing)


def _matrix_cells(cells: Grid, name: str) -> Table:
    grid = unpadded(cells)
    filled = [row for row in grid if not all(map(is_blank, row))]
    if not filled:
        raise MissingValueError(f"{name} is empty; {_LAYOUT}.")
    if isinstance(corner := grid[0][0], CellError):
        raise ErrorCellError(name, corner)
    bare = not has_header(filled)
    if bare and (len(grid), len(grid[0])) != (4, 4):
        raise InputError(f"{name} is {len(grid)} by {len(grid[0])}, with no header; {_LAYOUT}.")
    if not bare:
        return Table.from_cells(name, grid)
    labelled: Grid = [[stage, *row] for stage, row in zip(STAGES, grid, strict=True)]
    table = Table.from_cells(name, [["stage", *TO_STAGES], *labelled])
    return Table(name, table.frame, table.rows - 1)


def _destinations(table: Table) -> list[str]:
    found = [[h for h in table.headers if names.stage_of(h) == stage] for stage in range(4)]
    for stage, headers in zip(STAGES, found, strict=True):
        if len(headers) != 1:
            count = "more than one" if headers else "no"
            raise UnknownNameError(f"{table.name} has {count} column to_{stage}; {_LAYOUT}.")
    return [headers[0] for headers in found]


def _origins(table: Table, destinations: list[str]) -> list[int]:
    """From the column stage, or the one left of the probabilities, or else in their order."""
    left = min(map(table.headers.index, destinations)) - 1
    if table.has(names.STAGE):
        left = table.headers.index(table.header(names.STAGE))
    elif left < 0 and len(table) == 4:
        return [names.stage_of(h) or 0 for h in table.headers if h in destinations]
    elif left < 0:
        raise UnknownNameError(f"{table.name} has no column stage; {_LAYOUT}.")
    column = Table(table.name, table.frame.iloc[:, [left]].set_axis(["stage"], axis=1), table.rows)
    stages = []
    for at, label in enumerate(column.labels("stage")):
        if (stage := names.stage_of(label)) is None:
            raise UnknownNameError(f"{column.place('stage', at)} {unknown_name(label, STAGES)}")
        stages.append(stage)
    return stages


def _require_yearly(table: Table) -> None:
    months = table.numbers("months", default=12.0)
    if (other := months != 12).any():
        at = int(other.argmax())
        raise InputError(
            f"{table.place('months', at)} is {months[at]:g}, but default rates look a year ahead, "
            "so the matrix must too; use STAGE_MATRIX with months left out."
        )


def read_slopes(cells: Grid | None) -> tuple[float, ...]:
    """STAGE_LINK_FIT's table, or three numbers in its order."""
    grid = unpadded(cells or [[None]])
    if all(is_blank(cell) for row in grid for cell in row):
        return shift.PUBLISHED_SLOPES
    moves = tuple(link.move for link in shift.LINKS)
    if not has_header(grid):
        slopes = np.ravel(shift.SLOPE.check(names.numbers_in(grid, "slopes")))
        if len(slopes) != len(moves):
            raise InputError(
                f"slopes needs three numbers, for {', '.join(moves)}, but has {len(slopes)}; or "
                "give STAGE_LINK_FIT's table."
            )
        return tuple(slopes.tolist())
    table = Table.from_cells("slopes", grid)
    labels = [name_key(label) for label in table.labels("move")]
    slopes = table.numbers("slope", shift.SLOPE)
    for move in moves:
        if labels.count(name_key(move)) != 1:
            raise InputError(f"slopes needs exactly one row for the move {move}; correct it.")
    return tuple(float(slopes[labels.index(name_key(move))]) for move in moves)


def read_start_rates(cells: Grid | None) -> dict[str, float]:
    """By group; one number is under "", and nothing given is an empty dict."""
    grid = unpadded(cells or [[None]])
    filled = [cell for row in grid for cell in row if not is_blank(cell)]
    if len(filled) == 1:
        return {"": shift.DR_START.check_one(required_numbers(filled, "dr_start")[0])}
    if not filled:
        return {}
    if not has_header(grid):
        raise InputError("dr_start must be one number, or a table with group and default_rate.")
    table = Table.from_cells("dr_start", grid)
    groups = table.labels(names.GROUP).tolist()
    if len(set(groups)) < len(groups):
        raise InputError("dr_start repeats a group; keep one row for each, of the matrix's year.")
    return dict(zip(groups, table.numbers(names.DEFAULT_RATE, shift.DR).tolist(), strict=True))
