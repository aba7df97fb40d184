"""Bringing the copies of cell values that charts keep up to date."""

import re

from lgd_xl.hosts.refresh import markup
from lgd_xl.hosts.refresh.addresses import MAX_ROW, Area
from lgd_xl.hosts.refresh.calculation import Calculation
from lgd_xl.hosts.refresh.markup import element
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.sheet_writer import number_text
from lgd_xl.hosts.refresh.syntax import UnsupportedError, parse
from lgd_xl.tables.cells import NA, Cell, CellError, Grid, transposed

_CHART_PART = re.compile(r"(?:^|/)charts/[^/]+\.xml$")


def refreshed_charts(calculation: Calculation) -> dict[str, str]:
    """The chart parts whose cached points have changed."""
    package = calculation.book.package
    changed = {}
    for part in filter(_CHART_PART.search, package.parts()):
        old = package.text(part)
        new = element("numRef|strRef|multiLvlStrRef").sub(lambda r: _series(r, calculation), old)
        if new != old:
            changed[part] = new
    return changed


def _source(formula: str, calculation: Calculation) -> tuple[Grid | None, bool]:
    """The cells behind a series, and whether any of them shows a date."""
    book, origin = calculation.book, (0, 1, 1)
    try:
        references = Scope.of_cell(book, origin).references(parse(formula))
    except (UnsupportedError, RecursionError):
        return None, False
    if references is None:
        return calculation.query(formula), False
    areas = [area for r in references if (area := calculation.spills.area(r, origin))]
    if not areas or sum(area.size for area in areas) >= MAX_ROW:
        return None, False
    grid = [row for area in areas for row in _cells(area, calculation)]
    dated = any(
        row in book.sheets[sheet].date_rows.get(column, ())
        for area in areas
        for sheet, row, column in area.places()
    )
    return grid if len(areas) == 1 else [[cell] for row in grid for cell in row], dated


def _cells(area: Area, calculation: Calculation) -> Grid:
    columns = range(area.left, area.right + 1)
    rows = range(area.top, area.bottom + 1)
    return [[calculation.cell((area.sheet, row, column)) for column in columns] for row in rows]


def _point(cell: Cell, *, numeric: bool) -> str | None:
    if isinstance(cell, CellError):
        return cell.code if cell.code == NA or not numeric else "0"
    if isinstance(cell, float):
        return number_text(cell) if numeric else f"{cell:.15g}"
    if cell is None or (numeric and cell == ""):
        return None
    if numeric:
        return "0"
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def _same(old: str | None, new: str | None, *, numeric: bool) -> bool:
    try:
        return old == new or (numeric and float(old or "") == float(new or ""))
    except ValueError:
        return False


def _with_points(xml: str, prefix: str, cells: list[Cell], *, numeric: bool) -> str:
    """The inside of a cache or of one of its levels, with the points that differ replaced."""
    saved = {int(markup.attributes(p["attributes"])["idx"]): p for p in element("pt").finditer(xml)}
    points, changed = [], any(index >= len(cells) for index in saved)
    for index, cell in enumerate(cells):
        point, new = saved.get(index), _point(cell, numeric=numeric)
        old = markup.read_string(markup.body_of("v", point[0])) if point else None
        if _same(old or None, new or None, numeric=numeric):
            points.append(point[0] if point else "")
            continue
        changed = True
        if new is not None:
            tag = point["attributes"] if point else f' idx="{index}"'
            value = f"<{prefix}v>{markup.write_string(new)}</{prefix}v>"
            points.append(f"<{prefix}pt{tag}>{value}</{prefix}pt>")
    if not changed:
        return xml
    ending = element("extLst").search(xml)
    last = ending.start() if ending else len(xml)
    start = min((point.start() for point in saved.values()), default=last)
    end = max((point.end() for point in saved.values()), default=last)
    return xml[:start] + "".join(points) + xml[end:]


def _as_labels(xml: str, prefix: str) -> str:
    """A numeric reference as a text one, which has no number formats."""
    xml = element("formatCode").sub("", xml)
    xml = re.sub(r"""\sformatCode\s*=\s*("[^"]*"|'[^']*')""", "", xml)
    return re.sub(rf"(</?{re.escape(prefix)})num(Ref|Cache)\b", r"\1str\2", xml)


def _is_within(tag: str, reference: re.Match[str]) -> bool:
    before = reference.string[max(0, reference.start() - 40) : reference.start()]
    return re.search(rf"[<:]{tag}>\s*$", before) is not None


def _series(reference: re.Match[str], calculation: Calculation) -> str:
    xml = reference[0]
    cache = element("numCache|strCache|multiLvlStrCache").search(xml)
    if not cache or cache["body"] is None:
        return xml
    grid, dated = _source(markup.unescape(markup.body_of("f", xml)), calculation)
    prefix, body, numeric = cache["prefix"], cache["body"], cache["tag"] == "numCache"
    # Text stays text in a cell with a date format.
    dated = dated and any(isinstance(cell, float) for row in grid or () for cell in row)
    # A label made from a date is kept in the cell's format, which only Excel can apply.
    if grid is None or (dated and not numeric):
        return xml
    has_text = any(isinstance(cell, str) and cell for row in grid for cell in row)
    # A numeric cache would hold these labels as zeros.
    relabelled = numeric and has_text and not dated and _is_within("cat", reference)
    numeric = numeric and not relabelled
    if cache["tag"] == "multiLvlStrCache":
        levels = list(element("lvl").finditer(body))
        lines = transposed(grid) if len(grid[0]) == len(levels) else grid
        if len(lines) != len(levels) or any(level["body"] is None for level in levels):
            return xml
        edits = [
            (*level.span("body"), _with_points(level["body"], prefix, line, numeric=False))
            for level, line in zip(levels, reversed(lines), strict=True)
        ]
        body, count = markup.edited(body, edits), len(lines[0])
    else:
        cells = [cell for row in grid for cell in row]
        if len(cells) > 1 and _is_within("tx", reference):
            cells = [" ".join(filter(None, (_point(cell, numeric=False) for cell in cells)))]
        body, count = _with_points(body, prefix, cells, numeric=numeric), len(cells)
    if counted := element("ptCount").search(body):
        tag = markup.with_attribute(counted["attributes"], "val", str(count))
        body = markup.edited(body, [(*counted.span("attributes"), tag)])
    xml = markup.edited(xml, [(*cache.span("body"), body)])
    return _as_labels(xml, prefix) if relabelled else xml
