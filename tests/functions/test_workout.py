"""Synthetic ledgers. Every expected value is worked out in the test."""

import numpy as np
import pandas as pd
import pytest

from lgd_xl import default_events, lgd_pool, recovery_curve, workout_lgd, workout_table
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import NA, CellError
from tests.support import assert_error, column, sheet

DAY = "2023-12-31"
CASE = ["case_id", "default_date", "ead", "end_date", "outcome", "end_balance"]
FLOW = ["case_id", "date", "recovery", "direct_cost"]
CLOSED = ["A", "2020-01-31", 100.0, "2021-01-31", "closed", None]
PAID = ["A", "2021-01-31", 66.0, 11.0]


def case(name, default="2020-01-31", ead=100.0, end=None, outcome=None, balance=None):
    return [name, default, ead, end, outcome, balance]


def table(cases, flows, rate=0.1, day=DAY, **options):
    return workout_table([CASE, *cases], [FLOW, *flows], day, rate, **options)


def found(cases, flows, **options):
    listed = table(cases, flows, on_problem="list", **options)
    return set(listed[["table", "row", "kind"]].dropna().itertuples(index=False, name=None))


@pytest.mark.parametrize(("flow", "uncut", "cut"), [(55, 0.5, 0.5), (132, -0.2, 0), (-11, 1.1, 1)])
def test_one_case_is_cut_unless_asked_otherwise(flow, uncut, cut):
    assert workout_lgd(100, [12], [flow], 0.1) == pytest.approx(cut)
    assert sheet("WORKOUT_LGD", 100, 12, flow, 0.1, False) == pytest.approx(uncut)


def test_one_case_needs_a_month_for_each_flow():
    assert_error(sheet("WORKOUT_LGD", 100, column(1, 2), 5, 0.1), "#VALUE!", "each cash flow")
    assert_error(sheet("WORKOUT_LGD", 100, 1, 5, 8), "#NUM!", "8%")


def test_months_are_calendar_months():
    flows = [["A", "2020-01-31", 10, 0], ["A", "2020-02-01", 20, 0]]
    assert table([CLOSED], flows).discounted_recovery[0] == pytest.approx(10 + 20 / 1.1 ** (1 / 12))


def test_a_cure_recovers_its_balance_and_no_later_instalment():
    cases, flows = (
        [case("A", end="2021-01-31", outcome="Cured", balance=44)],
        [PAID, ["A", "2021-02-28", 30, 0]],
    )
    assert table(cases, flows).lgd[0] == pytest.approx(1 - (66 - 11 + 44) / 110)
    assert found(cases, flows) == {("cash_flows", 3, "after_cure")}


def test_a_cure_without_a_balance_loses_only_its_costs():
    cases = [case(name, end="2021-01-31", outcome="cured") for name in "AB"]
    assert list(table(cases, [PAID]).lgd) == pytest.approx([11 / 110, 0])


def test_a_recovery_after_a_write_off_counts_until_the_reporting_date():
    flows = [PAID, ["A", "2022-01-31", 12.1, 0], ["A", "2024-01-01", 30, 0]]
    assert table([CLOSED], flows).lgd[0] == pytest.approx(0.4)
    assert found([CLOSED], flows) == {("cash_flows", 4, "after_reporting_date")}


def test_an_earlier_reporting_date_does_not_see_the_future():
    result = table([CLOSED, case("B", "2021-01-31")], [PAID], day="2020-12-31")
    assert list(result.status) == ["NotClosed", "Excluded"]
    assert (result.outcome[0], result.recoveries[0]) == ("open", 0)
    assert result.lgd.isna().all()


@pytest.mark.parametrize(
    ("default", "paid", "options", "status"),
    [
        ("2020-11-30", 90, {}, "NoFurtherRec"),
        ("2020-12-01", 90, {}, "NotClosed"),
        ("2020-11-30", 89.9, {}, "NotClosed"),
        ("2020-11-30", 0, {"min_recovered": 0}, "NoFurtherRec"),
        ("2020-12-01", 90, {"workout_months": 35}, "NoFurtherRec"),
    ],
)
def test_no_further_recovery(default, paid, options, status):
    assert table([case("A", default)], [["A", DAY, paid, 0]], **options).status[0] == status


