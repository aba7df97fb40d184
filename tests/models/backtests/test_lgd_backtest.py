"""Expected values come from scipy, or are worked out here."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lgd_xl import InputError, lgd_backtest, region_lgd
from lgd_xl.tables.cells import CellError
from tests.support import assert_error, column, public_file, sheet

EDGES = [-np.inf, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, np.inf]


def assert_as_scipy(estimated, realised):
    result = lgd_backtest(estimated, realised)
    test = stats.ttest_rel(realised, estimated, alternative="greater")
    rows, columns = (pd.cut(x, EDGES, right=False, labels=False) for x in (estimated, realised))
    d = stats.somersd(pd.crosstab(rows, columns).to_numpy()).statistic
    errors = realised - estimated
    r2 = 1 - np.mean(errors**2) / np.var(realised)
    assert [result.n, result.bias, result.t, result.p, result.gauc, result.r2, result.mae] == (
        pytest.approx(
            [len(errors), errors.mean(), *test, (d + 1) / 2, r2, abs(errors).mean()], rel=1e-9
        )
    )
    for band, part in pd.Series(errors).groupby(rows):
        assert result.bands.n[band] == len(part)
        if len(part) > 1:
            p = stats.ttest_1samp(part, 0, alternative="greater").pvalue
            assert result.bands.p[band] == pytest.approx(p, rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_synthetic_losses_beyond_zero_and_one(seed):
    random = np.random.default_rng(seed)
    estimated = random.beta(1, 2, 300)
    assert_as_scipy(estimated, estimated + random.normal(0.02, 0.4, 300))


def test_real_losses():
    loans = pd.read_csv(public_file("lgd.csv"))
    assert_as_scipy(region_lgd(loans.LTV.to_numpy(), "Aggregate"), loans.lgd_time.to_numpy())


def test_an_edge_belongs_to_the_band_above_whatever_the_rounding():
    estimated = [1 - 0.9, 0.7 - 0.4, 0.1 * 7, 0.7 + 0.1 + 0.1 + 0.1, 0.0999999, -0.1]
    bands = lgd_backtest(estimated, estimated).bands
    assert bands.n.tolist() == [1, 1, 1, 0, 1, 0, 0, 0, 1, 0, 0, 1]


def test_what_constant_data_leave_undefined():
    result = dict(sheet("LGD_BACKTEST", column(0.3, 0.3, 0.3), column(0.0, 0.4, 0.8)))
    assert list(result) == ["n", "bias", "t", "p", "gauc", "r2", "mae"]
    assert_error(result["gauc"], "#NUM!", "one band")
    assert result["t"] == pytest.approx(math.sqrt(3) * 0.1 / 0.4)
    assert math.isnan(lgd_backtest([0.1, 0.2, 0.7], [0.2, 0.3, 0.8]).t)
    assert math.isnan(lgd_backtest([0.1, 0.2, 0.7], [0.1, 0.1, 0.1]).r2)


def test_padding_is_skipped_but_a_missing_half_is_not():
    na = CellError("#N/A")
    assert sheet("LGD_BACKTEST", column("e", 0.1, 0.2, na), column("r", 0.3, 0.5, na), "n") == 2
    result = sheet("LGD_BACKTEST", column(0.1, 0.2, 0.3), column(0.3, 0.5, na), "n")
    assert_error(result, "#N/A", "realised (item 3)")


@pytest.mark.parametrize(
    ("realised", "words"), [([0.1, 45], "did you mean 45%"), ([0.1], "2 values but realised has 1")]
)
def test_refusals(realised, words):
    with pytest.raises(InputError, match=words):
        lgd_backtest([0.1, 0.2], realised)
