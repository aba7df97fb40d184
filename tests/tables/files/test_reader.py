"""Tables of records. Every file is synthetic, and the expected cells are those written."""

from datetime import date
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

from lgd_xl.files import FileRefusedError
from lgd_xl.tables.files import blocks, read_table

UNTIDY = (
    'Loans,"as of\nDecember"\n\nid,ltv,note\n007,0.8,"two\nlines"\n\n008,0,7,x\n009,0.6\n'
    'id,ltv,note\n010,0.5,5" pipe,,\nTotal,1.9,\nSource: synthetic\n'
)


def table_of(tmp_path, text):
    (tmp_path / "a.csv").write_bytes(text.encode())
    return read_table(tmp_path / "a.csv", None, ["id", "ltv"])


def test_every_row_is_accounted_for_under_its_own_number(tmp_path):
    table = table_of(tmp_path, UNTIDY)
    assert table.labels("id").tolist() == ["007", "009", "010"]
    assert table.rows.tolist() == [4, 7, 9]
    left_out = [(row.row, row.broken) for row in table.left_out]
    assert left_out == [(6, True), (8, False), (10, False), (11, False)]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("size", [7, 16, 33, 50])
def test_where_blocks_end_changes_nothing(tmp_path, monkeypatch, size, newline):
    text = UNTIDY.replace("\n", newline) + "* one note\n* and another\n"
    whole = table_of(tmp_path, text)
    monkeypatch.setattr(blocks, "BLOCK_BYTES", size)
    monkeypatch.setattr(blocks, "FOOT_BYTES", 60)
    pieces = table_of(tmp_path, text)
    assert pieces.frame.equals(whole.frame)
    assert (pieces.rows.tolist(), pieces.left_out) == (whole.rows.tolist(), whole.left_out)


@pytest.mark.parametrize("later", ["x", 'x"'])
def test_a_stray_quote_swallows_no_rows(tmp_path, later):
    with pytest.raises(FileRefusedError, match=r"row 3\) opens a quotation mark"):
        table_of(tmp_path, f'id,ltv,a,b\n1,0.8,x,x\n2,0.8,x,"x\n3,0.8,x,x\n4,0.8,x,{later}\n')


def test_units_rules_and_stray_null_bytes_are_not_data(tmp_path):
    table = table_of(tmp_path, "id,ltv,ead\n-,%,(HUF)\nTotal Ltd,8\x000,1\n-----\n")
    assert (table.labels("id").tolist(), table.numbers("ltv").tolist()) == (["Total Ltd"], [80])
    assert [row.reason for row in table.left_out] == ["holds units.", "is a footnote."]


def test_a_header_alone_is_refused(tmp_path):
    with pytest.raises(FileRefusedError, match="no rows"):
        table_of(tmp_path, "id,ltv\n")


def test_the_sheet_with_the_columns_is_read_and_a_tie_refused(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "a.xlsx"
    book.active["A1"] = "About this file"
    sheet = book.create_sheet("Loans")
    for row in (["Title"], [], [None, "ID", "LTV"], [None, "007", 0.8], [None, 8, "70%"]):
        sheet.append(row)
    book.save(path)
    table = read_table(path, None, ["id", "ltv"])
    assert table.labels("id").tolist() == ["007", "8"]
    assert (table.numbers("ltv").tolist(), table.rows.tolist()) == ([0.8, 0.7], [4, 5])
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(FileRefusedError, match="--sheet"):
        read_table(path, None, ["id", "ltv"])


def test_parquet_types(tmp_path):
    columns = {
        "id": pd.Categorical(["b", "a", "b"]),
        "amount": [Decimal("1.234"), None, Decimal(3)],
        "day": [date(2020, 1, 31), None, date(2021, 2, 1)],
    }
    pd.DataFrame(columns, index=[5, 9, 2]).to_parquet(tmp_path / "a.parquet")
    table = read_table(tmp_path / "a.parquet")
    assert table.headers == list(columns)
    assert [part.tolist() for part in table.codes("id")] == [[0, 1, 0], ["b", "a"]]
    assert table.numbers("amount", default=0).tolist() == [1.234, 0, 3]
    assert table.dates("day", optional=True).tolist() == columns["day"]
