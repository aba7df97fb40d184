"""Synthetic samples, against scipy, statsmodels and pandas."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.weightstats import CompareMeans

from lgd_xl import InputError, lgd_compare
from tests.support import assert_error, column, sheet

RANDOM = np.random.default_rng(3)
A, B = RANDOM.normal(0.3, 0.4, 900).clip(0, 1), RANDOM.normal(0.35, 0.4, 700).clip(0, 1)
EDGES = [-9, 1e-9, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1, 9]


@pytest.mark.parametrize("scale", [1, 0.4], ids=["all bands", "empty bands"])
def test_chi_square_and_z(scale):
    a, b = A * scale, B * scale
    result = lgd_compare(a, b)
    counts = np.array([np.histogram(x, EDGES)[0] for x in (a, b)])
    assert result.bands[["n_first", "n_second"]].T.values.tolist() == counts.tolist()
    test = stats.chi2_contingency(counts[:, counts.any(axis=0)], correction=False)
    assert [result.chi2, result.chi2_p, result.chi2_df] == pytest.approx(test[:3], rel=1e-10)
    assert result.min_expected == pytest.approx(test.expected_freq.min())
    z = CompareMeans.from_data(a, b).ztest_ind(usevar="unequal")
    assert (result.z, result.z_p) == pytest.approx(z, rel=1e-10)


def test_the_paired_test():
    result = lgd_compare(A[:700], B)
    assert (result.t, result.t_p) == pytest.approx(stats.ttest_rel(A[:700], B)[:2], rel=1e-10)


def test_samples_that_do_not_line_up_are_not_paired():
    assert_error(sheet("LGD_COMPARE", column(*A), column(*B), "t"), "#NUM!", "do not pair")
    result = lgd_compare([0.1, None, 0.5, 0.2], [0.3, 0.9, None, 0.1])
    assert (result.n_first, result.n_second) == (3, 3)
    assert math.isnan(result.t)


def test_descriptive_statistics():
    x = pd.Series(B)
    expected = [*x.describe(), x.skew(), x.kurt(), (x == 0).mean(), (x == 1).mean()]
    assert lgd_compare(A, B).statistics.second.tolist() == pytest.approx(expected, rel=1e-10)


def test_small_counts_are_warned_of():
    assert "expected counts are under 5" in lgd_compare(A[:40], B[:40]).warning
    assert "z_p is rough" in lgd_compare(A[:20], B).warning
    assert lgd_compare(A, B, edges=[0.5]).warning == ""


def test_own_edges_keep_the_ends_apart():
    bands = lgd_compare([-0.2, 1e-17, 0.7 - 0.4, 1.3], [0.1, 0.99], edges=[0, 0.3, 1]).bands
    assert bands.band.tolist() == ["0% or less", "0% to 30%", "30% to 100%", "100% or more"]
    assert bands.n_first.tolist() == [2, 0, 1, 1]
    with pytest.raises(InputError, match="rising order"):
        lgd_compare(A, B, edges=[0.5, 0.2])


def test_constant_samples_give_no_test():
    result = lgd_compare([0.1] * 3, [0.1] * 3)
    assert np.isnan([result.chi2, result.chi2_p, result.z, result.t]).all()
