"""Expected levels are the synthetic ones that each file was written from."""

import csv

import openpyxl
import pytest

from lgd_xl.models.errors import InputError
from lgd_xl.tables.series_file import find_file_series, read_index_file
from lgd_xl.tables.timeseries.values import read_values
from tests.tables.timeseries.layouts import GROWTH, LAYOUTS, QUARTERS, TIMES, A, B, sdmx


def save(rows, folder, form="csv"):
    path = folder / ("prices.xlsx" if form == "xlsx" else "prices.csv")
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return path
    if form == "hungarian":
        rows = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in rows]
    with path.open("w", newline="", encoding="utf-8" if form == "csv" else "cp1250") as file:
        csv.writer(file, delimiter="," if form == "csv" else ";").writerows(rows)
    return path


def table(periods=QUARTERS, **columns):
    return [["Period", *columns], *map(list, zip(periods, *columns.values(), strict=True))]


def levels(read):
    return {series.name: series.levels.tolist() for series in read.series}


@pytest.mark.parametrize("form", ["csv", "hungarian", "xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout, form, tmp_path):
    rows, expected = layout()
    read = read_index_file(save(rows, tmp_path, form))
    assert levels(read) == expected
    assert set(read.notes) <= {"Read prices.csv as cp1250; --encoding changes that."}
    assert not any(skip.faulty for skip in read.skipped)
    frequency = {"world_bank": 1, "roman_months": 12}.get(layout.__name__, 4)
    assert {series.periods_per_year for series in read.series} == {frequency}


@pytest.mark.parametrize(
    ("header", "values", "reason", "faulty"),
    [
        ("x", GROWTH, "like a rate", False),
        ("x", [g - 2 for g in GROWTH], "growth rates", False),
        ("x", [100 + g for g in GROWTH], "around 100", False),
        ("Same quarter of previous year = 100", A, "growth rates", False),
        ("Weights", A, "weights", False),
        ("Adásvételek száma", A, "counts", False),
        ("x", A[:7] + [None] * 9, "too short", False),
        ("x", [*A[:7], "..", *A[8:]], "gap between 2019Q3", True),
        ("x", [*A[:7], "1O5", *A[8:]], "row 9, column 3", True),
        ("x", [*A[:7], 0, *A[8:]], "0 in 2019Q4", True),
        ("x", A[:8] + [a / 2.5 for a in A[8:]], "breaks", True),
    ],
)
def test_skips(header, values, reason, faulty, tmp_path):
    read = read_index_file(save(table(good=B, **{header: values}), tmp_path))
    assert levels(read) == {"good": B}
    (skip,) = read.skipped
    assert reason in skip.reason
    assert skip.faulty == faulty


def test_mixed_frequencies_need_a_window(tmp_path):
    path = save(table([*range(2014, 2018), *QUARTERS[:12]], x=A), tmp_path)
    assert "mixes frequencies" in read_index_file(path).skipped[0].reason
    assert levels(read_index_file(path, start="2018")) == {"x": A[4:]}


def test_window_covers_whole_periods(tmp_path):
    path = save(table([f"{y}-{q * 3:02}-28" for y, q in TIMES], x=A), tmp_path)
    assert levels(read_index_file(path, start="2018Q2", end="2020")) == {"x": A[1:12]}
    with pytest.raises(InputError, match="swap"):
        read_index_file(path, start="2021", end="2020")


def test_selection_prefers_whole_words(tmp_path):
    names = ["CA", "North Carolina", "Dél-Alföld városok"]
    path = save(table(**dict.fromkeys(names, A)), tmp_path)
    for query, name in zip(["ca", "carol", "VAROSOK alfold"], names, strict=True):
        assert list(levels(read_index_file(path, series=[query]))) == [name]
    with pytest.raises(InputError, match="North Carolina"):
        read_index_file(path, series=["NO"])


@pytest.mark.parametrize("across", [False, True])
def test_a_sum_of_the_series_is_skipped_but_an_index_of_the_whole_is_not(across, tmp_path):
    def read(total, **options):
        rows = table(Pest=A, Vas=B, Total=total)
        path = save(list(zip(*rows, strict=True)) if across else rows, tmp_path)
        return read_index_file(path, **options)

    sums = [round(a + b, 1) for a, b in zip(A, B, strict=True)]
    assert [(skip.name, "sum of" in skip.reason) for skip in read(sums).skipped] == [
        ("Total", True)
    ]
    assert "Total" in levels(read(sums, levels=True))
    assert "Total" in levels(read([each / 2 for each in sums]))


def test_a_guessed_code_page_is_named(tmp_path):
    read = read_index_file(save(table(Győr=A), tmp_path, "hungarian"))
    assert read.notes == ["Read prices.csv as cp1250; --encoding changes that."]


def test_a_misspelt_last_period_is_named(tmp_path):
    read = read_index_file(save(table([*QUARTERS[:-1], "2021-Q5"], x=A), tmp_path))
    assert read.notes == ['Row 17 is left out: "2021-Q5" is not a period.']


def test_rates_can_be_read_without_being_judged(tmp_path):
    rates = [round(g - 2, 1) for g in GROWTH]
    (found,), _ = find_file_series(save(table(rate=rates), tmp_path))
    assert read_values(found, found.observations).values.tolist() == rates


def test_a_units_row_and_a_key_in_another_case_change_no_levels(tmp_path):
    rows, _ = sdmx()
    rows[1][1] = "hu"
    rows.insert(1, [None, None, None, None, "points", None, None, "year"])
    assert list(levels(read_index_file(save(rows, tmp_path))).values()) == [A, B]


def test_quarters_and_months_numbered_in_one_column(tmp_path):
    rows = [["frequency", "place", "yr", "period", "index"]]
    rows += [["monthly", "US", 2020 + n // 12, n % 12 + 1, a] for n, a in enumerate(A)]
    rows += [["quarterly", "US", *time, b] for time, b in zip(TIMES, B, strict=True)]
    read = read_index_file(save(rows, tmp_path))
    assert levels(read) == {"monthly": A, "quarterly": B}
    assert [series.periods_per_year for series in read.series] == [12, 4]


def test_sheets_name_their_series(tmp_path):
    book = openpyxl.Workbook()
    for name in ("Nominal", "Real", "Annual change"):
        sheet = book.create_sheet(name)
        for row in table(Pest=A):
            sheet.append(row)
    book.save(tmp_path / "prices.xlsx")
    assert levels(read_index_file(tmp_path / "prices.xlsx")) == {
        "Nominal, Pest": A,
        "Real, Pest": A,
    }


@pytest.mark.parametrize("style", ["{:.1f}", "{:,}"])
def test_years_and_quarters_in_a_number_format(style, tmp_path):
    rows = [[*map(style.format, time), a] for time, a in zip(TIMES, A, strict=True)]
    assert levels(read_index_file(save([["year", "quarter", "x"], *rows], tmp_path))) == {"x": A}


def test_labels_after_the_periods_and_a_column_without_one(tmp_path):
    rows = [[*QUARTERS[:8], "Mean", *QUARTERS[8:], "Area"], [*A[:8], 104, *A[8:], "Pest"]]
    read = read_index_file(save(rows, tmp_path))
    assert levels(read) == {"Pest": A}
    assert read.notes == ['Column 9 is left out: "Mean" is not a period.']
