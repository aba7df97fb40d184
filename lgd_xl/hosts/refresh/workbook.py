"""A workbook as formulas see it: sheets, defined names, tables and links."""

import re
from dataclasses import dataclass

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.addresses import Area, Place, quoted_sheet
from lgd_xl.hosts.refresh.dates import date_styles
from lgd_xl.hosts.refresh.markup import attributes_of_each, element, is_true
from lgd_xl.hosts.refresh.package import Package
from lgd_xl.hosts.refresh.sheet import CellCoding, Sheet
from lgd_xl.tables.cells import Cell

MAX_CELLS = 5_000_000

_CELL_TAG = re.compile(rb"[<:]c[\s>/]")
_STRING_TAG = re.compile(rb"[<:]si[\s>/]")


@dataclass(frozen=True)
class Table:
    part: str
    area: Area
    columns: tuple[str, ...]  # In lower case.
    header_rows: int
    totals_rows: int


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = self._main_part()
        self.xml = package.text(self.part)
        if not element("sheets").search(self.xml):
            package.refuse("is not an .xlsx or .xlsm workbook; save it as one first")
        self.related = package.relationships(self.part)
        self.date1904 = is_true(self._setting("workbookPr", "date1904"))
        self.rounds_as_shown = self._setting("calcPr", "fullPrecision") in ("0", "false")
        self.sheets: list[Sheet] = []
        self.tables: dict[str, Table] = {}
        self._read_sheets()
        self.sheet_numbers = {sheet.name.lower(): sheet.index for sheet in self.sheets}
        self.formulas = {f.place: f for sheet in self.sheets for f in sheet.formulas}
        if sum(f.area.size for f in self.formulas.values() if f.area) > MAX_CELLS:
            package.refuse_size(f"over {MAX_CELLS:,} cells")
        # By the sheet that a name belongs to (None for the workbook) and its lower-case spelling.
        self.names = {
            name_key(found): markup.unescape(found["body"] or "")
            for found in element("definedName").finditer(self.xml)
        }
        # The part and the file name behind `[1]`, `[2]` and so on.
        self.links = [
            self._link(link["id"]) for link in attributes_of_each("externalReference", self.xml)
        ]

    def _main_part(self) -> str:
        part = dict(self.package.relationships("").values()).get("officeDocument")
        if part is None:
            self.package.refuse("is not an .xlsx or .xlsm workbook; save it as one first")
        if part.endswith(".bin"):
            self.package.refuse("is a binary .xlsb workbook; save it as .xlsx or .xlsm")
        return part

    def _setting(self, tag: str, name: str) -> str | None:
        return next((e[name] for e in attributes_of_each(tag, self.xml) if name in e), None)

    def parts_of(self, kind: str) -> list[str]:
        targets = (target for found, target in self.related.values() if found == kind)
        return [target for target in targets if target in self.package]

    def _link(self, identifier: str) -> tuple[str, str]:
        part = self.related[identifier].target
        paths = [target for _, target in self.package.relationships(part).values()]
        return part, re.split(r"[\\/]", paths[0])[-1] if paths else ""

    def _read_sheets(self) -> None:
        package = self.package
        cells = sum(package.count(part, _CELL_TAG) for part in self.parts_of("worksheet"))
        strings = sum(package.count(part, _STRING_TAG) for part in self.parts_of("sharedStrings"))
        if max(cells, strings) > MAX_CELLS:
            package.refuse_size(f"over {MAX_CELLS:,} cells")
        strings_xml = "".join(map(package.text, self.parts_of("sharedStrings")))
        coding = CellCoding(
            [markup.rich_text(item["body"] or "") for item in element("si").finditer(strings_xml)],
            date_styles("".join(map(package.text, self.parts_of("styles")))),
            self.date1904,
        )
        for index, entry in enumerate(attributes_of_each("sheet", self.xml)):
            sheet = Sheet(index, markup.read_string(markup.escape(entry["name"])))
            self.sheets.append(sheet)
            kind, part = self.related.get(entry.get("id", ""), ("", ""))
            if kind == "worksheet":
                if any(other.part == part for other in self.sheets):
                    raise ValueError(f"two sheets are stored in {part}")
                sheet.read(part, package.text(part), coding)
                for related_kind, target in package.relationships(part).values():
                    if related_kind == "table":
                        self._read_table(index, target)

    def _read_table(self, sheet: int, part: str) -> None:
        xml = self.package.text(part)
        table = attributes_of_each("table", xml)[0]
        headers = (markup.escape(c["name"]) for c in attributes_of_each("tableColumn", xml))
        self.tables[(table.get("displayName") or table["name"]).lower()] = Table(
            part,
            Area.parse(sheet, table["ref"]),
            tuple(markup.read_string(header).lower() for header in headers),
            int(table.get("headerRowCount", 1)),
            int(table.get("totalsRowCount", 0)),
        )

    def table_at(self, place: Place) -> Table | None:
        cell = Area.at(place)
        return next((table for table in self.tables.values() if table.area.overlaps(cell)), None)

    def definition(self, name: str, sheet: int | None) -> tuple[int | None, str] | None:
        """The key in `names` of what a name means on a sheet, where its own names come first."""
        keys = ((sheet, name.lower()), (None, name.lower()))
        return next((key for key in keys if key in self.names), None)

    def saved_value(self, place: Place) -> Cell:
        column = self.sheets[place[0]].columns.get(place[2])
        return column.get(place[1]) if column else None

    def address(self, area: Area, *, fixed: bool = False) -> str:
        """An area as a person would type it; `fixed` is the form for a formula, with `$` signs."""
        name = self.sheets[area.sheet].name
        if fixed:
            return quoted_sheet(name) + "!" + re.sub(r"([A-Z]+)", r"$\1$", area.name)
        return f"{name if name.isidentifier() else quoted_sheet(name)}!{area.name}"


def name_key(defined_name: re.Match[str]) -> tuple[int | None, str]:
    details = markup.attributes(defined_name["attributes"])
    scope = details.get("localSheetId")
    return None if scope is None else int(scope), details["name"].lower()
