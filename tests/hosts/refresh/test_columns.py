"""Long columns of arithmetic, against the engine's own results cell by cell."""

import pytest

from lgd_xl.hosts.refresh import calculation, columns, refresh_workbook
from tests.hosts.refresh.books import CURVE, LGD, refreshed, saved, write_book

ROWS = range(1, 41)


@pytest.mark.parametrize(
    "text",
    [
        "A#/B#",
        "A#/(B#-A#)*$F$1",
        "1/(A#*A#)",
        "(A#+0.1-B#)*half",
        "A#/$F$2",
        "A#/SUM(B#)",
        f"EXPECTED_LGD(A#/B#,{CURVE})",
        "EXPECTED_LGD(A#/B#*$F$2,0-0.0066,0.2319)",
    ],
)
def test_a_column_gives_what_the_engine_gives(tmp_path, monkeypatch, text):
    odd = [0, None, "3", "none", True, 1e200, -1, "=1/0", "=2+1", ' s="1"><v>44000</v></c>']
    pairs = [(cell, 7) for cell in odd] + [(7, cell) for cell in odd]
    pairs += [(row / 3, 11 + row / 7) for row in range(20)]
    cells = {"F1": 1.1, "F2": "=1+0.1"}
    for row, (balance, value) in zip(ROWS, pairs, strict=True):
        cells |= {
            f"A{row}": balance,
            f"B{row}": value,
            f"C{row}": "=" + text.replace("#", str(row)),
        }
    cells = {name: cell for name, cell in cells.items() if cell is not None}
    options = {"names": [("half", "1/2")]}
    quick, report = refreshed(tmp_path, cells, **options)
    monkeypatch.setattr(columns, "_WORTH_A_COLUMN", 1000)
    slow, slow_report = refreshed(tmp_path, cells, **options)
    if "LGD" in text:  # The function's own last digits differ between one value and an array.
        slow |= {k: pytest.approx(v, abs=1e-15) for k, v in slow.items() if isinstance(v, float)}
    assert quick == slow
    assert report == slow_report


def test_calls_on_a_column_of_ratios_need_no_engine_whichever_stands_first(tmp_path, monkeypatch):
    cells = {}
    for row in ROWS:
        cells |= {f"A{row}": f"=EXPECTED_LGD(B{row},{CURVE})", f"B{row}": f"=C{row}/D{row}"}
        cells |= {f"C{row}": 8 * row, f"D{row}": 10 * row}
    monkeypatch.delattr(calculation, "new_engine")
    refresh_workbook(path := write_book(tmp_path / "book.xlsx", cells))
    values = saved(path)
    assert [values[f"A{row}"] for row in ROWS] == pytest.approx([LGD] * 40, abs=1e-9)


def test_a_loop_through_a_column_of_products_is_circular(tmp_path):
    cells = {f"B{row}": "=2*$D$1" for row in ROWS}
    cells |= {f"C{row}": "=EXPECTED_LGD(0.8,$D$1,0.2)" for row in ROWS}
    values, report = refreshed(tmp_path, cells | {"D1": "=SUM(B1:B40)"})
    assert (values, report.calculated) == ({}, 0)
