import math

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from lgd_xl import expected_lgd, lifetime_ecl, region_params, stage_project, stress_ecl
from lgd_xl.models.errors import InputError
from tests.stage_books import MATRIX, STAGES, book, path, slow_shift

BOOK, PATH = book(), path()
PROVISIONS = ["provision_1", "provision_2", "provision_3"]


def slow_provisions(loan, rates, changes, date, reversion=5):
    """One loan's provision by stage, from a monthly schedule and `expected_lgd`."""
    place = region_params(loan.region, loan.settlement or None)
    national, kappa = region_params("National").drift, max(place.kappa, 0)
    logs = np.append(0, np.log1p(changes).cumsum())

    def matrix(year):
        past = max(year + 1 - len(rates), 0)
        left = max(1 - past / reversion, 0)
        return slow_shift(MATRIX, 0.02, 0.02 + left * (rates[min(year, len(rates) - 1)] - 0.02))

    def lgd(share, td):
        tl = td + 3
        known = min(tl, len(changes))
        mu = np.interp(known, range(len(logs)), logs) + place.drift * tl - national * known
        free = -math.expm1(-2 * kappa * (tl - known)) / (2 * kappa) if kappa else tl - known
        sigma = math.sqrt(place.idio_vol**2 * tl + place.index_vol**2 * free)
        return expected_lgd(loan.ltv * share, float(mu), sigma, td=td, tl=tl)

    monthly, owed = loan.rate / 12, [1.0]
    instalment = monthly / (1 - (1 + monthly) ** -loan.months) if monthly else 1 / loan.months
    for _ in range(loan.months - 1):
        owed.append(owed[-1] * (1 + monthly) - instalment)

    def loss(stage, years):
        alive, total = np.eye(4)[stage], 0.0
        for year in range(min(years, math.ceil(loan.months / 12))):
            months, after = owed[12 * year : 12 * year + 12], alive @ matrix(date + year)
            hazard = (after[3] - alive[3]) / (1 - alive[3])
            default = (1 - alive[3]) * (1 - (1 - hazard) ** (len(months) / 12))
            td, share = year + len(months) / 24, float(np.mean(months))
            total += default * share * lgd(share, date + td) * (1 + monthly) ** (-12 * td)
            alive = after
        return total

    shares = np.eye(4)[STAGES.index(loan.stage)]
    impaired = shares[3] * lgd(1.0, 0.0)
    for year in range(date):
        before, shares = shares[3], shares @ matrix(year)
        impaired += (shares[3] - before) * lgd(1.0, year + 0.5)
    first = shares[0] * loss(0, 1) + shares[1] * loss(1, 1)
    return loan.ead * np.array([first, shares[2] * loss(2, 99), impaired])


def slow_book(*arguments):
    return sum(slow_provisions(loan, *arguments) for loan in BOOK.itertuples())


@pytest.mark.parametrize("scenario", ["baseline", "adverse"])
def test_provisions_agree_with_a_loop_over_loans_years_and_months(scenario):
    own = PATH[PATH["scenario"] == scenario]
    inputs = own["default_rate"].tolist(), own["house_price_change"].tolist()
    expected = [slow_book([0.02], [], 0), *(slow_book(*inputs, date) for date in (1, 2, 3))]
    result = stress_ecl(BOOK, MATRIX, PATH, dr_start=0.02).set_index("scenario").loc[scenario]
    assert result[PROVISIONS].to_numpy() == pytest.approx(np.array(expected), rel=1e-9)
    summary = stress_ecl(BOOK, MATRIX, PATH, "summary", 0.02).set_index("scenario")
    assert summary.loc[scenario, "ecl_today"] == pytest.approx(slow_book(*inputs, 0).sum())


