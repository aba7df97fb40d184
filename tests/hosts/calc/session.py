"""A headless LibreOffice with a private profile, driven over a named pipe."""

import json
import os
import subprocess
import threading
import uuid
from pathlib import Path

import pytest

from lgd_xl.hosts.calc.installation import find_program, profile_options


def unavailable(reason):
    (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(reason)


def uno_python():
    soffice = find_program("soffice")
    if soffice is None:
        unavailable("LibreOffice is not installed")
    folder = soffice.parent
    own = (folder / "python", folder / "python.exe", folder.parent / "Resources/python")
    for python in (*own, Path("/usr/bin/python3")):
        if python.is_file() and not subprocess.run([python, "-c", "import uno"]).returncode:
            return python
    return unavailable("LibreOffice's Python support (python3-uno) is not installed")


class Session:
    def __init__(self, python, profile):
        pipe = f"lgd_xl_{uuid.uuid4().hex}"
        options = ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
        self.office = subprocess.Popen(
            [find_program("soffice"), *profile_options(profile), *options],
            # An active virtual environment would hide `uno` from LibreOffice's Python.
            env=os.environ | {"PATH": os.pathsep.join([str(python.parent), os.defpath])},
        )
        self.driver = subprocess.Popen(
            [python, Path(__file__).with_name("driver.py"), pipe],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __call__(self, command, *arguments):
        print(json.dumps([command, arguments]), file=self.driver.stdin, flush=True)
        watchdog = threading.Timer(300, self.driver.kill)
        watchdog.start()
        line = self.driver.stdout.readline()
        watchdog.cancel()
        assert line, f"LibreOffice did not answer {command}"
        reply = json.loads(line)
        assert "failure" not in reply, reply["failure"]
        return reply["result"]

    def close(self):
        try:
            self.driver.communicate('["quit", []]\n', timeout=30)
            self.office.wait(30)
        finally:
            self.driver.kill()
            self.office.terminate()
