"""The functions in real Calc, on synthetic sheets. LGD is checked by quadrature elsewhere."""

import os
import signal
import time
from pathlib import Path

import pytest
from openpyxl.utils import get_column_letter

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.tables.cells import as_grid
from tests.hosts.refresh.books import CURVE, LGD, fixed, formula, saved, write_book

NA, NUM, VALUE = ({"error": code} for code in ("#N/A", "#NUM!", "#VALUE!"))
RIGHT = pytest.approx(LGD, abs=1e-9)


@pytest.fixture
def sheet(calc, tmp_path):
    def opened(cells, read_only=False, **options):
        path = write_book(tmp_path / "book.xlsx", cells, **options)
        assert not calc("open", path.as_uri(), read_only), "opening must not modify the document"
        return lambda *names: [calc("value", name) for name in names]

    return opened


def test_every_example(calc, sheet):
    cells, top, expected = {}, 1, {}
    for name, function in CATALOGUE.items():
        result, first, references = as_grid(function.example.result), top, []
        top += len(result)
        for argument in function.example.arguments:
            grid = as_grid(argument)
            for row, line in enumerate(grid, top):
                filled = ((c, cell) for c, cell in enumerate(line, 1) if cell is not None)
                cells |= {f"{get_column_letter(c)}{row}": cell for c, cell in filled}
            end = f":{get_column_letter(len(grid[0]))}{row}" if isinstance(argument, list) else ""
            references.append("" if argument is None else f"A{top}{end}")
            top += len(grid)
        area = f"A{first}:{get_column_letter(len(result[0]))}{first + len(result) - 1}"
        cells[f"A{first}"] = fixed(f"{name}({','.join(references)})", area)
        expected[name] = {
            (r, c): cell for r, line in enumerate(result, first) for c, cell in enumerate(line, 1)
        }
    sheet(cells)
    for name, wanted in expected.items():
        close = pytest.approx(list(wanted.values()), abs=CATALOGUE[name].example.tolerance)
        assert calc("values", "Data", list(wanted)) == close, name


def test_the_wizard_has_all_the_help(calc, sheet):
    sheet({"A1": 1})
    for name, (summary, arguments) in calc("wizard", list(CATALOGUE)).items():
        assert summary == CATALOGUE[name].summary
        for (label, text), argument in zip(arguments, CATALOGUE[name].arguments, strict=True):
            assert (label, text.removeprefix("Required. ")) == (argument.name, argument.full_help)


def test_the_cell_contract(sheet):
    cases = {
        f"EXPECTED_LGD(A1,{CURVE})": RIGHT,
        f"EXPECTED_LGD(A1,{CURVE},,)": RIGHT,
        f"EXPECTED_LGD(A1,{CURVE},A2)": RIGHT,
        f"EXPECTED_LGD(A1,{CURVE},nothing)": RIGHT,
        "EXPECTED_LGD(A1,A2,0.2)": NA,
        "EXPECTED_LGD(A1,'Másik lap'!$B$2,0.2)": NA,
        "EXPECTED_LGD(A1)": NA,
        f"[1]!EXPECTED_LGD(A1,{CURVE})": RIGHT,
        '"[1]!EXPECTED_LGD(A2)"': "[1]!EXPECTED_LGD(A2)",
        f'EXPECTED_LGD("80%",{CURVE})': RIGHT,
        f'EXPECTED_LGD("high",{CURVE})': VALUE,
        f"EXPECTED_LGD(80,{CURVE})": NUM,
        f"EXPECTED_LGD(A4,{CURVE})": {"error": "#DIV/0!"},
        'REGION_LGD(A1,"Atlantis")': NA,
        "EXPECTED_LGD(A1,A3,0.2)-EXPECTED_LGD(A1,0,0.2)": 0,
        f'IF(LGD_WHY("EXPECTED_LGD",A1,{CURVE})="OK","same","not")': "same",
        f"ISERROR(SUM(EXPECTED_LGD(A3:A4,{CURVE})))": 1,
    }
    cells = {f"C{row}": f"={text}" for row, text in enumerate(cases, 1)}
    inputs = {"A1": 0.8, "A3": 0, "A4": "=1/0", "B1": 0.8, "B3": 80, "F1": 0.8, "F2": "=1/0"}
    arrays = {
        "D1": fixed(f"EXPECTED_LGD(B1:B3,{CURVE},A2)", "D1:D3"),
        "E1": fixed(f"EXPECTED_LGD(F1:F2*1,{CURVE})", "E1:E2"),
    }
    others, names = {"Másik lap": {"A1": 1}}, [("nothing", "Data!$A$2")]
    read = sheet(cells | inputs | arrays, others=others, names=names, links=["lgd_xl.xlam"])
    assert dict(zip(cases, read(*cells), strict=True)) == cases
    assert read("D1", "D2", "D3") == [RIGHT, NA, NUM]
    assert read("E1", "E2") == [{"error": "#DIV/0!"}] * 2  # Calc refuses the whole call.


def test_a_cell_emptied_or_a_formula_typed_later_is_not_read_as_zero(calc, sheet):
    read = sheet({"A1": -0.0066, "A3": 0, "B1": "=EXPECTED_LGD(0.8,A1,0.2319)"})
    calc("type", "A1", "")
    assert read("B1") == [NA]
    calc("type", "A1", "-0.0066")
    calc("type", "B2", "=EXPECTED_LGD(0.8;A1;0.2319;A2)")
    calc("type", "B3", "=EXPECTED_LGD(0.8;A3;0.2319)")
    assert read("B1", "B2") == [RIGHT, RIGHT]
    assert "ISBLANK" not in calc("formula", "B3")


