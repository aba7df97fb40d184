"""docs/limits.md against the code's constants, and the refusal of what passes them."""

import re
import tracemalloc
from pkgutil import resolve_name

import pytest

from lgd_xl.files import FileRefusedError
from lgd_xl.functions import CATALOGUE, call
from lgd_xl.tables.files import blocks, formats, read_sheets, read_table
from tests.support import ROOT, assert_error, flat

# In the order of the page.
CONSTANTS = [
    "tables.files.formats:MAX_UNPACKED_BYTES",
    "tables.files.formats:MAX_CELLS",
    "tables.files.formats:MAX_LINE_CHARACTERS",
    "tables.files.writer:_SHEET_ROWS",
    "tables.files.writer:_SHEET_COLUMNS",
    "hosts.refresh.package:MAX_FILE_BYTES",
    "hosts.refresh.package:MAX_UNZIPPED_BYTES",
    "hosts.refresh.package:MAX_MEMBERS",
    "hosts.refresh.workbook:MAX_CELLS",
    "templates.calibration.data:MAX_SERIES",
    "templates.calibration.data:MAX_PERIODS",
    "functions.elementwise:MAX_CELLS",
    "models.collateral.simulate:DRAWS.high",
    "models.collateral.simulate:MAX_TOTAL_DRAWS",
    "models.house_prices.bootstrap:DRAWS.high",
    "models.losses.one_factor:DRAWS.high",
    "models.losses.sampler:MAX_DEFAULTS",
    "models.regression.design:MAX_CELLS",
    "models.regression.design:MAX_LEVELS",
    "tables.loan_lives:_MOST_ROWS",
    "tables.vintages:_MOST_VINTAGES",
    "tables.ledger.summaries:_MOST_POINTS",
    "tables.default_panel:_MOST_GROUPS",
    "tables.loan_traits:_MOST_LEVELS",
]
PAGE = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
DRAWING = [f for f in CATALOGUE.values() if any(a.name == "draws" for a in f.arguments)]


@pytest.fixture
def peak():
    """Gives the most bytes that Python and numpy have held since it was last called."""

    def since():
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.reset_peak()
        return most

    tracemalloc.start()
    yield since
    tracemalloc.stop()


def test_the_page_has_the_constants():
    stated = re.findall(r"\| ([\d,]+) \|$", PAGE, re.MULTILINE)
    assert stated == [f"{resolve_name(f'lgd_xl.{name}'):,.0f}" for name in CONSTANTS]


def test_the_page_names_functions_that_exist_and_all_that_draw():
    named = set(re.findall(r"`([A-Z_]+)`", PAGE))
    assert {function.name for function in DRAWING} <= named <= set(CATALOGUE)


@pytest.mark.parametrize("draws", [1e8, 1e15, 1e300])
@pytest.mark.parametrize("function", DRAWING, ids=lambda function: function.name)
def test_huge_draws_are_refused_in_little_memory(function, draws, request):
    call(function, function.example.arguments)  # Imports are not what is measured.
    names = [argument.name for argument in function.arguments]
    given = dict(zip(names, function.example.arguments, strict=False)) | {"draws": draws}
    peak = request.getfixturevalue("peak")
    for cell in flat(call(function, [given.get(name) for name in names])):
        assert_error(cell, "#NUM!", "draws")
    assert peak() < 5_000_000


@pytest.mark.parametrize("read", [read_table, read_sheets])
@pytest.mark.parametrize("rows_before", [0, 1000])
def test_an_endless_line_is_refused_in_bounded_memory(
    read, rows_before, tmp_path, monkeypatch, request
):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 1 << 20)
    path = tmp_path / "a.csv"
    path.write_bytes(b"ltv,pd\n0.8,0.1\n")
    read(path)
    path.write_bytes(b"ltv,pd\n" + b"0.8,0.1\n" * rows_before + b"0.8," * 10_000_000)
    peak = request.getfixturevalue("peak")
    with pytest.raises(FileRefusedError, match="line of over 1,000,000 characters"):
        read(path)
    assert peak() < 20_000_000


def test_an_index_file_past_the_limit_on_cells(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "MAX_CELLS", 100)
    (tmp_path / "a.csv").write_text("2020,1\n" * 1000)
    with pytest.raises(FileRefusedError, match="spans 102 cells"):
        read_sheets(tmp_path / "a.csv")
