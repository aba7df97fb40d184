"""A curve of annual PDs: a bare row or column, or a table with the columns year and pd."""

import re

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError
from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import Grid, transposed, trimmed
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.table import Table

_NAME = "pd_curve"
_OTHER_PDS = re.compile(r"(cumulative|cum|marginal|unconditional|lifetime)(pds?|defaults?)?")


def refuse_other_pds(header: object) -> None:
    """Cumulative and marginal PDs would pass for conditional ones, and give another loss."""
    if isinstance(header, str) and _OTHER_PDS.fullmatch(name_key(header)):
        raise InputError(
            f"{_NAME} is named {header}, but must hold each year's PD for a loan that survived to "
            "its start; give the column pd: 1 − (1 − cumulative) / (1 − the year before's)."
        )


def read_pd_curve(cells: Grid | None) -> Floats | None:
    """The PD of year 1, 2 and so on. A table may also lie on its side."""
    if cells is None:
        return None
    grid = trimmed(cells) or [[None]]
    for layout in (grid, transposed(grid)):
        names = [name_key(cell) for cell in layout[0] if isinstance(cell, str)]
        if "pd" in names and (len(layout[0]) == 1 or "year" in names):
            return _from_table(Table.from_cells(_NAME, layout))
    edge = [*grid[0], *(row[0] for row in grid)]
    if "pd" not in (name_key(cell) for cell in edge if isinstance(cell, str)):
        for cell in edge:
            refuse_other_pds(cell)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(
            f"{_NAME} has several rows and columns but not the headers year and pd; select the "
            "header row too, or only the PDs."
        )
    return required_numbers([cell for row in grid for cell in row], _NAME)


def _from_table(table: Table) -> Floats:
    pds = table.numbers("pd", ranges.PD)
    if not table.has("year"):
        return pds
    years = table.numbers("year")
    order = np.argsort(years, kind="stable")
    wrong = years[order] != np.arange(1, len(years) + 1)
    if wrong.any():
        due = int(wrong.argmax())
        raise InputError(
            f"{table.place('year', int(order[due]))} is {years[order[due]]:g} where {due + 1} is "
            "due; number the years 1, 2, 3 from today, each once."
        )
    return pds[order]
