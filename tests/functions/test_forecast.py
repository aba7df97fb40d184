import numpy as np
import pandas as pd
import pytest

import lgd_xl
from tests.support import assert_error, column, sheet, synthetic_index

LEVELS = synthetic_index(100)
LTV = np.linspace(0.2, 1.4, 20).tolist()
LOST = lgd_xl.lgd_curve(LTV, 0, 0.25, 0.3, 0.1).tolist()


@pytest.mark.parametrize("name", ["HPI_FORECAST", "HPI_BACKTEST", "OU_KAPPA"])
def test_a_dated_newest_first_range_equals_python_on_bare_levels(name):
    rows = [[f"{2000 + i // 4}Q{i % 4 + 1}", level] for i, level in enumerate(LEVELS)]
    result = dict(sheet(name, [["Quarter", "North"], *rows[::-1]]))
    assert result == {"series": "North", **vars(getattr(lgd_xl, name.lower())(LEVELS))}


def test_a_short_series_leaves_its_neighbour_standing():
    cells = [[level, level if i < 20 else None] for i, level in enumerate(LEVELS)]
    [[long, short]] = sheet("HPI_FORECAST", cells, *[None] * 5, "n")
    assert long == 100
    assert_error(short, "#NUM!", "Series 2", "needs 33")


def test_headers_and_empty_rows_change_no_fit():
    ltv = column("LTV", *LTV[:5], None, *LTV[5:], None)
    lost = column("LGD", *LOST[:5], "", *LOST[5:])
    frame = pd.DataFrame({"ltv": LTV, "lgd": LOST})
    assert dict(sheet("LGD_CURVE_FIT", ltv, lost)) == vars(
        lgd_xl.lgd_curve_fit(frame.ltv, frame.lgd)
    )


@pytest.mark.parametrize(
    ("lost", "code", "words"),
    [
        ([*LOST[:3], None, *LOST[4:]], "#N/A", "realised (item 4)"),
        (LOST[:-1], "#VALUE!", "realised has 19"),
        ([100 * loss for loss in LOST], "#NUM!", "did you mean"),
        (LOST[::-1], "#NUM!", "does not rise"),
    ],
)
def test_bad_losses_are_explained(lost, code, words):
    assert_error(sheet("LGD_CURVE_FIT", column(*LTV), column(*lost)), code, words)


def test_shares_above_one_spoil_only_their_own_row():
    [[good], [bad]] = sheet("LGD_CURVE", 0.8, 0.0, 0.2, column(0.7, 0.8), 0.3)
    assert good == pytest.approx(0.3)
    assert_error(bad, "#NUM!", "sum at most 1")
