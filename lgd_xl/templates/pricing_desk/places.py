"""The Calibration sheet, and the list of places that follows from it."""

from lgd_xl.tables import vocabulary
from lgd_xl.templates import kit
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.pricing_desk.calls import OK, why
from lgd_xl.templates.regional_lgd.places import PLACES

CAPACITY, _WIDTH = 60, 12
READY = f"calibration_reason={OK}"
EVERY_PLACE = {"region": "place_regions", "settlement": "place_settlements"}


def add_calibration(book: kit.Book) -> None:
    sheet = book.sheet(
        "Calibration", "Your own parameters",
        "Optional. Paste the Parameters table of calibration.xlsx, or a result of "
        "REGION_CALIBRATE, as values with its header in B6.",
        [28, *[11] * (_WIDTH - 1)], takes_input=True,
    )  # fmt: skip
    cases = [
        (f"NOT({READY})", "calibration_reason"),
        ("own_calibration=1", '"Note: the pasted calibration replaces the built-in regions."'),
    ]
    status = kit.first_of(cases, '"OK: the built-in Hungarian parameters are in use."')
    kit.add_status(sheet, "B4:M4", f"={status}", "calibration_status", "Parameters")
    kit.add_paste_area(sheet, "B6", "calibration", CAPACITY, [style.TEXT] * _WIDTH)
    sheet.worksheet.print_area("A1:M30")


def add_list(book: kit.Book) -> kit.Sheet:
    """A row with no place repeats the first, so that one call can take the whole column."""
    sheet = book.sheet(
        "Places", "Places", "The built-in or pasted places, for the drop-down list and the tables.",
        [23, 11, 21, 11, 7, 21, 11, 8, 21, 8, 8], landscape=False,
    )  # fmt: skip
    steps = (
        ("1 with a pasted calibration", "own_calibration", "IF(COUNTA(calibration)>0,1,0)"),
        ("Column of the region", "region_column", _position(vocabulary.REGION)),
        ("Column of the settlement", "settlement_column", _position(vocabulary.SETTLEMENT)),
    )
    results = [kit.Result(label, f"={f}", style.INTEGER, name=name) for label, name, f in steps]
    kit.add_results(sheet, "B4:C4", results)
    sheet.put("B7", "The calibration is", style.BODY)
    sheet.put("C7:L7", f"={_reason()}", style.BODY, "calibration_reason")

    headers = {
        "built_in_regions": "Built-in region", "built_in_settlements": "Settlement",
        "shown_regions": "Region in use", "shown_settlements": "Settlement",
        "place_listed": "Listed", "place_regions": "Region passed",
        "place_settlements": "Settlement", "region_numbers": "Regions so far",
        "region_names": "Drop-down list",
    }  # fmt: skip
    rows = [_row(position) for position in range(CAPACITY)]
    table = kit.add_table(sheet, "B9", [Column(header) for header in headers.values()], rows)
    sheet.height(9, 30)
    sheet.print_top("A1:L39")
    sheet.shade(f"F10:L{9 + CAPACITY}", "$F10=0", {"font_color": style.RULE})
    for index, name in enumerate(headers):
        sheet.define(name, table.column(index))
    return sheet


def _row(position: int) -> list[kit.Value]:
    def shown(role: str, built_in: str) -> str:
        pasted = f'IFERROR(TRIM(INDEX(calibration_rows,{position + 1},{role}_column)&""),"")'
        return f'=IF(own_calibration=0,{built_in}{{row}}&"",IF({role}_column=0,"",{pasted}))'

    def passed(role: str, column: str) -> str:
        first = f'IFERROR(INDEX(shown_{role}s,MATCH(1,place_listed,0)),"")'
        return f"=IF(F{{row}}=1,{column}{{row}},{first})"

    above = 9 + position
    is_new = f"IF(ISNA(MATCH(D{{row}},D$9:D{above},0)),F{{row}},0)"
    return [
        *(PLACES[position] if position < len(PLACES) else (None, None)),
        shown("region", "B"),
        shown("settlement", "C"),
        '=IF(D{row}="",0,1)',
        passed("region", "D"),
        passed("settlement", "E"),
        f"=N(I{above})+{is_new}",
        f'=IFERROR(INDEX(shown_regions,MATCH({position + 1},region_numbers,0)),"")',
    ]


def _position(role: vocabulary.ColumnName) -> str:
    words = [word.strip() for word in (role.name, *role.synonyms.split(","))]
    header = 'INDEX(TRIM(SUBSTITUTE(calibration_header,"_"," ")),0)'
    found = "0"
    for word in reversed(words):
        found = f"IFERROR(MATCH({kit.quoted(word)},{header},0),{found})"
    return found


def _reason() -> str:
    too_large = (
        f"The calibration has more than {CAPACITY} rows or {_WIDTH} columns; paste only the "
        "regions that you lend in."
    )
    no_header = "The calibration has no column headed region; paste it with its header in B6."
    cases = [
        (kit.overflows("calibration"), kit.quoted(too_large)),
        ("AND(own_calibration=1,region_column=0)", kit.quoted(no_header)),
    ]
    first = {role: f"INDEX({names},1)" for role, names in EVERY_PLACE.items()}
    return kit.first_of(cases, why("REGION_PARAMS", **first, field='"mu"', tl="1"))


def add_labels(sheet: kit.Sheet, header_row: int) -> None:
    """Columns B and C of a table with a row for each place."""
    for column, role in (("B", "region"), ("C", "settlement")):
        sheet.put(f"{column}{header_row}", role.capitalize(), style.HEADER)
        for row in range(1, CAPACITY + 1):
            sheet.put(f"{column}{header_row + row}", f"=INDEX(shown_{role}s,{row})", style.TEXT)
            sheet.worksheet.set_row(header_row + row - 1, 15)  # So that 20 rows fit a page.


def listed(call: str) -> str:
    """A result for every place, without the rows that only fill the list."""
    return f'IF(place_listed=1,{call},"")'
