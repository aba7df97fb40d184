"""Written tables, read back by the standard library, openpyxl and pandas."""

import csv

import openpyxl
import pandas as pd
import pytest

from lgd_xl.tables.files.dialect import Dialect
from lgd_xl.tables.files.writer import write_table, writing

TEXTS = ["=1+1", "007", "-2,5", 'a;"b"\nő', "@x", "<r>x</r>"]
FRAME = pd.DataFrame({"=id": TEXTS, "x": [0.5, None, -1.25, 2, 3, 4]})


def test_a_csv_follows_the_dialect_and_holds_no_formula(tmp_path):
    write_table(tmp_path / "a.csv", FRAME, Dialect("cp1250", ";"))
    with (tmp_path / "a.csv").open(encoding="cp1250", newline="") as file:
        texts, numbers = zip(*csv.reader(file, delimiter=";"), strict=True)
    assert texts == ("'=id", "'=1+1", "007", "-2,5", 'a;"b"\nő', "'@x", "<r>x</r>")
    assert numbers == ("x", "0,5", "", "-1,25", "2", "3", "4")


def test_text_stays_text_in_a_workbook_and_in_parquet(tmp_path):
    write_table(tmp_path / "a.xlsx", FRAME)
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]
    assert [(c.value, c.data_type) for c in cells] == [(text, "s") for text in ["=id", *TEXTS]]
    write_table(tmp_path / "a.parquet", FRAME)
    assert pd.read_parquet(tmp_path / "a.parquet")["=id"].tolist() == TEXTS


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.parquet"])
def test_a_failure_leaves_the_old_file(tmp_path, name):
    def fail():
        with writing(tmp_path / name) as write:
            write(FRAME)
            raise KeyError

    (tmp_path / name).write_text("old")
    with pytest.raises(KeyError):
        fail()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
