"""Starting the worker, and never waiting for it without a limit."""

from __future__ import annotations

import json
import os
import queue
import subprocess
import threading
import time
from contextlib import suppress
from typing import Any

DEFAULT_SECONDS = 60.0
REST_SECONDS = 5.0


class WorkerError(Exception):
    """The worker gave no answer; the message says why."""


def _time_limit() -> float:
    with suppress(KeyError, ValueError):
        seconds = float(os.environ["LGD_XL_TIMEOUT"])
        if 0 < seconds < threading.TIMEOUT_MAX:
            return seconds
    return DEFAULT_SECONDS


def _environment() -> dict[str, str]:
    """Ours, without what LibreOffice set for its own Python and libraries."""
    kept = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
    folders = kept.pop("LD_LIBRARY_PATH", "").split(os.pathsep)
    if others := [folder for folder in folders if folder and "libreoffice" not in folder.lower()]:
        kept["LD_LIBRARY_PATH"] = os.pathsep.join(others)
    return kept


class _Process:
    """The pipes are served by a thread, because writing to a stalled process blocks too."""

    def __init__(self, command: list[str]) -> None:
        self.child = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_environment(),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self) -> None:
        with suppress(OSError), self.child as child:
            assert child.stdin
            assert child.stdout
            for request in iter(self.requests.get, b""):
                child.stdin.write(request)
                child.stdin.flush()
                reply = child.stdout.readline()
                # A start-up script may have printed before the worker took the pipe.
                while reply and not reply.startswith(b"[["):
                    reply = child.stdout.readline()
                self.replies.put(reply)
        self.replies.put(b"")


class Worker:
    def __init__(self, command: list[str], seconds: float | None = None) -> None:
        self.command = command
        self.seconds = seconds or _time_limit()
        self._process: _Process | None = None
        self._lock = threading.Lock()
        self._failure = ""
        self._resting_until = 0.0

    def call(self, name: str, arguments: list[Any]) -> Any:
        request = f"{json.dumps([name, arguments])}\n".encode()
        with self._lock:
            if time.monotonic() < self._resting_until:
                raise WorkerError(self._failure)
            try:
                reply = self._exchange(request)
            except (OSError, EOFError, ValueError, queue.Empty) as error:
                self.stop()
                # Without a rest, every cell of a sheet would wait for the same failure in turn.
                if self._failure or isinstance(error, queue.Empty):
                    self._resting_until = time.monotonic() + REST_SECONDS
                self._failure = self._explain(error)
                raise WorkerError(self._failure) from error
            self._failure = ""
            return reply

    def _exchange(self, request: bytes) -> Any:
        if self._process is None or self._process.child.poll() is not None:
            self.stop()
            self._process = _Process(self.command)
        self._process.requests.put(request)
        reply = self._process.replies.get(timeout=self.seconds)
        if not reply:
            raise EOFError
        return json.loads(reply)

    def _explain(self, error: Exception) -> str:
        python = f"Python ({self.command[0]})"
        if isinstance(error, queue.Empty):
            return (
                f"{python} gave no answer in {self.seconds:g} seconds and was stopped; "
                "recalculate, or allow more with LGD_XL_TIMEOUT."
            )
        if isinstance(error, OSError):
            return f"{python} could not be started; run lgd-xl install --libreoffice again."
        return f"{python} ended without an answer; recalculate, then try lgd-xl doctor."

    def stop(self) -> None:
        if self._process:
            self._process.child.kill()
            self._process.requests.put(b"")
            self._process = None
