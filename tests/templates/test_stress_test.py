"""stress_test.xlsx with other scenarios and data pasted in, against the Python API."""

import numpy as np
import pandas as pd
import pytest

import lgd_xl
from lgd_xl.templates import synthetic_panel as truth
from lgd_xl.templates.stress_test.sample import synthetic_sample
from tests.templates.books import WORKBOOKS, Values, recalculated

BOOK = WORKBOOKS / "stress_test.xlsx"
SIGNS = "unemployment+, house_prices-, interest_rate+"


def frame(cells):
    table = pd.DataFrame(cells[1:], columns=cells[0]).replace("", None).dropna(how="all")
    return table[[header for header in cells[0] if header]].infer_objects()


def rows(table):
    return [list(table), *table.to_numpy(dtype=object).tolist()]


def assert_same(cells, expected):
    numbers = expected.select_dtypes("number").drop(columns="months", errors="ignore")
    shown = frame(cells)[list(numbers)].to_numpy(float)
    assert shown == pytest.approx(numbers.to_numpy(float), nan_ok=True, abs=1e-8)


def assert_follows_the_api(book, panel, history, macro, scenarios, weight, years=3, k=0.3):
    model = lgd_xl.risk_groups_fit(
        panel, "age, pti, ltv, rate", book["clusters_used"], merge=0.1, screen=1
    )
    panel = panel.assign(group=lgd_xl.risk_groups_assign(model, panel).group.to_numpy())
    own = lgd_xl.default_rates(panel, "group")
    assert_same(book["own_rates"], own)
    rates = own if history is None else history
    fit = lgd_xl.macro_fit(rates, macro, signs=SIGNS, significance=book["significance_used"])
    checks = lgd_xl.macro_checks(fit, rates, macro)
    assert frame(book["checks"]).verdict.tolist() == checks.verdict.tolist()
    path = lgd_xl.macro_forecast(fit, scenarios)
    prices = pd.concat([*(macro.assign(scenario=s) for s in ("baseline", "adverse")), scenarios])
    path = path.merge(prices[["scenario", "period", "house_prices"]])
    path["weight"] = np.where(path.scenario == "adverse", weight, 1 - weight)
    matrix = lgd_xl.stage_matrix(panel, "group", panel.period.min())
    assert_same(book["matrix"], matrix)
    for output in ("balances", "matrices"):
        assert_same(book[output], lgd_xl.stage_project(panel, matrix, path, output, years=years))
    ecl = lgd_xl.stress_ecl(panel, matrix, path, years=years, k=k)
    assert_same(book["ecl"], ecl)
    for column in ("provision", "ead_2", "ead_3"):
        shown = book[f"yearly_{column}_adverse"][0][: years + 1]
        assert shown == pytest.approx(ecl[column][ecl.scenario == "adverse"].tolist())
    totals = lgd_xl.stress_ecl(panel, matrix, path, "summary", years=years, k=k)
    for row in totals.itertuples():
        assert book[f"charge_{row.scenario}"] == pytest.approx(row.charge)
        assert book[f"charge_{row.scenario}_share"] == pytest.approx(row.charge_rate)
        assert book["opening"] == pytest.approx(row.opening_provision)
    assert book.errors() == []


@pytest.fixture(scope="module")
def sample():
    return {name: frame(cells) for name, cells in vars(synthetic_sample()).items()}


def test_the_sample_recovers_the_planted_effects_and_no_others():
    book = Values(BOOK)
    terms = frame(book["macro_model"]).query("role == 'number'")
    assert [*zip(terms.term, terms.lag, strict=True)] == [
        ("unemployment", 0),
        ("house_prices", 1),
    ] * 3
    # A log change of an index near 100 is a hundredth of its change.
    planted = np.column_stack([truth.UNEMPLOYMENT_EFFECTS, 100 * truth.HOUSE_PRICE_EFFECTS])
    assert (abs(terms.value - planted.ravel()) < 3 * terms.se).all()
    assert book["charge_adverse"] > book["charge_weighted"] > book["charge_baseline"]


def test_edited_scenarios_and_settings(sample, tmp_path):
    scenarios = sample["scenarios"].query("period < '2028'")[::-1].iloc[:, ::-1].copy()
    scenarios.loc[scenarios.scenario == "adverse", "unemployment"] += 2
    book = recalculated(
        BOOK, tmp_path / "book.xlsx", scenarios=rows(scenarios), weight_adverse=0.6,
        years_input=2, k_input=0.4,
    )  # fmt: skip
    assert_follows_the_api(book, **sample | {"scenarios": scenarios}, weight=0.6, years=2, k=0.4)
    assert not book["yearly_charge_adverse"][0][3]
    loans, defaults, rates, p = (
        book[name][0][:3]
        for name in ("group_loans", "group_defaults", "history_rates", "history_p")
    )
    assert rates == sample["history"].iloc[-1, 1:4].tolist()
    assert p == pytest.approx(lgd_xl.pd_backtest(rates, loans, defaults))
    opening = sample["panel"].query("period == '2024Q4' and dpd < 90")
    assert sum(loans) == len(opening)


def test_another_panel_with_no_history(tmp_path):
    made = truth.synthetic_panel(320, 32, seed=2)
    panel = pd.DataFrame(made.panel).rename(columns={"term": "months"}).iloc[:, ::-1]
    macro, scenarios = pd.DataFrame(made.macro), pd.DataFrame(made.scenarios)
    book = recalculated(
        BOOK, tmp_path / "book.xlsx", panel=rows(panel), history=[], macro=rows(macro),
        scenarios=rows(scenarios), clusters_input=2,
    )  # fmt: skip
    assert_follows_the_api(book, panel, None, macro, scenarios, 0.3)
    assert "noisy" in book["rates_status"]
    assert "synthetic" not in book["status"]
    assert "no macro term" in book["status"]


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("panel", lambda t: t.assign(loan_id=t.loan_id.str[10:]), "History still holds"),
        ("history", lambda t: t.drop(columns="group_2"), "Panel gives 3 groups"),
        ("scenarios", lambda t: t.drop(index=15), "Scenarios: scenario adverse has no"),
    ],
)
def test_bad_input_gives_a_reason_and_no_figure(sample, tmp_path, name, change, words):
    book = recalculated(BOOK, tmp_path / "book.xlsx", **{name: rows(change(sample[name]))})
    assert words in book["status"]
    assert not book["charge_adverse"]
    assert book.errors() == []
