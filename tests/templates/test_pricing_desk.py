"""pricing_desk.xlsx with other loans typed in, against the Python API."""

import numpy as np
import pytest

import lgd_xl
from tests.templates.books import WORKBOOKS, Values, recalculated

BOOK = WORKBOOKS / "pricing_desk.xlsx"
EXAMPLE = {
    "amount": 30e6, "months": 240, "ltv": 0.75, "region": "Northern Hungary", "settlement": "city",
    "pd": 0.012, "funding": 0.055, "hurdle": 0.15, "rate": 0.0735, "prepayment": 0.05,
    "operating_cost": 0.006, "fee": 0.005, "capital_ratio": 0.14,
}  # fmt: skip
SYNTHETIC = [
    ["kappa", "Region ", "drift", "index_vol", "idio_vol"],
    [0.1, "North", 0.01, 0.05, 0.1],
    [],
    [-0.1, "South", -0.01, 0.08, 0.12],
]


def price(**changes):
    return lgd_xl.loan_price(**EXAMPLE | changes)


def filled(rows):
    return np.array([row for row in rows if row[0] not in (None, "")])


@pytest.fixture
def typed(tmp_path):
    def calculate(**inputs):
        book = recalculated(BOOK, tmp_path / "book.xlsx", **inputs)
        assert book.errors() == [] or "#N/A" in inputs.values()
        return book

    return calculate


def test_the_example():
    book, quoted = Values(BOOK), price()
    assert book["verdict"].startswith(f"Clears the hurdle with {1e4 * quoted.margin:.1f}")
    assert book["raroc"] == pytest.approx(quoted.raroc)
    assert np.sum(book["rate_parts"]) == pytest.approx(quoted.break_even_rate)
    assert 0 <= book["lowest_rate"] - quoted.break_even_rate < 1e-4
    assert "examples" in book["examples_note"]
    assert price(ltv=book["highest_ltv"]).npv >= 0 > price(ltv=book["highest_ltv"] + 0.01).npv
    assert filled(book["yearly"])[:, -1].sum() == pytest.approx(quoted.npv)

    places = filled(book["built_in_regions"]), filled(book["built_in_settlements"])
    card = price(region=places[0], settlement=places[1], ltv=book["card_ltvs"]).break_even_rate
    assert filled(book["rate_card"]) == pytest.approx(card)
    lgds = lgd_xl.region_lgd(filled(book["ltv_limits"]), *places)
    assert lgds == pytest.approx(np.repeat(book["target_lgds"], len(lgds), axis=0))
    assert filled(book["downturn_at_cap"]) == pytest.approx(lgd_xl.lgd_downturn(0.8, *places))
    grid = price(pd=book["grid_pds"], ltv=book["grid_ltvs"])
    assert np.array(book["raroc_grid"]) == pytest.approx(grid.raroc)
    changes = [{}, {"pd": 0.006}, {"pd": 0.024}, {"ltv": 0.75 / 1.1}, {"ltv": 0.75 / 0.8},
               {"funding": 0.045}, {"funding": 0.065}, {"hurdle": 0.18}, {"k": 0.4},
               {"sale_lag": 5}, {"prepayment": 0.1}, {"months": 300}]  # fmt: skip
    assert [row[5] for row in book["changes"]] == pytest.approx([price(**c).npv for c in changes])


def test_forty_years_above_the_cap_in_a_pasted_region(typed):
    book = typed(calibration=SYNTHETIC, region_input="south", settlement_input=None,
                 months_input=480, value_input=35e6, rate_input=0.12,
                 figures_are="our own")  # fmt: skip
    loan = {"months": 480, "settlement": None, "calibration": SYNTHETIC[:2] + SYNTHETIC[3:]}
    assert book["raroc"] == pytest.approx(price(**loan, region="South", ltv=6 / 7, rate=0.12).raroc)
    assert book["verdict"].startswith("Above the LTV cap")
    assert "85.71% is above the cap of 80%" in book["quote_status"]
    assert "28,000,000" in book["quote_status"]
    assert not book["examples_note"]
    card = price(**loan, region=[["North"], ["South"]], ltv=book["card_ltvs"]).break_even_rate
    assert filled(book["rate_card"]) == pytest.approx(card)
    assert filled(book["region_names"]).ravel().tolist() == ["North", "South"]
    assert book["schedule"][-1][0] == 480
    assert book["schedule"][-1][-1] == pytest.approx(0, abs=1e-6)
    assert book["yearly"][-1][0] == 40


def test_an_offer_of_the_break_even_rate_at_the_cap_clears(typed):
    book = typed(amount_input=0.56, value_input=0.7, rate_input=price(ltv=0.8).break_even_rate)
    assert book["verdict"].startswith("Clears")
    assert book["quote_status"].startswith("OK")


def test_a_miss_with_a_waterfall_that_crosses_zero(typed):
    book = typed(funding_input=-0.004, rate_input=0.001)
    assert book["verdict"].startswith("Misses the hurdle")
    assert book["highest_ltv"] == 0
    funding, cost, *_, offer = book["chart_points"]
    assert funding[3:6] + cost[3:6] == pytest.approx([0, 0, -0.004, 0, 0.002, -0.004])
    assert offer[-2:] == [0, 0.001]


def test_with_no_offer_one_month_runs_at_the_break_even_rate(typed):
    book = typed(rate_input=None, months_input=1, fee_input=None, card_ltvs=[[0.5]])
    rate = price(months=1, fee=0).break_even_rate
    assert book["verdict"].startswith("No offer yet")
    assert not book["raroc"]
    ((_, _, instalment, *_),) = filled(book["schedule"])
    assert instalment == pytest.approx(30e6 * (1 + rate / 12))
    assert not any(book["rate_card"][0][1:])


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"region_input": "Budapets"}, "did you mean Budapest"),
        ({"funding_input": None}, "funding has no value"),
        ({"value_input": 0}, "property value must be"),
        ({"rate_input": "7%"}, "Kept as text: Offered rate"),
        ({"cap_input": 80}, "LTV cap on Assumptions"),
        ({"k_input": "#N/A"}, "error"),
        ({"calibration": [row[:3] for row in SYNTHETIC]}, "index_vol"),
    ],
)
def test_bad_input_gives_the_reason_and_no_verdict(typed, inputs, words):
    book = typed(**inputs)
    assert book["verdict"] == "No verdict"
    assert words in book["quote_status"]
    assert not book["quote_status"].startswith("OK")
    assert not any([book["break_even"], book["raroc"], book["schedule"][0][0]])
