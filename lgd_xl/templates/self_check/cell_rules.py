"""Checks of the way in and out of a cell: errors are real errors, and a blank is not a zero."""

from lgd_xl.tables.cells import NA, NUM, VALUE
from lgd_xl.templates.kit import Sheet, style
from lgd_xl.templates.self_check.examples import CELL, CLOCK, ERROR_TYPES, TIME, Outcome, timed

# In LibreOffice TRUE is a number, and in Excel it is not.
_IN_LIBREOFFICE = "ISNUMBER(1=1)"


def _gives(call: str, code: str, column: int = 0) -> str:
    """In LibreOffice even one result is an array, in which ERROR.TYPE sees no error."""
    value = f"INDEX({call},1,{column})" if column else f"SUM({call})"
    return f"ERROR.TYPE({value})={ERROR_TYPES[code]}"


def _same(call: str, other: str) -> str:
    return f"ABS(SUM({call})-SUM({other}))<1E-12"


def add_cell_rules(sheet: Sheet, row: int) -> tuple[list[Outcome], int]:
    """Write the block from `row`, counted from 1. Also returns the next free row."""
    sheet.heading(f"B{row}:H{row}", "Errors and blanks")
    sheet.put(f"B{row + 1}", "Inputs; the second is blank", style.NOTE)
    for letter, value in zip("CDEF", (0.8, None, 80, 0.6), strict=True):
        sheet.put(f"{letter}{row + 1}", value, CELL)
    blank, loans = f"D{row + 1}", f"EXPECTED_LGD(C{row + 1}:F{row + 1},0,0.25)"
    usual = "EXPECTED_LGD(0.8,0,0.25)"
    rules = (
        ("Out of range gives #NUM!", _gives("EXPECTED_LGD(80,0,0.25)", NUM)),
        ("Text for a number gives #VALUE!", _gives('EXPECTED_LGD("high",0,0.25)', VALUE)),
        ("An unknown name gives #N/A", _gives('REGION_LGD(0.8,"Atlantis")', NA)),
        ("An error going in comes out",
         f"AND(ISNUMBER({usual}),{_gives('EXPECTED_LGD(0.8,0,0.25,1/0)', '#DIV/0!')})"),
        ("An error stays in its own element",
         f"AND({_gives(loans, NUM, 3)},ISNUMBER(INDEX({loans},1,4)))"),
        ("A blank in a range is not 0", _gives(loans, NA, 2)),
        ("A skipped argument is not 0", _same("EXPECTED_LGD(0.8,0,0.25,,,,4)", usual)),
        ("A blank cell is not 0", _gives(f"EXPECTED_LGD({blank},0,0.25)", NA)),
        ("A blank cell takes the default", _same(f"EXPECTED_LGD(0.8,0,0.25,{blank})", usual)),
    )  # fmt: skip
    outcomes = []
    for line, (label, test) in enumerate(rules, row + 2):
        sheet.paragraph(f"B{line}", label)
        match = sheet.put(f"C{line}", f"{{=IFERROR(IF({timed(test)},1,0),0)}}", CELL)
        sheet.paragraph(f"D{line}:H{line}", test, style.NOTE | style.INDENTED)
        otherwise, source = '"FAIL"', "The rules for cells and errors"
        if label.startswith("A blank cell"):
            # The function must at least be there for the host's limit to be the excuse.
            excused = f"AND({_IN_LIBREOFFICE},{sheet.area(f'C{row + 2}')}=1)"
            otherwise = f'IF({excused},"NOTE","FAIL")'
            source = 'NOTE means that LibreOffice hands an empty cell over as 0: pass A1&"" there'
        outcomes.append(Outcome(label, f'IF({match}=1,"PASS",{otherwise})', source))
    # Where calls were replaced by their values, this cell stays behind the clock.
    line = row + len(rules) + 2
    sheet.paragraph(f"B{line}", "Time of the last call")
    called = sheet.put(f"C{line}", f"=IF(ISNUMBER(SUM({usual})),{CLOCK},0)", CELL | TIME)
    is_live = f'IF(ISNUMBER({called}),IF({called}={CLOCK},"PASS","FAIL"),"FAIL")'
    return [Outcome("The functions answer now", is_live, "The clock"), *outcomes], line + 2
