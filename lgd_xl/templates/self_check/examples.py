"""One block on Details for a function's example: its inputs, result, expectation and matches."""

from dataclasses import dataclass
from datetime import date

from lgd_xl.functions import Function
from lgd_xl.hosts.lambdas.notation import literal
from lgd_xl.tables.cells import ERROR_NUMBERS, Cell, CellError, Grid, Value, as_grid, is_blank
from lgd_xl.templates.kit import Area, Sheet, style

CLOCK = "check_clock"
NOT_RUN = "NOT RUN"
CELL = style.BODY | style.TEXT
TIME = style.number(r"yyyy\-mm\-dd hh:mm") | style.TEXT
_LONGEST_LITERAL = 255
ERROR_TYPES = {code: number for number, code in enumerate(list(ERROR_NUMBERS)[:7], 1)}


@dataclass(frozen=True)
class Outcome:
    """A line of the Check sheet; `formula` gives PASS, FAIL or NOTE."""

    label: str
    formula: str
    source: str


def timed(call: str) -> str:
    """The call, made to depend on the clock."""
    return f"IF({CLOCK}>0,{call})"


def width_of(function: Function) -> int:
    example = function.example
    return max(len(as_grid(value)[0]) for value in (*example.arguments, example.result))


def add_example(sheet: Sheet, row: int, function: Function) -> tuple[Outcome, int]:
    """Write the block from `row`, counted from 1. Also returns the next free row."""
    example, expected = function.example, as_grid(function.example.result)
    sheet.heading(f"B{row}:H{row}", function.name)
    call_row, row = row + 1, row + 2

    def block(label: str, grid: Grid) -> Area:
        nonlocal row
        sheet.put(f"B{row}", label, style.NOTE)
        area = Area(sheet.name, row - 1, 2, row + len(grid) - 2, 1 + len(grid[0]))
        row += len(grid)
        return area

    typed = []
    for argument, value in zip(function.arguments, example.arguments, strict=False):
        text = _typed(value)
        if text is None:
            text = _fill(sheet, block(argument.name, as_grid(value)), as_grid(value)).local
        typed.append(text)
    call = f"{function.name}({','.join(typed).rstrip(',')})"
    sheet.put(f"B{call_row}", "Call", style.NOTE)
    sheet.paragraph(f"C{call_row}:H{call_row}", call, {})

    wanted = block("Expected", expected)
    _fill(sheet, wanted, [[c.code if isinstance(c, CellError) else c for c in r] for r in expected])
    got = block("Result", expected)
    _add_call(sheet, got, call)
    matches = block(f"Match, within {example.tolerance:g}", expected)
    for down, cells in enumerate(expected):
        for across, cell in enumerate(cells):
            ours, theirs = (area.cell(down, across).local for area in (got, wanted))
            test = _matches(cell, ours, theirs, example.tolerance)
            sheet.put(matches.cell(down, across), f"=IFERROR(IF({timed(test)},1,0),0)", CELL)
    passed = f"SUM({matches})={len(expected) * len(expected[0])}"
    if got != got.cell(0, 0):
        # An array formula cuts a larger result down, and repeats a single row.
        size = f"AND(ROWS({call})={len(expected)},COLUMNS({call})={len(expected[0])})"
        formula = f"{{=IFERROR(IF({timed(size)},1,0),0)}}"
        passed = f"AND({passed},{sheet.put(block('Size matches', [[0]]), formula, CELL)}=1)"
    return Outcome(function.name, f'IF({passed},"PASS","FAIL")', example.source), row + 1


def _typed(value: Value) -> str | None:
    """An argument as it stands in the call, or None if it needs cells."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return repr(float(value)).removesuffix(".0").upper()
    is_short = isinstance(value, str) and len(value) <= _LONGEST_LITERAL and "{" not in value
    return literal(str(value)) if is_short else None


def _fill(sheet: Sheet, area: Area, grid: Grid) -> Area:
    page, plain = sheet.worksheet, sheet.canvas.format(CELL)
    dated = sheet.canvas.format(CELL | style.number(r"yyyy\-mm\-dd"))
    for down, cells in enumerate(grid):
        for across, cell in enumerate(cells):
            at = area.top + down, area.left + across
            if isinstance(cell, date):
                page.write_datetime(*at, cell, dated)
            elif isinstance(cell, CellError):
                page.write_formula(*at, f"={cell.code}", plain, cell.code)
            elif isinstance(cell, str) and cell:
                page.write_string(*at, cell, plain)
            else:
                page.write(*at, cell, plain)
    return area


def _add_call(sheet: Sheet, area: Area, call: str) -> None:
    if area == area.cell(0, 0):
        sheet.put(area, f"={timed(call)}", CELL, stored=NOT_RUN)
        return
    page, look = sheet.worksheet, sheet.canvas.format(CELL)
    page.write_array_formula(*area.corners, f"{{={timed(call)}}}", look, NOT_RUN)
    for row in range(area.top, area.bottom + 1):
        for column in range(area.left + (row == area.top), area.right + 1):
            page.write_string(row, column, NOT_RUN, look)


def _matches(expected: Cell, got: str, wanted: str, tolerance: float) -> str:
    if isinstance(expected, CellError):
        return f"ERROR.TYPE({got})={ERROR_TYPES[expected.code]}"
    if is_blank(expected):
        return f"LEN({got})=0"
    if isinstance(expected, str):
        return f"AND(ISTEXT({got}),EXACT({got},{wanted}))"
    if isinstance(expected, bool):  # LibreOffice has only 1 and 0 for TRUE and FALSE.
        return f"AND(NOT(ISTEXT({got})),{got}+0={int(expected)})"
    return f"AND(ISNUMBER({got}),ABS({got}-{wanted})<={literal(tolerance)})"