def test_text_in_a_table_result_compares_and_is_saved_plain(calc, sheet, tmp_path):
    example = CATALOGUE["REGION_CALIBRATE"].example
    table, cells, top, references = as_grid(example.result), {}, 100, []
    for grid in map(as_grid, example.arguments):
        for row, line in enumerate(grid, top):
            filled = ((c, cell) for c, cell in enumerate(line, 1) if cell is not None)
            cells |= {f"{get_column_letter(c)}{row}": cell for c, cell in filled}
        references.append(f"A{top}:{get_column_letter(len(grid[0]))}{row}")
        top = row + 1
    text, last = f"REGION_CALIBRATE({','.join(references)})", len(table)
    area, labels = f"A1:{get_column_letter(len(table[0]))}{last}", [row[0] for row in table]
    label, across = labels[-1], next(n for n, c in enumerate(table[-1]) if isinstance(c, float))
    column = get_column_letter(across + 1)
    total = sum(row[across] for row in table if row[0] == label)
    cases = {
        f'IF(A{last}="{label}",1,0)': 1,
        "IF(A1=A2,1,0)": 0,
        f'IF(EXACT(A{last},"{label}"),1,0)': 1,
        f'MATCH("{label}",A1:A{last},0)': labels.index(label) + 1,
        f'COUNTIF(A1:A{last},"{label}")': labels.count(label),
        f'VLOOKUP("{label}",{area},{across + 1},0)': table[labels.index(label)][across],
        f'SUMIF(A1:A{last},"{label}",{column}1:{column}{last})': total,
    }
    checks = {f"Z{row}": f"={check}" for row, check in enumerate(cases, 1)}
    read = sheet(cells | checks | {"A1": fixed(text, area)})
    assert read(*checks) == pytest.approx(list(cases.values()), abs=last * example.tolerance)
    calc("type", "Y1", f"={text.replace(',', ';')}")
    calc("type", "Y2", f'=IF(Y1="{labels[0]}";1;0)')
    assert read("Y2") == [1]
    calc("save_as", (tmp_path / "saved.xlsx").as_uri(), "Calc MS Excel 2007 XML")
    written = saved(tmp_path / "saved.xlsx", formulas=True)
    assert [written["A1"].text, written["Y1"]] == [f"={text}"] * 2


def test_a_stale_value_is_replaced_even_in_a_read_only_file(sheet):
    assert sheet({"A1": formula(f"EXPECTED_LGD(0.8,{CURVE})", 7)}, read_only=True)("A1") == [RIGHT]


def test_dates_count_from_the_documents_null_date(sheet):
    # 42369 is 1 January 2020 in the 1904 system; the repeated date makes the message quote it.
    serials = [42369, 42460, 42551, 42551, 42643, 42735, 42825, 42916, 43008, 43100]
    cells = {f"A{row}": f' s="1"><v>{serial}</v></c>' for row, serial in enumerate(serials, 1)}
    cells |= {f"B{row}": 100 + row + row % 3 for row in range(1, 11)}
    cells["C1"] = '=LGD_WHY("OU_FIT",A1:B10)'
    assert "2020" in sheet(cells, settings='<workbookPr date1904="1"/>')("C1")[0]


def test_a_saved_xlsx_has_plain_names_and_refreshes(calc, sheet, tmp_path):
    sheet({"A1": 0.8, "B1": f"=EXPECTED_LGD(A1,{CURVE},A2)"})
    path = tmp_path / "saved.xlsx"
    calc("save_as", path.as_uri(), "Calc MS Excel 2007 XML")
    calc("type", "A1", "0.6")
    assert saved(path, formulas=True)["B1"].startswith("=EXPECTED_LGD(A1,")
    assert not refresh_workbook(path, tmp_path / "again.xlsx").not_calculated
    assert [saved(path)["B1"], saved(tmp_path / "again.xlsx")["B1"]] == [RIGHT, RIGHT]


def test_a_saved_ods_opens_calculating(calc, sheet, tmp_path):
    read = sheet({"A1": 0.8, "B1": f"=EXPECTED_LGD(A1,{CURVE})"})
    calc("save_as", (tmp_path / "saved.ods").as_uri(), "calc8")
    calc("open", (tmp_path / "saved.ods").as_uri())
    calc("type", "A1", "0.6")
    assert read("B1") == [call(CATALOGUE["EXPECTED_LGD"], [0.6, -0.0066, 0.2319])]


def workers_under(process):
    lists = Path(f"/proc/{process}/task").glob("*/children")
    for child in (int(n) for listed in lists for n in listed.read_text().split()):
        if b"calc.worker" in Path(f"/proc/{child}/cmdline").read_bytes():
            yield child
        yield from workers_under(child)


@pytest.mark.skipif(not Path("/proc/thread-self/children").exists(), reason="needs Linux's /proc")
def test_a_killed_worker_is_replaced(calc, sheet):
    read = sheet({"A1": f"=EXPECTED_LGD(0.8,{CURVE})"})
    (worker,) = workers_under(calc.office.pid)
    os.kill(worker, signal.SIGKILL)
    time.sleep(0.3)
    calc("recalculate")
    assert read("A1") == [RIGHT]
    assert list(workers_under(calc.office.pid)) not in ([], [worker])
