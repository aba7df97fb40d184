"""The whole chain on a synthetic panel, against what was planted and against the functions."""

from functools import reduce

import numpy as np
import pandas as pd
import pytest

import lgd_xl
from lgd_xl.models.errors import InputError
from lgd_xl.tables.stress.chain import run_stress_test
from lgd_xl.tables.stress.options import Options
from lgd_xl.tables.stress.series import by_period
from lgd_xl.tables.table import Table
from lgd_xl.templates import synthetic_panel as planted

TO = ["to_1a", "to_1b", "to_2", "to_3"]


def frames(book):
    return [pd.DataFrame(part) for part in (book.panel, book.macro, book.scenarios)]


def run(panel, macro, *scenarios, **options):
    panel = Table.from_frame("panel", panel)
    macro, *scenarios = (by_period(Table.from_frame("file", f)) for f in (macro, *scenarios))
    return run_stress_test(panel, macro, scenarios, Options(**options))


def charges(test):
    return test.ecl.table("summary")["charge"].to_numpy()


@pytest.fixture(scope="module")
def large():
    book = planted.synthetic_panel(60_000)
    return book, run(*frames(book), logs="none")


@pytest.fixture(scope="module")
def small():
    book = planted.synthetic_panel(1500, 32)
    panel, macro, scenarios = frames(book)
    panel["group"] = book.groups[panel["loan_id"] - 1]
    options = {"lags": 1}
    return panel, macro, scenarios, options, run(panel, macro, scenarios, **options)


def test_the_planted_groups_are_found(large):
    book, test = large
    assert test.grouping.names == ["group_1", "group_2", "group_3"]
    assert (test.grouping.member + 1 == book.groups[book.panel["loan_id"] - 1]).mean() > 0.99


def test_the_planted_macro_effects_are_found(large):
    """Summed over lags, since noise can pass part of an effect to the next lag."""
    for at, equation in enumerate(large[1].model.equations.values()):
        slopes = pd.Series({(t.variable.name, t.lag): s.value for t, s in equation.slopes.items()})
        assert slopes["unemployment"].abs().idxmax() == 0
        assert slopes["house_prices"].abs().idxmax() == 1
        truth = [planted.UNEMPLOYMENT_EFFECTS[at], planted.HOUSE_PRICE_EFFECTS[at]]
        found = [slopes["unemployment"].sum(), slopes["house_prices"].sum()]
        assert found == pytest.approx(truth, rel=0.2)


def test_the_adverse_path_rises_by_the_planted_effects(large):
    book, test = large
    last = test.paths.groupby("scenario").last()[test.grouping.names]
    gap = pd.DataFrame(book.scenarios).groupby("scenario", sort=False).nth(-2)
    jobs, prices = gap[["unemployment", "house_prices"]].diff().iloc[-1]
    truth = planted.UNEMPLOYMENT_EFFECTS * jobs + planted.HOUSE_PRICE_EFFECTS * prices
    assert (last.loc["adverse"] - last.loc["baseline"]).values == pytest.approx(truth, rel=0.2)


def test_the_planted_stage_moves_are_found(large):
    """The year's matrix is the product of its quarters', to four binomial errors."""
    book, test = large
    truth = reduce(np.matmul, book.matrices[-4:]).reshape(-1, 4)
    error = np.sqrt(truth * (1 - truth) / test.matrix[["loans"]].to_numpy())
    assert (np.abs(test.matrix[TO].to_numpy() - truth) <= 4 * error + 1e-12).all()


def test_exposure_is_conserved_and_stress_costs_more(large):
    book, test = large
    panel = frames(book)[0].query("period == '2025Q4' and repaid == 0")
    assert test.ecl.table()["ead"].to_numpy() == pytest.approx(panel["ead"].sum())
    assert 0 < charges(test)[0] < charges(test)[1]


def test_the_chain_gives_what_the_functions_give(small):
    panel, macro, scenarios, _, _ = small
    panel = panel.rename(columns={"term": "months"})
    test = run(panel, macro, scenarios, lags=1)
    model = lgd_xl.macro_fit(lgd_xl.default_rates(panel, by="group"), macro, lags=1)
    path = lgd_xl.macro_forecast(model, scenarios)
    path = path.merge(scenarios[["scenario", "period", "house_prices"]], how="left")
    path = path.fillna({"house_prices": macro["house_prices"].iloc[-1]})
    matrix = lgd_xl.stage_matrix(panel, by="group", start=test.matrix_start)
    expected = lgd_xl.stress_ecl(panel, matrix, path)
    assert test.ecl.table()["provision"].values == pytest.approx(expected["provision"].values)


