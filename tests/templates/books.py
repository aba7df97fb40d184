"""Reading and editing workbooks with openpyxl, which shares no code with what writes them."""

import openpyxl

from lgd_xl.hosts.refresh import refresh_workbook
from tests.support import ROOT

WORKBOOKS = ROOT / "workbooks"


def named_cells(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    cells = book[sheet][place]
    return cells if isinstance(cells, tuple) else ((cells,),)


class Values:
    """Stored values by defined name: a single value, or a list of rows."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path, data_only=True)

    def __getitem__(self, name):
        rows = [[cell.value for cell in row] for row in named_cells(self.book, name)]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def errors(self):
        return [
            f"{sheet.title}!{cell.coordinate}"
            for sheet in self.book
            for row in sheet.iter_rows()
            for cell in row
            if cell.data_type == "e"
        ]


def edit(source, target, **inputs):
    """Save a copy with new inputs and no stored values. Rows replace all that a range held."""
    book = openpyxl.load_workbook(source)
    for name, value in inputs.items():
        cells = named_cells(book, name)
        for row in cells:
            for cell in row:
                cell.value = None
        corner = cells[0][0]
        for down, row in enumerate(value if isinstance(value, list) else [[value]]):
            for across, item in enumerate(row):
                corner.offset(down, across).value = item
    book.save(target)
    return target


def recalculated(source, target, **inputs):
    assert refresh_workbook(edit(source, target, **inputs)).not_calculated == ()
    return Values(target)
