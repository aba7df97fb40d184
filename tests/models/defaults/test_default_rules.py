"""Each rule on a small synthetic ledger, whose expected cases are worked out in the test."""

import pandas as pd
import pytest

from lgd_xl import InputError, default_events, workout_table
from tests.support import assert_error, sheet


def loan(name="A", start=1, **columns):
    n = max(len(values) for values in columns.values() if isinstance(values, list))
    return pd.DataFrame(
        {"loan_id": name, "period": range(start, start + n), "balance": 1000.0} | columns
    )


def spells(*loans, **rules):
    cases = default_events(pd.concat(loans), **rules).fillna({"end_date": 0})
    columns = ["case_id", "default_date", "end_date", "outcome", "trigger"]
    return list(cases[columns].itertuples(index=False, name=None))


def test_ninety_days_is_no_default_and_a_second_default_is_a_second_case():
    assert spells(loan(dpd=[90, 91, 90, 120])) == [
        ("A#1", 2, 3, "cured", "past_due"),
        ("A#2", 4, 0, "open", "past_due"),
    ]


@pytest.mark.parametrize(("worst", "outcome"), [(180, "cured"), (181, "open")])
def test_no_cure_after_180_days(worst, outcome):
    cases = default_events(loan(dpd=[0, 100, worst, 0]))
    assert cases[["outcome", "irreversible"]].values.tolist() == [[outcome, worst > 180]]


@pytest.mark.parametrize(
    ("rules", "instalment", "limit"),
    [
        ({"minimum_wage": 15}, 50, 15),
        ({"minimum_wage": 99}, 50, 20),  # 2% of 1,000
        ({"minimum_wage": 99}, 10, 10),
        ({"minimum_wage": 15, "threshold": 70}, 10, 70),
        ({"threshold": 0}, 10, 0),
    ],
)
def test_arrears_must_exceed_the_threshold(rules, instalment, limit):
    history = loan(dpd=[200, 100, 100], arrears=[limit, limit + 0.01, limit], instalment=instalment)
    assert spells(history, **rules) == [("A#1", 2, 3, "cured", "past_due")]


def test_the_share_is_of_all_the_clients_loans():
    late = loan(dpd=[100, 100], arrears=30, instalment=50, client_id="C")
    other = loan("B", dpd=[0, 0], arrears=0, instalment=50, client_id="C")
    assert len(spells(late, minimum_wage=99)) == 1  # 30 is over 20,
    assert spells(late, other, minimum_wage=99) == []  # but not over 40.


def test_the_wage_is_the_one_in_force_when_the_delay_began():
    history = loan(dpd=[0, 70, 100], arrears=[0, 12, 12], instalment=50, minimum_wage=[15, 10, 15])
    assert spells(history) == [("A#1", 3, 0, "open", "past_due")]


def test_death_lasts_until_it_is_cleared_and_fraud_for_ever():
    assert spells(loan(dpd=0, death=[0, 1, None, 0]), loan("B", dpd=0, fraud=[0, 1, 0, 0])) == [
        ("A#1", 2, 4, "cured", "death"),
        ("B#1", 2, 0, "open", "fraud"),
    ]


def test_a_default_spreads_to_a_loan_with_no_row_that_month():
    late = loan(dpd=[0, 100, 0], client_id="C")
    other = loan("B", dpd=0, balance=[500, 490, 480], client_id="C").drop(1)
    assert spells(late, other)[1] == ("B#1", 2, 3, "cured", "cross_default")
    assert default_events(pd.concat([late, other])).ead.tolist() == [1000, 500]
    assert len(spells(late, other, cross_default=False)) == 1


def test_blank_clients_are_not_one_client():
    assert len(spells(loan(dpd=[100], client_id=""), loan("B", dpd=[0], client_id=""))) == 1


def test_a_client_written_once_holds_for_the_whole_loan():
    late = loan(dpd=[100, 0, 100], client_id=["", "C", ""])
    assert len(spells(late, loan("B", dpd=[0, 0, 0], client_id="C"))) == 4


def test_probation_joins_defaults_that_follow_closely():
    history = loan(dpd=[100, 0, 0, 100, 0, 0, 0])
    assert spells(history, probation=2) == [("A#1", 1, 7, "cured", "past_due")]


