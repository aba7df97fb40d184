"""MACRO_FORECAST against the planted paths, and the stored model's round trips."""

import io

import numpy as np
import pandas as pd
import pytest

from lgd_xl import InputError, macro_fit, macro_forecast
from lgd_xl.tables.cells import CellError
from tests.models.macro.economy import cells, economy
from tests.support import sheet

TRUTH, WHOLE = economy(76, noise=0)
RATES, MACRO, SCENARIO = TRUTH[:60], WHOLE[:64], WHOLE[64:72]
MODEL = macro_fit(RATES, MACRO)
GROUPS = ["1", "2"]


def path(model=MODEL, scenario=SCENARIO, output="path"):
    """The rates after today."""
    return macro_forecast(model, scenario, output)[GROUPS].to_numpy()[1:]


@pytest.mark.parametrize("step", [1, 4])
@pytest.mark.parametrize(("output", "first"), [("path", 63), ("all", 59)])
def test_the_planted_path_continues_across_the_year_without_rates(output, first, step):
    forecast = macro_forecast(macro_fit(RATES, MACRO, step=step), SCENARIO, output)
    assert forecast.period.tolist() == TRUTH.period[first:72].tolist()
    assert forecast[GROUPS].to_numpy() == pytest.approx(TRUTH[GROUPS][first:72].to_numpy())


def test_a_scenario_supplies_what_the_macro_history_lacks():
    assert path(macro_fit(RATES, MACRO[:57]), WHOLE[57:72])[4:] == pytest.approx(path())


def test_repeated_history_order_and_a_single_row():
    repeated = pd.concat([MACRO.round(1), SCENARIO])[::-1]
    assert path(scenario=repeated) == pytest.approx(path())
    assert path(scenario=SCENARIO[:1]) == pytest.approx(path()[:1])


def test_several_scenarios():
    adverse = SCENARIO.assign(jobless=SCENARIO.jobless + 2)
    parts = {"history": MACRO, "Base": SCENARIO, "Adverse": adverse}
    both = macro_forecast(MODEL, pd.concat(t.assign(scenario=name) for name, t in parts.items()))
    assert both.scenario.tolist() == ["Base"] * 9 + ["Adverse"] * 9
    assert both["2"][10:].to_numpy() - both["2"][1:9].to_numpy() == pytest.approx([2 * 0.008] * 8)


@pytest.mark.parametrize("kind", ["linear", "logit", "probit"])
@pytest.mark.parametrize("jobless", [-1e90, 1e4, [1e90, -1e90] * 4])
def test_paths_stay_inside_0_and_1(kind, jobless):
    rates = path(macro_fit(RATES, MACRO, kind=kind), SCENARIO.assign(jobless=jobless))
    assert ((rates > 0) & (rates < 1)).all()


def test_with_nothing_selected_the_last_rate_stays():
    model = macro_fit(RATES.assign(**{"1": np.linspace(0.01, 0.03, 60)}), MACRO)
    assert path(model)[:, 0] == pytest.approx([0.03] * 8)


def test_the_model_may_be_sorted_saved_and_padded():
    saved = pd.read_csv(io.StringIO(MODEL.sort_values("value").to_csv(index=False)))
    assert path(saved) == pytest.approx(path())
    fitted = sheet("MACRO_FIT", cells(RATES), cells(MACRO))
    for filler in ("", CellError("#N/A")):
        padded = [[*row, filler] for row in fitted] + [[filler] * 12] * 3
        result = sheet("MACRO_FORECAST", padded, cells(SCENARIO))
        assert np.array([row[1:] for row in result[2:]]) == pytest.approx(path())


@pytest.mark.parametrize(
    ("model", "scenario", "words"),
    [
        (MODEL[:-1], SCENARIO, "cut short"),
        (pd.concat([MODEL, MODEL]), SCENARIO, "repeats rows"),
        (MODEL.iloc[:, :7], SCENARIO, "no column value"),
        (MODEL, MACRO, "no period after 2019Q4"),
        (MODEL, SCENARIO.drop(columns="hpi"), "no column hpi"),
        (MODEL, SCENARIO.drop(index=66), "no jobless for 2020Q3"),
        (MODEL, SCENARIO[3::4], "no jobless for 2020Q1"),
        (MODEL, SCENARIO.assign(jobless=SCENARIO.jobless / 100), "percent or fraction"),
        (MODEL, WHOLE.assign(hpi=WHOLE.hpi * 1.2), "use the same series"),
        (MODEL, SCENARIO.assign(hpi=0.0), "above 0"),
        (MODEL, SCENARIO.assign(scenario=["a"] + [None] * 7), "row 2.*blank"),
    ],
)
def test_refusals(model, scenario, words):
    with pytest.raises(InputError, match=words):
        macro_forecast(model, scenario)
