"""On synthetic ledgers. Expected values are worked out in the test, or come from statsmodels."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from lgd_xl.cli import main

CASES = "loan_id,default_date,ead,end_date\nA,2020-01-31,100,2021-01-31\nB,2023-01-31,50,\n"
FLOWS = "loan_id,date,recovery,direct_cost\nA,2021-01-31,60.5,5.5\n"


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(*options, cases=CASES, flows=FLOWS):
        Path("cases.csv").write_text(cases)
        Path("flows.csv").write_text(flows)
        fixed = ["cases.csv", "flows.csv", "--as-of", "2023-12-31", "--rate", "10%"]
        monkeypatch.setattr(sys, "argv", ["lgd-xl", "workout", *fixed, "-o", "out", *options])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_it_writes_every_table(run, suffix):
    status, out, _ = run("--format", suffix)
    assert (status, "50.00%" in out) == (0, True)
    read = {"csv": pd.read_csv, "parquet": pd.read_parquet}.get(
        suffix, lambda path: pd.read_excel(path, engine="calamine")
    )
    assert read(f"out/cases.{suffix}").lgd[0] == pytest.approx(0.5)
    assert read(f"out/pools.{suffix}").open.iloc[-1] == 1
    assert read(f"out/curve.{suffix}").recovery_rate[12] == pytest.approx(0.5)


def test_bad_rows_are_named(run):
    status, _, err = run(flows=FLOWS + "Z,2021-01-31,1,0\nB,2023-02-28,1,000,0\nA,2019-01-31,1,0\n")
    assert status == 1
    assert 'flows.csv, row 3: loan_id "Z" is in no case' in err
    kinds = set(pd.read_csv("out/left_out.csv").kind)
    assert kinds == {"orphan_flow", "broken_row", "before_default", "incomplete"}
    assert list(pd.read_csv("out/cases.csv").status) == ["WorkoutEnd", "Excluded"]


def test_an_input_is_never_overwritten(run):
    status, _, err = run("-o", ".")
    assert (status, "overwritten" in err, Path("cases.csv").read_text()) == (2, True, CASES)


def test_from_a_history(run):
    history = "loan_id,period,balance,dpd\nA,2020-01-31,100,200\nA,2021-01-31,0,0\n"
    assert run("--history", cases=history)[0] == 0
    assert pd.read_csv("out/cases.csv").lgd[0] == pytest.approx(0.5)


@pytest.mark.parametrize("label", ["2020-03", "202003", "2020M03", "2020Q1"])
def test_a_flow_dated_by_the_period_of_default_counts_from_the_default(run, label):
    history = "loan_id,period,balance,dpd\nA,2020-02,100,0\nA,2020-03,100,200\nA,2020-04,0,0\n"
    assert run("--history", cases=history, flows=f"loan_id,date,recovery\nA,{label},40\n")[0] == 0
    case = pd.read_csv("out/cases.csv").iloc[0]
    assert (case.default_date, case.lgd) == ("2020-03-31", pytest.approx(0.6))


@pytest.mark.parametrize("date", ["2020-03-01", "2020-02", "2019Q4"])
def test_an_earlier_day_or_period_is_before_the_default(run, date):
    cases = "loan_id,default_date,ead\nA,2020-03-31,100\n"
    status, _, err = run(cases=cases, flows=f"loan_id,date,recovery\nA,{date},40\n")
    assert (status, "before its default on 2020-03-31" in err) == (1, True)


def test_a_flow_dated_by_the_month_of_a_second_default_goes_to_it(run):
    cases = "loan_id,default_date,ead,end_date\nA,2019-01-31,100,2019-06-30\nA,2020-03-31,80,\n"
    assert run(cases=cases, flows="loan_id,date,recovery\nA,2019-06,7\nA,2020-03,40\n")[0] == 0
    assert list(pd.read_csv("out/cases.csv").recoveries) == [7, 40]


def test_an_estimate_is_at_most_what_is_unrecovered(run):
    ids = {"loan_id": [f"L{number}" for number in range(33)]}
    ends = ["2023-06-30"] * 30 + [""] * 3
    cases = {"default_date": "2023-01-31", "ead": 100, "end_date": ends, "ltv": np.arange(33) % 5}
    flows = {"date": "2023-01-31", "recovery": [30] * 15 + [50] * 15 + [10, 85, 120]}
    run(
        *("--estimate-from", "ltv"),
        cases=pd.DataFrame(ids | cases).to_csv(index=False),
        flows=pd.DataFrame(ids | flows).to_csv(index=False),
    )
    assert list(pd.read_csv("out/cases.csv").lgd_estimate[30:]) == pytest.approx([0.6, 0.15, 0])


def test_too_few_cases_to_estimate_still_gives_the_realised_lgd(run):
    status, out, err = run("--estimate-from", "ead")
    assert (status, "50.00%" in out, "not estimated" in err) == (1, True, True)
    assert run("--estimate-from", "recoveries")[0] == 2


def test_estimates_agree_with_statsmodels_and_stay_apart(run):
    random = np.random.default_rng(0)
    kind, ltv = np.arange(120) % 3, random.uniform(0.3, 1.2, 120)
    paid = np.select([kind == 0, kind == 1], [100 - 60 * ltv * random.random(120), 99 - 7 * ltv], 5)
    ids = {"loan_id": [f"L{number}" for number in range(120)]}
    cases = {"default_date": "2020-01-31", "ead": 100, "end_date": np.where(kind, "", "2021-01-31")}
    status, _, _ = run(
        *("--estimate-from", "ltv"),
        cases=pd.DataFrame(ids | cases | {"ltv": ltv}).to_csv(index=False),
        flows=pd.DataFrame(ids | {"date": "2021-01-31", "recovery": paid}).to_csv(index=False),
    )
    x, lgd = sm.add_constant(ltv), 1 - paid / 110

    def predicted(y, sample):
        return sm.GLM(y[sample], x[sample], sm.families.Binomial()).fit().predict(x[kind == 2])

    chance = predicted(kind * 1.0, kind < 2)
    expected = (1 - chance) * predicted(lgd, kind == 0) + chance * predicted(lgd, kind == 1)
    result = pd.read_csv("out/cases.csv")
    estimated = result[result.lgd_source == "estimated"]
    assert status == 0
    assert list(estimated.lgd_estimate) == pytest.approx(expected, abs=1e-6)
    assert estimated.lgd.isna().all()
    assert pd.read_csv("out/pools.csv").lgd.iloc[-1] == pytest.approx(lgd[kind < 2].mean())
    assert Path("out/model_closing_type.csv").exists()
