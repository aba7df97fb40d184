"""An array IF whose parts differ in length: Excel fills the shorter ones up with #N/A."""

import pytest

import lgd_xl
from tests.hosts.refresh.books import fixed, refreshed

CALL = 'REGION_LGD(A1:A4,"Budapest")'
LOW, HIGH = lgd_xl.region_lgd([0.5, 0.9], "Budapest")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f'IF(A1:A4="","none",{CALL})', [LOW, HIGH, "none", "none"]),
        (f"IF(ISNUMBER(A1:A4),{CALL},0)", [LOW, HIGH, 0, 0]),
        (f"IF(B1:B4>1,{CALL},B1:B4)", [1, HIGH, "#N/A", "#N/A"]),
        (f"IF({CALL}>{(LOW + HIGH) / 2},B1:B4,0)", [0, 2, "#N/A", "#N/A"]),
        (f"IFERROR({CALL},B1:B4)", [LOW, HIGH, 3, 4]),
        ("IF(B1:B4>1,B1:B3,0)", [0, 2, 3, "#N/A"]),
        ("SUM(IF(INDEX(B1:B4,B1)=1,B1:B2,B1:B4))", [3] * 4),
    ],
)
def test_the_shorter_array_is_padded(tmp_path, text, expected):
    cells = {"A1": 0.5, "A2": 0.9, "B1": 1, "B2": 2, "B3": 3, "B4": 4, "D1": fixed(text, "D1:D4")}
    values, report = refreshed(tmp_path, cells)
    assert report.not_calculated == ()
    assert [values[f"D{row}"] for row in range(1, 5)] == pytest.approx(expected)
