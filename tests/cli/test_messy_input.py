"""Every kind of input file, saved in the ordinary ways, through every command that reads one.

The samples are synthetic. The expected result is that of the clean CSV file.
"""

import csv
import io
import json
import os
import subprocess
import sys
from collections import namedtuple
from contextlib import chdir, redirect_stderr, redirect_stdout
from datetime import date
from functools import partial
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest
import xlsxwriter

from lgd_xl.cli import main
from lgd_xl.tables.files import reader, sheets
from lgd_xl.templates.synthetic_panel import synthetic_panel
from lgd_xl.templates.template import Template
from tests.office_files import converted
from tests.support import synthetic_index

Run = namedtuple("Run", "status out err")
QUARTERS = [date(2015 + n // 4, 3 * (n % 4) + 1, 1) for n in range(24)]
BOOK = synthetic_panel(150, 24)


def rows_of(columns):
    frame = pd.DataFrame(columns).round(4).astype(object)
    return [list(frame.columns), *frame.where(frame.notna(), None).to_numpy().tolist()]


SAMPLES = {
    "prices": rows_of(
        {"period": QUARTERS, "National": synthetic_index(24), "Győr": synthetic_index(24, 2)}
    ),
    "tape": [
        ["loan_id", "region", "settlement", "ltv", "ead", "pd", "currency"],
        ["A1", "Győr-Moson-Sopron", "város", 0.85, 1250.5, 0.02, "HUF"],
        ["A2", "Békés", "village", 0.6, 23000.25, 0.05, "CHF"],
        ["A3", "Békés", "city", 1.1, 800.0, 0.1, "HUF"],
    ],
    "calibration": [
        ["region", "settlement", "drift", "kappa", "index_vol", "idio_vol"],
        ["Győr-Moson-Sopron", "city", 0.02, 0.3, 0.05, 0.2],
        ["Békés", "village", -0.01, 0.25, 0.08, 0.25],
        ["Békés", "city", 0.005, 0.5, 0.06, 0.22],
    ],
    "cases": [
        ["loan_id", "default_date", "ead", "end_date", "outcome", "region"],
        ["A1", date(2020, 1, 31), 1000.5, date(2021, 3, 15), "sold", "Győr"],
        ["A2", date(2020, 6, 3), 2500.0, date(2022, 2, 28), "written_off", "Békés"],
        ["A3", date(2023, 4, 20), 700.25, None, "open", "Békés"],
    ],
    "history": [
        ["loan_id", "period", "balance", "dpd"],
        *(["A1", date(2020, n, 28), 1000.5 * (n < 3), 200 * (n < 3)] for n in (1, 2, 3)),
        *([name, date(2020, 1, 28), 2500.5, 120] for name in ("A2", "A3")),
    ],
    "flows": [
        ["loan_id", "date", "recovery", "direct_cost"],
        ["A1", date(2021, 3, 15), 800.75, 20.5],
        ["A2", date(2021, 5, 4), 1200.0, None],
        ["A2", date(2022, 2, 28), None, 35.25],
    ],
    "costs": [["month", "cost"], [date(2020, 7, 31), 12.5], [date(2021, 2, 28), 30.25]],
    "panel": rows_of(BOOK.panel),
    "macro": rows_of(BOOK.macro),
    "scenarios": rows_of(BOOK.scenarios),
}
LEDGER = "{flows} --as-of 2023-12-31 --rate 5%"
COMMANDS = {
    "fit": "fit {prices} --json",
    "templates": "templates books --force --index {prices}",
    "score": "score {tape} --calibration {calibration}",
    "loss": "loss {tape} --calibration {calibration} --draws 200 --by region",
    "workout": f"workout {{cases}} {LEDGER} --indirect-costs {{costs}} --by region",
    "history": f"workout {{history}} {LEDGER} --history --threshold 0",
    "stress": "stress {panel} --macro {macro} --scenario {scenarios} --lags 1 --years 2",
}


def as_text(
    rows, path, *, encoding="utf-8", separator=",", mark=".", group="", day="%Y-%m-%d", **options
):
    def spelled(cell):
        if isinstance(cell, float):
            return f"{cell:_}".replace(".", mark).replace("_", group)
        return format(cell, day) if isinstance(cell, date) else cell

    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator, **options).writerows(map(spelled, r) for r in rows)


def as_workbook(rows, path):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        book.add_worksheet("Cover").write("A1", "Synthetic data")
        sheet = book.add_worksheet("Data")
        sheet.write("B1", "Quarterly report")
        for number, row in enumerate(rows, 2):
            for column, cell in enumerate(row, 1):
                if isinstance(cell, str) and cell.startswith("#"):
                    sheet.write_formula(number, column, "=1/0", None, cell)
                else:
                    sheet.write(number, column, cell)


def as_parquet(rows, path):
    pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(path)


def changed(change, **options):
    return lambda rows, path: as_text(change(rows), path, **options)


VARIATIONS = {
    "hungarian_excel": partial(
        as_text, encoding="cp1250", separator=";", mark=",", group="\u00a0", day="%Y. %m. %d."
    ),
    "german_excel": partial(
        as_text, encoding="utf-8-sig", separator=";", mark=",", group=".", day="%d.%m.%Y"
    ),
    "american_quoted": partial(as_text, group=",", day="%m/%d/%Y", quoting=csv.QUOTE_ALL),
    "unicode_text": partial(as_text, encoding="utf-16", separator="\t", day="%d-%b-%Y"),
    "database_dump": partial(as_text, separator="|", day="%Y-%m-%d 00:00:00", lineterminator="\n"),
    "titles_and_blank_rows": changed(
        lambda rows: [
            ["Quarterly report"],
            [],
            *rows[:2],
            [],
            *rows[2:],
            [],
            ["Source: synthetic"],
        ],
        day="%Y%m%d",
    ),
    "capitals_and_spaces": changed(
        lambda rows: [[f" {name.upper()} " for name in rows[0]], *rows[1:]], lineterminator="\r"
    ),
    "xlsx": as_workbook,
    "parquet": as_parquet,
}


def run(line):
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["lgd-xl", *line.split()]),
        # Building the workbook takes seconds, so the data that it would be built from stands in.
        mock.patch.object(Template, "calculated", lambda self: data_of(self).encode()),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        main()
    return Run(stop.value.code, out.getvalue(), err.getvalue())


