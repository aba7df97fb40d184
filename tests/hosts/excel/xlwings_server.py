"""xlwings' real Windows pipeline, run on any system with stand-ins for pywin32.

It is a process of its own, because the stand-ins must not leak into other tests. It answers
pickled requests on standard input until that closes.
"""

import atexit
import ctypes
import datetime
import io
import pickle
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import xlwings

PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone "
    "win32com win32com.client win32com.server win32com.server.util win32com.server.dispatcher "
    "win32com.server.policy"
)


def load_windows_modules():
    for name in PYWIN32.split():
        sys.modules[name] = MagicMock(name=name, __file__=name)
    sys.modules["pywintypes"].TimeType = type("TimeType", (datetime.datetime,), {})
    sys.modules["pywintypes"].IID = type("IID", (str,), {})
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    # Plain values are not wrapped COM objects, which pywin32 signals by raising.
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()

    from xlwings import _xlwindows, com_server, udfs

    atexit.unregister(_xlwindows.cleanup)
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython(), udfs


def serve():
    server, udfs = load_windows_modules()
    import lgd_xl.udfs

    def wrappers():
        text = io.StringIO()
        udfs.generate_vba_wrapper("lgd_xl.udfs", lgd_xl.udfs, text, SimpleNamespace(Name="a.xlsm"))
        return text.getvalue()

    actions = {
        "call": lambda name, arguments: server.CallUDF("lgd_xl.udfs", name, arguments),
        "bridge": lambda request: server.CallUDF("lgd_xl.hosts.excel.bridge", "calculate", request),
        "describe": lambda name: getattr(lgd_xl.udfs, name).__xlfunc__,
        "wrappers": wrappers,
    }
    while sys.stdin.buffer.peek(1):
        action, *details = pickle.load(sys.stdin.buffer)
        pickle.dump(actions[action](*details), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    serve()
