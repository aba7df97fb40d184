"""loss_distribution.xlsx with other data pasted in, against the Python API."""

import numpy as np
import pandas as pd
import pytest

import lgd_xl
from lgd_xl.templates.loss_distribution import calls, sample
from tests.templates.books import WORKBOOKS, Values, recalculated

BOOK, SAMPLE = WORKBOOKS / "loss_distribution.xlsx", sample.synthetic_sample()
PATHS = {
    "baseline": {"house_prices": 120, "fx_rate": 255, "unemployment": 0.075},
    "stress": {"house_prices": 84, "fx_rate": 300, "unemployment": 0.11},
}


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


def rows(table):
    return [list(table), *table.to_numpy(dtype=object).tolist()]


def numbers(cells):
    return np.array([[np.nan if c in (None, "") else c for c in row] for row in cells], float)


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    """As many loans as fit, in another order of columns and with no region; a shorter history."""
    loans = frame(SAMPLE.loans).sample(calls.LOANS, replace=True, random_state=1)
    loans = loans.drop(columns=["loan_id", "region", "settlement"]).iloc[:, ::-1]
    loans = loans.reset_index(drop=True).assign(balance=lambda t: t.balance + t.index)
    history = frame(SAMPLE.history).drop(columns="loan_id")[500:]
    macro = frame(SAMPLE.macro).drop(columns="source")
    book = recalculated(
        BOOK, tmp_path_factory.mktemp("full") / "book.xlsx", loans=rows(loans),
        history=rows(history), macro=rows(macro), price_change=-0.3, fx_stress=300, rho_input=0.1,
        level_input=0.99, draws_input=2000, k_input=0.25, prepayment="competing", position=7,
    )  # fmt: skip
    model = lgd_xl.pd_hazard_fit(history, book["predictors"], macro, 0, book["changes"])
    tapes = {}
    for scenario, path in PATHS.items():
        ead = loans.balance * np.where(loans.foreign_currency, path["fx_rate"] / 255, 1)
        value = loans.property_value * path["house_prices"] / loans.house_prices_at_origination
        chances = lgd_xl.pd_hazard_predict(model, loans, path)
        tapes[scenario] = loans[["segment"]].assign(ead=ead, pd=chances, ltv=ead / value)
    return book, loans, history, model, tapes


def test_vintages_and_one_loans_curve(full):
    book, loans, history, model, _ = full
    assert (book.errors(), book["status"]) == ([], "OK: 2000 loans.")
    curves = lgd_xl.vintage_curves(history, "year", True)
    shown = numbers(book["vintage_rows"])[: len(curves), : curves.shape[1]]
    assert shown == pytest.approx(curves.to_numpy(), nan_ok=True)
    curve = lgd_xl.pd_hazard_curve(model, loans[6:7], PATHS["stress"], years=5)
    assert numbers(book["curve_stress"])[:, 0] == pytest.approx(curve.pd.to_numpy())


@pytest.mark.parametrize("scenario", PATHS)
def test_scores_tails_segments_and_histograms(full, scenario):
    book, tape = full[0], full[-1][scenario]
    tape = tape.assign(lgd=lgd_xl.region_lgd(tape.ltv.to_numpy(), "Aggregate", k=0.25))
    for name in ("ead", "pd", "ltv", "lgd"):
        assert numbers(book[f"{name}_{scenario}"])[:, 0] == pytest.approx(tape[name].to_numpy())
    fixed = tape.ead, tape.pd, tape.lgd
    runs = {
        "independent": lgd_xl.loss_distribution(*fixed, 0, 0.99, method="analytic"),
        "correlated": lgd_xl.loss_distribution(*fixed, 0.1, 0.99, method="analytic"),
        "joint": lgd_xl.portfolio_loss(tape, 0.1, 0.99, 0.5, k=0.25, draws=2000),
    }
    for model, run in runs.items():
        for field in ("el", "var", "es", "ul", "es_se", "var_share"):
            assert book[f"{field}_{scenario}_{model}"] == pytest.approx(getattr(run, field))
    parts = runs["joint"].contributions
    shown = [row[-2] for row in book[f"segments_{scenario}"][: len(parts)]]
    assert shown == pytest.approx(parts.es.tolist())
    for model in ("independent", "joint"):
        table, run = numbers(book[f"histogram_{model}"]), runs[model]
        cumulative = table[:, 1 + list(PATHS).index(scenario)].cumsum()
        assert cumulative[-1] == pytest.approx(1)
        # Interpolation leaves the curve within a point of the exact one.
        assert cumulative == pytest.approx(run.cdf(table[:, 0] * run.exposure), abs=0.01)


def test_the_fit_finds_the_samples_coefficients():
    header, *model = Values(BOOK)["model"]
    value, error = header.index("value"), header.index("value") + 1
    fitted = {row[0]: row for row in model}
    for term in ("initial_ltv", "unemployment", "fx_rate_change", "house_prices_change"):
        assert abs(fitted[term][value] - sample.COEFFICIENTS[term]) < 3 * fitted[term][error]


def test_a_few_loans_under_the_papers_rule(tmp_path):
    loans = frame(SAMPLE.loans)[:40]
    book = recalculated(BOOK, tmp_path / "book.xlsx", loans=rows(loans), rule_input="excess")
    ead, chance, ltv = (numbers(book[f"{n}_stress"])[:40, 0] for n in ("ead", "pd", "ltv"))
    expected = (ead * chance * np.clip(ltv - 1, 0, 1)).sum()
    assert expected > 0
    assert [book["el_stress_independent"], book["el_stress_joint"]] == pytest.approx([expected] * 2)
    assert book.errors() == []


def spoiled(column, value):
    loans = frame(SAMPLE.loans)[:20].astype(object)
    loans.loc[4, column] = value
    return rows(loans)


@pytest.mark.parametrize(
    ("loans", "reason"),
    [
        (spoiled("property_value", None), "Loans, row 11: check balance, property_value"),
        (rows(frame(SAMPLE.loans).drop(columns="loan_id")), "History still holds the synthetic"),
    ],
    ids=["no value", "own loans on the sample's model"],
)
def test_no_loss_is_shown_for_a_faulty_book(tmp_path, loans, reason):
    book = recalculated(BOOK, tmp_path / "book.xlsx", loans=loans)
    assert reason in book["status"]
    assert not book["es_stress_joint"]
    assert book.errors() == []
