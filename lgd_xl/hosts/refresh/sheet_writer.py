"""Writing values into a worksheet's XML, touching nothing else."""

import re
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.addresses import Area, Place, cell_name, parse_cell
from lgd_xl.hosts.refresh.markup import Edit, element, with_attribute
from lgd_xl.hosts.refresh.sheet import Formula, Sheet
from lgd_xl.tables.cells import Cell, CellError

_USUAL_NUMBER = re.compile(r'(<c r="\w+"(?: s="\d+")?(?: t="n")?><f[^<]*(?:</f>)?)<v>[^<]*</v></c>')


@dataclass
class SheetChanges:
    values: dict[Place, Cell] = field(default_factory=dict)
    areas: dict[Place, Area] = field(default_factory=dict)  # Spills of a new size.
    # New text for a formula, or None to leave only its value.
    formulas: dict[Place, str | None] = field(default_factory=dict)


def number_text(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")  # Adding zero drops the sign of -0.


def _typed(cell: Cell) -> tuple[str | None, str]:
    if isinstance(cell, bool):
        return "b", str(int(cell))
    if isinstance(cell, float):
        return None, number_text(cell)
    if isinstance(cell, CellError):
        return "e", markup.escape(cell.code)
    return "str", markup.write_string(str(cell))


def _with_value(xml: str, cell: Cell, *, constant: bool = False) -> str:
    """A `<c>` element holding another value; a `constant` loses its formula."""
    if type(cell) is float and not constant and (usual := _USUAL_NUMBER.fullmatch(xml)):
        return f"{usual[1]}<v>{number_text(cell)}</v></c>"
    found = element("c").match(xml)
    assert found
    prefix, tag, body = found["prefix"], found["attributes"], found["body"] or ""
    body = element("v|is|f" if constant else "v|is").sub("", body)
    kind, text = (None, "") if cell is None else _typed(cell)
    space = ' xml:space="preserve"' if text != text.strip() else ""
    value = "" if cell is None else f"<{prefix}v{space}>{text}</{prefix}v>"
    if constant:
        tag = with_attribute(tag, "cm", None)
        if kind == "str":
            kind = "inlineStr"
            value = f"<{prefix}is><{prefix}t{space}>{text}</{prefix}t></{prefix}is>"
    if kind or markup.attributes(tag).get("t") != "n":
        tag = with_attribute(tag, "t", kind)
    tag = with_attribute(tag, "vm", None)  # Details of the old value.
    formula = element("f").search(body)
    at = formula.end() if formula else 0
    body = body[:at] + value + body[at:]
    return f"<{prefix}c{tag}>{body}</{prefix}c>" if body else f"<{prefix}c{tag}/>"


def _formula_cell(xml: str, formula: Formula, changes: SheetChanges) -> str:
    place = formula.place
    text = changes.formulas.get(place, "")
    if text is None:
        return _with_value(xml, changes.values[place], constant=True)
    if text or place in changes.areas:
        found = element("f").search(xml)
        assert found
        prefix, tag, body = found["prefix"], found["attributes"], found["body"]
        if place in changes.areas:
            tag = with_attribute(tag, "ref", changes.areas[place].name)
        if text and formula.shared is not None:
            for name in ("t", "si", "ref"):
                tag = with_attribute(tag, name, None)
        written = f"<{prefix}f{tag}>{markup.escape(text) or body}</{prefix}f>"
        xml = markup.edited(xml, [(*found.span(), written)])
    return _with_value(xml, changes.values[place]) if place in changes.values else xml


class _Rows:
    """Edits to cells that hold no formula, which may not exist yet."""

    def __init__(self, sheet: Sheet, changes: SheetChanges) -> None:
        self.sheet, self.changes = sheet, changes
        self.numbers = sorted(sheet.row_starts)
        head = sheet.xml[: min(sheet.row_starts.values(), default=0)]
        self.column_styles = [
            (int(entry["min"]), int(entry["max"]), entry["style"])
            for entry in markup.attributes_of_each("col", head)
            if entry.get("style", "0") != "0"
        ]

    def _new_cell(self, row: int, column: int, row_style: str | None) -> str:
        place = (self.sheet.index, row, column)
        styles = (style for first, last, style in self.column_styles if first <= column <= last)
        # An empty cell shows its row's or column's format, and must keep it once filled.
        tag = with_attribute(f' r="{cell_name(row, column)}"', "s", row_style or next(styles, None))
        return self._filled(f"<{self.sheet.prefix}c{tag}/>", place)

    def _filled(self, xml: str, place: Place) -> str:
        return _with_value(xml, self.changes.values[place], constant=place in self.changes.formulas)

    def edits(self, row: int, columns: list[int]) -> list[Edit]:
        sheet, prefix = self.sheet, self.sheet.prefix
        if row not in sheet.row_starts:
            later = bisect_left(self.numbers, row)
            is_last = later == len(self.numbers)
            at = sheet.data_end if is_last else sheet.row_starts[self.numbers[later]]
            cells = "".join(self._new_cell(row, column, None) for column in columns)
            return [(at, at, f'<{prefix}row r="{row}">{cells}</{prefix}row>')]
        found = element("row").match(sheet.xml, sheet.row_starts[row])
        assert found
        details = markup.attributes(found["attributes"])
        style = details.get("s") if markup.is_true(details.get("customFormat")) else None
        tag = found["attributes"]
        if spans := [int(end) for end in re.findall(r"\d+", details.get("spans", ""))]:
            first, last = min(spans), max(spans)
            if columns[0] < first or columns[-1] > last:
                wider = f"{min(first, columns[0])}:{max(last, columns[-1])}"
                tag = with_attribute(tag, "spans", wider)
        if found["body"] is None:
            cells = "".join(self._new_cell(row, column, style) for column in columns)
            return [(*found.span(), f"<{prefix}row{tag}>{cells}</{prefix}row>")]
        edits: list[Edit] = [(*found.span("attributes"), tag)]
        waiting, column, at = columns[::-1], 0, found.start("body")
        for cell in element("c").finditer(sheet.xml, *found.span("body")):
            name = markup.attributes(cell["attributes"]).get("r")
            column = parse_cell(name)[1] if name else column + 1
            while waiting and waiting[-1] < column:
                edits.append((at, at, self._new_cell(row, waiting.pop(), style)))
            if waiting and waiting[-1] == column:
                edits.append(
                    (*cell.span(), self._filled(cell[0], (sheet.index, row, waiting.pop())))
                )
            at = cell.end()
            if not waiting:
                break
        return edits + [(at, at, self._new_cell(row, c, style)) for c in reversed(waiting)]


def _dimension_edits(sheet: Sheet, changes: SheetChanges) -> list[Edit]:
    """Some readers look no further than the stated dimension."""
    found = element("dimension").search(sheet.xml, 0, min(sheet.row_starts.values(), default=0))
    if not found or not changes.areas:
        return []
    try:
        stated = covered = Area.parse(sheet.index, markup.attributes(found["attributes"])["ref"])
    except (KeyError, ValueError):
        return []
    for area in changes.areas.values():
        covered = covered.joined(area)
    tag = with_attribute(found["attributes"], "ref", covered.name)
    return [] if covered == stated else [(*found.span("attributes"), tag)]


def rewritten_sheet(sheet: Sheet, changes: SheetChanges) -> str:
    edits = _dimension_edits(sheet, changes)
    others = set(changes.values)
    for formula in sheet.formulas:
        place = formula.place
        if place in others or place in changes.areas or place in changes.formulas:
            others.discard(place)
            xml = _formula_cell(sheet.xml[formula.start : formula.end], formula, changes)
            edits.append((formula.start, formula.end, xml))
    by_row = defaultdict(list)
    for _, row, column in sorted(others):
        by_row[row].append(column)
    if by_row:
        rows = _Rows(sheet, changes)
        for row, columns in by_row.items():
            edits += rows.edits(row, columns)
    return markup.edited(sheet.xml, edits)