def turned(frame):
    ids = [name for name in ("scenario",) if name in frame]
    long = frame.melt([*ids, "period"])
    return long.pivot_table("value", [*ids, "variable"], "period", sort=False).reset_index()


def in_parts(frame):
    years = frame["period"].str[:4].astype(int)
    return frame.assign(year=years, quarter=frame["period"].str[-1]).drop(columns="period")


def dated(frame):
    days = pd.PeriodIndex(frame["period"], freq="Q").to_timestamp()
    return frame.assign(period=days).rename(columns={"period": "observation_date"})


@pytest.mark.parametrize("layout", [turned, in_parts, dated])
def test_the_layout_of_the_macro_files_changes_nothing(small, layout):
    panel, macro, scenarios, options, clean = small
    test = run(panel, layout(macro), layout(scenarios), **options)
    assert charges(test) == pytest.approx(charges(clean))


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p.sample(frac=1, random_state=0),
        lambda p: p.assign(ltv=p["ltv"] * 100, rate=p["rate"] * 100, term=p["term"] / 12),
        lambda p: p.assign(property_value=p["ead"] / p["ltv"]).drop(columns="ltv"),
        lambda p: p.assign(period=pd.PeriodIndex(p["period"], freq="Q").end_time.normalize()),
    ],
)
def test_the_panels_order_and_units_change_nothing(small, change):
    panel, macro, scenarios, options, clean = small
    test = run(change(panel), macro, scenarios, **options)
    assert charges(test) == pytest.approx(charges(clean))


def test_history_that_runs_into_the_scenarios_gives_way_and_is_listed(small):
    panel, macro, scenarios, options, clean = small
    test = run(panel, pd.concat([macro, scenarios.iloc[:2, 1:]]), scenarios, **options)
    assert charges(test) == pytest.approx(charges(clean))
    assert [row.start for row in test.account.rows] == ["2026Q1", "2026Q2"]


def test_weights_give_the_mean(small):
    panel, macro, scenarios, options, clean = small
    weights = np.where(scenarios["scenario"] == "adverse", 0.3, 0.7)
    test = run(panel, macro, scenarios.assign(weight=weights), **options)
    assert charges(test)[-1] == pytest.approx(charges(clean) @ [0.7, 0.3])


def test_what_is_assumed_is_said(small):
    panel, macro, scenarios, options, _ = small
    panel = panel.drop(columns=["term", "rate", "region", "settlement", "repaid"])
    panel.loc[panel.index[-1], "ltv"] = np.nan
    unpriced = (frame.drop(columns="house_prices") for frame in (macro, scenarios))
    account = run(panel, *unpriced, **options).account
    notes, warnings = " ".join(account.notes), " ".join(account.warnings)
    for column in ("months or term", "rate", "region", "repaid"):
        assert f"There is no column {column}," in notes
    for words in ("LGD is not stressed", "ltv is blank for 1 ", "default rates are too high"):
        assert words in warnings
    assert account.rows[-1].row == len(panel)


def test_a_shock_with_no_history_and_an_empty_column_are_said(small):
    panel, macro, scenarios, options, _ = small
    account = run(panel.assign(region=None), macro, scenarios.assign(gdp=-3), **options).account
    assert any(text.startswith("gdp in file moves no default rate") for text in account.warnings)
    assert any(text.startswith("There is no column region") for text in account.notes)


def test_loans_that_cannot_be_told_apart_are_one_group(small):
    panel, macro, scenarios, options, _ = small
    alike = panel[["loan_id", "period", "dpd", "ead", "repaid"]].assign(ltv=0.8)
    test = run(alike, macro, scenarios, **options)
    assert test.ecl.stress.groups == ["all"]
    assert test.account.warnings[0].startswith("The book is one group")


def test_house_prices_on_another_base_are_refused(small):
    panel, macro, scenarios, options, _ = small
    rebased = scenarios.assign(house_prices=scenarios["house_prices"] * 2)
    with pytest.raises(InputError, match="house_prices from"):
        run(panel, macro, rebased, **options)