@pytest.mark.parametrize(
    "flows",
    [
        [FLOW, ["A", "2021-01-31", 66, -11]],
        [FLOW, ["A", "2021-01-31", 66, 13], ["A", "2021-01-31", None, -2]],
        [["case", "date", "amount"], ["A", "2021-01-31", 66], ["A", "2021-01-31", -11]],
        [
            ["id", "date", "amount", "type"],
            ["A", "2021-01-31", 66, "Recovery"],
            ["A", "2021-01-31", 11, "cost"],
        ],
    ],
)
def test_every_way_to_write_a_cost(flows):
    result = workout_table([CASE, CLOSED], flows, DAY, 0.1)
    assert (result.direct_costs[0], result.lgd[0]) == pytest.approx((11, 0.5))


def test_indirect_costs_are_split_over_the_cases_then_in_default():
    cases = [CLOSED, case("B", "2021-01-15", end="2021-02-15")]
    costs = [["month", "cost"], ["2019-12", 7], ["2020-01", 3], ["2021-01", 22], ["2021-03", 5]]
    result = table(cases, [PAID], indirect_costs=costs)
    assert list(result.discounted_recovery) == pytest.approx([50 - 3 - 10, -11])
    listed = found(cases, [PAID], indirect_costs=costs)
    assert {("indirect_costs", 2, "unallocated"), ("indirect_costs", 5, "unallocated")} < listed


def test_the_rate_is_a_column_a_name_or_a_range():
    cases = [[*CASE, "rate", "apr", "region"], [*CLOSED, 0.1, 0.25, "Pest"]]
    for rate, lgd in ((None, 0.5), ("APR", 0.56), (["apr", 0.25], 0.56), ("0%", 0.45)):
        result = workout_table(cases, [FLOW, PAID], DAY, rate)
        assert (result.lgd[0], result.region[0]) == (pytest.approx(lgd), "Pest")


def test_bad_rows_are_listed_and_stop_the_sheet_until_skipped():
    cases = [CLOSED, case("B"), case("B"), case("C", ead=0), case("D", end=DAY, outcome="fine")]
    flows = [PAID, ["Z", DAY, 1, 0], ["A", "2020-01-30", 1, 0], ["C", DAY, 1, 0]]
    assert found(cases, flows) == {
        ("cases", 3, "duplicate_id"),
        ("cases", 4, "duplicate_id"),
        ("cases", 5, "zero_exposure"),
        ("cases", 6, "unknown_word"),
        ("cash_flows", 3, "orphan_flow"),
        ("cash_flows", 4, "before_default"),
        ("cash_flows", 5, "case_excluded"),
    }
    result = sheet("WORKOUT_TABLE", [CASE, *cases], [FLOW, *flows], DAY, 0.1)
    assert_error(result, "#NUM!", "row 5", "6 problems")
    skipped = table(cases, flows, on_problem="skip")
    assert list(skipped.status) == ["WorkoutEnd", *["Excluded"] * 4]
    assert skipped.lgd[0] == pytest.approx(0.5)


@pytest.mark.parametrize("flow", [["A", DAY, "lots", 0], ["A", None, 5, 0], ["A", DAY, None, None]])
def test_an_unreadable_flow_excludes_its_case(flow):
    assert table([CLOSED], [PAID, flow], on_problem="skip").status[0] == "Excluded"


@pytest.mark.parametrize("day", ["2023-12", 2023, "2023Q4"])
def test_the_reporting_date_must_be_a_day(day):
    with pytest.raises(InputError, match="not a day"):
        table([CLOSED], [PAID], day=day)


def test_flows_by_loan_find_each_of_its_defaults():
    days = pd.date_range("2020-01-31", periods=6, freq="ME")
    history = {"loan_id": "L", "period": days, "balance": 100.0, "dpd": [95, 0, 0, 95, 125, 155]}
    flows = {"loan_id": "L", "date": days, "recovery": [1.0, 2, 4, 8, 16, 32]}
    result = workout_table(default_events(history), flows, days[-1], 0.0)
    assert list(result.recoveries) == [3, 56]
    assert list(result.status) == ["WorkoutEnd", "NotClosed"]
    assert (result.cure_balance[0], result.lgd[0]) == (100, 0)


