"""Every template, opened in Calc with no stored results, against `lgd-xl refresh`."""

from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from lgd_xl.hosts.refresh import refresh_workbook
from lgd_xl.templates import TEMPLATES
from tests.templates.emptying import calculated_cells, write_emptied

WORKBOOKS = Path(__file__).parents[3] / "workbooks"


def agree(theirs, cell, started):
    ours = cell.value
    if cell.data_type == "e":
        return theirs == {"error": ours}
    if hasattr(ours, "year"):
        if started <= ours <= datetime.now():  # NOW() was read at another moment of this test.
            return isinstance(theirs, float) and to_excel(started) <= theirs <= to_excel(
                datetime.now()
            )
        ours = to_excel(ours)
    if isinstance(ours, int | float):
        return theirs == pytest.approx(float(ours), rel=1e-9, abs=1e-12)
    return theirs == (ours or "")


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.name)
def test_template_calculates_as_refresh_does(calc, template, tmp_path):
    source, empty = WORKBOOKS / template.file_name, tmp_path / "empty.xlsx"
    book = openpyxl.load_workbook(source)
    places = {sheet.title: calculated_cells(sheet) for sheet in book}
    write_emptied(source, empty, places)
    stored = openpyxl.load_workbook(empty, data_only=True)
    assert not [p for s in stored for p in places[s.title] if s.cell(*p).value is not None]

    started = datetime.now() - timedelta(seconds=1)
    refresh_workbook(source, tmp_path / "refreshed.xlsx")
    expected = openpyxl.load_workbook(tmp_path / "refreshed.xlsx", data_only=True)
    lambdas = [name for name, entry in book.defined_names.items() if "LAMBDA(" in entry.value]
    calc("open", empty.as_uri())
    compared, different = 0, []
    for sheet in expected:
        formulas = places[sheet.title]
        wanted = [p for p in formulas if not any(f"{name}(" in formulas[p] for name in lambdas)]
        compared += len(wanted)
        for place, value in zip(wanted, calc("values", sheet.title, wanted), strict=True):
            if not agree(value, cell := sheet.cell(*place), started):
                different.append(f"{sheet.title}!{cell.coordinate}: {value!r}, not {cell.value!r}")
    assert compared
    assert not different, f"{len(different)} of {compared}:\n" + "\n".join(different[:30])
