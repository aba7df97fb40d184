"""The add-in's VBA: fixed modules from `vba/`, and the wrappers and help from the catalogue."""

import re
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files

from lgd_xl.functions import Function
from lgd_xl.hosts.excel.names import parameter_names

Topics = Mapping[str, Sequence[Function]]

_LINE = 400  # VBA allows 1,023 characters a line, and 24 continuations.
_NOT_PLAIN = re.compile(r"[^ -~]|\\")


def vba_modules(topics: Topics, xlwings_version: str) -> dict[str, str]:
    """Source by module name. It is all ASCII, so that no Windows code page can change it."""
    folder = files(__package__) / "vba"
    modules = {
        entry.name.partition(".")[0]: entry.read_text("ascii").replace("{xlwings}", xlwings_version)
        for entry in sorted(folder.iterdir(), key=lambda entry: entry.name)
        if entry.name.endswith((".bas", ".cls"))
    }
    functions = [function for topic in topics.values() for function in topic]
    modules["LgdFunctions"] = "\n".join(["Option Explicit\n", *map(_wrapper, functions)])
    modules["LgdCatalogue"] = _catalogue(topics, functions)
    return modules


def category(topic: str) -> str:
    return f"lgd_xl: {topic}"


def literal(text: str) -> str:
    """A VBA expression for any text."""
    escaped = _NOT_PLAIN.sub(lambda found: "\\" + found[0].encode("utf-16-be").hex("\\", 2), text)
    pieces = (escaped[start : start + _LINE // 2] for start in range(0, len(escaped), _LINE // 2))
    quoted = _joined(('"' + piece.replace('"', '""') + '"' for piece in pieces), " &") or '""'
    return quoted if escaped == text else f"LgdText({quoted})"


def _joined(items: Iterable[str], separator: str) -> str:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < _LINE:
            lines[-1] += f"{separator} {item}"
        else:
            lines.append(item)
    return f"{separator} _\n        ".join(lines)


def _wrapper(function: Function) -> str:
    names = parameter_names(function)
    parameters = (
        name if argument.required else f"Optional {name}"
        for name, argument in zip(names, function.arguments, strict=True)
    )
    return (
        f"Public Function {function.name}({_joined(parameters, ',')}) As Variant\n"
        f'    {function.name} = LgdCall("{function.name}", '
        f"Array({_joined(names, ',')}))\n"
        "End Function\n"
    )


def _catalogue(topics: Topics, functions: Sequence[Function]) -> str:
    lines = ["Option Explicit", "Option Private Module", ""]
    lines += ["Public Function LgdFunctionNames() As String", '    LgdFunctionNames = "|"']
    lines += [f'    LgdFunctionNames = LgdFunctionNames & "{f.name}|"' for f in functions]
    lines += ["End Function", "", "Public Sub LgdDescribeAll()"]
    lines += [f"    Describe_{function.name}" for function in functions]
    lines += ["End Sub", ""]
    for topic, members in topics.items():
        lines += [_description(function, topic) for function in members]
    return "\n".join(lines)


def _description(function: Function, topic: str) -> str:
    """A procedure for each function, since one for all would outgrow VBA's 64 KB."""
    helps = [argument.full_help for argument in function.arguments] or [""]
    return "\n".join(
        [
            f"Private Sub Describe_{function.name}()",
            f"    Dim helps(1 To {len(helps)}) As String",
            *(f"    helps({n}) = {literal(text)}" for n, text in enumerate(helps, 1)),
            f'    LgdDescribe "{function.name}", {literal(function.summary)}, _',
            f"        {literal(category(topic))}, helps",
            "End Sub\n",
        ]
    )