def data_of(template):
    return repr(template.build.keywords["data"])


def inputs(command):
    return [name for name in SAMPLES if f"{{{name}}}" in COMMANDS[command]]


def line_of(command, **paths):
    return COMMANDS[command].format(**{name: name for name in SAMPLES} | paths)


def save(command, write):
    for name in inputs(command):
        write(SAMPLES[name], Path(name))


def result(command):
    """What is printed or written, whatever the case of the headers that it repeats."""
    status, out, err = run(line_of(command))
    assert status == 0, err
    written = Path("books/calibration.xlsx")
    if command == "templates":
        return written.read_text("utf-8").lower()
    return (str(json.loads(out)) if command == "fit" else out).lower()


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    found = {}

    def of(command):
        if command not in found:
            with chdir(tmp_path_factory.mktemp(command)):
                save(command, as_text)
                found[command] = result(command)
        return found[command]

    return of


@pytest.fixture(scope="module", params=["xls", "ods"])
def office_files(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    paths = [folder / f"{name}.xlsx" for name in SAMPLES]
    for path in paths:
        as_workbook(SAMPLES[path.stem], path)
    return converted(paths, request.param)


@pytest.mark.parametrize("variation", VARIATIONS)
@pytest.mark.parametrize("command", COMMANDS)
def test_a_variation_gives_the_clean_result(command, variation, clean):
    save(command, VARIATIONS[variation])
    assert result(command) == clean(command)


@pytest.mark.parametrize("command", COMMANDS)
def test_xls_and_ods_give_the_clean_result(command, office_files, clean):
    for path in office_files:
        Path(path.stem).write_bytes(path.read_bytes())
    assert result(command) == clean(command)


def with_cell(name, header, cell):
    rows = [list(row) for row in SAMPLES[name]]
    rows[1][rows[0].index(header)] = cell
    return rows


@pytest.mark.parametrize("write", [as_text, as_workbook])
@pytest.mark.parametrize(
    ("command", "name", "header"),
    [
        ("fit", "prices", "National"),
        ("score", "tape", "ltv"),
        ("score", "tape", "settlement"),
        ("score", "calibration", "kappa"),
        ("loss", "tape", "currency"),
        ("workout", "cases", "end_date"),
        ("workout", "flows", "recovery"),
        ("workout", "flows", "direct_cost"),
        ("workout", "cases", "loan_id"),
        ("stress", "panel", "dpd"),
        ("stress", "panel", "loan_id"),
    ],
)
def test_an_error_value_is_a_named_problem(command, name, header, write):
    save(command, as_text)
    write(with_cell(name, header, "#DIV/0!"), Path(name))
    status, _, err = run(line_of(command))
    assert (status in (1, 2), "#DIV/0!" in err) == (True, True)


@pytest.mark.parametrize("copies", [1, 1000])
def test_a_failed_look_up_of_a_region_costs_only_its_row(copies):
    save("score", as_text)
    as_workbook(with_cell("tape", "region", "#N/A") + SAMPLES["tape"][1:] * copies, Path("tape"))
    status, out, err = run(line_of("score"))
    assert (status, f"Scored {3 * copies + 2:,} of" in out, "row 4: region" in err) == (
        1,
        True,
        True,
    )


@pytest.mark.parametrize("header", ["recovery", "direct_cost"])
@pytest.mark.parametrize("mark", ["n/a", "NaN", "..", "-", "NULL"])
def test_an_unknown_amount_is_not_zero(header, mark):
    save("workout", as_text)
    as_text(with_cell("flows", header, 0), Path("flows"))
    zero = run(line_of("workout"))
    as_text(with_cell("flows", header, mark), Path("flows"))
    found = run(line_of("workout"))
    if mark in ("-", "NULL"):
        assert found == zero
    else:
        assert (found.status, f'row 2: {header} is "{mark}"' in found.err) == (1, True)


@pytest.mark.parametrize(
    "fault",
    ["missing", "empty", "binary", "folder", "blank", "n" * 300],
    ids=lambda fault: fault[:7],
)
@pytest.mark.parametrize(
    ("command", "name"), [(command, name) for command in COMMANDS for name in inputs(command)]
)
def test_an_unusable_input_is_refused_by_name(command, name, fault):
    save(command, as_text)
    Path("empty").touch()
    Path("binary").write_bytes(bytes(range(256)) * 9)
    Path("folder").mkdir()
    Path("blank").write_text("\n,,\n \n")
    status, out, err = run(line_of(command, **{name: fault}))
    assert (status, out, fault in err) == (2, "", True)


WRITERS = {"fit": ".csv", "score": ".csv", "loss": ".csv", "workout": "", "stress": ".xlsx"}


@pytest.mark.parametrize("output", ["taken/out", "n" * 300], ids=["in a file", "long"])
@pytest.mark.parametrize("command", WRITERS)
def test_an_unwritable_output_is_refused(command, output):
    save(command, as_text)
    Path("taken").touch()
    status, _, err = run(f"{line_of(command)} -o {output}{WRITERS[command]}".replace("--json", ""))
    assert (status, output[:5] in err) == (2, True)


@pytest.mark.parametrize(
    ("command", "name"), [(command, name) for command in WRITERS for name in inputs(command)]
)
def test_an_input_is_never_overwritten(command, name):
    save(command, as_text)
    path = Path(name).rename(f"cases{WRITERS[command] or '.csv'}")
    before = path.read_bytes()
    line = f"{line_of(command, **{name: path})} -o {path if WRITERS[command] else '.'}"
    assert run(line.replace("--json", "")).status == 2
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [(MemoryError, 2, "not enough memory"), (KeyboardInterrupt, 130, "")],
)
@pytest.mark.parametrize("command", COMMANDS)
def test_no_memory_and_ctrl_c(command, fault, status, words, monkeypatch):
    monkeypatch.setattr(reader, "open_source", mock.Mock(side_effect=fault))
    monkeypatch.setattr(sheets, "format_of", mock.Mock(side_effect=fault))
    found = run(line_of(command))
    assert (found.status, words in found.err) == (status, True)


def printing_to(stream):
    save("fit", as_text)
    command = [sys.executable, "-m", "lgd_xl", *line_of("fit").split()]
    return subprocess.run(command, stdout=stream, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        assert printing_to(pipe).stderr == ""


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_printing_to_a_full_disk_gives_one_sentence():
    with Path("/dev/full").open("w") as full:
        done = printing_to(full)
    assert (done.returncode, done.stderr.count("\n"), "free space" in done.stderr) == (2, 1, True)