@pytest.mark.parametrize("kind", ["annuity", "linear", "bullet"])
def test_the_opening_provision_is_lifetime_ecl_s_when_every_stage_has_one_pd(kind):
    matrix = [[0.9, 0, 0.07, 0.03], [0, 0.8, 0.17, 0.03], [0, 0.4, 0.57, 0.03], [0, 0, 0, 1]]
    terms = {"k": 0.2, "r": 0.05, "sale_lag": 1.5, "prepayment": 0.08}
    loans = BOOK.assign(stage=[1, 1, 2, 1, 2, 2], kind=kind)
    priced = lifetime_ecl(
        *(loans[c] for c in ("ead", "rate", "months", "ltv", "region")),
        loans["settlement"],
        0.03,
        kind=kind,
        **terms,
    )
    opening = stress_ecl(loans, matrix, PATH, dr_start=0.03, **terms).iloc[0]
    late = loans["stage"] == 2
    assert opening["provision_1"] == pytest.approx(priced.ecl_12m[~late].sum())
    assert opening["provision_2"] == pytest.approx(priced.ecl_lifetime[late].sum())


def test_a_known_market_adds_neither_drift_nor_volatility():
    """Black's formula with the property's own volatility alone."""
    loan = {"stage": [3], "ead": [1], "ltv": [0.6], "months": [0], "rate": [0.05]}
    fall = {"year": [1, 2], "default_rate": [0.02] * 2, "shock": [-0.1, -0.25]}
    sigma, proceeds = 0.1 * math.sqrt(2), 0.7 * math.exp(-0.2) * 0.75 / 0.6
    d = math.log(proceeds) / sigma
    expected = norm.cdf(-d) - proceeds * math.exp(sigma**2 / 2) * norm.cdf(-d - sigma)
    for drift, index_vol in ((0.0, 0.0), (0.08, 0.3)):
        market = {"region": ["National"], "settlement": ["all"], "kappa": [0.0], "idio_vol": [0.1]}
        market |= {"drift": [drift], "index_vol": [index_vol]}
        result = stress_ecl(loan, MATRIX, fall, dr_start=0.02, sale_lag=2, calibration=market)
        assert result["provision_3"].iloc[-1] == pytest.approx(expected)


def test_charges_weights_groups_and_balances_add_up():
    years, groups, summary = (
        stress_ecl(BOOK, MATRIX, PATH, output, 0.02) for output in ("years", "groups", "summary")
    )
    by_scenario = years.groupby("scenario", sort=False)
    for part in ("", "_1", "_2", "_3"):
        change = by_scenario[f"provision{part}"].last() - by_scenario[f"provision{part}"].first()
        assert by_scenario[f"charge{part}"].sum().tolist() == pytest.approx(change.tolist())
    assert summary["charge"].tolist() == pytest.approx(by_scenario["charge"].sum().tolist())
    money = list(years.columns[3:-1])
    baseline, adverse, weighted = years[money].to_numpy().reshape(3, 4, -1)
    assert weighted == pytest.approx(0.7 * baseline + 0.3 * adverse)
    summed = groups.groupby(["scenario", "year"], sort=False)[money].sum()
    assert summed.to_numpy() == pytest.approx(years[money].to_numpy())
    projected = stage_project(BOOK, MATRIX, PATH, dr_start=0.02)
    assert years["ead_2"].tolist() == pytest.approx(projected["ead_2"].tolist())
    assert years["ead"].tolist() == pytest.approx([BOOK["ead"].sum()] * 12)


def test_a_book_in_many_pieces_is_the_sum_of_its_loans():
    many = pd.concat([BOOK] * 900)
    small, large = (stress_ecl(b, MATRIX, PATH, dr_start=0.02)[PROVISIONS] for b in (BOOK, many))
    assert large.to_numpy() == pytest.approx(900 * small.to_numpy())


@pytest.mark.parametrize("dr", [0.0, 1.0])
def test_extreme_inputs_keep_provisions_within_the_exposure(dr):
    loans = BOOK.assign(ltv=[0, 10, 0, 10, 10, 1])
    extreme = PATH.assign(default_rate=dr, house_price_change=-0.99)
    result = stress_ecl(loans, MATRIX, extreme, dr_start=0.02, k=1)
    for stage in "123":
        assert result[f"provision_{stage}"].between(0, result[f"ead_{stage}"] + 1e-9).all()


def test_a_stage_with_no_observed_moves_is_not_taken_as_riskless():
    matrix = MATRIX * np.array([[1], [1], [0], [1]])
    with pytest.raises(InputError, match="no observed moves from stage 2"):
        stress_ecl(BOOK, matrix, PATH, dr_start=0.02)
