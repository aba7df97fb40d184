"""The wrappers read from the built file, run in a VBA interpreter on xlwings' real pipeline.

Expected values are the catalogue's examples, or the cell contract called directly.
"""

from datetime import date, datetime

import pytest
from pyopenvba.exceptions import VBARuntimeError

from lgd_xl import expected_lgd, ou_fit
from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.excel import bridge
from lgd_xl.hosts.excel.modules import literal
from lgd_xl.tables.cells import CellError
from tests.hosts.excel.vba import COM_ERROR, Excel
from tests.support import assert_example, synthetic_index

LGD = pytest.approx(expected_lgd(0.8, 0, 0.25), rel=1e-14)
DIV0, VALUE, NUM, NA, SPILL, CALC = (COM_ERROR + n for n in (2007, 2015, 2036, 2042, 2045, 2050))


@pytest.fixture
def excel(modules, xlwings_server, monkeypatch):
    # The interpreter clips what it reads to the used range, which Excel does not.
    monkeypatch.setattr("pyopenvba.apps.excel._model.Range.bounded", lambda cells: cells.first)
    return Excel(modules, lambda request: xlwings_server("bridge", request))


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
def test_the_example_and_the_help(excel, function):
    arguments, top = [], 1
    for value in function.example.arguments:
        if isinstance(value, list):
            excel.put(f"A{top}", [[float(c) if type(c) is int else c for c in r] for r in value])
            arguments.append(f'Range("A{top}").Resize({len(value)}, {len(value[0])})')
            top += len(value)
        elif isinstance(value, str):
            arguments.append(literal(value))
        else:
            arguments.append("" if value is None else str(value))
    result = excel.value(f"{function.name}({', '.join(arguments).rstrip(', ')})")
    if isinstance(result, tuple):
        result = list(map(list, result if isinstance(result[0], tuple) else [result]))
    assert_example(function, result)
    excel.do("LgdDescribeAll")
    summary, _, helps = excel.value(f'wizard("{function.name}")')
    assert (summary, helps) == (function.summary, "|".join(a.full_help for a in function.arguments))


def test_errors_are_real_and_stay_apart_from_blanks(excel):
    errors = "CVErr(2007), CVErr(2045), CVErr(2050), CVErr(2099)"
    result = excel.value(f"EXPECTED_LGD(0.8, 0, 0.25, Array(Empty, {errors}, 80))")
    assert result == (LGD, DIV0, SPILL, CALC, VALUE, NUM)
    excel.put("A1", [[0.8], [None], [80.0]])
    excel.do('Range("A4").Formula = "=1/0"')
    assert excel.value('EXPECTED_LGD(Range("A1:A4"), 0, 0.25)') == ((LGD,), (NA,), (NUM,), (DIV0,))
    assert excel.value('EXPECTED_LGD(Range("A2"), 0, 0.25)') == NA
    assert excel.value("EXPECTED_LGD(0.8, 0, 0.25, CVErr(2045))") == SPILL


def test_a_flat_array_is_a_row(excel):
    excel.put("A1", [[0.0], [0.0], [0.0]])
    assert excel.value('EXPECTED_LGD(Array(0.8, 0.8), Range("A1:A3"), 0.25)') == ((LGD, LGD),) * 3


def test_currency_keeps_its_digits(excel):
    excel.put("A1", [[0.812345678]])
    excel.do('Range("A1").NumberFormat = "$#,##0.00"')
    excel.value('EXPECTED_LGD(Range("A1"), 0, 0.25)')
    excel.value('LGD_WHY("EXPECTED_LGD", Range("A1"), 0, 0.25)')
    assert excel.requests[0][1] == excel.requests[1][2] == 0.812345678


def test_whole_columns_are_cut_to_one_height(excel):
    excel.do("Worksheets.Add , Worksheets(1)")
    excel.put("A2", [[0.8]] * 4)
    excel.put("B1", [[0.0]] * 2, sheet=2)
    call = 'EXPECTED_LGD(Worksheets(1).Range("A:A"), Worksheets(2).Range("B:B"), 0.25)'
    assert excel.value(call) == ((NA,), (LGD,), (NA,), (NA,), (NA,))
    assert len(excel.requests[0][1]) == len(excel.requests[0][2]) == 6


def test_a_cut_column_stays_a_column(excel):
    excel.put("A1", [[0.8]])
    assert excel.value('LGD_EXPLAIN(Range("A:A"), 0, 0.25)') == excel.value(
        'LGD_EXPLAIN(Range("A1:A9"), 0, 0.25)'
    )
    assert excel.value('EXPECTED_LGD(Range("C900:C9000"), 0, 0.25)') == NA
    assert excel.value('EXPECTED_LGD(Range("1:1"), 0, 0.25)') == LGD
    assert len(excel.requests[-1][1][0]) == 2


def test_separate_areas_are_refused_not_half_read(excel):
    excel.put("A1", [[0.8]] * 4)
    assert excel.value('EXPECTED_LGD(Range("A1:A2,A4"), 0, 0.25)') == VALUE
    assert "one block" in excel.value('LGD_WHY("EXPECTED_LGD", Range("A1:A2,A4"), 0, 0.25)')


def test_date_cells_in_a_table_arrive_as_dates(excel):
    levels = synthetic_index(24)
    days = [(date(2020 + t // 12, t % 12 + 1, 1) - date(1899, 12, 30)).days for t in range(24)]
    excel.put("A1", [[float(day), level] for day, level in zip(days, levels, strict=True)])
    excel.do('Range("A1:A24").NumberFormat = "yyyy-mm-dd"')
    assert excel.value('OU_FIT(Range("A:B"), , "kappa")') == ou_fit(levels, 12).kappa
    assert excel.requests[0][1][0][0].date() == date(2020, 1, 1)


def test_each_kind_of_result(excel, monkeypatch):
    cells = ["#N/A", CellError("#N/A"), 2042, None, True, date(2020, 1, 1), "x" * 300]
    monkeypatch.setattr(bridge, "call", lambda *_: [cells, cells])
    excel.python = lambda request: bridge.calculate(*request)
    assert excel.value("OU_FIT(1)")[1] == ("#N/A", NA, 2042, "", True, 43831, "x" * 254 + "…")
    excel.do("from1904 = True")
    assert excel.value("OU_FIT(1)")[0][5] == (date(2020, 1, 1) - date(1904, 1, 1)).days


def test_a_failed_start_is_a_quiet_error_and_is_retried_later(excel):
    excel.app.freeze_clock(datetime(2030, 1, 1, 12, 0, 0))
    excel.do('startError = "Blocked."')
    assert [excel.value("EXPECTED_LGD(0.8, 0, 0.25)") for _ in range(3)] == [VALUE] * 3
    assert excel.value('LGD_WHY("EXPECTED_LGD")').endswith("run lgd-xl doctor. Blocked.")
    assert (excel.value("starts"), excel.app.dialogs) == (1, [])
    excel.do('startError = ""')
    excel.app.freeze_clock(datetime(2030, 1, 1, 12, 0, 31))
    assert excel.value("EXPECTED_LGD(0.8, 0, 0.25)") == LGD


def test_python_dying_in_a_call_is_an_error(excel):
    def die(request):
        raise VBARuntimeError(462, "The remote server is unavailable")

    excel.python = die
    assert excel.value("EXPECTED_LGD(0.8, 0, 0.25)") == VALUE
