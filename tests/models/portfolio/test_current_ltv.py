"""Expected values are worked out in each test."""

import pytest

from lgd_xl import InputError, current_ltv
from tests.support import assert_error, column, flat, sheet


def test_a_weaker_forint_and_lower_prices_both_raise_the_ltv():
    assert current_ltv(60, 100, 100, 80) == pytest.approx(0.75)
    assert current_ltv(60, 100, 100, 100, 255, 340) == pytest.approx(0.8)
    assert current_ltv(30_000, 20e6, 100, 125, 1, 400) == pytest.approx(12 / 25)


def test_a_column_mixes_home_and_foreign_loans_and_a_lone_rate_is_refused():
    then, now = column(None, 200.0, None), column(None, 300.0, 300.0)
    home, foreign, half = flat(
        sheet("CURRENT_LTV", column(50.0, 50.0, 50.0), 100.0, 1.0, 1.0, then, now)
    )
    assert (home, foreign) == (0.5, 0.75)
    assert_error(half, "#N/A", "fx_then (item 3)", "both rates")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((5e6, 10, 1, 1), "same unit"),
        ((1, 0, 1, 1), "property_value"),
        ((1, 2, 1, 1, 0, 3), "fx_then"),
        (([1, 1], [2, 2, 2], 1, 1), "balance"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(InputError, match=words):
        current_ltv(*arguments)
