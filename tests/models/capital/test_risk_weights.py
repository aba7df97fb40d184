"""Risk weights against Basel's own illustrations and sums written out here."""

import numpy as np
import pytest

from lgd_xl import InputError, irb_risk_weight, sa_risk_weight
from tests.support import assert_error, column, flat, sheet

# Basel Committee on Banking Supervision (2006), Basel II, Annex 5, residential mortgages:
# PD, then the risk weight at an LGD of 45% and of 25%, all in percent.
ANNEX_5 = np.array([
    (0.03, 4.15, 2.3), (0.05, 6.23, 3.46), (0.1, 10.69, 5.94), (0.5, 35.08, 19.49),
    (1, 56.4, 31.33), (2, 87.94, 48.85), (5, 148.22, 82.35), (20, 253.12, 140.62),
]) / 100  # fmt: skip


def test_irb_without_floors_gives_annex_5():
    weights = irb_risk_weight(ANNEX_5[:, :1], [0.45, 0.25], floors=False)
    assert weights == pytest.approx(ANNEX_5[:, 1:], abs=1e-4)


def test_floors_raise_pd_and_lgd_row_by_row():
    assert irb_risk_weight(0, 0) == irb_risk_weight(0.0005, 0.05, False) > 0
    weights = sheet("IRB_RISK_WEIGHT", 0.0003, 0.45, column(True, None, False))
    assert flat(weights) == pytest.approx([0.0623, 0.0623, 0.0415], abs=1e-4)
    assert irb_risk_weight(0, 0.45, False) == 0


def test_a_pd_of_one_is_refused_and_its_neighbours_calculate():
    defaulted, performing = flat(sheet("IRB_RISK_WEIGHT", column(1.0, 0.01), 0.45))
    assert_error(defaulted, "#NUM!", "in default", "did you mean 1%")
    assert performing == pytest.approx(0.564, abs=1e-4)


def test_floors_as_text_are_refused():
    with pytest.raises(InputError, match="floors must be True or False"):
        irb_risk_weight(0.01, 0.45, "False")


def test_an_edge_belongs_to_the_band_below_even_a_few_bits_high():
    edges = np.array([0.5, 0.6, 0.8, 0.9, 1.0])
    for ltv in (edges, edges + 2e-16, edges - 1e-9):
        assert sa_risk_weight(ltv).tolist() == [0.2, 0.25, 0.3, 0.4, 0.5]
    assert sa_risk_weight(edges + 1e-10).tolist() == [0.25, 0.3, 0.4, 0.5, 0.7]


def test_loan_splitting_weighs_each_part():
    weights = sa_risk_weight([0, 0.55, 0.8, 0.8], "Loan-splitting", [0.75, 0.75, 0.75, 1])
    assert weights == pytest.approx([0.2, 0.2, (11 + 25 * 0.75) / 80, (11 + 25) / 80])


def test_methods_go_row_by_row():
    whole, split, unknown = flat(sheet("SA_RISK_WEIGHT", 1.0, column(None, "split", "hole loan")))
    assert (whole, split) == pytest.approx((0.5, 0.55 * 0.2 + 0.45 * 0.75))
    assert_error(unknown, "#N/A", "did you mean whole loan")
