import numpy as np
import pytest

from lgd_xl import InputError, loan_schedule
from lgd_xl.models.pricing.schedule import KINDS
from tests.models.pricing.twin import opening_balances


def test_the_instalments_of_hollos_table_1():
    amounts, rates = [5.9e6, 6.3e6, 6.8e6, 7.6e6], [0.0594, 0.0596, 0.0582, 0.0604]
    result = loan_schedule(amounts, rates, 12 * np.array([16, 18, 20, 21]))
    assert result.instalment == pytest.approx([47_683, 47_637, 47_994, 53_302], rel=5e-4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rate", [-0.1, 0.0, 1e-13, 0.06, 0.9])
@pytest.mark.parametrize("months", [1, 12, 127])
def test_against_a_balance_rolled_month_by_month(kind, rate, months):
    opening = np.array(opening_balances(1000.0, rate, months, kind))
    closing = np.append(opening[1:], 0)
    paid = opening * (1 + rate / 12) - closing
    result = loan_schedule(1000, rate, months, kind)
    expected = [
        np.arange(months) + 1,
        opening,
        paid,
        opening * rate / 12,
        opening - closing,
        closing,
    ]
    np.testing.assert_allclose(result.table.to_numpy().T, expected, rtol=0, atol=1e-7)
    assert result.table.closing_balance.iloc[-1] == 0
    assert [result.instalment, result.last_instalment, result.total_paid] == pytest.approx(
        [paid[0], paid[-1], paid.sum()], rel=1e-9
    )
    life = np.average(np.arange(months) + 1, weights=opening - closing) / 12
    assert result.average_life == pytest.approx(life, rel=1e-9)


def test_a_term_is_whole_months():
    with pytest.raises(InputError, match=r"months \(item 2\) is 12.5; .* whole"):
        loan_schedule(1000, 0.05, [12, 12.5])
