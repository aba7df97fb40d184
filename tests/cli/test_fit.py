import csv
import json
import sys
from dataclasses import asdict

import pytest

from lgd_xl.cli import main
from lgd_xl.models.house_prices.ou import fit_ou
from tests.support import public_file
from tests.tables.timeseries.layouts import GROWTH, QUARTERS, A


@pytest.fixture
def run(monkeypatch, capsys):
    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["lgd-xl", "fit", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command


@pytest.fixture
def prices(tmp_path):
    path = tmp_path / "synthetic.csv"
    rows = (f"{q},{a},{g}\n" for q, a, g in zip(QUARTERS, A, GROWTH, strict=True))
    path.write_text("".join(["quarter,Pest,Growth\n", *rows]))
    return path


# Reference fits of the public files, calculated independently (CA's trend by numpy.polyfit).
@pytest.mark.parametrize(
    ("name", "query", "expected"),
    [
        ("eurostat_prc_hpi_q_linear.csv", "HU TOTAL I15_Q", (68, 0.0671729, 0.0848986, 0.0557395)),
        (
            "fhfa_hpi_po_monthly_hist.xlsx",
            "East North Central (NSA)",
            (414, 0.028227, -0.0338624, 0.0285164),
        ),
        ("fhfa_HPI_AT_state.csv", "CA", (196, 0.0521691, 0.1090891, 0.0553558)),
        ("mnb_report_Price_Index_Nominal.csv", "Villages", (22, 0.1362756, 3.2831186, 0.1060991)),
        (
            "ksh_stadat_lak0014.csv",
            "hasznalt lakasok ara osszesen",
            (18, 0.071711, 0.1950028, 0.0889717),
        ),
    ],
)
def test_public_files(run, name, query, expected):
    code, out, _ = run(public_file(name), "--series", query, "--json")
    (fit,) = json.loads(out, parse_constant=pytest.fail)
    assert code == 0
    assert [fit[k] for k in ("n", "trend", "kappa", "sigma")] == pytest.approx(expected, abs=5e-8)


@pytest.mark.parametrize(
    ("name", "count"),
    [("fhfa_HPI_AT_state.csv", 51), ("bis_nominal_index.csv", 61)],
)
def test_every_series_of_a_public_file(run, name, count):
    code, out, _ = run(public_file(name), "--json")
    assert (code, len(json.loads(out))) == (0, count)


@pytest.mark.parametrize("name", ["worldbank_npl.csv", "fred_DRSFRMACBS_1991.csv", "lgd.csv"])
def test_public_files_without_prices_are_refused(run, name):
    assert run(public_file(name))[:2] == (2, "")


def test_json_has_the_fields_of_the_fit(run, prices):
    code, out, err = run(prices, "--json")
    assert (code, json.loads(out)) == (0, [{"series": "Pest", **asdict(fit_ou(A))}])
    assert err.startswith("Skipped Growth: It holds growth rates")


def test_table_and_output_file(run, prices, tmp_path):
    assert run(prices)[1].splitlines()[1].split()[:4] == ["Pest", "2018Q1", "2021Q4", "16"]
    assert run(prices, "-o", tmp_path / "fits.csv")[0] == 0
    (row,) = csv.DictReader((tmp_path / "fits.csv").read_text("utf-8-sig").splitlines())
    assert float(row["kappa"]) == fit_ou(A).kappa


def test_refusals(run, prices):
    before = prices.read_bytes()
    for options in (["-o", prices], ["--series", "growth"], ["--from", "soon"], ["--to", "2018"]):
        assert run(prices, *options)[:2] == (2, "")
    assert prices.read_bytes() == before
