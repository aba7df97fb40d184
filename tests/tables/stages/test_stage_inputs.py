import numpy as np
import pandas as pd
import pytest

from lgd_xl import macro_fit, macro_forecast, stage_matrix, stage_project, stage_shift, stress_ecl
from lgd_xl.hosts.python_values import to_value
from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import CellError
from tests.stage_books import MATRIX, STAGES, TO, book, path, ragged_panel, slow_shift
from tests.support import assert_error, near, sheet

BOOK, PATH, PANEL = book(), path(), ragged_panel()
GROUPED = stage_matrix(PANEL, "group", start="2018Q1")


def provisions(book=BOOK, matrix=MATRIX, path=PATH, dr_start=0.02, **options):
    return stress_ecl(book, matrix, path, dr_start=dr_start, **options)["provision"].tolist()


def with_row(stage, row):
    matrix = MATRIX.tolist()
    matrix[stage] = row
    return matrix


def quarterly():
    """`PATH` by quarter from 2024Q4, with wrong rates in the quarters that open no year."""
    parts = []
    for name, own in PATH.groupby("scenario", sort=False):
        rates = np.full(13, 0.5)
        rates[::4] = [*own["default_rate"], np.nan]
        index = 80 * np.append(1, np.repeat((1 + own["house_price_change"]) ** 0.25, 4)).cumprod()
        periods = pd.period_range("2024Q4", periods=13, freq="Q").astype(str)
        columns = {"scenario": name, "period": periods, "default_rate": rates, "hpi": index}
        parts.append(pd.DataFrame(columns | {"weight": own["weight"].iloc[0]}))
    return pd.concat(parts, ignore_index=True)


@pytest.mark.parametrize("row", [[0, 0.33, 0.33, 0.33], [0, 0.334, 0.334, 0.333]])
def test_rounding_is_taken_up_by_the_stayers(row):
    mended = stage_shift(with_row(2, row), 0.02, 0.02)[2]
    assert mended == pytest.approx([0, row[1], 1 - row[1] - row[3], row[3]])


@pytest.mark.parametrize(
    ("stage", "row", "words"),
    [
        (1, [0, 0.75, 0.17, 0], "(row 2, stage 1b) sums to 0.92"),
        (0, [0.9312, 0.0204, 0.0401, 0], "(row 1, stage 1a) sums to 0.9917"),
        (2, [0, 35, 40, 25], "(row 3, stage 2) holds 35, but a probability is from 0 to 1; did"),
        (2, [0, -0.1, 0.6, 0.5], "(row 3, stage 2) holds -0.1"),
        (3, [0, 0.1, 0, 0.9], "(row 4, stage 3) has moves out of stage 3"),
    ],
)
def test_a_wrong_row_is_named(stage, row, words):
    assert_error(sheet("STAGE_SHIFT", to_value(with_row(stage, row)), 0.02, 0.03), "#NUM!", words)


def test_a_matrix_is_read_however_it_is_labelled():
    rows = MATRIX.tolist()
    labels = [f"Stage {stage}" for stage in STAGES]
    for matrix in (
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX, index=STAGES, columns=STAGES).iloc[::-1, ::-1],
        [[None, "1a", "1b", 2, 3], *([s, *r] for s, r in zip(["1a", "1b", 2], rows, strict=False))],
        [labels, *rows],
        [[f"{100 * chance:g}%" if chance else None for chance in row] for row in rows],
    ):
        assert stage_shift(matrix, 0.02, 0.05) == pytest.approx(slow_shift(MATRIX, 0.02, 0.05))


def test_a_transposed_or_three_stage_matrix_is_refused():
    for matrix, words in ((MATRIX.T, "row 1, stage 1a"), (np.eye(3), "is 3 by 3")):
        with pytest.raises(InputError, match=words):
            stage_shift(matrix, 0.02, 0.05)


