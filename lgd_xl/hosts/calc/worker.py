"""The process that calculates for Calc: a line of JSON in, a line of JSON out.

A request is [name, arguments] and a reply is a list of rows. An error cell is {"error": code}
and a date is {"date": "2020-03-31"}.
"""

import json
import os
import queue
import threading
from datetime import date
from functools import lru_cache
from typing import Any, BinaryIO

from lgd_xl.functions import CATALOGUE, call
from lgd_xl.tables.cells import VALUE, CellError, as_grid


def _cell(tagged: dict[str, str]) -> CellError | date:
    return CellError(tagged["error"]) if "error" in tagged else date.fromisoformat(tagged["date"])


def _tagged(error: CellError) -> dict[str, str]:
    return {"error": error.code}


def answer(request: bytes) -> bytes:
    name, arguments = json.loads(request, object_hook=_cell)
    reply: Any
    try:
        reply = json.dumps(as_grid(call(CATALOGUE[name], arguments)), default=_tagged)
    except Exception as error:  # One failed formula must not cost the others their worker.
        failed = f"The calculation failed ({error!r})." if name == "LGD_WHY" else {"error": VALUE}
        reply = json.dumps([[failed]])
    return f"{reply}\n".encode()


def _listen(source: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    for line in source:
        requests.put(line)
    os._exit(0)  # LibreOffice has gone, perhaps in the middle of a long calculation.


def main() -> None:
    # Private copies of the pipes, so that nothing a library prints can pass for a reply.
    source, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    # A formula that shows text makes the same call three times.
    recent = lru_cache(4)(answer)
    while True:
        replies.write(recent(requests.get()))
        replies.flush()


if __name__ == "__main__":
    main()
