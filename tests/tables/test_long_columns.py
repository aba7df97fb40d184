"""The Arrow paths against their slow twin, which reads cell by cell."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from lgd_xl.tables import parsing

COLUMNS = [
    ["0.8", "", "1e3", "-2", "inf", "nan", "1e999", None],
    ["0,8", "1 219,5", "1.234", "2,9%", "−3", "n.a.", "x", " 7 ", "7"],
    ["1,234.5", "1,234", "80%", "0.029", "1,23,4"],
    ["1,234", "12"],
    ["1.234", "12"],
    ["0,5", "0.5", "1,234"],
    ["5.", ".5", "+1", "1"],
    ["2020-01-31", "2021-02-01"],
    ["2020-01-31", "2020Q1", ""],
]


@pytest.mark.parametrize("dtype", [object, pd.ArrowDtype(pa.string())])
@pytest.mark.parametrize("cells", COLUMNS)
@pytest.mark.parametrize(
    "parse",
    [
        parsing.parse_numbers,
        lambda column: parsing.parse_numbers(column, ","),
        lambda column: parsing.parse_numbers(column, "."),
        parsing.parse_labels,
        parsing.parse_dates,
        lambda column: parsing.parse_codes(column)[0],
    ],
)
def test_a_long_column_reads_like_a_short_one(monkeypatch, parse, cells, dtype):
    slow = parse(pd.Series(cells, dtype=object))
    monkeypatch.setattr(parsing, "_LONG", 1)
    fast = parse(pd.Series(cells, dtype=dtype))
    np.testing.assert_array_equal(fast.values, slow.values)
    assert (fast.blank.tolist(), fast.faults) == (slow.blank.tolist(), slow.faults)
