"""Result layouts and input shapes. The expected values come from the models, tested apart."""

import pytest

from lgd_xl import lgd_explain, region_lgd
from lgd_xl.models.collateral.risk_index import lgd_risk_index
from lgd_xl.tables.cells import CellError, transposed
from tests.support import assert_error, column, sheet

EDGES = [0.0, 0.4, 0.6, 0.7, 0.8, 1.0]
LABELS = ["<=40%", "40-60%", "60–70", "70-80%", "80-100%"]
WEIGHTS, OTHER = [20.0, 30.0, 20.0, 25.0, 5.0], [1.0, 0.0, 2.0, 3.0, 4.0]
INDEX = pytest.approx(lgd_risk_index(EDGES, WEIGHTS))


def test_region_params_gives_a_row_for_each_input():
    table_7 = [[0.0397, 0.2443], [-0.0753, 0.2519]]
    assert sheet("REGION_PARAMS", column("Budapest", "Vas"), column(None, "falu")) == table_7
    assert sheet("REGION_PARAMS", [["Budapest", "Vas"]], [[None, "falu"]]) == table_7
    good, bad = sheet("REGION_PARAMS", column("Budapest", "Bécs"))
    assert good == table_7[0]
    assert_error(bad[1], "#N/A", 'region (item 2) is "Bécs"')


def test_regions_down_and_ltvs_across_give_a_grid():
    grid = sheet("REGION_LGD", [[0.5, 0.8]], column("Vas", "nowhere", "Pest"), "city")
    assert grid[2] == pytest.approx(region_lgd([0.5, 0.8], "Pest", "city"))
    assert_error(grid[1][1], "#N/A", "region (item 2)")


def test_a_table_of_fields_follows_the_direction_of_its_inputs():
    assert dict(sheet("LGD_EXPLAIN", 0.8, 0.0, 0.25)) == vars(lgd_explain(0.8, 0.0, 0.25))
    across = sheet("LGD_EXPLAIN", [[0.5, 0.8]], 0.0, 0.25)
    assert sheet("LGD_EXPLAIN", column(0.5, 0.8), 0.0, 0.25) == transposed(across)
    assert_error(sheet("LGD_EXPLAIN", [[0.5, 0.8]], column(0.0, 0.1), 0.25), "#VALUE!", "a field")


def test_a_row_of_fields_goes_with_a_column_of_inputs():
    rows = sheet("REGION_PARAMS", column("Budapest", "National"), None, [["trend", "Kappa", "mew"]])
    assert [row[:2] for row in rows] == [[0.057, 0], [0.045, -0.042]]  # Tables 3 and 4.
    assert_error(rows[0][2], "#N/A", 'field is "mew"', "mu")


@pytest.mark.parametrize(
    ("bins", "weights"),
    [
        (column(*EDGES), column(*WEIGHTS)),
        (column(*EDGES), column(*WEIGHTS, None)),
        ([EDGES], [WEIGHTS]),
        ([EDGES], column(*WEIGHTS)),
        (column(*EDGES), [WEIGHTS]),
        (transposed([EDGES[:-1], EDGES[1:]]), column(*WEIGHTS)),
        ([EDGES[:-1], EDGES[1:]], [WEIGHTS]),
        ([["from", "to"], *transposed([EDGES[:-1], EDGES[1:]])], column("share", *WEIGHTS)),
        (column(*LABELS), column(*(f"{w:g}%" for w in WEIGHTS))),
        (column("LTV", *LABELS, None), column(2021.0, *WEIGHTS, None)),
        (column("LTV", *EDGES), column("share", *WEIGHTS)),
        (column("LTV", *EDGES), column(*WEIGHTS)),
        (column(*(f"{edge:.0%}" for edge in EDGES)), column(*WEIGHTS)),
    ],
)
def test_ways_to_give_one_distribution(bins, weights):
    assert sheet("LGD_RISK_INDEX", bins, weights) == INDEX


def test_several_sets_of_weights_give_one_index_each():
    other = pytest.approx(lgd_risk_index(EDGES, OTHER))
    assert sheet("LGD_RISK_INDEX", column(*LABELS), transposed([WEIGHTS, OTHER])) == [
        [INDEX, other]
    ]
    assert sheet("LGD_RISK_INDEX", [LABELS], [WEIGHTS, OTHER]) == [[INDEX], [other]]


@pytest.mark.parametrize(
    ("last", "code"), [(None, "#N/A"), ("x", "#VALUE!"), (CellError("#DIV/0!"), "#DIV/0!")]
)
def test_a_bad_last_weight_does_not_turn_points_into_edges(last, code):
    result = sheet("LGD_RISK_INDEX", column(0.4, 0.6, 0.8), column(1.0, 2.0, last))
    assert_error(result, code, "weights (item 3)")
