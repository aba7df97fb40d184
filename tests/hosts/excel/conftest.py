import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from lgd_xl.hosts.excel.addin import build_addin
from tests.hosts.excel.vba import read_modules


@pytest.fixture(scope="session")
def xlwings_server():
    """Send a request to xlwings' real pipeline, and get its answer."""
    if sys.platform == "win32":
        pytest.skip("the stand-ins for pywin32 are for systems that lack it")
    command = [sys.executable, str(Path(__file__).with_name("xlwings_server.py"))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def ask(*request):
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)

        yield ask


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("add-in")
    return build_addin(folder, r"C:\Users\Kőműves R&D\my env\python.exe", r"C:\Users\Kőműves R&D")


@pytest.fixture(scope="session")
def modules(addin):
    return read_modules(addin)
