import pytest

from lgd_xl import InputError
from lgd_xl.hosts.python_values import to_table
from lgd_xl.tables.panel import read_panel


def panel(periods, loans="BAB"):
    return read_panel(to_table("book", {"loan": list(loans), "date": periods, "x": [1, 2, 3]}))


@pytest.mark.parametrize(
    ("periods", "step", "dated"),
    [
        (["2020-03-31", "2020-02-29", "2020-01-31"], 1, True),
        (["2021Q1", "2020Q2", "2020Q1"], 3, True),
        ([202003, 202002, 201912], 1, True),
        ([7, 0, -1], 1, False),
    ],
)
def test_rows_are_ordered_by_loan_and_period(periods, step, dated):
    read = panel(periods)
    assert read.ids[read.loan].tolist() == ["B", "B", "A"]
    assert read.numbers("x").tolist() == [3, 1, 2]
    assert read.first.tolist() == [True, False, True]
    assert (read.step, read.dated) == (step, dated)
    assert read.place("x", 0) == "book (row 3, column x)"


def test_repeats_are_counted_and_the_first_is_named():
    with pytest.raises(InputError, match=r"rows 1 and 2\) has loan A twice in period 4 \(2 rows"):
        panel([4, 4, 4], "AAA")


@pytest.mark.parametrize(
    ("periods", "day"),
    [
        (["2020-03", "2020-04", "2020-02"], "2020-02-29"),
        ([202003, 202004, 202002], "2020-02-29"),
        ([202006, 202009, 202003], "2020-03-31"),
        (["2021Q1", "2020Q2", "2020Q1"], "2020-03-31"),
        ([2021, 2022, 2020], "2020-12-31"),
        (["2020-03-01", "2020-04-01", "2020-02-01"], "2020-02-01"),
        ([43982.0, 43982.0, 43951.0], "2020-04-30"),
        ([20200315, 20200415, 20200215], "2020-02-15"),
    ],
)
def test_a_label_stands_for_its_last_day_and_a_date_for_itself(periods, day):
    assert str(panel(periods).dates()[0]) == day
