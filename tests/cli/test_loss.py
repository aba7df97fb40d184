"""`lgd-xl loss` on synthetic tapes, against `portfolio_loss`, `score` and sums worked out here."""

import io
import json
import sys
from functools import partial

import pandas as pd
import pytest

from lgd_xl import portfolio_loss
from lgd_xl.cli import main
from lgd_xl.tables.files import blocks

TAPE = """loan_id,ead,pd,ltv,region,settlement,currency,bad_pd
1,300,0.02,0.9,Zala,city,HUF,0.04
2,600,0.05,0.75,Pest,village,CHF,0.08
3,100,0.01,0.5,Vas,city,HUF,0.03
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the exit status, standard output and standard error."""

    def call(text, *options, command="loss"):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "tape.csv").write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["lgd-xl", command, "tape.csv", *options])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call


def test_the_default_stress_is_the_papers_and_is_printed(run):
    status, out, err = run(TAPE)
    words = " ".join(out.split())
    assert status == 0
    assert "House prices unchanged -20% Foreign-currency debt unchanged +33.33%" in words
    assert "Exposure 1,000.00 1,200.00" in words
    assert "--pd-stress" in err


def test_json_has_the_functions_figures(run):
    options = "--json --paper --pd-stress bad_pd --rho 15% --market-correlation 0.5 --seed 4"
    found = json.loads(run(TAPE, *options.split())[1])
    frame = pd.read_csv(io.StringIO(TAPE))
    stress = {"shock": -0.2, "fx_change": 340 / 255 - 1, "pd_stress": "bad_pd"}
    assert found["stress"]["scenario"] == stress
    for name, scenario in (("baseline", {}), ("stress", stress)):
        result = portfolio_loss(frame, 0.15, market_correlation=0.5, seed=4, **scenario)
        assert (found[name]["el"], found[name]["es"]) == pytest.approx((result.el, result.es))
        assert sum(row["es"] for row in found[name]["contributions"]) == pytest.approx(result.es)


def test_the_papers_rule(run):
    """Stressed LTVs are 112.5%, 125% and 62.5%."""
    found = json.loads(run(TAPE.replace("Zala", "?"), "--json", "--lgd-rule", "excess")[1])
    assert found["baseline"]["el"] == 0
    assert found["stress"]["el"] == pytest.approx(6 * 0.125 + 40 * 0.25)


def test_one_stress_option_leaves_the_others_off(run):
    found = json.loads(run(TAPE, "--json", "--pd-stress", "2")[1])
    assert found["stress"]["el"] == pytest.approx(2 * found["baseline"]["el"])


def test_a_tape_with_no_currency(run):
    tape = "ead,pd,ltv\n1,0.05,0.8\n"
    status, _, err = run(tape)
    assert (status, "leaves out the paper's exchange rate" in err) == (0, True)
    assert run(tape, "--fx-change", "10%")[0] == 2


def test_score_reads_the_same_tape_the_same_way(run):
    tape = (
        "Azonosító;Tartozás;PD (%);LTV;Megye;Településtípus\n"
        "1;300,5;2;90;Zala;város\n2;600;5,5;75;Pest;\n1;100;1,5;50;Vas;falu\n"
    )
    _, _, scoring = run(tape, "-o", "out.parquet", "--settlement", "city", command="score")
    status, out, err = run(tape, "--json", "--settlement", "city")
    expected = pd.read_parquet("out.parquet").expected_loss.sum()
    assert (status, json.loads(out)["baseline"]["el"]) == (0, pytest.approx(expected))
    assert "row 4 repeats row 2" in scoring
    assert "row 4 repeats row 2" in err


def test_a_row_repeats_only_if_all_its_ids_do_and_blank_ids_never_do(run):
    tape = (
        "account,loan_id,ead,pd,ltv\nA,1,1,0.01,0.5\nA,2,1,0.01,0.5\n,,1,0.01,0.5\n,,1,0.01,0.5\n"
    )
    assert "repeat" not in run(tape)[2]


def test_unusable_rows_are_named_and_left_out_of_both_runs(run):
    bad = "4,100,,0.5,Vas,city,HUF,0.1\n5,100,0.1,0.5,Vas,city,,0.1\n6,1,0.1,0.5,Vas,city,HUF,1,9\n"
    clean = json.loads(run(TAPE, "--json")[1])
    status, out, err = run(TAPE + bad, "--json")
    found = json.loads(out)
    assert (status, [each["row"] for each in found["problems"]]) == (1, [5, 6, 7])
    assert (found["baseline"], found["stress"]) == (clean["baseline"], clean["stress"])
    assert "row 5: pd has no value" in err


def test_a_file_in_many_chunks(run, monkeypatch):
    rows = [f"{n % 2999},{n + 1},0.0{n % 7 + 1},0.{n % 9 + 1},s{n // 700}\n" for n in range(3000)]
    tape = "".join(["loan_id,ead,pd,ltv,segment\n", *rows])
    whole = run(tape, "--json", "--draws", "1000")
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 8000)
    assert run(tape, "--json", "--draws", "1000")[:2] == whole[:2]
    assert "row 3001 repeats row 2" in whole[2]


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("o.csv", pd.read_csv),
        ("o.xlsx", partial(pd.read_excel, engine="openpyxl")),
        ("o.parquet", pd.read_parquet),
    ],
)
def test_a_written_table_has_totals_segments_and_the_scenario(run, name, read):
    assert run(TAPE, "-o", name, "--by", "currency", "--pd-stress", "bad_pd", "--paper")[0] == 0
    rows = read(name).query("scenario == 'stress'")
    assert rows.segment.tolist() == ["Total", "CHF", "HUF"]
    assert rows.exposure.tolist() == pytest.approx([1200, 800, 400])
    assert rows.shock.tolist() == [-0.2] * 3


def test_too_few_draws_give_no_tail(run, tmp_path):
    _, out, err = run(TAPE, "--draws", "200", "-o", "o.json")
    assert ("n/a" in out, "10,000 draws or more" in err) == (True, True)
    assert json.loads((tmp_path / "o.json").read_text())["stress"]["es"] is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-o tape.csv", "also an input"),
        ("-o out.pdf", ".json"),
        ("--shock -20", "did you mean -20%"),
        ("--by branch", "no column branch"),
        ("--pd-stress worse", "no column worse"),
        ("--home-currency PLN", "--home-currency CHF or HUF"),
    ],
)
def test_refusals(run, options, words):
    status, out, err = run(TAPE, *options.split())
    assert (status, out, words in err) == (2, "", True)
