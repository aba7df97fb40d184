"""The cell contract inside ranges: a blank, text or an error in one cell of each example.

The result must hold an error, or be that of the tidy input which the manual says the cell means.
"""

import pytest

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.tables.cells import CellError
from tests.support import flat, near

RANGES = [
    pytest.param(function, position, id=f"{function.name}-{function.arguments[position].name}")
    for function in CATALOGUE.values()
    for position, value in enumerate(function.example.arguments)
    if isinstance(value, list) and function.name != "LGD_WHY"
]
TEXT = "nonsense"
IDS = {"loan_id", "collateral_id"}  # Any text is an id.
BLANK_MEANS = {"recovery": 0.0, "direct_cost": 0.0, "outcome": "open", "region": "Aggregate"}
# Where the manual gives a blank a meaning that the result shows, or that no value spells.
BLANK_ALLOWED = {
    ("WORKOUT_TABLE", "end_date"): "The case is open",
    ("LGD_POOL", "lgd"): "The case is counted as open",
    ("RISK_GROUPS_FIT", "ltv"): "It takes the period's mean",
    ("RISK_GROUPS_ASSIGN", "ltv"): "It is filled, with a note",
    ("RISK_GROUPS_ASSIGN", "loan_id"): "The id is only copied",
}


def replaced(grid, row, column, cell):
    changed = [list(cells) for cells in grid]
    changed[row][column] = cell
    return changed


def meanings(function, grid, row, column, cell):
    """The tidy ranges that the changed one may stand for, besides the example's own."""
    header, at_an_end = grid[0][column], row in (0, len(grid) - 1)
    is_table = isinstance(header, str) and len(grid) > 1
    if is_table and row == 0:  # A column that has lost its name is not there.
        yield [cells[:column] + cells[column + 1 :] for cells in grid]
    if cell is None:
        if is_table and header in BLANK_MEANS:
            yield replaced(grid, row, column, BLANK_MEANS[header])
        # One edge fewer would turn bands into points.
        shortens = function.name == "LGD_COMPARE" or (
            at_an_end and function.name != "LGD_RISK_INDEX"
        )
        if len(grid[0]) == 1 and shortens:
            yield grid[:row] + grid[row + 1 :]
        if is_table and set(replaced(grid, row, column, None)[row]) == {None}:  # A blank row.
            yield grid[:row] + grid[row + 1 :]
        if function.name == "MACRO_FIT" and row in (1, len(grid) - 1):  # A shorter series.
            yield grid[:row] + grid[row + 1 :]
    elif row == 0 and len(grid[0]) == 1:  # Text over numbers is their header.
        yield grid[1:]


@pytest.mark.parametrize("cell", [None, TEXT, CellError("#REF!")], ids=["blank", "text", "error"])
@pytest.mark.parametrize(("function", "position"), RANGES)
def test_one_bad_cell_never_gives_a_plausible_number(function, position, cell):
    arguments = function.example.arguments
    grid = arguments[position]

    def result(changed):
        return flat(call(function, [*arguments[:position], changed, *arguments[position + 1 :]]))

    clean, wrong = result(grid), []
    for row in sorted({0, 1, len(grid) // 2, len(grid) - 1} - {len(grid)}):
        for column, header in enumerate(grid[0]):
            found = result(replaced(grid, row, column, cell))
            if errors := [each for each in found if isinstance(each, CellError)]:
                assert all(error.reason for error in errors)
                continue
            if cell == TEXT and (header in IDS or (row == 0 and TEXT in str(found))):
                continue  # A new name, for a loan or for a column that the result shows.
            if cell is None and (function.name, header) in BLANK_ALLOWED:
                continue
            others = (
                [] if isinstance(cell, CellError) else meanings(function, grid, row, column, cell)
            )
            if not any(found == near([each], rel=1e-9) for each in (clean, *map(result, others))):
                wrong.append((row, column, header, found[:8]))
    assert wrong == []
