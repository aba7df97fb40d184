"""`lgd-xl stress` and its report, on a small synthetic panel."""

import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from lgd_xl.cli import main
from lgd_xl.templates.synthetic_panel import synthetic_panel

BOOK = synthetic_panel(600, 28)
PANEL, MACRO, SCENARIOS = map(pd.DataFrame, (BOOK.panel, BOOK.macro, BOOK.scenarios))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    for name, frame in (("panel", PANEL), ("macro", MACRO), ("scenarios", SCENARIOS)):
        frame.to_csv(f"{name}.csv", index=False)

    def call(*options, scenarios=("scenarios.csv",)):
        files = ["panel.csv", "--macro", "macro.csv", *(f"--scenario={s}" for s in scenarios)]
        monkeypatch.setattr(sys, "argv", ["lgd-xl", "stress", *files, "--lags", "1", *options])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call


def rows(path, sheet):
    return [row[1:] for row in openpyxl.load_workbook(path)[sheet].iter_rows(values_only=True)]


def test_the_report_agrees_with_the_terminal_and_its_fit_can_be_reused(run):
    status, out, _ = run("-o", "report.xlsx")
    assert status == 0
    charge = next(row for row in rows("report.xlsx", "Summary") if row[0] == "adverse")[8]
    assert f"{charge:,.0f}" in out
    yearly = [row[9] for row in rows("report.xlsx", "Provisions") if row[0] == "adverse"][:4]
    assert sum(yearly) == pytest.approx(charge)
    assert run("--groups", "report.xlsx")[:2] == (0, out)


def test_text_stays_text_and_failed_checks_reach_the_summary(run):
    PANEL.assign(group="=1+1").to_csv("panel.csv", index=False)
    SCENARIOS.replace("adverse", "=A1").to_csv("scenarios.csv", index=False)
    status, _, err = run(
        "-o", "report.xlsx", "--macro-predictors=interest_rate", "--significance=1e-6"
    )
    assert status == 0
    summary = " ".join(str(cell) for row in rows("report.xlsx", "Summary") for cell in row)
    for shown in (summary, err):
        assert "The macro model of =1+1 fails selection" in shown
    with zipfile.ZipFile("report.xlsx") as report:
        names = report.namelist()
        assert not any(b"<f>" in report.read(name) for name in names if "worksheets" in name)
    assert sum("charts/chart" in name for name in names) == 5


def test_each_scenario_may_have_a_file_that_names_it(run):
    for name, own in SCENARIOS.groupby("scenario"):
        own.drop(columns="scenario").to_csv(f"{name}.csv", sep=";", decimal=",", index=False)
    assert run(scenarios=("baseline.csv", "adverse.csv"))[:2] == run()[:2]


def test_a_broken_row_is_listed_and_the_status_is_1(run):
    with Path("panel.csv").open("a", encoding="utf-8") as file:
        file.write("9999,2025Q4" + ",0" * 12 + "\n")
    status, _, err = run("-o", "report.xlsx", "--set-aside", "aside.csv")
    assert status == 1
    assert f"row {len(PANEL) + 2} has 14 cells" in err
    assert ("panel.csv", len(PANEL) + 2) in [row[:2] for row in rows("report.xlsx", "Set aside")]
    assert pd.read_csv("aside.csv")["row"].tolist() == [len(PANEL) + 2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "report.csv"], "end report.csv in .xlsx"),
        (["-o", "nowhere/report.xlsx"], "does not exist"),
        (["--set-aside", "macro.csv"], "already used"),
        (["--by", "region", "--predictors", "ltv"], "give one"),
        (["--by", "region", "--years", "9"], "has no value"),
    ],
)
def test_refusals(run, options, words):
    status, out, err = run(*options)
    assert (status, out) == (2, "")
    assert words in err
