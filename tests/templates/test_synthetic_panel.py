"""The simulator against its own stated truth, counted with pandas."""

import numpy as np
import pandas as pd
import pytest

from lgd_xl.templates import synthetic_panel as planted


def test_a_seed_fixes_the_panel():
    one, same, other = (pd.DataFrame(planted.synthetic_panel(300, 20, s).panel) for s in (1, 1, 2))
    assert one.equals(same)
    assert not one.equals(other)
    assert not one.duplicated(["loan_id", "period"]).any()


def test_default_rates_follow_the_planted_equation():
    book = planted.synthetic_panel(20_000)
    panel, macro = pd.DataFrame(book.panel), pd.DataFrame(book.macro).set_index("period")
    late = panel.pivot(index="loan_id", columns="period", values="dpd")
    ahead = sum(late.shift(-quarters, axis=1) >= 90 for quarters in range(1, 5)) > 0
    rates = ahead.astype(float).where(late < 90).groupby(book.groups).mean().T.iloc[:-4]
    jobs, prices = macro["unemployment"] - 6, macro["house_prices"].shift() - 100
    truth = (
        planted.DEFAULT_RATES
        + np.outer(jobs[rates.index], planted.UNEMPLOYMENT_EFFECTS)
        + np.outer(prices[rates.index], planted.HOUSE_PRICE_EFFECTS)
    )
    assert rates.mean().values == pytest.approx(truth.mean(axis=0), rel=0.1)
    assert np.corrcoef(rates[3], truth[:, 2])[0, 1] > 0.9
    assert book.matrices.sum(axis=-1) == pytest.approx(1)
