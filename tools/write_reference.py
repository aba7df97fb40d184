"""Write docs/functions.md from the catalogue: python tools/write_reference.py"""

from pathlib import Path

from lgd_xl.functions import TOPICS, Function
from lgd_xl.functions.declaration import Argument
from lgd_xl.tables.cells import Cell, Value

TARGET = Path(__file__).resolve().parents[1] / "docs" / "functions.md"
_LONGEST_INLINE_RANGE = 40

INTRODUCTION = """# Functions

Generated from the catalogue by `python tools/write_reference.py`. Arguments in square brackets may
be left out. [Cells and errors](cells.md) has the rules that every function follows.
"""


def literal(value: Value) -> str:
    """A value as it is typed into a formula."""
    if not isinstance(value, list):
        return _cell(value)
    if len(value) * len(value[0]) > _LONGEST_INLINE_RANGE:
        return f"<{len(value)} rows by {len(value[0])} columns>"
    return "{" + "; ".join(", ".join(map(_cell, row)) for row in value) + "}"


def _cell(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, str):
        return '"' + cell.replace('"', '""') + '"'
    return "" if cell is None else f"{cell:.10g}"


def _argument_row(argument: Argument) -> str:
    limits = ", ".join(str(part) for part in (argument.unit, argument.range) if part)
    return f"| `{argument.name}` | {argument.full_help} | {limits} |"


def section(function: Function) -> str:
    arguments = function.arguments
    # LGD_WHY's numbered arguments all say the same.
    rows = [_argument_row(a) for a in arguments if not a.name.startswith("arg_")]
    parts = [
        f"### {function.name}",
        f"`{function.signature}`",
        f"{function.summary} {function.notes}".strip(),
        "\n".join(["| Argument | Meaning | Unit and range |", "|---|---|---|", *rows]),
    ]
    if function.fields:
        fields = [f"| `{field.name}` | {field.help} |" for field in function.fields]
        parts.append("\n".join(["| Field | Meaning |", "|---|---|", *fields]))
    example = function.example
    formula = f"={function.name}({', '.join(map(literal, example.arguments))})"
    parts.append(f"`{formula}` gives `{literal(example.result)}` (source: {example.source}).")
    return "\n\n".join(parts) + "\n"


def reference() -> str:
    index = ["| Topic | Functions |", "|---|---|"]
    sections = []
    for topic, functions in TOPICS.items():
        links = ", ".join(f"[{f.name}](#{f.name.lower()})" for f in functions)
        index.append(f"| {topic} | {links} |")
        sections += [f"## {topic}\n", *map(section, functions)]
    return "\n".join([INTRODUCTION, "\n".join(index) + "\n", *sections])


if __name__ == "__main__":
    TARGET.write_text(reference(), encoding="utf-8", newline="\n")
