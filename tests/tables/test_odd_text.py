"""Seeded fuzzing of the number, period and band parsers with long and unusual text."""

import contextlib
import math
import subprocess
import sys
from datetime import date

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from lgd_xl.models.errors import InputError
from lgd_xl.tables import parsing
from lgd_xl.tables.bands import band_bounds
from lgd_xl.tables.numbers import NotANumberError, read_number
from lgd_xl.tables.periods import read_period
from tests.support import ROOT

# Other scripts' digits, wide forms, invisible marks, and letters that fold to several.
ODD = "٣३５²½Ⅳ％．，−‰∞\u200b\u200f\u0301\u00a0\u202f\u2028\ufeff\0\x1c\nßİſ\U0001d7d8\U0001f3e0"
WORDS = [
    "2020",
    "Q1",
    "M01",
    "jan",
    "31",
    "80",
    "0",
    "9" * 400,
    "e308",
    "e-999",
    "inf",
    "ltv",
    "to",
]
pieces = st.sampled_from([*WORDS, *"0159.,%+-<>=/: ([])*", *ODD])
texts = st.text() | st.lists(pieces, max_size=7).map("".join)
often = settings(max_examples=400)


@often
@given(texts, st.sampled_from([None, ".", ","]))
def test_any_text_is_a_finite_number_or_refused(text, mark):
    with contextlib.suppress(NotANumberError):
        assert math.isfinite(read_number(text, mark))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_reads_back_with_either_mark(number):
    assert read_number(repr(number)) == read_number(repr(number).replace(".", ","), ",") == number


@often
@given(texts)
def test_any_text_is_no_period_or_one_that_reads_back(text):
    period = read_period(text)
    assert period is None or read_period(str(period)) == period


@given(
    st.dates(date(1800, 1, 1), date(2200, 12, 31)),
    st.sampled_from(["%Y-%m-%d", "%Y. %m. %d.", "%d.%m.%Y", "%d %B %Y", "%b %d, %Y", "%Y/%m/%d"]),
)
def test_any_date_reads_back(day, spelling):
    assert read_period(format(day, spelling)).start == day


@often
@given(st.lists(texts | st.tuples(pieces, pieces).map("-".join), min_size=1, max_size=2))
def test_any_labels_give_ordered_bounds_or_are_refused(labels):
    with contextlib.suppress(InputError):
        assert all(0 <= low < high < math.inf for low, high in band_bounds(labels, "bins"))


@given(
    st.lists(st.integers(4, 250), min_size=2, max_size=2, unique=True).map(sorted),
    st.sampled_from(["{}-{}%", "{}% – {}%", "({}, {}]", "{} to {}", "{}% < LTV ≤ {}%"]),
)
def test_any_band_reads_back(bounds, spelling):
    assert band_bounds([spelling.format(*bounds)], "bins") == [tuple(n / 100 for n in bounds)]


@given(st.lists(texts, min_size=1, max_size=4))
def test_each_cell_of_a_column_is_a_value_a_blank_or_a_fault(cells):
    for parse in (parsing.parse_numbers, parsing.parse_flags, parsing.parse_dates):
        values, blank, faults = parse(pd.Series(cells, dtype=object))
        assert pd.isna(values).tolist() == [blank[n] or n in faults for n in range(len(cells))]


LONG_TEXTS = """
from lgd_xl.tables.bands import read_band
from lgd_xl.tables.files.dialect import shown_mark
from lgd_xl.tables.files.header import Header, is_note, not_data
from lgd_xl.tables.numbers import looks_numeric
from lgd_xl.tables.periods import read_period
from lgd_xl.tables.timeseries.found import is_figure
from lgd_xl.tables.vocabulary import header_key

header = Header(1, ["a", "b"], 2)
for unit in ["1", "1 ", "1,", " 000", ".", " ", "*", "(", "a", "a ", "1;", ":", "total ", "٣"]:
    for start, end in [("", "!"), ("1", "x"), ("(", "\\n!"), ("total", "\\n!")]:
        text = start + unit * (130_000 // len(unit)) + end
        assert not (read_band(text) or read_period(text) or looks_numeric(text) or is_figure(text))
        shown_mark([text]), not_data([text], header, 2), is_note([text], header), header_key(text)
"""


def test_no_pattern_stalls_on_the_longest_cell():
    """A pattern that backtracks takes minutes on each of these texts, and cannot be interrupted."""
    done = subprocess.run([sys.executable, "-c", LONG_TEXTS], cwd=ROOT, timeout=60, check=False)
    assert done.returncode == 0
