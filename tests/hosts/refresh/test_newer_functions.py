"""Functions that LibreOffice 7 lacks. Expected values follow Microsoft's documentation."""

import pytest

from tests.hosts.refresh.books import dynamic, refreshed

DATA = {
    **{"A1": 3, "A2": 1, "A3": 2, "A4": 1},
    **{"B1": "dél", "B2": "Észak", "B3": "DÉL", "B4": "x"},
    **{"C1": 10, "C2": "=1/0", "C4": 40},
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SEQUENCE(2,,5)", [5, 6]),
        ("SEQUENCE(,2)", [1, 2]),
        ("SEQUENCE(3,1,,2)", [1, 3, 5]),
        ("SEQUENCE(2,1,4,)", [4, 5]),
        ("SORT(A1:A4)", [1, 1, 2, 3]),
        ("SORT(A1:A4,,-1)", [3, 2, 1, 1]),
        ("SORT(A1:A4,1,,FALSE)", [1, 1, 2, 3]),
        ("SORTBY(B1:B4,A1:A4,-1)", ["dél", "DÉL", "Észak", "x"]),
        ("UNIQUE(A1:A4)", [3, 1, 2]),
        ("UNIQUE(A1:A4,,TRUE)", [3, 2]),
        ("UNIQUE(B1:B4)", ["dél", "Észak", "x"]),
        ("FILTER(A1:A4,A1:A4>1)", [3, 2]),
        ("FILTER(A:A,A:A>1)", [3, 2]),
        ('FILTER(A1:A4,B1:B4="dél")', [3, 2]),
        ("FILTER(A1:A4,A1:A4>9)", ["#CALC!"]),
        ('FILTER(A1:A4,A1:A4>9,"none")', ["none"]),
        ("FILTER(A1:A4,C1:C4>9)", ["#DIV/0!"]),
        ("XLOOKUP(2,A1:A4,B1:B4)", ["DÉL"]),
        ("XLOOKUP(2,A:A,A:B)", [2, "DÉL"]),
        ('XLOOKUP("észak",B1:B4,A1:A4)', [1]),
        ("XLOOKUP(9,A1:A4,B1:B4,,0)", ["#N/A"]),
        ("XLOOKUP(2.5,A1:A4,B1:B4,,-1)", ["DÉL"]),
        ("XLOOKUP(2.5,A1:A4,B1:B4,,1)", ["dél"]),
        ("XLOOKUP(1,A1:A4,B1:B4,,,-1)", ["x"]),
        ("XLOOKUP(1,A1:A4,B1:B4,,0,)", ["Észak"]),
        ("XLOOKUP(5,C3:C4,A3:A4,-7,-1)", [-7]),
        ("XLOOKUP(0,C3:C4,A3:A4,-7)", [-7]),
        ("XLOOKUP(C2,A1:A4,B1:B4,0)", ["#DIV/0!"]),
        ("XLOOKUP({3;2},A1:A4,B1:B4)", ["dél", "DÉL"]),
        ("XMATCH(2,A1:A4)", [3]),
        ("XMATCH(1,A1:A4,,-1)", [4]),
        ("TAKE(A1:B4,-1)", [1, "x"]),
        ("TAKE(A1:B2,,1)", [3, 1]),
        ("DROP(A1:B2,,1)", ["dél", "Észak"]),
        ("CHOOSECOLS(A1:B2,2)", ["dél", "Észak"]),
        ("CHOOSEROWS(A1:A4,-2,1)", [2, 3]),
        ("VSTACK(A1:A2,9)", [3, 1, 9]),
        ("HSTACK(A1:A2,A3:A4)", [3, 2, 1, 1]),
        ("TOCOL(C1:C4,3)", [10, 40]),
        ("TRANSPOSE(A1:A2)", [3, 1]),
        ('TEXTSPLIT("a,b",",")', ["a", "b"]),
        ('TEXTAFTER(B1:B2,"d")', ["él", "#N/A"]),
        ("XLOOKUP({1.5;9},A1:A4,B1:B4,,1)", ["DÉL", "#N/A"]),
        ("XMATCH(1.5,A1:A4,-1,-1)", [4]),
        ("DROP(A1:A3,1,)", [1, 2]),
        ("SORT(A1:B2,2,-1)", [1, "Észak", 3, "dél"]),
        ("ROW(A2:A3)", [2, 3]),
        ("INDEX(A1:B4,A3+0,0)", [1, "Észak"]),
        ("C3:C4", [0, 40]),
        ("SQRT(A1:A2-2)", [1, "#NUM!"]),
        ("IF(C1:C2>5,1,0)", [1, "#DIV/0!"]),
        ("IF(A1:A2>1,SQRT(B1),5)", ["#VALUE!", 5]),
        ("A1:A2+SQRT(B1)", ["#VALUE!", "#VALUE!"]),
    ],
)
def test_an_array_formula(tmp_path, text, expected):
    values, report = refreshed(tmp_path, DATA | {"F1": dynamic(text, "F1")})
    assert report.not_calculated == ()
    assert [cell for name, cell in values.items() if name >= "F"] == [
        c for c in expected if c != ""
    ]
