import subprocess
import sys

import pytest

import lgd_xl.templates
from lgd_xl.cli import main
from lgd_xl.templates import TEMPLATES
from lgd_xl.templates.template import Template
from tests.support import public_file, synthetic_index
from tests.templates.books import Values


def small(name, formula="=EXPECTED_LGD(0.8,-0.0066,0.2319)"):
    return Template(name, "A sample", lambda book: book.about.put("B4", formula, name="answer"))


@pytest.fixture
def run(monkeypatch, capsys):
    monkeypatch.setattr(lgd_xl.templates, "TEMPLATES", (small("first"), small("second")))

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["lgd-xl", "templates", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_real_template_arrives_calculated(tmp_path):
    command = [sys.executable, "-m", "lgd_xl", "templates", "új/mappa", "--only", "regional_lgd"]
    subprocess.run(command, cwd=tmp_path, check=True)
    # Table 8: villages of the Northern Great Plain at an LTV of 80%.
    assert round(Values(tmp_path / "új/mappa/regional_lgd.xlsx")["loan_lgd"], 3) == 0.381


def test_running_twice_is_harmless(run, tmp_path):
    assert run(tmp_path)[0] == 0
    assert names(tmp_path) == ["first.xlsx", "second.xlsx"]
    status, out, err = run(tmp_path)
    assert (status, out.count("already up to date"), err) == (0, 2, "")


def test_an_edited_file_is_kept_until_forced(run, tmp_path):
    edited = tmp_path / "first.xlsx"
    edited.write_bytes(b"a week of work")
    status, _, err = run(tmp_path)
    assert status == 1
    assert "first.xlsx was kept" in err
    assert "--force" in err
    assert edited.read_bytes() == b"a week of work"
    assert names(tmp_path) == ["first.xlsx", "second.xlsx"]

    status, out, _ = run(tmp_path, "--force")
    assert (status, out.count("replaced")) == (0, 1)
    assert Values(edited)["answer"] == pytest.approx(0.341300878)


def test_only_takes_a_name_or_a_file_name(run, tmp_path):
    assert run(tmp_path, "--only", "Second.xlsx")[0] == 0
    assert names(tmp_path) == ["second.xlsx"]


@pytest.mark.parametrize(
    ("folder", "options", "words"),
    [
        ("new", ["--only", "third"], "use first or second"),
        ("taken", [], "give a folder"),
        ("book.xlsx", [], "give the folder"),
    ],
)
def test_a_refusal_writes_nothing(run, tmp_path, folder, options, words):
    (tmp_path / "taken").touch()
    status, _, err = run(tmp_path / folder, *options)
    assert status == 2
    assert words in err
    assert names(tmp_path) == ["taken"]


def test_a_template_that_fails_leaves_the_others(run, tmp_path, monkeypatch):
    monkeypatch.setattr(lgd_xl.templates, "TEMPLATES", (small("bad", "=NO_SUCH(1)"), small("good")))
    status, _, err = run(tmp_path)
    assert status == 1
    assert "bad.xlsx was not written" in err
    assert names(tmp_path) == ["good.xlsx"]


@pytest.fixture
def fill(run, monkeypatch, tmp_path):
    monkeypatch.setattr(lgd_xl.templates, "TEMPLATES", TEMPLATES)
    return lambda file, *options: run(tmp_path / "out", "--index", file, *options)


def test_index_fills_the_calibration_from_a_real_file(fill, tmp_path):
    assert fill(public_file("fhfa_HPI_AT_state.csv"), "--series", "CA")[0] == 0
    assert names(tmp_path / "out") == ["calibration.xlsx"]
    book = Values(tmp_path / "out/calibration.xlsx")
    # kappa and sigma from statsmodels.
    assert book["table_4_rows"][0][1:3] == pytest.approx([0.1090891, 0.0553558], abs=1e-7)
    assert book["drift_status"].startswith("Note: with no default rates")
    cells = (cell for sheet in book.book for row in sheet.values for cell in row)
    assert not [cell for cell in cells if "synthetic" in str(cell).lower()]


def test_index_says_what_to_choose(fill, tmp_path):
    def write(rows):
        (tmp_path / "in.csv").write_text("\n".join(["area,period,index", *rows]), encoding="utf-8")
        return tmp_path / "in.csv"

    levels = list(enumerate(synthetic_index(12)))
    yearly = [f"Area {area},{2000 + n},{level}" for area in range(21) for n, level in levels]
    monthly = [f"Town,2020M{n + 1:02},{level}" for n, level in levels]
    for rows, words in ((yearly, "21 index series"), (yearly[:12] + monthly, "frequencies")):
        status, _, err = fill(write(rows))
        assert status == 2
        assert words in err
        assert "--series" in err
    assert names(tmp_path) == ["in.csv"]


def test_reading_options_need_a_file(run, tmp_path):
    status, _, err = run(tmp_path, "--from", "2001Q1")
    assert status == 2
    assert "--index" in err
