"""Expected figures are the paper's tables, or quadrature of the loss over the sale price."""

import math
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from lgd_xl.templates.published import read_table
from tests.templates.books import WORKBOOKS, recalculated

BOOK = WORKBOOKS / "regional_lgd.xlsx"
CHECKS = ("table_6_check", "table_7_check", "derivation_check", "table_8_check")


def quadrature(ltv, mu, sigma, k=0.3, r=0.1, td=1, tl=4):
    cover = (1 - k) * math.exp(-r * (tl - td)) / ltv

    def loss(z):
        return (1 - cover * math.exp(mu + sigma * z)) * stats.norm.pdf(z)

    last_loss = -(math.log(cover) + mu) / sigma
    return integrate.quad(loss, min(-12, last_loss), last_loss)[0]


def figures(table):
    return np.array([list(row.values())[2:] for row in read_table(table)], dtype=float)


def verdicts(values):
    return [values[name].partition(":")[0] for name in CHECKS]


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    return recalculated(BOOK, tmp_path_factory.mktemp("paper") / "book.xlsx")


@pytest.fixture
def changed(tmp_path):
    return partial(recalculated, BOOK, tmp_path / "book.xlsx")


def test_table_8_is_within_the_papers_rounding(paper):
    differences = 100 * np.array(paper["table_8_live"]) - figures("vargedo_table8_lgd")
    assert differences.size == 171
    assert np.abs(differences).max() <= 0.07


def test_table_6_is_within_the_papers_rounding(paper):
    differences = 100 * np.ravel(paper["table_6_live"]) - figures("vargedo_table6_volatility")[:, 1]
    assert differences.size == 126
    assert np.abs(differences).max() <= 0.07


def test_table_7_is_exact(paper):
    published = np.round(figures("vargedo_table7_parameters") / 100, 4)
    assert paper["table_7_live"] == published.tolist()


def test_table_7_follows_from_tables_3_and_4(paper):
    differences = 100 * np.array(paper["table_7_derived"]) - figures("vargedo_table7_parameters")
    assert np.abs(differences).max(axis=0) == pytest.approx([0.35, 0.105], abs=0.005)


def test_the_checks_pass_and_the_samples_say_they_are_synthetic(paper):
    assert verdicts(paper) == ["OK"] * 4
    assert "synthetic" in paper["index_status"]
    assert "synthetic" in paper["vintage_status"]


def test_the_terms_of_the_sale_reach_every_sheet(changed):
    values = changed(sale_cost=0.2, discount_rate=0.05, years_to_default=2, price_shock=-0.1)
    lgd = partial(quadrature, k=0.2, r=0.05, td=2)
    shock = math.log(0.9)
    assert values["table_8_live"][0][6] == pytest.approx(lgd(0.8, -0.0066 + shock, 0.2319))
    assert values.book["Curves"]["K26"].value == pytest.approx(lgd(0.8, 0.0397 + shock, 0.2443))
    assert values["loan_lgd"] == pytest.approx(lgd(0.8, -0.0753 + shock, 0.262))
    assert values["loan_p_loss"] * values["loan_loss_given_loss"] == pytest.approx(
        values["loan_lgd"]
    )
    sigma = values["collateral_sigma"]
    assert values["index_lgds"][6] == pytest.approx([0.8, lgd(0.8, -0.0064 + shock, sigma)])

    edges, amounts = [0, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], [r[0] for r in values["vintage_amounts"]]
    curve = np.vectorize(lambda ltv: lgd(ltv, -0.029 + shock, 0.251))
    means = [
        integrate.fixed_quad(curve, low, high, n=12)[0] / (high - low)
        for low, high in pairwise(edges)
    ]
    assert values["vintage_indices"][0][0] == pytest.approx(np.average(means, weights=amounts))
    assert verdicts(values) == ["OK", "OK", "OK", "Does not apply"]
    assert values["assumptions_status"].startswith("Note")


def test_a_later_sale_rescales_the_parameters(changed):
    values = changed(years_to_sale=6)
    # Southern Great Plain cities: Table 7's mu over six years, and Table 6's sigma.
    assert values["table_7_live"][3] == pytest.approx([-0.0338 * 1.5, 0.297], abs=7e-4)
    assert verdicts(values) == ["OK", *["Does not apply"] * 3]


def test_the_calibration_moves_the_derivation_alone(changed):
    values = changed(collateral_drift=0.01, home_volatility=0)
    assert values["table_7_derived"][1] == pytest.approx([(0.01 + 0.057 - 0.045) * 4, 0.07 * 2])
    assert verdicts(values) == ["OK", "OK", "Does not apply", "OK"]


def test_an_emptied_assumption_takes_the_papers_value(changed, paper):
    values = changed(sale_cost=None, years_to_sale=None, home_volatility=None)
    assert values["table_8_live"] == paper["table_8_live"]
    assert verdicts(values) == ["OK"] * 4


def test_a_bad_assumption_is_explained(changed):
    values = changed(sale_cost=30)
    assert "did you mean 30%?" in values["assumptions_status"]
    assert values["loan_lgd"] == "#NUM!"


def test_the_drop_downs_choose_the_curves(changed):
    values = changed(
        loan_region="Budapest",
        loan_settlement=None,
        loan_exposure=60,
        loan_home_value=100,
        curve_place_1="Northern Hungary villages",
        vintage_place="National cities",
    )
    assert values["loan_loss"] == pytest.approx(60 * quadrature(0.6, 0.0397, 0.2443))
    assert values.book["Curves"]["K25"].value == pytest.approx(quadrature(0.8, -0.0753, 0.2653))
    assert (values["vintage_mu"], values["vintage_sigma"]) == (-0.0186, 0.2343)


def test_each_what_if_changes_one_thing(paper):
    lgd = partial(quadrature, ltv=0.8, mu=-0.0753, sigma=0.262)
    shown = [row[0].value for row in paper.book["Loan"]["G20:G24"]]
    expected = [lgd(ltv=0.9), lgd(ltv=0.7), lgd(mu=-0.0753 + math.log(0.8)), lgd(k=0.35)]
    assert shown[:4] == pytest.approx(expected)
    # Table 6 prints the five-year sigma to three decimals.
    assert shown[4] == pytest.approx(lgd(mu=-0.0753 * 1.25, sigma=0.289, tl=5), abs=1e-4)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"loan_settlement": "capital"}, "use city or village"),
        ({"loan_exposure": None}, "Enter the exposure"),
        ({"loan_home_value": 0}, "above 0"),
    ],
)
def test_a_bad_loan_gets_a_reason_and_no_number(changed, inputs, words):
    values = changed(**inputs)
    assert words in values["loan_status"]
    assert values["loan_lgd"].startswith("#")


def test_a_vintage_with_a_hole_fails_alone(changed, paper):
    amounts = paper["vintage_amounts"]
    amounts[2][1] = None
    values = changed(vintage_amounts=amounts)
    first, second, *_ = values["vintage_indices"][0]
    assert (first, second) == (paper["vintage_indices"][0][0], "#N/A")
    assert "weights" in values["vintage_status"]


def test_fewer_bands_and_vintages_than_the_sample(changed):
    values = changed(vintage_bands=[[0.5], [0.8]], vintage_amounts=[[1, 0], [3, 2]])
    low, high = (quadrature(ltv, -0.029, 0.251) for ltv in (0.5, 0.8))
    (indices,) = values["vintage_indices"]
    assert indices[:2] == pytest.approx([(low + 3 * high) / 4, high])
    assert not any(indices[2:])
    assert values["vintage_status"].startswith("OK")
