"""How PORTFOLIO_LOSS reads a synthetic tape. Means are checked against `region_lgd`."""

import pytest

from lgd_xl import expected_lgd, region_lgd
from lgd_xl.functions import CATALOGUE
from lgd_xl.tables.cells import CellError
from tests.support import assert_error, sheet

HEADER = ["loan_id", "ead", "pd", "ltv", "currency", "pd_2009"]
TAPE = [HEADER, ["a", 100.0, 0.1, 0.8, "Ft", 0.2], ["b", 200.0, 0.05, 0.6, "chf", 0.3]]
A, B = region_lgd([0.8, 0.6], "Aggregate")


def loss(tape=TAPE, field="el", **options):
    given = {"tape": tape, "field": field, **options}
    names = [argument.name for argument in CATALOGUE["PORTFOLIO_LOSS"].arguments]
    return sheet("PORTFOLIO_LOSS", *map(given.get, names))


def with_row(*row):
    return [*TAPE, list(row)]


def with_column(header, cell):
    return [[*HEADER, header], *([*row, cell] for row in TAPE[1:])]


def test_a_fallback_or_an_unused_column_is_told():
    assert "Aggregate; add a column region" in loss(field="warning")
    assert "no settlement types" in loss(with_column("settlement", "village"), "warning")
    assert "own LGD is unused" in loss(with_column("LGD", 0.1), "warning")
    assert "region" not in loss(field="warning", lgd_rule="shortfall")


@pytest.mark.parametrize("header", ["property_region", "Region name"])
def test_synonyms_of_region(header):
    expected = 10 * region_lgd([0.8, 0.6], "Budapest").sum()
    assert loss(with_column(header, "Budapest")) == pytest.approx(expected)


def test_pd_stress_is_a_number_or_a_column():
    assert loss(pd_stress=2.0) == loss(pd_stress="200%") == pytest.approx(20 * A + 20 * B)
    assert loss(pd_stress="PD 2009") == pytest.approx(20 * A + 60 * B)
    assert_error(loss(pd_stress="ead"), "#VALUE!", "row 2", "from 0 to 1")


def test_only_foreign_loans_are_revalued():
    expected = pytest.approx(10 * A + 15 * region_lgd(0.9, "Aggregate"))
    flagged = [["ead", "pd", "ltv", "foreign_currency"], [100.0, 0.1, 0.8, 0.0]]
    assert loss(fx_change=0.5) == expected
    assert loss([*flagged, [200.0, 0.05, 0.6, "yes"]], fx_change=0.5) == expected
    assert loss(field="exposure", fx_change=0.5, home_currency="CHF") == 350


def test_an_exchange_rate_is_never_applied_on_a_guess():
    assert_error(loss([row[:4] for row in TAPE], fx_change=0.1), "#N/A", "currency")
    assert_error(loss(fx_change=0.1, home_currency="PLN"), "#VALUE!", "CHF or HUF")
    for currency in (None, "n/a", "NaN", 348.0):
        tape = with_row("c", 1.0, 0.1, 0.5, currency, 0.1)
        assert_error(loss(tape, fx_change=0.1), "#VALUE!", "row 4", "currency")
        assert loss(tape, "loans") == 3


def test_a_bad_row_stops_or_is_skipped_with_a_warning():
    tape = with_row("c", 1.0, 0.1, 80.0, "HUF", 0.1)
    assert_error(loss(tape), "#VALUE!", "row 4", "did you mean 80%", "skip")
    assert loss(tape, on_problem="skip") == pytest.approx(10 * A + 10 * B)
    assert loss(tape, "rows_left_out", on_problem="skip") == 1
    assert "row 4" in loss(tape, "warning", on_problem="skip")
    assert_error(loss([HEADER, tape[-1]], on_problem="skip"), "#N/A", "No row", "Row 2")


def test_an_error_cell_is_passed_on():
    tape = with_row("c", 1.0, CellError("#DIV/0!"), 0.5, "HUF", 0.1)
    assert_error(loss(tape), "#DIV/0!", "row 4, column pd")


def test_padding_and_a_total_are_not_loans():
    for row in ([""] * 6, [CellError("#N/A")] * 6, ["Total", 300.0, 0.07, 0.7, None, None]):
        assert loss(with_row(*row)) == pytest.approx(10 * A + 10 * B)


def test_warnings():
    assert loss(with_column("region", "National"), "warning") == ""
    assert "row 4 repeats row 2" in loss(with_row(*TAPE[1]), "warning")
    assert "use 1.5" in loss(field="warning", pd_stress=0.5)
    assert "no effect" in loss(field="warning", market_correlation=0.5)
    assert_error(loss(market_correlation=0.5, lgd_rule="excess"), "#VALUE!", "do not move")
    assert_error(loss(field="contributions", draws=100.0), "#NUM!", "draws")


def test_calibrated_regions():
    calibration = [
        ["region", "settlement", "drift", "kappa", "index_vol", "idio_vol"],
        ["North", "all", 0.01, 0.0, 0.15, 0.2],
        ["South", "all", 0.0, 0.0, 0.0, 0.1],
    ]
    tape = [["ead", "pd", "ltv", "region"], [1.0, 0.5, 0.8, "north"], [1.0, 0.5, 0.8, "South"]]
    table = loss(tape, "contributions", calibration=calibration)
    assert [row[0] for row in table] == ["segment", "North", "South"]
    expected = 0.5 * expected_lgd(0.8, [0.04, 0], [0.5, 0.2])
    assert [row[3] for row in table[1:]] == pytest.approx(expected)
    assert_error(loss(calibration=calibration), "#VALUE!", "add a column region")


def test_segments_are_in_natural_order_and_blanks_are_kept():
    rows = [[1.0, 0.1, 0.8, name] for name in ("pool 10", None, "pool 9")]
    table = loss([["ead", "pd", "ltv", "segment"], *rows], "contributions")
    assert [row[0] for row in table[1:]] == ["(blank)", "pool 9", "pool 10"]
