import numpy as np
import pandas as pd
import pytest
from lifelines import AalenJohansenFitter, KaplanMeierFitter

from lgd_xl import vintage_curves
from lgd_xl.models.errors import InputError
from tests.hazard_books import book, dated
from tests.support import sheet

HEADER = ["origination", "exit", "outcome"]


def test_kaplan_meier_with_late_entry_matches_lifelines():
    loans = book()[0]
    table = vintage_curves(dated(loans), output="table")
    assert table.vintage.nunique() == 5
    for year, curve in table.groupby("vintage"):
        own = loans[(loans.origination - 1) // 12 + 2003 == int(year)]
        entry, last = (own.entry - own.origination).fillna(0), own.exit - own.origination
        own, entry, last = own[last > entry], entry[last > entry], last[last > entry]
        # An entrant joins after the defaults of its month of entry.
        fit = KaplanMeierFitter().fit(last, own.outcome == "default", entry=entry + 0.5)
        survival = fit.survival_function_at_times(curve.age).to_numpy()
        assert curve.cumulative_default.to_numpy() == pytest.approx(1 - survival, abs=1e-12)
        assert (curve.age.min(), curve.age.max()) == (entry.min() + 1, last.max())
        greenwood = np.cumsum(curve.defaults / curve.at_risk / (curve.at_risk - curve.defaults))
        assert curve.se.to_numpy() == pytest.approx(survival * np.sqrt(greenwood), abs=1e-9)


def test_aalen_johansen_with_late_entry_matches_lifelines():
    rng = np.random.default_rng(1)
    last = rng.permutation(np.arange(1, 301))  # No ties, which lifelines would jitter.
    entry = (last * rng.random(300) * (rng.random(300) < 0.4)).astype(int)
    outcome = np.where(last == 300, 0, rng.integers(0, 3, 300))
    loans = {"origination": 0 * last, "entry": entry, "exit": last, "outcome": outcome}
    curve = vintage_curves(loans, "all", True, "table").set_index("age")
    for event, name in ((2, "cumulative_prepayment"), (1, "cumulative_default")):
        fit = AalenJohansenFitter().fit(last, outcome, event, entry=entry + 0.5)
        expected = fit.cumulative_density_.iloc[:, 0].loc[curve.index]
        assert curve[name].to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-12)
    assert (curve.se**2).to_numpy() == pytest.approx(fit.variance_.loc[curve.index], abs=1e-12)


def test_with_ties_and_no_censoring_competing_risks_give_plain_shares():
    rows = [[0, 1, "default"], [0, 1, "prepaid"], [0, 2, "default"], [0, 2, "prepaid"]]
    curve = vintage_curves([HEADER, *rows], "all", True, "table")
    assert curve.cumulative_default.tolist() == [0.25, 0.5]
    assert curve.se.tolist() == pytest.approx(np.sqrt([0.25 * 0.75 / 4, 0.5 * 0.5 / 4]))


def test_a_shuffled_panel_gives_the_curves_of_its_loans():
    loans, panel = book()
    expected = vintage_curves(dated(loans), competing=True)
    pd.testing.assert_frame_equal(
        vintage_curves(dated(panel).sample(frac=1, random_state=1), competing=True), expected
    )
    plain = vintage_curves(panel, "year", True, periods_per_year=12)
    np.testing.assert_array_equal(plain, expected)
    assert list(vintage_curves(loans, "currency")) == ["age", "EUR", "HUF"]


def test_a_curve_stops_where_no_loan_is_at_risk():
    rows = [
        ["2020-01", None, "2020-03", "open"],
        ["2020-01", "2020-06", "2020-08", "default"],
        ["2021-01", "2021-02", "2021-04", "default"],
    ]
    result = sheet("VINTAGE_CURVES", [["origination", "entry", "exit", "outcome"], *rows])
    assert result == [["age", "2020", "2021"], [1, 0, ""], [2, 0, 0], [3, "", 1]]


def test_quarters_are_three_months_of_age():
    rows = [["2020Q1", "2020Q2", "default"], ["2020Q1", "2020Q3", "open"]]
    assert sheet("VINTAGE_CURVES", [HEADER, *rows], "quarter") == [
        ["age", "2020Q1"],
        [3, 0.5],
        [6, 0.5],
    ]


def test_what_is_set_aside_is_counted():
    rows = [
        ("A", 1, 0),
        ("A", 4, 1),
        ("A", 5, 0),
        ("A", 6, 1),
        ("B", 9, 1),
        ("C", 5, 0),
        ("C", 6, 0),
    ]
    panel = pd.DataFrame(rows, columns=["id", "month", "default"]).assign(origination=0)
    assert dict(vintage_curves(panel, output="counts").to_numpy()) == {
        "loans": 2,
        "late_entries": 1,
        "prepayments": 0,
        "loans_never_at_risk": 1,
        "defaults_at_entry": 1,
        "rows_after_exit": 2,
        "periods_filled": 2,
    }


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ([5, 3, "open"], "row 2, column exit.*before the loan's origination"),
        ([1, None, "open"], "last date on which it was seen"),
        ([1, 3, "closed"], "default, prepaid or open"),
        ([1, 3, -1], "not known"),
        (["2020Q1", "2021-05-31", "open"], "less exact"),
        (["2020-01", 3, "open"], "use one kind"),
    ],
)
def test_bad_loans_are_refused(row, words):
    with pytest.raises(InputError, match=words):
        vintage_curves([HEADER, row])


def test_a_final_outcome_copied_down_a_panel_is_refused():
    panel = book()[1]
    with pytest.raises(InputError, match="from its first row"):
        vintage_curves(panel.assign(outcome=panel.groupby("loan_id").outcome.transform("last")))