@pytest.mark.parametrize("filler", ["", CellError("#N/A")])
def test_the_sheet_takes_its_own_padded_matrix_and_agrees_with_python(filler):
    matrix = sheet("STAGE_MATRIX", to_value(PANEL), "group", "2018Q1")
    padded = [[*row, filler] for row in matrix] + [[filler] * (len(matrix[0]) + 1)]
    expected = to_value(stress_ecl(BOOK, GROUPED, PATH))
    result = sheet("STRESS_ECL", to_value(BOOK), padded, to_value(PATH))
    assert [cell for row in result for cell in row] == near(expected, rel=1e-12)


def test_every_form_of_one_path_gives_the_same_provisions():
    by_quarter = quarterly()
    growth = (1 + PATH["house_price_change"]).groupby(PATH["scenario"]).cumprod()
    rates = by_quarter[["scenario", "period", "default_rate"]]
    macro = by_quarter.drop(columns="default_rate")
    history = macro[:1].assign(scenario="history", weight=np.nan)
    today = {"as_of": "2024Q4"}
    for form, options in (
        (by_quarter, today),
        (by_quarter.sort_values("period", ascending=False, kind="stable"), today),
        (by_quarter.assign(period=[*range(41, 54)] * 2), {"as_of": 41}),
        (pd.concat([by_quarter, by_quarter[:1].assign(period="2024Q3")]), {"as_of": "2024-12-31"}),
        (PATH.assign(year=PATH["year"] + 2024), {}),
        (PATH.drop(columns="house_price_change").assign(shock=growth - 1), {}),
        (PATH.assign(weight=[0.7, None, None, 0.3, None, None]), {}),
        (by_quarter.drop(columns="hpi").assign(shock=by_quarter["hpi"] / 100 - 1), today),
        (rates, today | {"macro": macro}),
        (rates, today | {"macro": pd.concat([history, macro[macro["period"] > "2024Q4"]])}),
    ):
        assert provisions(path=form, **options) == pytest.approx(provisions())
    ends = stress_ecl(BOOK, GROUPED, by_quarter[::-1])["period"][:4]
    assert ends.tolist() == ["2024Q4", "2025Q4", "2026Q4", "2027Q4"]


def test_each_group_moves_from_its_own_rate():
    rates = {"year": [1], "group_2": [0.3], "group_1": [GROUPED["default_rate"][0]]}
    result = stage_project(BOOK, GROUPED, rates, "matrices")[TO].to_numpy()
    observed = GROUPED[TO].to_numpy()
    assert result[:4] == pytest.approx(observed[:4])
    assert result[4:] == pytest.approx(slow_shift(observed[4:], GROUPED["default_rate"][4], 0.3))
    stated = stage_project(BOOK, GROUPED, rates, "matrices", {1: 0.1, 2: 0.3})[TO].to_numpy()
    assert stated[4:] == pytest.approx(observed[4:])


def test_one_path_for_all_groups_moves_from_the_whole_book_s_rate():
    matrix = GROUPED.assign(default_rate=np.repeat([0.1, 0.2], 4))
    weights = matrix[matrix["stage"] != "3"].groupby("group")["ead"].sum()
    whole = np.average([0.1, 0.2], weights=weights)
    result = stage_project(BOOK, matrix, {"year": [1], "default_rate": [whole]}, "matrices")
    assert result[TO].to_numpy() == pytest.approx(matrix[TO].to_numpy())


def test_a_macro_forecast_is_taken_as_it_is():
    jobless = [5, 6, 8, 7, 7, 9, 6, 5, 6, 7]
    rates = {"period": range(1, 11), "group_1": np.multiply(jobless, 0.02)}
    rates["group_2"] = np.multiply(jobless, 0.03)
    model = macro_fit(rates, {"period": range(1, 11), "jobless": jobless}, lags=0)
    macro = pd.DataFrame({"period": range(10, 19), "jobless": np.linspace(7, 9, 9), "hpi": 100})
    forecast = macro_forecast(model, macro)
    by_year = {"year": [1, 2, 3], "group_1": [0.14, 0.16, 0.18], "group_2": [0.21, 0.24, 0.27]}
    expected = stress_ecl(BOOK, GROUPED, by_year, macro={"year": [1, 2], "shock": [0, 0]}, years=2)
    found = stress_ecl(BOOK, GROUPED, forecast, macro=macro)
    assert found["provision"].tolist() == pytest.approx(expected["provision"].tolist())


