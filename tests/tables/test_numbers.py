import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl.tables.columns import number_column
from lgd_xl.tables.numbers import NotANumberError, read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("80%", 0.8),
        ("80 %", 0.8),
        ("0,8", 0.8),
        ("0,800", 0.8),
        (".8", 0.8),
        ("1 219", 1219),
        ("1\u00a0219,5", 1219.5),
        ("1'219.5", 1219.5),
        ("−2.9%", -0.029),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("1.234", 1.234),
        ("1,234E-03", 0.001234),
        (" +5 ", 5),
    ],
)
def test_reads_numbers_kept_as_text(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    "cell",
    ["1,234", "abc", "1,2,3", "12 34", "nan", "inf", "1e999", "1_000", "%", ".", "--1", True],
)
def test_refuses_the_rest(cell):
    with pytest.raises(NotANumberError):
        read_number(cell)


def test_the_rest_of_a_column_settles_the_decimal_mark():
    assert number_column(["1,234", "0,5"]).values[0] == 1.234
    assert number_column(["1,234", "1,500.25"]).values[0] == 1234
    assert number_column(["1.234", "1.500,25"]).values[0] == 1234
    assert list(number_column(["1,234", "0,5", "0.5"]).faults) == [0]


@given(st.floats(-1e12, 1e12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_reads_back_any_formatted_number(number, marks):
    text = f"{number:,.2f}".translate(str.maketrans(",.", marks))
    assert read_number(text) == float(f"{number:.2f}")


@given(st.text("0123456789.,%+-−eE '²", max_size=12))
def test_any_text_is_a_finite_number_or_refused(text):
    with contextlib.suppress(NotANumberError):
        assert math.isfinite(read_number(text))
