"""Record what users may build on, which may only grow: python tools/record_interface.py"""

import dataclasses
import inspect
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import typer.main

import lgd_xl
from lgd_xl.cli import app
from lgd_xl.functions import CATALOGUE, Function, call
from lgd_xl.hosts.refresh import RefreshReport, refresh_workbook
from lgd_xl.templates import TEMPLATES
from lgd_xl.templates.synthetic_panel import synthetic_panel

RECORD = Path(__file__).resolve().parents[1] / "tests" / "released" / "interface.json"
# The documented names outside the package's top level.
_ALSO_PUBLIC = (refresh_workbook, RefreshReport, synthetic_panel)
_REQUIRED = " (required)"


def _parameter(name: str, required: bool, default: object) -> str:
    if isinstance(default, int | float) and not isinstance(default, bool):
        default = float(default)
    return name + (_REQUIRED if required else f" = {default!r}")


def _function(function: Function) -> dict[str, Any]:
    result = call(function, function.example.arguments)
    first_row = result[0] if isinstance(result, list) else []
    return {
        "arguments": [_parameter(a.name, a.required, a.default) for a in function.arguments],
        "fields": [field.name for field in function.fields],
        "row_fields": list(function.row_fields),
        "example_header": first_row if all(isinstance(c, str) for c in first_row) else [],
    }


def _command(command: Any) -> dict[str, Any]:
    return {
        "arguments": [
            _parameter(p.name, p.required, p.default)
            for p in command.params
            if p.param_type_name == "argument"
        ],
        "flags": {
            flag: _parameter(flag, p.required, getattr(p.default, "value", p.default))
            for p in command.params
            if p.param_type_name == "option"
            for flag in (*p.opts, *p.secondary_opts)
        },
    }


def _python(thing: Callable[..., Any]) -> dict[str, Any]:
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        names = {n for n in (*(f.name for f in fields), *vars(thing)) if not n.startswith("_")}
        return {
            "attributes": dict.fromkeys(sorted(names), True),
            "bases": {base.__name__: True for base in thing.__mro__[1:-1]},
        }
    parameters = inspect.signature(thing).parameters.values()
    described = {
        p: f"*{p.name}"
        if p.kind == p.VAR_POSITIONAL
        else _parameter(p.name, p.default is p.empty, p.default)
        for p in parameters
    }
    return {
        "arguments": [text for p, text in described.items() if p.kind != p.KEYWORD_ONLY],
        "keywords": {p.name: text for p, text in described.items() if p.kind == p.KEYWORD_ONLY},
    }


def interface() -> dict[str, Any]:
    root: Any = typer.main.get_command(app)
    public = {name: x for name, x in vars(lgd_xl).items() if callable(x) and name[0] != "_"}
    public |= {f"{x.__module__}.{x.__name__}": x for x in _ALSO_PUBLIC}
    return {
        "functions": {name: _function(function) for name, function in CATALOGUE.items()},
        "commands": {n: _command(c) for n, c in {"lgd-xl": root, **root.commands}.items()},
        "python": {name: _python(public[name]) for name in sorted(public)},
        "templates": {template.name: True for template in TEMPLATES},
    }


def breaks(old: Any, new: Any, place: str = "") -> Iterator[str]:
    """Mappings may gain keys and lists may grow at the end, but by nothing that is required."""
    if isinstance(old, list):
        old, new = dict(enumerate(old, 1)), dict(enumerate(new, 1))
    if not isinstance(old, dict):
        if old != new:
            yield f"{place} was {old!r} and is now {new!r}"
        return
    for key, was in old.items():
        if key in new:
            yield from breaks(was, new[key], f"{place}/{key}")
        else:
            yield f"{place}/{key} is gone"
    for key, added in new.items():
        if key not in old and isinstance(added, str) and added.endswith(_REQUIRED):
            yield f"{place} has gained {added}"


def recorded() -> Any:
    return json.loads(RECORD.read_text(encoding="utf-8"))


if __name__ == "__main__":
    current = interface()
    if broken := list(breaks(recorded(), current)):
        sys.exit("\n".join(["Not recorded, because this would break users' work:", *broken]))
    text = json.dumps(current, indent=1, ensure_ascii=False) + "\n"
    RECORD.write_text(text, encoding="utf-8", newline="\n")
