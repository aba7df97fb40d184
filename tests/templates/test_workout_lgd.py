"""workout_lgd.xlsx with other ledgers pasted in, against the Python API."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import lgd_xl
from lgd_xl.templates.workout_lgd import calls, results, sample
from tests.templates.books import WORKBOOKS, Values, recalculated

BOOK, DAY = WORKBOOKS / "workout_lgd.xlsx", date(2021, 6, 30)


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


def column(book, name):
    return np.array([np.nan if row[0] in (None, "") else row[0] for row in book[name]])


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    """As many cases as fit, with other headers in another order, and no optional table."""
    random = np.random.default_rng(3)
    cases = [
        ["Product", "Exposure", "Case", "Date of default", "Closed on", "Outcome", "score", "x"]
    ]
    flows = [["amount", "case", "value date"]]
    for number in range(1, calls.CASES + 1):
        start = date(2016, 1, 1) + timedelta(int(random.integers(1900)))
        cured, ead, x = random.random() < 0.3, random.uniform(50, 150), random.random()
        end = start + timedelta(int(random.integers(40, 500 if cured else 1000)))
        ending = [end, "cured" if cured else "sold"] if end <= DAY else [None, None]
        cases.append([f"<{number % 3}", ead, number, start, *ending, 0.5 * x, x])
        flows.append([0.1 * ead, number, start + timedelta(20)])
        if end <= DAY and not cured:
            flows.append([ead * random.uniform(0, 1.2 - x), number, end])
    book = recalculated(
        BOOK, tmp_path_factory.mktemp("full") / "book.xlsx", cases=cases, cash_flows=flows,
        indirect_costs=[], history=[], reporting_date=DAY, rate_input=0.07, segment_input="product",
        modelled_input="score", predictor_1="x", predictor_2="Product", second="<2",
        weighting_input="exposure",
    )  # fmt: skip
    ledgers = frame(cases), frame(flows), DAY
    return book, ledgers, lgd_xl.workout_table(*ledgers, 0.07)


def test_cases_pools_and_rates(full):
    book, ledgers, table = full
    done = table.dropna(subset="lgd")
    assert book.errors() == []
    assert list(table)[: len(results.COLUMNS)] == list(results.COLUMNS)
    assert column(book, "result_lgd") == pytest.approx(table.lgd.to_numpy(), nan_ok=True)
    assert book["mean_lgd"] == pytest.approx(done.lgd.mean())
    assert book["weighted_lgd"] == pytest.approx(np.average(done.lgd, weights=done.ead))
    assert sum(count for _, count in book["histogram"]) == len(done)
    pools = lgd_xl.lgd_pool(table, "Product", "year", "exposure")
    shown = [row[6] or 0 for row in book["pool_table"] if row[0]]
    assert shown == pytest.approx(list(pools.lgd.fillna(0)))
    for rate, mean, *_ in book["rate_table"]:
        assert mean == pytest.approx(lgd_xl.workout_table(*ledgers, rate).lgd.mean())
    assert book["threshold_status"] == "Does not apply: History is empty."


def test_curves_segments_and_backtest(full):
    book, ledgers, table = full
    done = table.dropna(subset="lgd")
    whole = lgd_xl.recovery_curve(*ledgers, 0.07, weighting="exposure")
    parts = lgd_xl.recovery_curve(*ledgers, 0.07, by="Product", weighting="exposure")
    second = parts[parts.Product == "<2"].recovery_rate
    assert [row[2] for row in book["recovery_table"]] == pytest.approx(
        list(whole.recovery_rate[:49])
    )
    assert [row[7] for row in book["recovery_table"]] == pytest.approx(list(second)[:49])
    compared = lgd_xl.lgd_compare(*(done.lgd[done.Product == name] for name in ("<0", "<2")))
    assert (book["segment_z"], book["segment_chi2"]) == pytest.approx((compared.z, compared.chi2))
    tested = lgd_xl.lgd_backtest(done.score, done.lgd)
    for field in ("n", "bias", "p", "gauc"):
        assert book[f"backtest_{field}"] == pytest.approx(getattr(tested, field))


def test_open_cases_are_estimated_and_flagged(full):
    book, _, table = full
    done = table.dropna(subset="lgd").assign(cured=lambda t: (t.outcome == "cured") * 1)
    cures, others, still = done[done.cured == 1], done[done.cured == 0], table[table.lgd.isna()]
    cure = lgd_xl.model_predict(lgd_xl.model_fit(done, "cured", "x, Product", "logit"), still)
    loss = lgd_xl.model_predict(lgd_xl.model_fit(others, "lgd", "x, Product", "fractional"), still)
    cure_lasts, other_lasts = (
        np.array([(part.months > age).mean() for age in still.months]) for part in (cures, others)
    )
    now = cure * cure_lasts / np.maximum(cure * cure_lasts + (1 - cure) * other_lasts, 1e-300)
    expected = np.minimum(now * cures.lgd.mean() + (1 - now) * loss, 1 - still.recovery_rate)
    assert column(book, "case_estimate")[still.index] == pytest.approx(expected.to_numpy())
    assert list(column(book, "case_basis") == "ESTIMATE") == list(table.lgd.isna())
    assert book["lgd_with_estimates"] == pytest.approx(np.mean([*done.lgd, *expected]))


def test_the_samples_thresholds_and_backtest():
    book, history = Values(BOOK), frame(sample.synthetic_history())
    for threshold, defaults, cured, *_ in book["threshold_table"]:
        rule = {"minimum_wage": 700} if threshold == "The rule" else {"threshold": threshold}
        events = lgd_xl.default_events(history, **rule)
        assert (defaults, cured) == (len(events), sum(events.outcome == "cured"))
    assert book["threshold_table"][1][1] > book["threshold_table"][-1][1]
    cases, flows, costs = map(frame, sample.synthetic_ledgers())
    done = lgd_xl.workout_table(cases, flows, "2024-12-31", None, costs).dropna(subset="lgd")
    modelled = lgd_xl.region_lgd(done.ltv.to_numpy(float), "National")
    assert book["backtest_bias"] == pytest.approx(np.mean(done.lgd - modelled))


@pytest.mark.parametrize("action", ["stop", "skip"])
def test_a_tiny_ledger_with_an_orphan(tmp_path, action):
    cases = [["case_id", "default_date", "ead", "rate", "end_date"]]
    cases += [["A", "2020-01-31", 100, 0.1, "2021-01-31"], ["B", "2021-01-31", 50, 0.1, None]]
    flows = [["case_id", "date", "recovery"], ["A", "2021-01-31", 66], ["Z", "2021-01-31", 5]]
    book = recalculated(
        BOOK, tmp_path / "book.xlsx", cases=cases, cash_flows=flows, indirect_costs=[],
        on_problem_input=action,
    )  # fmt: skip
    assert book.errors() == []
    assert book["findings"][0][:2] == [8, "cash_flows"]
    assert not book["lgd_with_estimates"]
    assert "synthetic sample" in book["threshold_status"]
    if action == "stop":
        assert book["ledger_status"].startswith("cash_flows, row 8:")
        assert not book["mean_lgd"]
    else:
        assert book["ledger_status"].startswith("Rows with problems are left out")
        assert book["mean_lgd"] == pytest.approx(1 - 66 / 1.1 / 100)


def test_the_samples_indirect_costs_are_not_charged_to_other_cases(tmp_path):
    cases = [["case_id", "default_date", "ead", "rate"], ["A", "2020-01-31", 100, 0.1]]
    flows = [["case_id", "date", "recovery"], ["A", "2021-01-31", 99]]
    book = recalculated(BOOK, tmp_path / "book.xlsx", cases=cases, cash_flows=flows)
    assert book["ledger_status"].startswith("Indirect costs still holds the synthetic sample")
    assert not book["mean_lgd"]
