"""A refresh in a process of its own, which is killed, runs out of disk or meets a bomb."""

import os
import signal
import subprocess
import sys
import zipfile

import pytest

from lgd_xl.hosts.refresh import package, refresh_workbook, workbook
from tests.hosts.refresh.books import MAIN, SHEET, dynamic, formula, members, saved, write_book

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

COMMAND = "import runpy; runpy.run_module('lgd_xl', run_name='__main__')"
# A gigabyte on top of the imports. The limit on processor time only ends a runaway.
BOUNDED = """
import resource, lgd_xl.hosts.refresh, lgd_xl.cli
size = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + 10**9
resource.setrlimit(resource.RLIMIT_AS, (size, size))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
"""
STOPS_WHILE_WRITING = """
import os, signal, zipfile
write = zipfile.ZipFile.writestr
def write_then_stop(self, member, *data, **options):
    write(self, member, *data, **options)
    if member.filename.endswith('sheet1.xml'):
        self.fp.flush()
        os.kill(os.getpid(), signal.SIGSTOP)
zipfile.ZipFile.writestr = write_then_stop
"""


def start(before, *arguments):
    command = [sys.executable, "-B", "-c", f"{before}\n{COMMAND}", "refresh", *map(str, arguments)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment)


def finish(before, *arguments):
    process = start(before, *arguments)
    message = process.communicate()[1]
    return process.returncode, message


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book.xlsx", {"A1": formula("1+1", 7)})


def test_a_refresh_killed_while_it_writes_leaves_the_original_and_a_harmless_draft(book):
    original = book.read_bytes()
    with start(STOPS_WHILE_WRITING, book) as process:
        assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
        process.kill()
    assert process.returncode == -signal.SIGKILL
    assert book.read_bytes() == original
    (draft,) = set(book.parent.iterdir()) - {book}
    unfinished = draft.read_bytes()
    assert unfinished.startswith(b"PK")
    assert not zipfile.is_zipfile(draft)
    refresh_workbook(book)
    assert saved(book) == {"A1": 2}
    assert draft.read_bytes() == unfinished


@pytest.mark.parametrize("to_a_copy", [False, True])
def test_a_full_disk_leaves_every_file_as_it_was(book, to_a_copy):
    earlier_copy = write_book(book.with_name("copy.xlsx"), {"A1": 5})
    before = {file: file.read_bytes() for file in book.parent.iterdir()}
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    status, message = finish(full, book, *(["-o", earlier_copy] if to_a_copy else []))
    assert (status, message.count("\n")) == (2, 1)
    assert "check the free space" in message
    assert {file: file.read_bytes() for file in book.parent.iterdir()} == before


def inflate(book, filling, megabytes):
    parts = members(book)
    del parts[SHEET]
    with zipfile.ZipFile(book, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
        with archive.open(SHEET, "w") as sheet:
            sheet.write(f'<worksheet xmlns="{MAIN}"><sheetData>'.encode())
            sheet.writelines([filling * (10**6 // len(filling))] * megabytes)
            sheet.write(b"</sheetData></worksheet>")


def oversized(book):
    os.truncate(book, 20 * package.MAX_FILE_BYTES)  # Sparse, so it takes no space.


def zip_bomb(book):
    inflate(book, b" ", package.MAX_UNZIPPED_BYTES // 10**6 + 1)


def cell_bomb(book):
    inflate(book, b"<c/>", 4 * workbook.MAX_CELLS // 10**6 + 1)


def entity_bomb(book):
    """Ten billion characters, if it were expanded."""
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 11))
    xml = f'<!DOCTYPE worksheet [<!ENTITY e0 "a">{entities}]><worksheet>&e10;</worksheet>'
    write_book(book, xml)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (oversized, "over 200 MB"),
        (zip_bomb, "over 500 MB unzipped"),
        (cell_bomb, "over 5,000,000 cells"),
        (entity_bomb, "document type"),
    ],
)
def test_a_bomb_is_refused_in_bounded_memory(book, spoil, words):
    spoil(book)
    status, message = finish(BOUNDED, book)
    assert status == 2
    assert words in message


RUNAWAYS = {
    "SEQUENCE(1000000,1000)": "1,000,000 by 1,000",
    "SEQUENCE(1000000,16)": "1,000,000 by 16",
    "IFERROR(SUM(RANDARRAY(1E9)),0)": "1,000,000,000 by 1",
    "SUM(Y1:Y100000*Z1:XX1)": "100,000 by 623",
    "MMULT(SEQUENCE(100000),SEQUENCE(1,10000))": "engine",
    "SUM(Z1:XX1000000)+SUM(Z1:XX1000000*2)": "5,000,000 cells",
    "CUMIPMT(0.01,1E15,1,1,1E15,0)": "argument 5 of CUMIPMT",
    'IFERROR(DDB(1,0,1E15,"1E14"),0)': "argument 4 of DDB",
    "SUM(BESSELK(1E9,{1,1E9}))": "argument 2 of BESSELK",
    "SEQUENCE(1," * 40 + "1" + ")" * 40: "too deeply",
    "again": "by itself",
}


def test_runaway_formulas_are_listed_and_the_rest_is_calculated(tmp_path):
    cells = {f"A{n}": dynamic(text, f"A{n}", 7) for n, text in enumerate(RUNAWAYS, 1)}
    text = {f"B{n}": f"=B{n - 1}&B{n - 1}" for n in range(2, 61)} | {"B1": "a"}
    text["C1"] = '=LEN(SUBSTITUTE(SUBSTITUTE(B15,"a",B15),"a",B15))'
    path = write_book(tmp_path / "book.xlsx", cells | text, names=[("again", "again+1")])
    status, message = finish(BOUNDED, path)
    assert status == 1
    for line, why in zip(message.splitlines()[1:], RUNAWAYS.values(), strict=True):
        assert why in line
    values = saved(path)
    assert {values[name] for name in cells} == {7}
    # A cell holds up to 32,767 characters (Microsoft, "Excel specifications and limits").
    assert values["B15"] == "a" * 2**14
    assert {values["B16"], values["B60"], values["C1"]} == {"#VALUE!"}
