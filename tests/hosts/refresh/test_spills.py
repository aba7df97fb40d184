"""Array formulas. Expected values are worked out by hand from Excel's documented rules."""

import openpyxl
import pytest

from lgd_xl.hosts.refresh import callbacks
from tests.hosts.refresh.books import (
    CURVE,
    LGD,
    SHEET,
    dynamic,
    fixed,
    members,
    reasons,
    refreshed,
    sheet_xml,
)


def sheet_text(folder):
    return members(folder / "book.xlsx")[SHEET].decode()


def test_a_spill_grows_into_new_rows_and_its_readers_follow(tmp_path):
    cells = {
        "A1": 4,
        "B1": dynamic("_xlfn.SEQUENCE(A1,2)", "B1:C2", 9),
        **dict.fromkeys(["C1", "B2", "C2"], 9),
        "E1": "=SUM(_xlfn.ANCHORARRAY(B1))",
        "E2": "=SUM(B1#)+ROWS(B1#)",
        "F1": "=C4",
        "G1": "=SUMPRODUCT(B:B,C:C)",
        "A9": "end",
    }
    values, _ = refreshed(tmp_path, sheet_xml(cells, '<dimension ref="A1:G2"/>'))
    assert [values[name] for name in ("B4", "C4", "E1", "E2", "F1")] == [7, 8, 36, 40, 8]
    assert values["G1"] == 1 * 2 + 3 * 4 + 5 * 6 + 7 * 8
    assert 'ref="B1:C4"' in sheet_text(tmp_path)
    assert '<dimension ref="A1:G4"/>' in sheet_text(tmp_path)


def test_a_spill_shrinks_and_the_cells_keep_their_format(tmp_path):
    cells = {"A1": dynamic("_xlfn.SEQUENCE(2)", "A1:A3"), "A3": ' s="2"><v>3</v></c>'}
    values, _ = refreshed(tmp_path, cells | {"B1": "=COUNT(A1:A9)"})
    assert values == {"A1": 1, "A2": 2, "B1": 2}
    assert '<c r="A3" s="2"/>' in sheet_text(tmp_path)


def test_a_new_cell_takes_the_format_of_its_column(tmp_path):
    columns = '<cols><col min="1" max="1" style="2"/></cols>'
    refreshed(tmp_path, sheet_xml({"A1": dynamic("{1;2}", "A1")}, columns))
    assert '<c r="A2" s="2"><v>2</v></c>' in sheet_text(tmp_path)


@pytest.mark.parametrize("obstacle", ["typed", "=1+1"])
def test_a_blocked_spill_overwrites_nothing(tmp_path, obstacle):
    cells = {"A1": dynamic("_xlfn.SEQUENCE(3)", "A1:A2", 1), "A2": 2, "A3": obstacle}
    values, report = refreshed(tmp_path, cells | {"B1": "=A1+1", "B2": "=SUM(A1#)"})
    assert values["A1"] == values["B1"] == "#SPILL!"
    assert values["B2"].startswith("#")
    assert "A2" not in values
    assert values["A3"] in ("typed", 2)
    assert "clear A3" in reasons(report.errors)["A1"]


def test_merged_cells_block_a_spill(tmp_path):
    merged = '<mergeCells><mergeCell ref="A2:B2"/></mergeCells>'
    values, _ = refreshed(tmp_path, sheet_xml({"A1": dynamic("{1;2}", "A1")}, after=merged))
    assert values == {"A1": "#SPILL!"}


def test_the_spill_that_was_there_first_stays(tmp_path):
    cells = {"B1": dynamic("{1;2;3}", "B1"), "A2": dynamic("{7,8}", "A2:B2"), "B2": 0}
    values, _ = refreshed(tmp_path, cells)
    assert values == {"B1": "#SPILL!", "A2": 7, "B2": 8}


def test_a_legacy_array_keeps_its_size(tmp_path):
    cells = {"A1": fixed("{1;2}", "A1:B3"), "D1": fixed("{1;2;3}", "D1:D2")}
    values, _ = refreshed(tmp_path, cells)
    assert list(values) == ["A1", "B1", "D1", "A2", "B2", "D2", "A3", "B3"]
    assert list(values.values()) == [1, 1, 1, 2, 2, 2, "#N/A", "#N/A"]


def test_spills_feed_spills(tmp_path):
    cells = {
        "A1": dynamic("B1#+1", "A1"),
        "B1": dynamic("C1:C3*2", "B1"),
        "C1": dynamic("_xlfn.SEQUENCE(3)", "C1"),
    }
    values, _ = refreshed(tmp_path, cells)
    assert [values[f"A{row}"] for row in (1, 2, 3)] == [3, 5, 7]


def test_a_long_spill_of_ours_reports_the_row_that_failed(tmp_path):
    cells = {f"A{row}": 0.8 for row in range(1, 12_001)} | {"A7": 80}
    values, report = refreshed(
        tmp_path, cells | {"B1": dynamic(f"EXPECTED_LGD(A:A,{CURVE})", "B1")}
    )
    assert values["B12000"] == pytest.approx(LGD, abs=1e-9)
    assert "B12001" not in values
    assert values["B7"] == "#NUM!"
    assert list(reasons(report.errors)) == ["B7"]
    assert "80%" in report.errors[0].reason


@pytest.mark.parametrize("text", ["{1;2}+A2", "{1;2}+0*A2", "{1;2}+0*B1"])
def test_a_spill_that_reads_itself_is_circular(tmp_path, text):
    values, report = refreshed(tmp_path, {"A1": dynamic(text, "A1:A2", 5), "A2": 6, "B1": "=A2"})
    assert values == {"A1": 5, "A2": 6}
    assert "circular" in reasons(report.not_calculated)["A1"]


def test_spills_that_fit_only_once_both_have_grown(tmp_path):
    cells = {
        "A1": dynamic("_xlfn.SEQUENCE(4)", "A1:A2"),
        "B1": dynamic("_xlfn.SEQUENCE(4)", "B1:B3"),
        "C1": "=IFERROR(SUMPRODUCT(A1#*B1#),0)+SUMX2PY2(A1:A4,B1:B4)",
    }
    values, _ = refreshed(tmp_path, cells)
    assert values["C1"] == 30 + 60


def test_a_call_on_a_range_is_calculated_once_however_often_it_is_met(tmp_path, monkeypatch):
    calls, real = [], callbacks.call
    monkeypatch.setattr(callbacks, "call", lambda *given: calls.append(given) or real(*given))
    cells = {
        **dict.fromkeys(["A1", "A2", "B1"], 0.8),
        "B2": 0,
        "C1": f"=SUM(EXPECTED_LGD(A1:A2,{CURVE}))",
        "C2": f"=MAX(EXPECTED_LGD(A1:A2,{CURVE}))",
        "C3": f"=SUM(EXPECTED_LGD(B1:B2,{CURVE}))",
    }
    refreshed(tmp_path, cells)
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True).active
    assert [cell.value for cell in sheet["C"]] == pytest.approx([2 * LGD, LGD, LGD])
    assert len(calls) == 2 * 2  # `refreshed` refreshes twice.
