"""Small synthetic workbooks, written as raw XML so that a test controls every byte."""

import zipfile
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple

from lgd_xl.hosts.refresh import refresh_workbook

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
SHEET = "xl/worksheets/sheet1.xml"
TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"

# EXPECTED_LGD(0.8, -0.0066, 0.2319), which the model's own tests check by quadrature.
LGD = 0.341300878
CURVE = "-0.0066,0.2319"


def formula(text, saved=None, attributes=""):
    value = "" if saved is None else f"<v>{saved}</v>"
    return f"><f{attributes}>{escape(text)}</f>{value}</c>"


def fixed(text, ref, saved=None):
    return formula(text, saved, f' t="array" ref="{ref}"')


def dynamic(text, ref, saved=None):
    return ' cm="1"' + fixed(text, ref, saved)


def _cell(name, content):
    if isinstance(content, bool):
        content = f' t="b"><v>{int(content)}</v></c>'
    elif not isinstance(content, str):
        content = f"><v>{content}</v></c>"
    elif content.startswith("="):
        content = formula(content[1:])
    elif not content.endswith(("</c>", "/>")):
        content = f' t="inlineStr"><is><t>{escape(content)}</t></is></c>'
    return f'<c r="{name}"{content}'


def sheet_xml(cells, before="", after=""):
    rows = {}
    for name in sorted(cells, key=coordinate_to_tuple):
        rows.setdefault(coordinate_to_tuple(name)[0], []).append(_cell(name, cells[name]))
    data = "".join(f'<row r="{row}">{"".join(found)}</row>' for row, found in rows.items())
    return f'<worksheet xmlns="{MAIN}">{before}<sheetData>{data}</sheetData>{after}</worksheet>'


def relationships(*entries):
    listed = "".join(
        f'<Relationship Id="r{i}" Type="{OFFICE}/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if kind == "externalLinkPath" else "/>")
        for i, (kind, target) in enumerate(entries, 1)
    )
    return f'<Relationships xmlns="{PACKAGE}/relationships">{listed}</Relationships>'


def write_book(path, cells, *, others=None, names=(), links=(), settings="", parts=None):
    """`cells` is the sheet Data, as a dictionary or XML. Style 1 shows a date.

    A name is (name, formula) or (name, formula, sheet number).
    """
    sheets = {"Data": cells, **(others or {})}
    numbers = range(1, len(sheets) + 1)
    related = [("worksheet", f"worksheets/sheet{n}.xml") for n in numbers]
    related += [("externalLink", f"externalLinks/link{n}.xml") for n in range(len(links))]
    related += [("styles", "styles.xml")]
    related += [
        (kind, f"{kind}.xml")
        for kind in ("sharedStrings", "calcChain")
        if f"xl/{kind}.xml" in (parts or {})
    ]
    listed = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in enumerate(sheets, 1)
    )
    linked = "".join(
        f'<externalReference r:id="r{len(sheets) + n + 1}"/>' for n in range(len(links))
    )
    defined = "".join(
        f'<definedName name="{name}"'
        + "".join(f' localSheetId="{sheet}"' for sheet in scope)
        + f">{escape(text)}</definedName>"
        for name, text, *scope in names
    )
    types = "".join(
        f'<Override PartName="/xl/{target}" ContentType="{TYPES}.{kind}+xml"/>'
        for kind, target in [("sheet.main", "workbook.xml"), *related]
    )
    members = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
        '<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": relationships(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}">{settings}'
        f"<sheets>{listed}</sheets>"
        + (linked and f"<externalReferences>{linked}</externalReferences>")
        + (defined and f"<definedNames>{defined}</definedNames>")
        + "</workbook>",
        "xl/_rels/workbook.xml.rels": relationships(*related),
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}"><fonts><font/></fonts><fills><fill>'
        "<patternFill/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>"
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs><cellStyles>'
        '<cellStyle name="Normal" xfId="0"/></cellStyles></styleSheet>',
    }
    for n, content in enumerate(sheets.values(), 1):
        xml = content if isinstance(content, str | bytes) else sheet_xml(content)
        members[f"xl/worksheets/sheet{n}.xml"] = xml
    for n, target in enumerate(links):
        members[f"xl/externalLinks/link{n}.xml"] = (
            f'<externalLink xmlns="{MAIN}"><externalBook xmlns:r="{OFFICE}" r:id="r1"/>'
            "</externalLink>"
        )
        link = relationships(("externalLinkPath", target))
        members[f"xl/externalLinks/_rels/link{n}.xml.rels"] = link
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for name, content in (members | (parts or {})).items():
            book.writestr(name, content)
    return path


def members(path):
    with zipfile.ZipFile(path) as book:
        return {name: book.read(name) for name in book.namelist()}


def saved(path, sheet=0, *, formulas=False):
    """A sheet's filled cells as openpyxl, an independent reader, finds them."""
    rows = openpyxl.load_workbook(path, data_only=not formulas).worksheets[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


def refreshed(folder, cells, **options):
    """The values and the report, having checked that a second refresh changes nothing."""
    path = write_book(folder / "book.xlsx", cells, **options)
    report = refresh_workbook(path)
    once = path.read_bytes()
    assert refresh_workbook(path).changed == 0
    assert path.read_bytes() == once
    return saved(path), report


def reasons(notes):
    return {note.address.removeprefix("Data!"): note.reason for note in notes}
