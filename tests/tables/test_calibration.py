"""The stored calibration format. Expected values are worked from the formulas in the test."""

import io
import math

import pandas as pd
import pytest

from lgd_xl import expected_lgd, region_lgd, region_params
from lgd_xl.tables.cells import CellError
from tests.support import assert_error, column, flat, sheet

HEADER = ["region", "settlement", "drift", "kappa", "index_vol", "idio_vol"]
TABLE = [HEADER, ["Tirol", None, 0.01, 0.2, 0.05, 0.1], ["Wien", "flat", -0.02, 0.0, 0.06, 0.08]]
TIROL = [0.05, math.sqrt(0.05**2 * (1 - math.exp(-2)) / 0.4 + 0.1**2 * 5)]


def tirol(table):
    return sheet("REGION_PARAMS", "TIROL", None, None, 5.0, table)


def mu(name, *regions):
    rows = [[region, "all", n / 100, 0.0, 0.05, 0.1] for n, region in enumerate(regions, 1)]
    return sheet("REGION_PARAMS", name, None, "mu", 1.0, [HEADER, *rows])


def test_any_names_and_any_horizon():
    assert flat(tirol(TABLE)) == pytest.approx(TIROL)
    found = region_params("wien", "Flat", calibration=TABLE)
    assert (found.drift, found.idio_vol, found.sigma) == pytest.approx((-0.02, 0.08, 0.2))
    assert region_lgd(0.8, "Wien", "flat", calibration=TABLE) == pytest.approx(
        expected_lgd(0.8, -0.08, 0.2)
    )


def test_the_built_in_places_do_not_show_through():
    result = flat(sheet("REGION_LGD", 0.8, column("Tirol", "Budapest"), *[None] * 6, TABLE))
    assert isinstance(result[0], float)
    assert_error(result[1], "#N/A", "Tirol or Wien")


@pytest.mark.parametrize("pad", [CellError("#N/A"), "#N/A", "", None])
def test_padding_and_column_order_do_not_matter(pad):
    padded = [[*reversed(row), pad] for row in TABLE] + [[pad] * 7] * 2
    assert flat(tirol(padded)) == pytest.approx(TIROL)


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}])
@pytest.mark.parametrize("dtype", [None, str])
def test_a_round_trip_through_csv(form, dtype):
    text = pd.DataFrame(TABLE[1:], columns=HEADER).to_csv(**form)
    frame = pd.read_csv(io.StringIO(text), sep=form.get("sep", ","), dtype=dtype)
    found = region_params("Tirol", tl=5, calibration=frame)
    assert [found.mu, found.sigma] == pytest.approx(TIROL)


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        (["tirol", "total", 0.0, 0.0, 0.05, 0.1], "#VALUE!", "rows 2 and 4"),
        (["Graz", "", 0.0, 0.0, 5.0, 0.1], "#NUM!", "did you mean 5%"),
        (["Graz", "", None, 0.0, 0.05, 0.1], "#N/A", "row 4, column drift"),
        (["Graz", "", 0.0, CellError("#N/A"), 0.05, 0.1], "#N/A", "row 4, column kappa"),
    ],
)
def test_a_bad_row_is_named(row, code, words):
    assert_error(flat(tirol([*TABLE, row]))[0], code, words)


def test_a_county_takes_its_own_row_or_its_regions_but_never_a_neighbours():
    assert mu("Zala megye", "Vas megye", "Nyugat-Dunántúl") == 0.02
    assert mu("Vas", "Vas megye", "Nyugat-Dunántúl") == 0.01
    assert_error(mu("Zala", "Vas"), "#N/A")
    assert_error(mu("Western Transdanubia", "Vas"), "#N/A")


def test_hungary_is_the_nation_only_in_a_hungarian_table():
    assert mu("Hungary", "National", "Budapest") == 0.01
    assert mu("National", "Hungary", "Budapest") == 0.01
    assert_error(mu("Hungary", "National", "Tirol"), "#N/A")
    assert_error(mu("National", "Hungary", "Austria"), "#N/A")
