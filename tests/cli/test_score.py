"""`lgd-xl score` on synthetic tapes. LGDs are checked against `region_lgd`, row by row."""

import sys

import openpyxl
import pandas as pd
import pytest

from lgd_xl import expected_lgd, region_lgd
from lgd_xl.cli import main
from lgd_xl.tables.files import blocks


@pytest.fixture
def score(tmp_path, monkeypatch, capsys):
    """Gives the exit status, everything printed, and the rows written to out.csv."""

    def run(text, *options, output="out.csv"):
        monkeypatch.chdir(tmp_path)
        if text is not None:
            (tmp_path / "tape").write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["lgd-xl", "score", "tape", "-o", output, *options])
        with pytest.raises(SystemExit) as stop:
            main()
        out = tmp_path / "out.csv"
        rows = pd.read_csv(out, dtype={"loan_id": str}) if out.exists() else None
        return stop.value.code, "".join(capsys.readouterr()), rows

    return run


def aggregate(*ltvs):
    return pytest.approx([region_lgd(ltv, "Aggregate") for ltv in ltvs], nan_ok=True)


def test_rows_and_totals(score):
    status, printed, rows = score(
        "loan_id,ltv,region,settlement,ead,pd\n007,0.8,Zala,város,300,0.02\n008,0.5,Vas,falu,100,0.1",
        *["--k", "25%", "--tl", "3", "--shock", "-20%"],
    )
    lgd = region_lgd(
        [0.8, 0.5], "Western Transdanubia", ["city", "village"], 0.25, tl=3, shock=-0.2
    )
    assert (status, rows.loan_id.tolist()) == (0, ["007", "008"])
    assert rows.lgd.tolist() == pytest.approx(lgd)
    assert rows.expected_loss.tolist() == pytest.approx(lgd * [6, 10])
    total = f"Western Transdanubia 2 400.00 72.5% {lgd @ [0.75, 0.25]:.2%} {lgd @ [6, 10]:.2f}"
    assert total in " ".join(printed.split())
    assert "70-80%" in printed


def test_bad_rows_are_written_in_place_with_the_reason(score):
    status, printed, rows = score("loan_id,ltv\na,0.8\nb,80\nc,0,7\nd,\ne,0.6\nTotal,2\n")
    assert (status, rows.loan_id.tolist()) == (1, list("abcde"))
    assert rows.lgd.notna().tolist() == rows.problem.isna().tolist() == [1, 0, 0, 0, 1]
    for words in ("row 3: ltv is 80", "did you mean 80%", "as Aggregate", "Left out row 7"):
        assert words in printed


def test_percent_is_decided_for_the_whole_file(score, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 8)
    monkeypatch.setattr(blocks, "FOOT_BYTES", 1)
    status, printed, rows = score("ltv\n2\n2\n2\n80\n65\n120\n45\n70%\n")
    assert (status, "Read ltv as percent" in printed) == (0, True)
    assert rows.lgd.tolist() == aggregate(0.02, 0.02, 0.02, 0.8, 0.65, 1.2, 0.45, 0.7)


def test_a_fraction_among_percentages_is_not_trusted(score):
    assert score("ltv\n80\n70\n0.9\n")[2].lgd.isna().tolist() == [False, False, True]
    assert score(None, "--ltv-unit", "percent")[2].lgd.tolist() == aggregate(0.8, 0.7, 0.009)


@pytest.mark.parametrize(
    ("header", "given", "status", "read"),
    [
        ("pd", [0.5, 1.2, 2.5], 0, [0.005, 0.012, 0.025]),
        ("PD (%)", [0.5, 0.4, 2.5], 0, [0.005, 0.004, 0.025]),
        ("pd", [0.02, 1, 0.03, 5], 1, [0.02, 1, 0.03, float("nan")]),
    ],
)
def test_the_unit_of_pd(score, header, given, status, read):
    code, _, rows = score(f"ltv,ead,{header}\n" + "".join(f"0.8,1,{pd}\n" for pd in given))
    assert code == status
    assert (rows.expected_loss / rows.lgd).tolist() == pytest.approx(read, nan_ok=True)


def test_balance_over_value_and_an_unlabelled_total(score):
    status, printed, rows = score("id,balance,value,lgd\na,80,100,0.1\nb,30,60,0.2\n,110,160,\n")
    assert (status, rows.lgd_previous.tolist()) == (0, [0.1, 0.2])
    assert rows.lgd.tolist() == aggregate(0.8, 0.5)
    assert "Left out row 4" in printed


def test_a_settlement_is_asked_for_where_one_is_needed(score):
    status, printed, _ = score("ltv,region\n0.8,Budapest\n0.8,Pest\n")
    assert (status, "--settlement" in printed) == (1, True)
    expected = region_lgd(0.8, ["Budapest", "Pest"], ["capital", "village"])
    assert score(None, "--settlement", "village")[2].lgd.tolist() == pytest.approx(expected)


def test_a_calibration_file(score, tmp_path):
    (tmp_path / "own.csv").write_text(
        "region;drift;kappa;index_vol;idio_vol\nUtah;0,01;0;0,06;0,08"
    )
    # With no mean reversion, four years give mu = 4 x 0.01 and sigma = 2 x hypot(0.06, 0.08).
    status, _, rows = score("ltv,region\n0.8,utah\n", "--calibration", "own.csv")
    assert (status, rows.lgd[0]) == (0, pytest.approx(expected_lgd(0.8, 0.04, 0.2)))


def test_workbooks_and_parquet_get_numbers_and_keep_ids(score, tmp_path):
    score("loan_id;ltv;term;zip\n12;0,8;240;0123\n", output="out.xlsx")
    row = [cell.value for cell in openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]]
    assert row[:4] == ["12", 0.8, 240, "0123"]
    score(None, output="out.parquet")
    (tmp_path / "out.parquet").replace(tmp_path / "tape")
    rows = score(None)[2]
    assert rows.lgd.tolist() == rows.lgd_previous.tolist() == aggregate(0.8)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b\n1,2\n", [], "needs values in a column ltv"),
        ("ltv,ead,pd\n0.8,1,0.5\n0.8,1,0.7\n0.8,1,1.2\n", [], "--pd-unit"),
        ("balance;value\n250.000;300.000\n", [], "--decimal"),
        ("ltv\n0.8\n", ["--k", "30"], "did you mean 30%"),
        ("ltv\n0.8\n", ["--region", "Utah"], "not known"),
    ],
)
def test_refusals_write_nothing(score, text, options, message):
    status, printed, rows = score(text, *options)
    assert (status, message in printed, rows) == (2, True, None)
