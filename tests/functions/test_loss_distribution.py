"""LOSS_DISTRIBUTION in cells."""

import pytest

from lgd_xl import loss_distribution
from lgd_xl.functions.contract import call
from lgd_xl.functions.loss_distribution import LOSS_DISTRIBUTION
from lgd_xl.tables.cells import NA, NUM, VALUE, CellError
from tests.support import assert_error, column

PADDING = CellError(NA, "")


def cell(**given):
    given = {"ead": column(100.0, 200.0), "pd": 0.1, "lgd": 0.5} | given
    return call(LOSS_DISTRIBUTION, [given.get(a.name) for a in LOSS_DISTRIBUTION.arguments])


def test_the_signature():
    assert LOSS_DISTRIBUTION.signature == (
        "LOSS_DISTRIBUTION(ead, pd, lgd, [rho], [level], [field], [method], [draws], [seed])"
    )


def test_every_field_is_pythons():
    python = loss_distribution([100, 200], 0.1, 0.5, 0.2)
    table = dict(cell(rho=0.2))
    assert table == {name: getattr(python, name) for name in table}


def test_the_shortfall_of_two_loans():
    # The worst 5% is 1% at 150 and 4% at 100.
    assert cell(level=0.95, field="es", method=" Analytic") == pytest.approx(110)


@pytest.mark.parametrize(
    "given",
    [
        {"ead": column("EAD", 100.0, 200.0, None, ""), "pd": column("PD", 0.1, 0.1, None)},
        {"ead": column(100.0, None, 200.0), "pd": column(0.1, "", 0.1)},
        {"ead": column(100.0, None, 200.0)},
        {"ead": [[100.0, 200.0]], "pd": column("10%", 0.1, PADDING)},
    ],
)
def test_untidy_ranges_give_the_same_result(given):
    assert cell(**given) == cell()


@pytest.mark.parametrize(
    ("given", "code", "words"),
    [
        ({"pd": column(0.1, None)}, VALUE, "fill any blank"),
        ({"pd": column(None, 0.1)}, NA, "pd (item 1) has no value"),
        ({"pd": column(0.1, PADDING)}, NA, "pd (item 2)"),
        ({"ead": column(1.0, None, 2.0), "pd": column(0.1, None, 2.0)}, NUM, "pd (item 3) is 2"),
        ({"ead": column(1.0, -2.0)}, NUM, "ead (item 2) is -2"),
        ({"ead": [[1.0, 2.0], [3.0, 4.0]]}, VALUE, "one column or one row"),
        ({"rho": 15.0}, NUM, "did you mean 15%?"),
        ({"method": "analytical"}, NA, "did you mean analytic?"),
        ({"draws": 1000.5}, NUM, "whole number"),
        ({"draws": 500.0, "field": "var"}, NUM, "raise draws"),
        ({"ead": 0.0, "field": "el_share"}, NUM, "exposure is 0"),
    ],
)
def test_refusals(given, code, words):
    assert_error(cell(**given), code, words)


@pytest.mark.parametrize("method", ["simulate", "analytic"])
def test_the_histogram(method):
    header, *rows = cell(field="histogram", method=method)
    chances = [row[header.index("probability")] for row in rows]
    assert len(rows) == 50
    assert [p for p in chances if p] == pytest.approx([0.81, 0.09, 0.09, 0.01], abs=0.012)
