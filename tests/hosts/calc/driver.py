"""Run by a Python that has `uno`: carries out the tests' commands, a line of JSON each."""

import json
import sys
import time
import traceback

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(900):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ServiceManager")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def content(cell):
    if cell.getError():
        return {"error": cell.String}
    kind = cell.Type.value
    if kind == "TEXT" or (kind == "FORMULA" and cell.FormulaResultType2 == 2):
        return cell.getDataArray()[0][0]  # String would apply the number format.
    return None if kind == "EMPTY" else cell.Value


class Commands:
    def __init__(self, pipe):
        self.services = connect(pipe)
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.document = None

    def open(self, address, read_only=False):
        if self.document:
            self.document.close(True)
        options = (PropertyValue("ReadOnly", 0, True, 0),) if read_only else ()
        self.document = self.desktop.loadComponentFromURL(address, "_blank", 0, options)
        return self.document.isModified()

    def cell(self, name):
        return self.document.Sheets[0].getCellRangeByName(name)

    def type(self, name, text):
        self.cell(name).FormulaLocal = text
        content(self.cell(name))

    def value(self, name):
        content(self.cell(name))
        self.services.createInstance("com.sun.star.awt.Toolkit").processEventsToIdle()
        return content(self.cell(name))

    def formula(self, name):
        return self.cell(name).FormulaLocal

    def values(self, sheet, places):
        cells = self.document.Sheets[sheet]
        rows, columns = (max(numbers) for numbers in zip((1, 1), *places))  # noqa: B905
        grid = cells.getCellRangeByPosition(0, 0, columns - 1, rows - 1).getDataArray()
        errors = cells.queryFormulaCells(4).RangeAddresses
        apart = {
            (row + 1, column + 1)
            for area in errors
            for row in range(area.StartRow, area.EndRow + 1)
            for column in range(area.StartColumn, area.EndColumn + 1)
        }
        return [
            content(cells.getCellByPosition(column - 1, row - 1))
            if (row, column) in apart
            else grid[row - 1][column - 1]
            for row, column in places
        ]

    def recalculate(self):
        self.document.calculateAll()

    def save_as(self, address, kind):
        self.document.storeAsURL(address, (PropertyValue("FilterName", 0, kind, 0),))

    def wizard(self, names):
        listed = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        found = {n: {p.Name: p.Value for p in listed.getByName(n)} for n in names}
        return {
            name: [entry["Description"], [[a.Name, a.Description] for a in entry["Arguments"]]]
            for name, entry in found.items()
        }

    def quit(self):
        if self.document:
            self.document.close(True)
        self.desktop.terminate()


if __name__ == "__main__":
    commands = Commands(sys.argv[1])
    for line in sys.stdin:
        name, arguments = json.loads(line)
        try:
            reply = {"result": getattr(commands, name)(*arguments)}
        except Exception:
            reply = {"failure": traceback.format_exc()}
        print(json.dumps(reply), flush=True)
