import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import norm

from lgd_xl import default_rates, stage_link_fit, stage_matrix, stage_project
from lgd_xl.models.errors import InputError
from lgd_xl.models.stages.link import fit_slope
from lgd_xl.tables.panel import read_panel
from lgd_xl.tables.table import Table
from tests.stage_books import MATRIX, PUBLISHED, TO, chain_panel, ragged_panel, slow_shift

PANEL = ragged_panel()


def slow_moves(panel, openings, span):
    """Loan by loan; the fifth column is the exposure that is lost from sight."""
    moved = np.zeros((4, 5))
    for _, loan in panel.groupby("loan_id"):
        rows = {(int(r.period[:4]) - 2018) * 4 + int(r.period[5]) - 1: r for r in loan.itertuples()}

        def stage(at, rows=rows):
            worst = max(row.dpd for quarter, row in rows.items() if quarter <= at)
            return 3 if rows[at].dpd > 90 else 2 if rows[at].dpd > 30 else int(worst > 30)

        for at in set(openings) & set(rows):
            seen = [stage(quarter) for quarter in range(at, at + span + 1) if quarter in rows]
            known = at + span in rows or (max(rows) < at + span and loan["repaid"].any())
            moved[seen[0], 3 if 3 in seen else seen[-1] if known else 4] += rows[at].ead
    return moved


@pytest.mark.parametrize(
    ("options", "openings", "span"),
    [
        ({}, [7], 4),
        ({"start": "2018Q1"}, range(8), 4),
        ({"start": "2018-06-30", "end": "2019Q4"}, [1, 2, 3], 4),
        ({"start": "2018Q1", "months": 3}, range(11), 1),
    ],
)
def test_the_matrix_agrees_with_a_loop_over_loans(options, openings, span):
    result = stage_matrix(PANEL, "group", **options)
    for group, loans in PANEL.groupby("group"):
        moved, ours = slow_moves(loans, openings, span), result[result["group"] == str(group)]
        assert ours[TO].to_numpy() * ours[["ead"]].to_numpy() == pytest.approx(moved[:, :4])
        assert ours["ead_left_out"].to_numpy() == pytest.approx(moved[:, 4])


def test_the_matrix_carries_the_default_rate_of_its_own_year():
    latest = default_rates(PANEL, by="group").iloc[-1]
    carried = stage_matrix(PANEL, "group")["default_rate"][::4]
    assert carried.tolist() == pytest.approx([latest["group_1"], latest["group_2"]])


def test_planted_rates_are_recovered_by_quarter_and_by_year():
    quarterly = np.array(
        [[0.97, 0, 0.025, 0.005], [0, 0.9, 0.08, 0.02], [0, 0.3, 0.55, 0.15], [0, 0, 0, 1]]
    )
    panel = chain_panel(quarterly, 30_000, 5)
    for months, planted in ((3, quarterly), (12, np.linalg.matrix_power(quarterly, 4))):
        found = stage_matrix(panel, start=1, months=months)[:3]
        error = np.sqrt(planted[:3] * (1 - planted[:3]) / found[["loans"]].to_numpy())
        assert (np.abs(found[TO].to_numpy() - planted[:3]) <= 4 * error).all()


def test_a_quarterly_matrix_cannot_be_stressed():
    with pytest.raises(InputError, match=r"months\) is 3, but default rates look a year ahead"):
        stage_project(PANEL, stage_matrix(PANEL, months=3), {"year": [1], "default_rate": [0.2]})


def test_dates_numbers_and_a_read_panel_give_the_same_matrix():
    quarters = pd.PeriodIndex(PANEL["period"], freq="Q")
    expected = stage_matrix(PANEL)
    for panel in (
        PANEL.assign(period=quarters.end_time.normalize()),
        PANEL.assign(period=quarters.asi8).rename(columns={"ead": "balance"}),
        PANEL.assign(period=quarters.asi8 * 3).rename(columns={"period": "month"}),
        read_panel(Table.from_frame("panel", PANEL)),
    ):
        pd.testing.assert_frame_equal(stage_matrix(panel), expected)


def test_a_group_with_an_empty_stage_borrows_all_groups_row():
    calm = PANEL.query("dpd == 0").assign(loan_id=lambda f: "C" + f["loan_id"], group=3)
    result = stage_matrix(pd.concat([PANEL, calm]), "group").set_index(["group", "stage"])
    assert result.loc[("3", "2"), "source"] == "all groups"
    assert result.loc[("3", "2"), TO].tolist() == pytest.approx(
        stage_matrix(PANEL)[TO].iloc[2].tolist()
    )


@pytest.mark.parametrize(
    ("panel", "options", "words"),
    [
        (PANEL[PANEL["period"] < "2019"], {}, "covers 9 months, and a move takes 12"),
        (PANEL, {"start": "2020Q3"}, "give one from 2018Q1 to 2019Q4"),
        (PANEL, {"end": 7}, "end is a plain number, but each period of panel is a date"),
        (PANEL, {"end": "soon"}, '^end is "soon"'),
        (PANEL, {"months": 4}, "3 months apart; give a multiple"),
        (PANEL.query("period < '2020Q4' or dpd > 30"), {}, "Over half .* vanishes"),
    ],
)
def test_refusals(panel, options, words):
    with pytest.raises(InputError, match=words):
        stage_matrix(panel, **options)


def test_planted_slopes_are_recovered():
    """Each year's pools split exactly as the planted matrix says."""
    planted, rows = (0.4, 0.15, -0.9), []
    for year, dr in enumerate([0.02, 0.03, 0.06, 0.04, 0.015, 0.01, 0.025], 2010):
        matrix = slow_shift(MATRIX, 0.02, dr, planted)
        for start, end in np.argwhere(matrix[:3] > 0):
            for at, stage in enumerate((start, end)):
                dpd, worst = [0, 0, 60, 120][stage], 45 * (stage == 1)
                ead = 0 if at else matrix[start, end]
                rows.append((f"{year}/{start}{end}", f"{year + at}Q4", dpd, worst, ead))
    panel = pd.DataFrame(rows, columns=["loan_id", "period", "dpd", "worst_dpd", "ead"])
    fit = stage_link_fit(panel)
    assert fit["slope"].tolist() == pytest.approx(planted)
    assert fit["published"].tolist() == list(PUBLISHED)
    path = {"year": [1], "default_rate": [0.05]}
    used = stage_project([1, 0, 0, 0], MATRIX, path, "matrices", 0.02, fit[::-1])
    assert used[TO].to_numpy() == pytest.approx(slow_shift(MATRIX, 0.02, 0.05, planted))


def test_the_slope_and_its_error_agree_with_statsmodels():
    random = np.random.default_rng(3)
    driver = -2 + 0.1 * random.normal(size=50).cumsum()
    move = 0.5 * driver + 0.05 * random.normal(size=50)
    expected = sm.OLS(move[4:] - move[:-4], driver[4:] - driver[:-4]).fit(
        cov_type="HAC", cov_kwds={"maxlags": 7, "use_correction": True}
    )
    found = fit_slope(norm.cdf(move), norm.cdf(driver), 4)
    assert found == pytest.approx((expected.params[0], expected.bse[0], 46))


def test_the_history_holds_each_year_s_matrix():
    history = stage_link_fit(PANEL, "history").set_index("period")
    moved = slow_moves(PANEL, [5], 4)[2, :4]
    assert history.loc["2019Q2", "2_to_1b"] == pytest.approx(moved[1] / moved.sum())
    with pytest.raises(InputError, match="use the published slopes"):
        stage_link_fit(PANEL[PANEL["period"] < "2020"])