def test_a_zero_balance_closes_and_keeps_the_exposure_before_it():
    cases = default_events(loan(dpd=[80, 110, 0], balance=[900, 0, 0]))
    assert cases[["ead", "end_date", "outcome"]].values.tolist() == [[900, 2, "closed"]]


def test_a_loan_that_drops_out_has_closed_unless_closings_are_recorded():
    gone, other = loan(dpd=[0, 100]), loan("B", dpd=[0] * 5)
    assert spells(gone, other) == [("A#1", 2, 3, "closed", "past_due")]
    cases = default_events(pd.concat([gone, other]).assign(closed=0))
    assert cases[["outcome", "note"]].values.tolist() == [["open", "the loan's rows stop early"]]


def test_a_payment_settles_the_oldest_arrear():
    dates = pd.date_range("2021-01-31", periods=7, freq="ME")
    history = loan(period=dates, due=100.1, paid=[0, 0, 0, 100.1, 0, 0, 600.6])
    (case,) = default_events(history, threshold=0).itertuples()
    # April pays January. February's instalment is 92 days old on 31 May.
    assert (case.default_date, case.dpd, case.end_date) == (dates[4], 92, dates[6])
    earlier = history.assign(due_date=dates - pd.Timedelta(days=20), paid=0)
    assert default_events(earlier, threshold=0).dpd.tolist() == [89 + 20]


def test_rounding_dust_is_no_arrear():
    assert spells(loan(due=[0.1, 0.2, 0, 0, 0, 0], paid=[0.3, 0, 0, 0, 0, 0]), threshold=0) == []


def test_opening_arrears_are_settled_first():
    # Each payment covers what fell due four periods, or 120 days, before.
    history = loan(due=[10] * 6, paid=10, arrears=50)
    assert spells(history, threshold=0) == [("A#1", 5, 0, "open", "past_due")]


def test_other_columns_are_as_at_the_default():
    cases = default_events(loan(dpd=[0, 100, 130], rate=[0.05, 0.06, 0.07], outcome="x"))
    assert cases[["rate", "history_outcome"]].values.tolist() == [[0.06, "x"]]


def test_a_book_without_defaults_gives_the_header():
    (header,) = sheet("DEFAULT_EVENTS", [["loan_id", "period", "balance", "dpd"], ["A", 1, 5, 0]])
    assert header[:2] == ["case_id", "loan_id"]


@pytest.mark.parametrize(
    ("history", "rules", "words"),
    [
        (loan(due=[1]), {}, "no column dpd"),
        (loan(dpd=[1], arrears=1), {}, "minimum_wage has no value"),
        (loan(dpd=[1], arrears=1), {"minimum_wage": 1}, "no column instalment"),
        (loan(dpd=[1]), {"threshold": 5}, "no amounts"),
        (loan(dpd=[1, None]), {}, "row 2, column dpd"),
        (loan(dpd=[1], balance=-5), {}, "row 1, column balance"),
        (loan(dpd=[100], due=1, paid=0), {"threshold": 0}, "add a column arrears"),
        (loan(dpd=[1]), {"default_days": 200}, "irreversible_days is 180"),
    ],
)
def test_refusals(history, rules, words):
    with pytest.raises(InputError, match=words):
        default_events(history, **rules)


def test_a_repeated_month_is_refused_by_row():
    rows = [["A", "2020-03-01", 1, 0], ["B", "2020-03-01", 1, 0], ["A", "2020-03-31", 1, 0]]
    result = sheet("DEFAULT_EVENTS", [["loan_id", "period", "balance", "dpd"], *rows])
    assert_error(result, "#VALUE!", "rows 2 and 4", "loan A twice in 2020-03")


def test_the_workout_takes_the_cases_and_recovers_a_cured_balance():
    months = ["2020-01", "2020-02", "2020-03"]
    history = loan(period=months, dpd=[80, 110, 0], balance=[990, 1000, 800], rate=0.0)
    flows = {"loan_id": ["A"], "date": ["2020-03-15"], "recovery": [150]}
    table = workout_table(default_events(history), flows, "2020-12-31")
    assert table.lgd.tolist() == pytest.approx([1 - (150 + 800) / 1000])
