from dataclasses import asdict

import numpy as np
import pytest

from lgd_xl import irb_risk_weight, lgd_downturn, loan_price, region_params
from lgd_xl.models.pricing.economics import APPROACHES
from lgd_xl.models.pricing.schedule import KINDS
from tests.models.pricing import twin
from tests.models.pricing.twin import Bank, Loan


@pytest.mark.parametrize("approach", APPROACHES)
def test_columns_of_loans_against_the_slow_twin(approach):
    bank = Bank(0.04, 0.15, 0.006, 0.002, approach, 0.13, 0.99)
    result = loan_price(**twin.columns(twin.LOANS), **asdict(bank), rate=0.07)
    for n, loan in enumerate(twin.LOANS):
        expected = twin.npv_and_raroc(loan, bank, 0.07)
        assert (result.npv[n], result.raroc[n]) == pytest.approx(expected, rel=1e-10)
        at_break_even = twin.npv_and_raroc(loan, bank, result.break_even_rate[n])
        assert at_break_even == pytest.approx((0, bank.hurdle), abs=1e-8)


def test_a_varied_synthetic_book_breaks_even_to_rounding_error():
    rng, n = np.random.default_rng(1), 5000
    book = {
        "amount": 1.0,
        "months": rng.integers(6, 481, n),
        "ltv": rng.uniform(0, 1.5, n),
        "region": rng.choice(["Budapest", "National"], n),
        "pd": rng.uniform(0, 0.5, n) ** 2,
        "funding": rng.uniform(-0.01, 0.2, n),
        "hurdle": rng.uniform(0, 0.3, n),
        "kind": rng.choice(KINDS, n),
        "prepayment": rng.uniform(0, 0.3, n),
        "fee": rng.uniform(-0.01, 0.01, n),
        "approach": rng.choice(APPROACHES, n),
    }
    price = loan_price(**book)
    costs = price.funding + price.operating_cost + price.expected_loss + price.capital_cost
    np.testing.assert_allclose(costs + price.fee_income, price.break_even_rate, rtol=0, atol=1e-15)
    offer = loan_price(**book, rate=price.break_even_rate)
    np.testing.assert_allclose(offer.npv, 0, atol=1e-13, equal_nan=False)
    np.testing.assert_allclose(offer.raroc, book["hurdle"], rtol=0, atol=1e-11)


def test_a_break_even_rate_exists_where_a_band_edge_makes_the_cost_jump():
    ltv = np.linspace(0.8, 0.9, 20_000)
    loan = {"amount": 1, "months": 240, "ltv": ltv, "region": "Budapest", "pd": 0.01}
    bank = asdict(Bank(approach="whole loan", capital_ratio=0.2))
    rate = loan_price(**loan, **bank).break_even_rate
    assert np.abs(loan_price(**loan, **bank, rate=rate).npv).max() < 1e-13


def test_the_first_years_weight_is_that_of_the_downturn_lgd():
    place = {"region": "Aggregate"}
    assert region_params(**place).kappa == 0
    result = loan_price(**asdict(Loan(kind="bullet", **place)), **asdict(Bank()))
    expected = irb_risk_weight(0.01, lgd_downturn(0.8, **place, td=0.5, tl=3.5))
    assert result.risk_weight == pytest.approx(expected, rel=1e-10)


def test_the_table_adds_up_to_the_npv():
    loan, bank = Loan(months=127, prepayment=0.05), Bank(operating_cost=0.005, fee=0.01)
    table = loan_price(**asdict(loan), **asdict(bank), rate=0.07).table
    assert table.npv.sum() == pytest.approx(twin.npv_and_raroc(loan, bank, 0.07)[0], rel=1e-10)
    assert loan_price(**asdict(loan), **asdict(bank)).table.npv.sum() == pytest.approx(0, abs=1e-8)
