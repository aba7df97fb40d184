"""Reading a worksheet's cells and formulas, and where each formula stands in its XML."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.addresses import Area, Place, column_number, parse_cell
from lgd_xl.hosts.refresh.dates import iso_to_serial
from lgd_xl.hosts.refresh.markup import ATTRIBUTES, PREFIX, element
from lgd_xl.tables.cells import NUM, Cell, CellError

Kind = Literal["plain", "dynamic", "fixed", "data table"]

# The first branch is the usual cell, read in one step; the third is any other cell.
_ROW_OR_CELL = re.compile(
    r'<c r="([A-Z]{1,3})([1-9]\d{0,5})"(?: s="(\d+)")?(?: t="(\w+)")?>'
    r'(?:<f(?: aca="false")?>([^<]+)</f>|<f t="shared" si="(\d+)"/>)?'
    r"(?:<v>([^<]*)</v>|<v ?/>)?</c>"
    rf"|<{PREFIX}row({ATTRIBUTES})/?>"
    rf"|<{PREFIX}c({ATTRIBUTES})(?:/>|>(.*?)</{PREFIX}c\s*>)"
    r"|<!--.*?-->",
    re.DOTALL,
)
_ROW_NUMBER = re.compile(r"""\sr\s*=\s*["'](\d+)""")
_SHEET_DATA = re.compile(rf"<({PREFIX})sheetData{ATTRIBUTES}>")


@dataclass(slots=True, eq=False)
class Formula:
    place: Place
    start: int
    end: int
    text: str  # Empty in a cell that shares another's formula.
    shared: str | None = None
    kind: Kind = "plain"
    area: Area | None = None  # The cells that an array formula filled when it was saved.

    @property
    def saved_area(self) -> Area:
        return self.area or Area.at(self.place)


@dataclass(frozen=True)
class CellCoding:
    """What the workbook as a whole says about the contents of cells."""

    strings: list[str]
    date_styles: set[str]
    date1904: bool

    def value(self, kind: str | None, text: str | None) -> Cell:
        if not text:
            return "" if kind == "str" and text is not None else None
        if kind is None or kind == "n":
            number = float(text)
            return number if math.isfinite(number) else CellError(NUM)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return text.strip().lower() in ("1", "true")
        if kind == "e":
            return CellError(text)
        if kind == "d":
            return iso_to_serial(text, self.date1904)
        return markup.read_string(text)


@dataclass
class Sheet:
    index: int
    name: str
    part: str = ""  # Empty for a chart sheet or a macro sheet, which has nothing to calculate.
    xml: str = ""
    prefix: str = ""
    data_end: int = 0
    columns: defaultdict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    date_rows: defaultdict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
    formulas: list[Formula] = field(default_factory=list)
    row_starts: dict[int, int] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)

    def read(self, part: str, xml: str, coding: CellCoding) -> None:
        self.part, self.xml = part, xml
        if opening := _SHEET_DATA.search(xml):
            self.prefix = opening[1]
            self.data_end = xml.rindex(f"</{self.prefix}sheetData")
            self._read_cells(opening.end(), coding)
        merges = markup.attributes_of_each("mergeCell", xml[self.data_end :])
        self.merged = [Area.parse(self.index, merge["ref"]) for merge in merges]

    def _read_cells(self, start: int, coding: CellCoding) -> None:
        row = column = 0
        columns, date_styles, decode = self.columns, coding.date_styles, coding.value
        for found in _ROW_OR_CELL.finditer(self.xml, start, self.data_end):
            letters, digits, style, kind, text, shared, saved, row_tag, tag, _ = found.groups()
            if letters:
                row, column = int(digits), column_number(letters)
                value = decode(kind, saved)
                if text or shared:
                    place, text = (self.index, row, column), markup.unescape(text or "")
                    self.formulas.append(Formula(place, *found.span(), text, shared))
            elif row_tag is not None:
                numbered = _ROW_NUMBER.search(row_tag)
                row, column = int(numbered[1]) if numbered else row + 1, 0
                self.row_starts[row] = found.start()
                if "hidden" in row_tag and markup.is_true(markup.attributes(row_tag).get("hidden")):
                    self.hidden_rows.append(row)
                continue
            elif tag is not None:
                cell = markup.attributes(tag)
                row, column = parse_cell(cell["r"]) if "r" in cell else (row, column + 1)
                style = cell.get("s")
                value = self._read_body((self.index, row, column), cell, found, coding)
            else:
                continue
            if value is not None:
                columns[column][row] = value
            if style in date_styles:
                self.date_rows[column].add(row)

    def _read_body(
        self, place: Place, cell: dict[str, str], found: re.Match[str], coding: CellCoding
    ) -> Cell:
        body = found[10]
        if not body:
            return None
        if written := element("f").search(body):
            self._read_formula(place, written, found.span(), dynamic="cm" in cell)
        if cell.get("t") == "inlineStr" and (inline := element("is").search(body)):
            return markup.rich_text(inline["body"] or "")
        saved = element("v").search(body)
        return coding.value(cell.get("t"), (saved["body"] or "") if saved else None)

    def _read_formula(
        self, place: Place, written: re.Match[str], span: tuple[int, int], *, dynamic: bool
    ) -> None:
        details = markup.attributes(written["attributes"])
        formula = Formula(place, *span, markup.unescape(written["body"] or ""))
        kind = details.get("t")
        if kind == "shared":
            formula.shared = details.get("si", "")
        elif kind == "dataTable" or (kind == "array" and formula.text):
            array: Kind = "dynamic" if dynamic else "fixed"
            formula.kind = array if kind == "array" else "data table"
            area = Area.parse(self.index, details["ref"]) if "ref" in details else Area.at(place)
            formula.area = area if area[:3] == place else Area.at(place)
        elif not formula.text:
            return  # Excel marks the spilled cells of a volatile formula with an empty `<f>`.
        self.formulas.append(formula)
