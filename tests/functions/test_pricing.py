"""The pricing functions as a sheet sees them."""

import pytest

from tests.models.pricing import twin
from tests.support import assert_error, column, flat, sheet

LOAN = (1e5, 0.06, 240.0, 0.8, "Budapest")
QUOTE = (1e5, 240.0, 0.01, 0.05, 0.12, 0.8, "Budapest")


def ecl(pd=None, curve=None):
    return sheet("LIFETIME_ECL", *LOAN, None, pd, curve, "ecl_lifetime")


def test_a_schedule_is_a_table_by_default():
    header, *rows = sheet("LOAN_SCHEDULE", 300.0, 0.0, 3.0)
    assert header[:3] == ["month", "opening_balance", "instalment"]
    assert flat(rows[1:]) == pytest.approx([2, 200, 100, 0, 100, 100, 3, 100, 100, 0, 100, 0])


def test_a_table_is_for_one_loan_and_stands_alone():
    assert_error(sheet("LOAN_SCHEDULE", column(1.0, 2.0), 0.05, 12.0), "#VALUE!", "instalment")
    assert_error(sheet("LOAN_PRICE", *QUOTE, None, None, [["npv", "table"]]), "#VALUE!", "alone")
    assert_error(sheet("LOAN_SCHEDULE", 1.0, 6.0, 12.0), "#NUM!", "did you mean 6%")


def test_a_bad_loan_leaves_the_others():
    kinds = column("Linear", "baloon", "interest-only")
    linear, bad, bullet = flat(sheet("LOAN_SCHEDULE", 1200.0, 0.12, 12.0, kinds, "instalment"))
    assert (linear, bullet) == pytest.approx((112, 12))
    assert_error(bad, "#N/A", "kind (item 2)")


@pytest.mark.parametrize(
    "curve",
    [
        column(0.01, 0.03, None),
        [["1%", "3%"]],
        column("PD", 0.01, 0.03),
        [
            ["year", "at_risk", "pd", "cumulative_pd"],
            [1.0, 9.0, 0.01, 0.01],
            [2.0, 8.0, 0.03, 0.04],
        ],
        [["Year", 1.0, 2.0], ["PD", 0.01, 0.03]],
    ],
)
def test_a_curve_however_it_is_laid_out(curve):
    assert ecl(curve=curve) == pytest.approx(sum(twin.ecl(twin.Loan(), 0.06, [0.01, 0.03])))


def test_a_range_in_pd_is_one_for_each_loan():
    expected = [sum(twin.ecl(twin.Loan(pd=pd), 0.06)) for pd in (0.01, 0.03)]
    assert flat(ecl(column(0.01, 0.03))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("pd", "curve", "code", "words"),
    [
        (None, None, "#N/A", "give it or pd_curve"),
        (0.01, column(0.01, 0.02), "#VALUE!", "leave one of them out"),
        (1.0, None, "#NUM!", "did you mean 1%"),
        (None, column(0.01, None, 0.02), "#N/A", "pd_curve (item 2)"),
        (None, column(0.01, 2.0), "#NUM!", "pd_curve (item 2)"),
        (None, [[1.0, 0.01], [2.0, 0.02]], "#VALUE!", "headers year and pd"),
        (None, [["year", "pd"], [1.0, 0.01], [3.0, 0.02]], "#VALUE!", "is 3 where 2 is due"),
        (None, column(*[0.01] * 500), "#VALUE!", "each loan goes in pd"),
    ],
)
def test_a_doubtful_pd_is_refused(pd, curve, code, words):
    assert_error(ecl(pd, curve), code, words)


def test_only_a_loan_with_an_offer_has_a_raroc():
    without, offered = flat(sheet("LOAN_PRICE", *QUOTE, None, column(None, 0.07), "raroc"))
    assert_error(without, "#NUM!", "the offered rate")
    assert offered == pytest.approx(twin.npv_and_raroc(twin.Loan(), twin.Bank(), 0.07)[1])


def test_a_loan_that_no_rate_pays_for():
    result = sheet("LOAN_PRICE", 1.0, 12.0, 0.9, 0.05, 0.12, 9.0, "Budapest", None, None, "funding")
    assert_error(result, "#NUM!", "no rate")
