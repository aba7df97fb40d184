"""Nothing in a workbook runs code, opens a link or gets past the limits."""

import math
import select
import socket

import pytest

from lgd_xl.files import FileRefusedError
from lgd_xl.hosts.refresh import callbacks, refresh_workbook
from tests.hosts.refresh.books import (
    SHEET,
    dynamic,
    formula,
    members,
    reasons,
    refreshed,
    write_book,
)


@pytest.fixture
def listener():
    """A port of the test's own on this computer, which nothing should ever call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/rates"
        assert not select.select([server], [], [], 0)[0]


def test_no_formula_opens_a_link_or_runs_a_program(tmp_path, listener):
    other, marker = write_book(tmp_path / "other.xlsx", {"A1": 99}), tmp_path / "marker"
    texts = [
        f'_xlfn.WEBSERVICE("{listener}")',
        f'_xlfn.IMAGE("{listener}")',
        f'RTD("feed","{listener}","rate")',
        "[1]Data!A1",
        "[2]Data!A1",
        f"'{tmp_path}/[other.xlsx]Data'!A1",
        f"INDIRECT(\"'{tmp_path}/[other.xlsx]Data'!A1\")",
        f"touch|'{marker}'!A1",
        f'DDE("soffice","{other}","Data.A1")',
        f'CALL("libc.so.6","mkdir","JCJ","{marker}",448)',
        'REGISTER.ID("libc.so.6","mkdir","JCJ")',
        f'EXEC("touch {marker}")',
        f"_xlfn._xlws.PY(\"open('{marker}','w')\",0)",
        'LGDXL.MAP(1,"ABS","v",1)',
    ]
    cells = {f"A{n}": formula(text, 7) for n, text in enumerate(texts, 1)}
    link = {"B1": f'=HYPERLINK("{listener}","Rates")'}
    values, report = refreshed(tmp_path, cells | link, links=[other.as_uri(), listener])
    assert values == dict.fromkeys(cells, 7) | {"B1": "Rates"}
    assert report.calculated == 1
    assert not marker.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "part", [SHEET, "xl/workbook.xml", "xl/styles.xml", "_rels/.rels", "xl/_rels/workbook.xml.rels"]
)
def test_an_outside_entity_is_refused_unread(tmp_path, listener, part, encoding):
    path = write_book(tmp_path / "book.xlsx", {"A1": "=1+1"})
    doctype = f'<!DOCTYPE a SYSTEM "{listener}" [<!ENTITY % b SYSTEM "{listener}">%b;]>'
    xml = doctype + members(path)[part].decode()
    write_book(path, {"A1": "=1+1"}, parts={part: xml.encode(encoding)})
    with pytest.raises(FileRefusedError, match=f"document type declaration in {part}"):
        refresh_workbook(path)


def test_arrays_are_limited_in_all_as_well_as_one_by_one(tmp_path, monkeypatch):
    monkeypatch.setattr(callbacks, "MAX_CELLS", 25)
    cells = {name: dynamic("SEQUENCE(10)", name, 7) for name in ("A1", "B1", "C1")}
    values, report = refreshed(tmp_path, cells)
    assert list(reasons(report.not_calculated).values()) == [
        "the workbook's arrays would fill over 25 cells"
    ]
    assert len(values) == 21


@pytest.mark.parametrize(
    "text", ["GAMMADIST(1E4,1E4,1,TRUE)", "CHIDIST(1E4,1E4)", "BETADIST(0.5,1E6,1E6)"]
)
def test_a_distribution_past_the_accuracy_of_the_engine_is_listed(tmp_path, text):
    values, report = refreshed(tmp_path, {"A1": formula(text, 7)})
    assert values == {"A1": 7}
    assert "over the limit" in report.not_calculated[0].reason


def test_poisson_holds_at_a_large_mean(tmp_path):
    """Ramanujan's expansion: P(X <= n) = 1/2 + (2/3 - 4/(135 n)) P(X = n) at a mean of n."""
    n = 10_000
    at_mean = math.exp(-1 / (12 * n)) / math.sqrt(2 * math.pi * n)  # By Stirling's series.
    values, _ = refreshed(tmp_path, {"A1": f"=POISSON({n},{n},TRUE)"})
    assert values["A1"] == pytest.approx(0.5 + (2 / 3 - 4 / (135 * n)) * at_mean, abs=1e-12)
