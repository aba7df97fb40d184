import pytest

from lgd_xl import InputError
from lgd_xl.tables.cells import CellError
from lgd_xl.tables.table import Table

NA = CellError("#N/A")


@pytest.mark.parametrize("filler", [NA, "", "#N/A"])
def test_padding_is_not_data_even_in_a_wider_selection(filler):
    cells = [["a", "b", filler, None], [1.0, 2.0, filler, None], [filler] * 3 + [None], [None] * 4]
    table = Table.from_cells("t", cells)
    assert (table.headers, table.numbers("b").tolist()) == (["a", "b"], [2])


@pytest.mark.parametrize(
    "cells",
    [
        [["a", "b"], [1.0, 2.0], [1.0, NA]],
        [["a", "b"], [1.0, 2.0], [None, NA]],
        [["a", "b"], [NA, NA], [1.0, 2.0]],
        [["a", "b"], [1.0, NA]],
        [["b"], [1.0], [NA]],
        [["a", NA], [1.0, 2.0]],
        [["a", "b"], [1.0, 2.0], [CellError("#N/A", "ltv has no value")] * 2],
    ],
)
def test_a_real_error_stays(cells):
    with pytest.raises(InputError, match="#N/A"):
        Table.from_cells("t", cells).numbers("b")
