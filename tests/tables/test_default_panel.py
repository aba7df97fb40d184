import numpy as np
import pandas as pd
import pytest

from lgd_xl import InputError, default_flag, default_rates
from tests.risk_group_books import planted_panel
from tests.support import sheet


def ragged(seed, periods=14):
    """Synthetic loans that enter, cure, skip periods, vanish and repay, in shuffled rows."""
    rng = np.random.default_rng(seed)
    rows = []
    for loan in range(200):
        start = rng.integers(-8, periods)
        life = list(range(max(start, 0), min(start + rng.integers(1, 25), periods)))
        life = [t for t in life if rng.random() > 0.03]
        repaid = rng.random() < 0.6
        for t in life:
            dpd = rng.choice([0, 89, 90, 200], p=[0.85, 0.07, 0.04, 0.04])
            rows.append((f"L{loan}", t, dpd, rng.uniform(1, 9), repaid and t == life[-1], loan % 3))
    frame = pd.DataFrame(rows, columns=["loan_id", "period", "dpd", "ead", "repaid", "grade"])
    return frame.sample(frac=1, random_state=seed).reset_index(drop=True)


def flags_by_loop(panel, horizon):
    rows = {(row.loan_id, row.period): row for row in panel.itertuples()}
    end = panel.period.max()

    def flag(row):
        if row.dpd >= 90 or row.period + horizon > end:
            return np.nan
        ahead = [rows.get((row.loan_id, row.period + n)) for n in range(horizon + 1)]
        if any(later and later.dpd >= 90 for later in ahead):
            return 1
        for later in ahead:
            if later is None:
                return np.nan
            if later.repaid:
                break
        return 0

    return np.array([flag(row) for row in panel.itertuples()])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("options", "horizon"), [({}, 4), ({"periods_per_year": 12}, 12)])
def test_flags_agree_with_a_loop(seed, options, horizon):
    panel = ragged(seed)
    found = default_flag(panel, **options)
    np.testing.assert_array_equal(found["default"], flags_by_loop(panel, horizon))
    assert found.loan_id.tolist() == panel.loan_id.tolist()


def test_rates_agree_with_pandas():
    panel = ragged(4)
    known = panel.assign(flag=flags_by_loop(panel, 4)).dropna()
    grouped = known.assign(bad=known.flag * known.ead).groupby(["period", "grade"])
    wide = default_rates(panel, "grade").set_index("period")
    assert list(wide) == ["grade_0", "grade_1", "grade_2"]
    np.testing.assert_allclose(wide, (grouped.bad.sum() / grouped.ead.sum()).unstack())
    long = default_rates(panel, "grade", output="long", weighting="count")
    np.testing.assert_allclose(long.default_rate, grouped.flag.mean())
    np.testing.assert_array_equal(long.loans, grouped.size())


@pytest.mark.parametrize(
    "spell",
    [
        lambda t: f"{2019 + t // 4}Q{t % 4 + 1}",
        lambda t: pd.Period("2019Q1") + t,
        lambda t: (pd.Period("2019Q1") + t).end_time.normalize(),
        lambda t: 201903 + t // 4 * 100 + t % 4 * 3,
    ],
)
def test_the_spelling_of_periods_changes_nothing(spell):
    panel = ragged(5)
    found = default_rates(panel.assign(period=[spell(t) for t in panel.period]))
    assert found.default_rate.tolist() == default_rates(panel).default_rate.tolist()
    assert found.period.tolist() == [spell(t) for t in range(10)]


def test_monthly_dates_look_twelve_rows_ahead():
    panel = ragged(6, periods=20)
    dated = panel.assign(period=[str(pd.Period("2019-01") + t) for t in panel.period])
    np.testing.assert_array_equal(default_flag(dated)["default"], flags_by_loop(panel, 12))


def test_the_last_year_and_the_year_before_a_gap_have_no_rates():
    panel = planted_panel(300, 16)
    whole = default_rates(panel).set_index("period").default_rate
    assert whole.index[-1] == "2012Q4"
    holed = default_rates(panel[panel.period != "2011Q3"]).set_index("period").default_rate
    assert (
        holed.to_dict() == whole.drop(["2010Q3", "2010Q4", "2011Q1", "2011Q2", "2011Q3"]).to_dict()
    )


def test_a_last_exposure_of_zero_is_a_repayment_unless_the_panel_says_otherwise():
    rows = [("A", t, 0, 9) for t in range(6)] + [("B", 0, 0, 9), ("B", 1, None, 0)]
    panel = pd.DataFrame(rows, columns=["loan_id", "period", "dpd", "balance"])
    assert default_flag(panel).status.tolist()[-2:] == ["repaid", "closed"]
    assert default_flag(panel.assign(repaid=0)).status.tolist()[-2:] == ["unobserved", "closed"]


def test_a_group_mostly_lost_from_sight_has_no_rate():
    panel = planted_panel(600)
    sold = (panel.group == 3) & (panel.period > "2010Q3")
    rates = default_rates(panel[~sold], "group")
    assert rates.group_3.isna().all()
    assert rates.group_2.notna().all()


def test_a_sheet_gives_what_python_gives():
    panel = planted_panel(100)
    header, *rows = sheet("DEFAULT_RATES", [list(panel), *panel.to_numpy().tolist()], "group")
    expected = default_rates(panel, "group")
    assert (header, rows) == (list(expected), expected.to_numpy().tolist())


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda p: p[p.period < "2011"], {}, "followed by 12 months"),
        (lambda p: p.assign(loan_id=range(len(p))), {}, "keeps its loan_id"),
        (lambda p: p.assign(dpd=p.dpd.where(p.index != 2)), {}, "row 3, column dpd"),
        (lambda p: p.assign(ead=-p.ead), {}, "row 1, column ead"),
        (lambda p: p.drop(columns="ead"), {}, "no column ead"),
        (lambda p: p.drop(columns="dpd"), {}, "no column dpd"),
        (lambda p: p, {"months": 10}, "does not divide"),
        (lambda p: p, {"periods_per_year": 12}, "give 4"),
        (lambda p: p, {"output": "lng"}, "did you mean long"),
    ],
)
def test_refusals(change, options, words):
    with pytest.raises(InputError, match=words):
        default_rates(change(planted_panel(5).assign(dpd=0)), **options)
