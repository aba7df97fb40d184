"""portfolio.xlsx with other tapes pasted in, against the Python API."""

import numpy as np
import pytest

import lgd_xl
from lgd_xl.templates.portfolio.inputs import CAPACITY
from tests.templates.books import WORKBOOKS, recalculated


@pytest.fixture
def pasted(tmp_path):
    return lambda **inputs: recalculated(
        WORKBOOKS / "portfolio.xlsx", tmp_path / "book.xlsx", **inputs
    )


def test_a_full_tape_in_percent_with_other_headers(pasted):
    random = np.random.default_rng(1)
    ltv, ead = random.integers(5, 130, CAPACITY), random.uniform(1e4, 1e5, CAPACITY)
    pd, region = random.uniform(0, 5, CAPACITY), random.choice(["Vas", "Heves"], CAPACITY)
    rows = [[*row, "village"] for row in zip(pd, ead, region, ltv, strict=True)]
    header = ["PD %", "Exposure, EUR", "Megye", "Loan-to-value (%)", "Kind"]
    book = pasted(tape=[header, *rows], settlement_heading="kind", k_input=0.25, tl_input=5)

    def lgd(shock):
        return lgd_xl.region_lgd(ltv / 100, region, "village", k=0.25, tl=5, shock=shock)

    assert book["portfolio_status"].startswith(f"Note: all {CAPACITY} rows are scored. LTVs are")
    assert book["mean_lgd"] == pytest.approx(np.average(lgd(0), weights=ead))
    for shock, _, _, loss, _ in book["shock_table"]:
        assert loss == pytest.approx(ead * pd / 100 @ lgd(shock))
    assert book["band_table"][4][1] == np.sum((ltv > 70) & (ltv <= 80))
    regions = {row[0]: row[2] for row in book["region_table"] if row[0]}
    assert regions == pytest.approx({name: ead[region == name].sum() for name in set(region)})


def test_bad_rows_are_named_and_left_out(pasted):
    tape = [
        ["id", "balance", "property value", "region", "pd"],
        ["001", 50, 100, "Atlantis", 0.1],
        ["002", 80, 100, "Budapest", 0.02],
        [],
        ["003", 60, 100, "National", None],
        ["004", 70, 0, "Budapest", 0.1],
        ["005", "n.a.", 100, "Budapest", 0.1],
        ["006", 30, 100, "Budapest", 7],
        ["007", 20, 100, "Budapest", "#N/A"],
        ["008", 10, 100, None, 0.1],
    ]
    book = pasted(tape=tape)
    assert book["portfolio_status"].startswith("The totals leave out 6 of 8 rows")
    problems = [row[0] or "" for row in book["loan_problems"][:9]]
    words = ["Atlantis", "", "", "", "LTV", "LTV", "PD", "PD", "region"]
    for problem, word in zip(problems, words, strict=True):
        assert word in problem if word else not problem
    lgds = lgd_xl.region_lgd([0.8, 0.6], ["Budapest", "National"])
    assert book["mean_lgd"] == pytest.approx(np.average(lgds, weights=[80, 60]))
    assert book["shock_table"][4][3] == pytest.approx(book["total_loss"])
    assert book["total_loss"] == pytest.approx(80 * 0.02 * lgds[0])
    assert (book["loans_without_pd"], book["exposure_left_out"]) == (1, 180)
    assert book.errors() == ["Tape!F14"]


@pytest.mark.parametrize(
    ("tape", "words"),
    [
        ([["ltv"], *[[0.8]] * (CAPACITY + 1)], "lgd-xl score"),
        ([["id", "ltv"], ["mine", 0.5], ["SYNTHETIC-002", 0.8]], "sample loans are mixed"),
    ],
    ids=["too long", "leftovers"],
)
def test_no_total_is_shown_for_the_wrong_loans(pasted, tape, words):
    book = pasted(tape=tape)
    assert words in book["portfolio_status"]
    assert not book["mean_lgd"]
    assert not book["total_exposure"]
    assert book.errors() == []