def test_of_a_panel_the_book_is_the_last_period_with_its_history():
    closing = PANEL[PANEL["period"] == "2020Q4"]
    worst = closing["loan_id"].map(PANEL.groupby("loan_id")["dpd"].max())
    rates = {"period": ["2020Q3", "2020Q4"], "default_rate": [0.9, 0.3]}
    expected = stage_project(closing.assign(worst_dpd=worst), GROUPED, rates, as_of="2020Q4")
    assert expected["ead_1b"][0] > 0
    assert expected["ead"][0] == pytest.approx(closing["ead"].sum())
    pd.testing.assert_frame_equal(stage_project(PANEL, GROUPED, rates), expected)


def test_a_book_is_staged_by_label_or_by_delay():
    worst = [0, 45, 0, 0, 0, 0]
    for loans in (
        BOOK.assign(stage=["Stage 1", 1, 2.0, "S3", "2", "1A"], worst_dpd=worst),
        BOOK.drop(columns="stage").assign(dpd=[0, 5, 31, 91, 90, 30], worst_dpd=worst),
    ):
        assert provisions(loans) == pytest.approx(provisions())


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"book": BOOK.assign(stage="4")}, r'row 1, column stage\) is "4"'),
        ({"book": BOOK.assign(ltv=80)}, r"row 1, column ltv\) is 80.*did you mean 80%"),
        ({"book": BOOK.replace("Vas", "Wessex")}, r'row 4, column region\) is "Wessex"'),
        ({"book": BOOK.replace("village", "")}, r"row 4, column settlement\)"),
        ({"book": BOOK.assign(kind=["linear"] * 5 + ["odd"])}, r'row 6, column kind\) is "odd"'),
        ({"book": BOOK.drop(columns="months")}, "no column months"),
        ({"book": BOOK.assign(period=range(6))}, "keep today's rows only"),
        ({"book": BOOK.assign(group=3), "matrix": GROUPED}, "matrix has nothing for group 3"),
        ({"book": BOOK.drop(columns="group"), "matrix": GROUPED}, "book has no column group"),
        ({"dr_start": None}, "give dr_start"),
        ({"dr_start": 0}, "starting default rate is 0"),
        ({"dr_start": {1: 0.1, 2: 0.2}}, "path has one default rate"),
        ({"path": PATH.assign(weight=0.4)}, "sum to 0.8"),
        ({"path": PATH.assign(default_rate=2)}, "did you mean 2%"),
        ({"path": PATH.assign(group_1=0.02)}, "path has nothing for group 2"),
        ({"path": PATH.drop(index=4)}, r"scenario adverse\) has no value .* for year 2"),
        ({"path": PATH.drop(columns="scenario")}, r"row 4, column year\) is repeated"),
        ({"path": PATH.drop(columns="house_price_change")}, "exactly one of the columns"),
        ({"path": PATH.rename(columns={"year": "period"})}, "head the column year"),
        ({"path": PATH.rename(columns={"house_price_change": "hpi"})}, "no row for today, year 0"),
        ({"path": quarterly().assign(hpi=[0.01, 0.03] * 13)}, "so it is no index"),
        ({"path": quarterly(), "as_of": "2024Q3"}, "for 2024Q3, whose rate looks ahead"),
        ({"path": quarterly().drop(columns="hpi"), "macro": PATH}, "count time differently"),
        ({"years": 4}, "for year 4; add it, or give fewer years"),
        ({"slopes": [0.5, 0.2]}, "slopes needs three numbers"),
    ],
)
def test_refusals_name_the_place(given, words):
    with pytest.raises(InputError, match=words):
        provisions(**given)
