"""What LibreOffice calls: the add-in with its help, and the job run on opening and saving."""

# mypy: disable-error-code="import-not-found, misc"
from __future__ import annotations

import json
import zipfile
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.lang import DisposedException, Locale, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames
from com.sun.star.task import XJob

from . import INTERFACE, JOB, SERVICE, documents
from .client import Worker, WorkerError
from .saving import restore_plain_names
from .values import error_value, from_calc, to_calc, with_dates

_SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text("utf-8"))
_FUNCTIONS = _SETTINGS["functions"]
_WORKER = Worker(_SETTINGS["command"])
_GAVE_TEXT: set[str] = set()  # The functions that have returned text in an array.
_SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"
_USUAL_ZERO = date(1899, 12, 30)
_ENGLISH = Locale("en", "US", "")
XFunctions: Any = uno.getClass(INTERFACE)


class Repairs(unohelper.Base, XCallback):
    """An add-in is not told which cell calls it, so a repair searches the whole document."""

    def __init__(self, context: Any) -> None:
        self.context = context
        self.waiting: list[Any] = []
        self.busy = False

    def request(self, repair: Any, document: Any) -> None:
        # A repair recalculates volatile cells, which would ask for it again without end.
        if not self.busy and (repair, document) not in self.waiting:
            self.waiting.append((repair, document))
            # A formula cannot be changed during the calculation, so this runs straight after it.
            later = self.context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback")
            later.addCallback(self, None)

    def notify(self, _: Any) -> None:
        repair, document = self.waiting.pop(0)
        self.busy = True
        try:
            with suppress(DisposedException):  # The document may have been closed meanwhile.
                repair(document)
        finally:
            self.busy = False


def _guard_blanks(document: Any) -> None:
    if documents.guard_blanks(document, _FUNCTIONS):
        _mend_text(document)


def _mend_text(document: Any) -> None:
    if _GAVE_TEXT:
        documents.mend_text(document, _GAVE_TEXT)


class Functions(unohelper.Base, XFunctions, XAddIn, XServiceName, XCompatibilityNames):
    def __init__(self, context: Any) -> None:
        self.locale = _ENGLISH
        self.repairs = Repairs(context)
        for name in _FUNCTIONS:
            setattr(self, name, partial(self._calculate, name))

    def _calculate(self, name: str, document: Any, *given: Any) -> Any:
        arguments = [from_calc(value) for value in given]
        in_sheet = hasattr(document, "Sheets")  # A macro can call a function with no document.
        if in_sheet:
            if 0.0 in given:  # An empty cell arrives as 0.
                self.repairs.request(_guard_blanks, document)
            null = document.NullDate
            if (zero := date(null.Year, null.Month, null.Day)) != _USUAL_ZERO:
                serials = documents.typed_dates(document)
                arguments = [with_dates(value, serials, zero) for value in arguments]
        try:
            rows = to_calc(_WORKER.call(name, arguments))
        except WorkerError as error:
            rows = ((str(error) if name == "LGD_WHY" else error_value("#VALUE!"),),)
        if _FUNCTIONS[name]["bare"]:
            return rows[0][0]
        if in_sheet and any(isinstance(cell, str) for row in rows for cell in row):
            _GAVE_TEXT.add(name)
            self.repairs.request(_mend_text, document)
        return rows

    def getServiceName(self) -> str:
        return SERVICE

    def setLocale(self, locale: Any) -> None:
        self.locale = locale

    def getLocale(self) -> Any:
        return self.locale

    def getProgrammaticFuntionName(self, name: str) -> str:  # Misspelt in the interface.
        return name

    def getDisplayFunctionName(self, name: str) -> str:
        return name

    def getFunctionDescription(self, name: str) -> Any:
        return _FUNCTIONS[name]["summary"] if name in _FUNCTIONS else ""

    def getDisplayArgumentName(self, name: str, position: int) -> Any:
        return _argument(name, position)[0]

    def getArgumentDescription(self, name: str, position: int) -> Any:
        return _argument(name, position)[1]

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"

    def getDisplayCategoryName(self, name: str) -> str:
        return "Add-In"

    def getCompatibilityNames(self, name: str) -> tuple[Any, ...]:
        return (LocalizedName(_ENGLISH, name),)


def _argument(name: str, position: int) -> Any:
    """Position 0 is the document, which Calc supplies."""
    return _FUNCTIONS[name]["arguments"][position - 1] if position else ("", "")


class DocumentJob(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        environment = next(item.Value for item in arguments if item.Name == "Environment")
        event = {item.Name: item.Value for item in environment}
        document = event.get("Model")
        if document is None or not document.supportsService(_SPREADSHEET):
            return
        if event["EventName"] == "OnLoadFinished":
            documents.bind(document, _FUNCTIONS)
            _mend_text(document)
        elif document.URL.startswith("file:"):
            path = Path(uno.fileUrlToSystemPath(document.URL)).resolve()
            if path.suffix.lower() in (".xlsx", ".xlsm") and zipfile.is_zipfile(path):
                restore_plain_names(path)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, SERVICE, (SERVICE, "com.sun.star.sheet.AddIn"))
g_ImplementationHelper.addImplementation(DocumentJob, JOB, (JOB,))