@pytest.mark.parametrize("weighting", ["count", "exposure"])
def test_the_curve_against_a_loop(weighting):
    random, days = np.random.default_rng(0), pd.date_range("2023-01-31", DAY, freq="ME")
    cases, flows, paths = [], [], []
    for name in range(15):
        start, ead = int(random.integers(10)), random.uniform(50, 200)
        end, cured = int(random.integers(start, 12)), name % 3 == 0
        path = np.zeros(12 - start)
        path[: end - start + 1] = random.uniform(0, 9, end - start + 1)
        flows += [[name, days[m], path[m - start] + 1, 1] for m in range(start, end + 1)]
        path[end - start] += 40 * cured
        cases.append(case(name, days[start], ead, days[end], "cured" if cured else "sold", 40))
        paths.append((ead, np.cumsum(path / 1.1 ** (np.arange(len(path)) / 12)) / ead))
    curve = recovery_curve([CASE, *cases], [FLOW, *flows], DAY, 0.1, weighting=weighting)
    assert len(curve) == max(len(path) for _, path in paths)
    for month, row in curve.iterrows():
        eads, rates = zip(
            *[(e, path[month]) for e, path in paths if len(path) > month], strict=True
        )
        mean = np.average(rates, weights=eads if weighting == "exposure" else None)
        assert (row.cases, row.recovery_rate) == pytest.approx((len(rates), mean))


def test_the_curve_of_one_case_ends_at_its_recovery_rate():
    costs = [["month", "cost"], ["2021-01", 22]]
    last = recovery_curve([CASE, CLOSED], [FLOW, PAID], DAY, 0.1, costs, "cohort").iloc[-1]
    assert (last.cohort, last.months) == ("2020", 47)
    assert (last.recovery_rate, last.nominal_recovery_rate) == pytest.approx((0.3, 0.33))


def test_pools_keep_open_cases_and_estimates_apart():
    cases = [
        ["default_date", "ead", "status", "lgd", "lgd_estimate", "region"],
        ["2020-01-31", 100, "WorkoutEnd", 0.1, None, "North"],
        ["2020-04-30", 300, "NoFurtherRec", 0.5, None, "North"],
        ["2020-04-30", 100, "NotClosed", 0.99, 0.9, "South"],
        [None, 0, "Excluded", None, None, "South"],
    ]
    pools = lgd_pool(cases, "region", "quarter", "exposure").set_index(["region", "cohort"])
    assert list(pools.loc["Total", "Total"]) == pytest.approx([2, 1, 1, 400, 0.4, 1, 0.5])
    assert pools.lgd["North", "2020Q2"] == 0.5
    assert np.isnan(pools.lgd["South", "Total"])
    assert lgd_pool(cases).lgd.iloc[-1] == pytest.approx(0.3)


def test_a_padded_table_is_pooled_as_it_is():
    rows = sheet("WORKOUT_TABLE", [CASE, CLOSED, case("B")], [FLOW, PAID], DAY, 0.1)
    padded = [[*row, CellError(NA)] for row in [*rows, [CellError(NA)] * len(rows[0])]]
    assert sheet("LGD_POOL", padded)[-1] == pytest.approx(["Total", 1, 1, 0, 100, 0.5])


@pytest.mark.parametrize(
    "header",
    ["legal_cost", "workout_cost", "CollectionCosts", "Fees (HUF)", "Ügyvédi díj", "perköltség",
     "collateral_recovery", "egyéb megtérülés"],
)  # fmt: skip
@pytest.mark.parametrize("width", [3, 4])
def test_amounts_in_an_unknown_column_are_refused(header, width):
    flows = [[*FLOW[:width], header], [*PAID[:width], 30.0]]
    result = sheet("WORKOUT_TABLE", [CASE, CLOSED], flows, DAY, 0)
    assert_error(result, "#VALUE!", header, "direct_cost")


@pytest.mark.parametrize(
    ("header", "cell"),
    [("cost_centre", 4100), ("költséghely", 4100), ("recovery_id", 7), ("feed", 2),
     ("legal_cost", 0), ("legal_cost", None), ("recovery_source", "sale")],
)  # fmt: skip
def test_columns_without_amounts_are_passed_over(header, cell):
    result = workout_table([CASE, CLOSED], [[*FLOW, header], [*PAID, cell]], DAY, 0)
    assert result.lgd[0] == pytest.approx(1 - (66 - 11) / 100)
