import pytest
from scipy import stats

from lgd_xl import InputError, pd_backtest
from tests.support import assert_error, column, flat, sheet


@pytest.mark.parametrize(("loans", "defaults"), [(1, 0), (50, 50), (1000, 17), (370_000, 7500)])
def test_it_is_scipys_beta_distribution(loans, defaults):
    pds = [0, 0.0005, 0.02, 0.99, 1]
    expected = stats.beta.cdf(pds, defaults + 0.5, loans - defaults + 0.5)
    assert pd_backtest(pds, loans, defaults) == pytest.approx(expected, rel=1e-12)


def test_too_many_defaults_give_a_small_p():
    assert pd_backtest(0.01, 1000, 25) < 0.001 < 0.9 < pd_backtest(0.01, 1000, 3)


def test_each_bad_grade_has_its_own_error():
    good, many, rate = flat(sheet("PD_BACKTEST", 0.02, 100.0, column(2.0, 101.0, 0.02)))
    assert good == pd_backtest(0.02, 100, 2)
    assert_error(many, "#NUM!", "more than the 100 loans")
    assert_error(rate, "#NUM!", "whole number")


def test_unequal_lengths_are_refused():
    with pytest.raises(InputError, match="differ in length"):
        pd_backtest([0.01, 0.02], [10, 20, 30], 1)
