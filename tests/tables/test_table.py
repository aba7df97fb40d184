from datetime import date

import numpy as np
import pandas as pd
import pytest

from lgd_xl import InputError, MissingValueError, RangeError, UnknownNameError
from lgd_xl.functions.results import error_code, result_value
from lgd_xl.hosts.python_values import to_table
from lgd_xl.models import ranges
from lgd_xl.tables import vocabulary
from lgd_xl.tables.cells import CellError
from lgd_xl.tables.table import Table
from tests.support import column


def table(*cells):
    return Table.from_cells("loans", column("x", *cells))


@pytest.mark.parametrize("header", ["ltv", " L.T.V. ", "LTV (%)", "Hitelfedezeti  MUTATÓ"])
def test_columns_are_found_by_any_spelling(header):
    loans = Table.from_cells("loans", [[None, None], ["id", header], ["a", "0,8"], [None, None]])
    assert loans.numbers(vocabulary.LTV).tolist() == [0.8]


def test_the_own_name_beats_a_synonym_and_two_synonyms_are_refused():
    assert to_table("t", {"amount": [1], "Balance": [2]}).numbers(vocabulary.BALANCE) == [2]
    with pytest.raises(InputError, match='"amount" and "principal"'):
        to_table("t", {"amount": [1], "principal": [2]}).numbers(vocabulary.BALANCE)


def test_refusals_name_the_row_of_the_range():
    loans = Table.from_cells("loans", [["id", "ltv"], ["a", 0.5], [None, None], ["b", 80.0]])
    with pytest.raises(RangeError, match=r"loans \(row 4, column ltv\) is 80.*80%"):
        loans.numbers("ltv", ranges.LTV)
    with pytest.raises(UnknownNameError, match=r"no column pd \(its header row has id, ltv\)"):
        loans.numbers(vocabulary.PD)
    with pytest.raises(MissingValueError, match="row 3"):
        table(1.0, "n.a.").numbers("x")
    with pytest.raises(InputError, match=r"row 3.*TRUE"):
        table(1.0, True).numbers("x")
    with pytest.raises(InputError, match="row 2") as raised:
        table(CellError("#REF!")).labels("x")
    assert error_code(raised.value) == "#REF!"


def test_defaults_fill_blanks_and_missing_columns():
    assert table(1.0, "..").numbers("x", default=5).tolist() == [1, 5]
    assert table(1.0).numbers("y", default=5).tolist() == [5]


def test_labels_and_flags():
    assert table(7.0, "7", " 007", 2**60 + 1).labels("x").tolist() == [
        "7",
        "7",
        "007",
        str(2**60 + 1),
    ]
    assert table(True, "igen", 0.0, "No", "1,0").flags("x").tolist() == [1, 1, 0, 0, 1]
    with pytest.raises(InputError, match="1 for yes"):
        table(-1.0).flags("x")


@pytest.mark.parametrize(
    "cells",
    [
        [date(2020, 3, 4), date(2020, 3, 31)],
        [43894.0, "43921"],
        [20200304.0, "2020.03.31."],
        ["04/03/2020", "31/03/2020"],
        ["3/4/2020", "3/31/2020"],
        ["04.03.2020", "2020-03-31 00:00"],
        pd.to_datetime(["2020-03-04", "2020-03-31"]).tz_localize("Europe/Budapest"),
    ],
)
def test_date_spellings(cells):
    assert to_table("t", {"x": cells}).dates("x").tolist() == [date(2020, 3, 4), date(2020, 3, 31)]


def test_dates_that_read_two_ways_are_refused():
    with pytest.raises(InputError, match="the day or the month"):
        table("03/04/2020", "05/06/2020").dates("x")


def test_periods_are_months_or_plain_numbers():
    assert np.array_equal(table("1970Q2", "1971-01-31").periods("x").numbers, [3, 12])
    assert np.array_equal(table(197004.0, 197101.0).periods("x").numbers, [3, 12])
    counted = table(3.0, "12").periods("x")
    assert (counted.numbers.tolist(), counted.dated) == ([3, 12], False)


def test_a_frame_becomes_a_header_and_rows():
    frame = pd.DataFrame({"n": [1.5, np.nan], "day": pd.to_datetime(["2020-03-04", None])})
    assert result_value(frame) == [["n", "day"], [1.5, 43894], ["", ""]]
