"""The manual's commands, formulas and scripts run as written, on synthetic files."""

import re
import shlex
import sys

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from lgd_xl import region_calibrate
from lgd_xl.cli import main
from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.templates import kit
from tests.support import ROOT, synthetic_index
from tests.templates.books import Values

DOCS = ROOT / "docs"
README = (ROOT / "README.md").read_text(encoding="utf-8")
MANUAL = README + "".join(page.read_text(encoding="utf-8") for page in sorted(DOCS.rglob("*.md")))
# Installing would change this computer, and NAME is a placeholder; all templates take too long.
COMMANDS = [
    line
    for line in dict.fromkeys(re.findall(r"(?m)^ *lgd-xl (.*?) *(?:#.*)?$", MANUAL))
    if not re.match(r"install|.*\bNAME\b|templates \S+$", line)
]
FORMULAS = re.findall(r"(?m)^\| `(=.*)` \| (.*) \|$", README)


def script_in(page):
    """What a page's Python block defines, after running it."""
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"))[1], names)
    return names


def write_indices():
    quarters = pd.period_range("2000Q1", periods=90, freq="Q").astype(str)
    total, capital = synthetic_index(90), synthetic_index(90, seed=2)
    prices = pd.DataFrame({"period": quarters, "Total": total, "Budapest": capital})
    prices.to_excel("prices.xlsx", index=False)
    region_calibrate(prices).to_excel("parameters.xlsx", index=False)
    keys = {"purchase": "TOTAL", "unit": "I15_Q", "geo": "HU"}
    long_form = [
        pd.DataFrame(keys | other | {"TIME_PERIOD": quarters, "OBS_VALUE": total})
        for other in ({}, {"geo": "AT"}, {"unit": "I10_Q"}, {"purchase": "DW_NEW"})
    ]
    pd.concat(long_form).to_csv("prc_hpi_q.csv", index=False)


def write_ledgers():
    rng = np.random.default_rng(1)
    loans = pd.DataFrame({"loan_id": range(60), "ltv": rng.uniform(0.3, 1, 60), "ead": 1e6})
    loans = loans.assign(region="Budapest", pd=0.02, adverse_pd=0.05, branch="North")
    loans.to_csv("loans.csv", index=False)
    loans.to_excel("loans.xlsx", index=False)
    ids = loans[["loan_id"]]
    cases = loans.assign(default_date="2020-01-31", end_date="2021-01-31", rate=0.05)
    cases.to_csv("cases.csv", index=False)
    ids.assign(date="2021-01-31", recovery=rng.uniform(4e5, 9e5, 60)).to_csv(
        "flows.csv", index=False
    )
    months = [
        ids.assign(period=day, dpd=dpd, balance=1e6, arrears=dpd * 1000, rate=0.05)
        for day, dpd in (("2019-12-31", 80), ("2020-01-31", 111))
    ]
    pd.concat(months).to_csv("history.csv", index=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("manual")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        write_indices()
        write_ledgers()
        script_in("stress.md")
    return path


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_succeeds(line, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "argv", ["lgd-xl", *shlex.split(line)])
    with pytest.raises(SystemExit) as ended:
        main()
    printed = capsys.readouterr()
    assert ended.value.code == 0, printed.err
    assert printed.out


@pytest.mark.parametrize(("formula", "shown"), FORMULAS)
def test_a_readme_formula_gives_what_it_shows(formula, shown, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_formula("A1", formula)
    result = Values(refresh_workbook(tmp_path / "a.xlsx").target).book.active["A1"].value
    if percent := re.match(r"-?\d+\.(\d+)%", shown):
        assert f"{result:.{len(percent[1])}%}" == percent[0]
    else:
        assert result == shown


def test_the_authoring_example_builds_a_workbook(tmp_path):
    book = kit.Book("Example")
    script_in("templates/authoring.md")["build"](book)
    (tmp_path / "a.xlsx").write_bytes(book.close())
    loan = Values(refresh_workbook(tmp_path / "a.xlsx").target).book["Loan"]
    assert round(loan["C5"].value, 3) == 0.311  # Várgedő's Table 8, Budapest at 80%.
