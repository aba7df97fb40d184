"""What users saved with a release gives the same values today. These files are never rebuilt."""

import json
from pathlib import Path

import openpyxl
import pytest

from lgd_xl.hosts.refresh import refresh_workbook
from tests.support import flat, near, sheet
from tests.templates.books import Values
from tests.templates.emptying import calculated_cells, write_emptied

HERE = Path(__file__).parent
SELF_CHECKS = sorted(HERE.glob("*/self_check.xlsx"))
BOOKS = sorted(set(HERE.glob("*/*.xlsx")) - set(SELF_CHECKS))
CALLS = [
    pytest.param(stored, id=f"{path.parent.name}-{stored['made_by']}")
    for path in sorted(HERE.glob("*/stored_tables.json"))
    for stored in json.loads(path.read_text(encoding="utf-8"))
]


def release_and_name(path):
    return f"{path.parent.name}-{path.stem}"


@pytest.mark.parametrize("book", BOOKS, ids=release_and_name)
def test_a_released_template_refreshes_to_its_stored_values(book, tmp_path):
    places = {tab.title: calculated_cells(tab) for tab in openpyxl.load_workbook(book)}
    write_emptied(book, tmp_path / book.name, places)
    assert refresh_workbook(tmp_path / book.name).not_calculated == ()
    then, now = Values(book).book, Values(tmp_path / book.name).book
    for title, cells in places.items():
        for place in cells:
            old, new = then[title].cell(*place), now[title].cell(*place)
            assert [new.value] == near(old.value, 1e-9, 1e-9), f"{title}!{old.coordinate}"


@pytest.mark.parametrize("book", SELF_CHECKS, ids=release_and_name)
def test_a_released_self_check_passes(book, tmp_path):
    assert Values(refresh_workbook(book, tmp_path / book.name).target)["verdict"] == "PASS"


@pytest.mark.parametrize("stored", CALLS)
def test_a_stored_calibration_or_model_gives_the_same_result(stored):
    result = sheet(stored["function"], *stored["arguments"])
    assert flat(result) == near(stored["result"], 1e-12, 1e-9)
