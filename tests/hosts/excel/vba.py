"""The add-in's VBA in pyOpenVBA's interpreter, which has a model of Excel's objects."""

import re
from datetime import UTC, datetime, timedelta

from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBADate, VBAErrorValue, VBAInt

from lgd_xl.functions.declaration import Argument, Example, Function, Kind

COM_ERROR = -2146828288
DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)

# In place of the DLL; `Excel` passes each LgdSend on to Python.
DLL = """
Public starts As Long, startError As String
Public Function LgdStartPython() As String
    starts = starts + 1
    LgdStartPython = startError
End Function
Public Function LgdSend(ByVal request As Variant) As Variant
End Function
"""
# In place of what the interpreter's Excel lacks: links, the wizard and the calling cell.
HOST = """
Public from1904 As Boolean, links As Variant, redirected As String, wizard As New Collection
Public Function LgdCallerCountsFrom1904() As Boolean
    LgdCallerCountsFrom1904 = from1904
End Function
Public Function LgdLinks(ByVal book As Workbook) As Variant
    LgdLinks = links
End Function
Public Sub LgdRedirect(ByVal book As Workbook, ByVal link As String)
    redirected = redirected & link
End Sub
Public Sub LgdDescribe(ByVal name As String, ByVal summary As String, ByVal topic As String, helps)
    wizard.Add Array(summary, topic, Join(helps, "|")), name
End Sub
"""


def read_modules(addin):
    """The source as oletools, which shares no code with the writer, finds it in the file."""
    parser = VBA_Parser(str(addin))
    try:
        return {name.split(".")[0]: code for _, _, name, code in parser.extract_macros()}
    finally:
        parser.close()


def to_com(value):
    """What pywin32 makes of a Variant."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_com(value.get([i])) for i in spans[0])
        return tuple(tuple(to_com(value.get([r, c])) for c in spans[1]) for r in spans[0])
    if isinstance(value, VBAErrorValue):
        return COM_ERROR + value.number
    if isinstance(value, VBADate):
        return value.to_datetime().replace(tzinfo=UTC)
    if isinstance(value, VBAInt):
        return int(value)
    return None if value is EMPTY else value


def from_com(value):
    """The Variant that pywin32 makes of a Python value."""
    if isinstance(value, list):
        if not isinstance(value[0], list):
            return VBAArray([(0, len(value) - 1)], items=list(map(from_com, value)))
        items = [from_com(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
    if isinstance(value, datetime):
        return VBADate((value - DAY_ZERO) / timedelta(days=1))
    return VBAInt(value, "Long") if type(value) is int else value


class Excel:
    def __init__(self, modules, python=None):
        self.app = ExcelApplication()
        self.app.add_workbook()
        self.requests = []
        self.python = python
        self._count = 0
        for name, source in (modules | {"LgdDll": DLL, "LgdHost": HOST}).items():
            if name.startswith("Lgd"):
                self.app.add_module(source, name=name)
        run = self.app.interpreter.call

        def call(procedure, module, arguments, *rest, **named):
            if procedure.name != "LgdSend":
                return run(procedure, module, arguments, *rest, **named)
            request = arguments[0]
            self.requests.append(
                to_com(request if isinstance(request, VBAArray) else request.get())
            )
            return from_com(self.python(self.requests[-1]))

        self.app.interpreter.call = call

    def do(self, statements, *arguments):
        """Run VBA statements, which may use `given` and set `result`."""
        self._count += 1
        name = f"Step{self._count}"
        body = re.sub(r"\bresult\b", name, statements)
        self.app.add_module(
            f"Function {name}(Optional given)\n{body}\nEnd Function", name=f"M{name}"
        )
        return to_com(self.app.interpreter.run(name, list(arguments)))

    def value(self, expression):
        return self.do(f"result = {expression}")

    def put(self, corner, rows, sheet=1):
        block = f'Worksheets({sheet}).Range("{corner}").Resize({len(rows)}, {len(rows[0])})'
        cells = [[EMPTY if cell is None else cell for cell in row] for row in rows]
        self.do(f"{block}.Value2 = given", from_com(cells))


def awkward_topics():
    """A synthetic catalogue as large as the real one may grow, with troublesome names and help."""
    names = ["range", "rate", "date", "type", "array", "caller", "table", "data", "seed", "f_0"]
    names += [f"input_{n}" for n in range(16)]
    text = ('Győr’s "σ" ≥ 0 𝜇 ' * 20)[:230]
    arguments = tuple(
        Argument(name, text, Kind.RANGE, required=n < 3) for n, name in enumerate(names)
    )
    example = Example((), 0.0, "none")
    return {"Áll": tuple(Function(f"F_{n}", text, arguments, dict, example) for n in range(60))}
