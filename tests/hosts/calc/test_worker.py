"""The worker and its client, without LibreOffice."""

import subprocess
import sys
import time

import pytest

from lgd_xl.hosts.calc.extension import WORKER_ARGUMENTS
from lgd_xl.hosts.calc.office import client
from lgd_xl.hosts.calc.office.client import Worker, WorkerError
from tests.hosts.refresh.books import LGD

FICKLE = """
import sys, time
print("a start-up message", flush=True)
for line in sys.stdin:
    if "die" in line: sys.exit(1)
    if "stall" in line: time.sleep(600)
    print("[[1]]", flush=True)
"""


@pytest.fixture
def start():
    started = []

    def worker(*arguments, seconds=60):
        started.append(Worker([sys.executable, *arguments], seconds))
        return started[-1]

    yield worker
    for each in started:
        each.stop()


def test_a_fault_costs_one_call_only(start):
    worker = start(*WORKER_ARGUMENTS)
    assert worker.call("NO_SUCH_FUNCTION", []) == [[{"error": "#VALUE!"}]]
    ltv = [[0.8], [None], [{"error": "#REF!"}]]
    assert worker.call("EXPECTED_LGD", [ltv, -0.0066, 0.2319]) == [
        [pytest.approx(LGD)],
        [{"error": "#N/A"}],
        [{"error": "#REF!"}],
    ]


def test_death_during_a_call_is_an_error_and_the_next_call_works(start):
    worker = start("-c", FICKLE)
    with pytest.raises(WorkerError, match="ended without an answer"):
        worker.call("die", [])
    assert worker.call("work", []) == [[1]]


def test_after_a_stall_other_cells_do_not_wait_and_later_ones_work(start, monkeypatch):
    monkeypatch.setattr(client, "REST_SECONDS", 1.0)
    worker = start("-c", FICKLE, seconds=0.3)
    for name in ("stall", "work"):
        with pytest.raises(WorkerError, match=r"no answer in 0\.3 seconds"):
            worker.call(name, [])
    time.sleep(1.0)
    worker.seconds = 60
    assert worker.call("work", []) == [[1]]


def test_a_worker_that_does_not_read_cannot_block_a_large_call(start):
    with pytest.raises(WorkerError, match="no answer"):
        start("-c", "import time; time.sleep(600)", seconds=0.3).call("x", [0.5] * 500_000)


def test_a_missing_interpreter_is_named(tmp_path):
    with pytest.raises(WorkerError, match=r"gone.*install --libreoffice"):
        Worker([str(tmp_path / "gone")]).call("x", [])


def test_the_worker_ends_with_its_caller_even_while_calculating():
    busy = (
        "import time, lgd_xl.hosts.calc.worker as w; w.call = lambda *_: time.sleep(600); w.main()"
    )
    request = b'["EXPECTED_LGD", []]\n'
    assert subprocess.run([sys.executable, "-c", busy], input=request, timeout=60).returncode == 0
