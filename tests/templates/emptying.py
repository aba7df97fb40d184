"""A copy of a workbook with no calculated values, so that no test can pass on stale ones."""

import re
import zipfile

import openpyxl

from lgd_xl.hosts.refresh.package import Package
from lgd_xl.hosts.refresh.workbook import Workbook
from tests.hosts.refresh.books import members

CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*?)(?<!/)>(.*?)</c>', re.DOTALL)


def calculated_cells(sheet):
    """Each cell that a formula fills, the whole of an array included, with that formula."""
    found = {}
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
        area = openpyxl.worksheet.cell_range.CellRange(getattr(cell.value, "ref", cell.coordinate))
        found |= dict.fromkeys(area.cells, getattr(cell.value, "text", cell.value))
    return found


def write_emptied(source, target, places):
    parts = members(source)
    for sheet in Workbook(Package(source)).sheets:

        def emptied(cell, wanted=places[sheet.name]):
            if openpyxl.utils.coordinate_to_tuple(cell[1]) not in wanted:
                return cell[0]
            attributes = re.sub(r' t="\w+"', "", cell[2])
            body = re.sub(r"<v>.*?</v>", "", cell[3], flags=re.DOTALL)
            return f'<c r="{cell[1]}"{attributes}>{body}</c>'

        parts[sheet.part] = CELL.sub(emptied, sheet.xml)
    with zipfile.ZipFile(target, "w") as book:
        for name, content in parts.items():
            book.writestr(name, content)
