"""The shortcuts for long files, against plain Python or the same code with the shortcut off."""

import random
import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from lgd_xl.tables import panel, parsing, text_bytes
from lgd_xl.tables.files import read_table, reader
from lgd_xl.tables.files.header import TOTAL, TOTAL_PARTS
from lgd_xl.tables.table import Table

TOTALS = [
    *("Total", "GRAND TOTALS:", "sub-total", "Sum", "ſum", "SUMME", "Gesamt", "ÖSSZESEN"),
    *("mindösszesen", "Végösszeg", "Részösszeg", "összeg", "Average", "ÁTLAG", "Pest total"),
]


def test_a_long_column_of_few_values_is_left_to_arrow():
    assert text_bytes.short_text_codes(pa.array(["Northern Great Plain", "Pest"] * 50_000)) is None
    assert text_bytes.short_text_codes(pa.array([f"L{n}" for n in range(100_000)])) is not None


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string()])
@pytest.mark.parametrize("sizes", [(8, 8), (10, 10), (0, 4), (0, 12), (17, 24)])
@pytest.mark.parametrize("runs", [1, 9])
def test_bytes_answer_as_cells_do(monkeypatch, kind, sizes, runs):
    monkeypatch.setattr(text_bytes, "_SLICE_ROWS", 37)
    draw = random.Random(0)
    pool = ["".join(draw.choices("001. ", k=draw.randint(*sizes))) for _ in range(60)]
    cells = [cell for cell in draw.choices(pool, k=300) for _ in range(runs)]
    whole = pa.array(["skipped", *cells], kind)
    text = pa.chunked_array([whole[1:100], whole[:0], whole[100:]])
    codes, distinct = text_bytes.short_text_codes(text)
    assert distinct.to_pylist() == list(dict.fromkeys(cells))
    assert distinct.take(codes).to_pylist() == cells
    assert text_bytes.empty_cells(text).tolist() == [not cell for cell in cells]
    assert text_bytes.ending_with(text, ".").tolist() == [cell.endswith(".") for cell in cells]
    assert not text_bytes.may_hold(text, ["skipped"])


@pytest.mark.parametrize("cells", [["a", "a\0"], ["x" * 30, "y"], ["", ""], ["ő", "o", "007", "7"]])
def test_unusual_ids_stay_apart(cells):
    parsed, labels = parsing.parse_codes(pd.Series(cells * 2000))
    assert labels[parsed.values].tolist() == cells * 2000


def test_texts_with_one_key_are_not_merged(monkeypatch):
    monkeypatch.setattr(text_bytes, "_codes", lambda keys: np.zeros(len(keys), dtype=np.intp))
    assert text_bytes.short_text_codes(pa.array(["12345678a", "12345678b"])) is None


@pytest.mark.parametrize("word", TOTALS)
def test_every_total_passes_the_quick_search(word):
    assert re.match(TOTAL, word)
    assert text_bytes.may_hold(pa.array(["1", word]), TOTAL_PARTS)


@pytest.mark.parametrize("odd", ["Total;5", "ÖSSZESEN;5", "loan_id;ead", ";", "\u00a0; ", ";Sum"])
def test_a_file_reads_alike_without_the_quick_search(monkeypatch, tmp_path, odd):
    rows = [f"{number:05};{'1.234' if number % 2 else '0,5'}" for number in range(2400)]
    path = tmp_path / "long.csv"
    path.write_text("\n".join(["loan_id;ead", *rows[:900], odd, *rows[900:]]), encoding="utf-8")
    fast = read_table(path)
    assert fast.numbers("ead").tolist() == [0.5, 1234] * 1200
    assert fast.labels("loan_id").tolist() == [row[:5] for row in rows]
    assert fast.rows[899:901].tolist() == [901, 903]
    monkeypatch.setattr(reader, "may_hold", lambda *_: True)
    careful = read_table(path)
    assert (fast.left_out, fast.rows.tolist()) == (careful.left_out, careful.rows.tolist())


def test_a_panel_is_ordered_alike_by_slots_and_by_sorting(monkeypatch):
    loan, period = np.divmod(np.random.default_rng(0).permutation(600)[:500], 12)
    table = Table.from_frame("panel", pd.DataFrame({"loan_id": loan, "period": period}))
    fast = panel.read_panel(table)
    monkeypatch.setattr(panel, "_SLOTS_PER_ROW", 0)
    assert fast.order.tolist() == panel.read_panel(table).order.tolist()


@pytest.mark.parametrize("count", [3, 40_000])
def test_months_agree_with_numpy(count):
    days = np.random.default_rng(0).integers(-9000, 22_000, count).astype("M8[D]")
    assert parsing.months_of(days).tolist() == days.astype("M8[M]").astype(int).tolist()
