"""Deciding which formulas can be calculated, and calculating those."""

from bisect import bisect_left

from lgd_xl.hosts.refresh.addresses import Area, Place
from lgd_xl.hosts.refresh.calculation import Calculation
from lgd_xl.hosts.refresh.columns import shared_inputs
from lgd_xl.hosts.refresh.compiler import Compiler
from lgd_xl.hosts.refresh.dependants import dependants
from lgd_xl.hosts.refresh.program import Program
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.shapes import Shape
from lgd_xl.hosts.refresh.spills import differ
from lgd_xl.hosts.refresh.syntax import UnsupportedError
from lgd_xl.hosts.refresh.workbook import Workbook


def calculate(book: Workbook, shapes: list[Shape]) -> tuple[Calculation, dict[Place, str]]:
    """The calculation, and the formulas left out of it with why.

    A formula that reads one left out is left out too: new inputs mixed with an old value would
    give a number that was never true.
    """
    compiler = Compiler(book)
    programs: dict[Place, Program] = {}
    held: dict[Place, str] = {}
    for shape in shapes:
        places = [formula.place for formula in shape.formulas]
        try:
            programs.update(dict.fromkeys(places, _compile(compiler, shape)))
        except UnsupportedError as why:
            held.update(dict.fromkeys(places, str(why)))
    held |= _unsafe_subtotals(book, programs)
    held |= dependants(book, programs, held, {}, {})
    while True:
        live = {place: program for place, program in programs.items() if place not in held}
        calculation = _calculation(compiler, live)
        # Only now is it known how far arrays spill, and where OFFSET and INDIRECT point.
        causes, reached = held | calculation.failures, calculation.callbacks.reached
        if calculation.failures or reached:
            causes |= dependants(book, live, causes, calculation.spills.areas, reached)
        if len(causes) == len(held):
            return calculation, held
        held = causes


def _calculation(compiler: Compiler, programs: dict[Place, Program]) -> Calculation:
    """Work out first the few cells, such as mu and sigma, that long columns of calls wait for."""
    columns, inputs = shared_inputs(compiler.book, programs)
    if inputs and len(programs) < 1.25 * len(columns):
        rest = {place: program for place, program in programs.items() if place not in columns}
        trial = Calculation(compiler, rest)
        assumed = {place: trial.cell(place) for place in inputs}
        calculation = Calculation(compiler, programs, assumed)
        if not any(differ(calculation.cell(place), cell) for place, cell in assumed.items()):
            return calculation
    return Calculation(compiler, programs)


def _compile(compiler: Compiler, shape: Shape) -> Program:
    first = shape.first
    if first.kind == "data table":
        raise UnsupportedError("it is a what-if data table")
    if compiler.book.rounds_as_shown:
        raise UnsupportedError('the workbook has "Set precision as displayed" turned on')
    return compiler.compile(
        first.text, Scope.of_cell(compiler.book, first.place), array=first.kind != "plain"
    )


def _unsafe_subtotals(book: Workbook, programs: dict[Place, Program]) -> dict[Place, str]:
    """The engine is not told which rows are hidden or filtered out."""
    unsafe = {}
    for place, program in programs.items():
        for reference in program.subtotalled:
            area = reference.area(place)
            if area and _has_hidden_rows(book, area, to_the_end=reference.spilled):
                unsafe[place] = "it takes a subtotal over hidden or filtered rows"
    return unsafe


def _has_hidden_rows(book: Workbook, area: Area, *, to_the_end: bool) -> bool:
    hidden = book.sheets[area.sheet].hidden_rows
    first = bisect_left(hidden, area.top)
    return first < len(hidden) and (to_the_end or hidden[first] <= area.bottom)
