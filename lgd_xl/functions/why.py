"""LGD_WHY: the reason behind an error, as a sentence."""

from collections.abc import Mapping
from itertools import chain

from lgd_xl.functions.contract import call
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.errors import UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.tables.cells import CellError, Grid, as_grid


def declare_why(functions: Mapping[str, Function]) -> Function:
    """Plain optional arguments, enough for the longest function, work in every host."""
    by_key = {name_key(name): function for name, function in functions.items()}
    count = max(len(function.arguments) for function in functions.values())

    def why(function_name: str, **arguments: Grid | None) -> str:
        function = by_key.get(name_key(function_name))
        if function is None:
            raise UnknownNameError(f"function_name {unknown_name(function_name, tuple(functions))}")
        cells = chain.from_iterable(as_grid(call(function, list(arguments.values()))))
        reasons = list(dict.fromkeys(c.reason for c in cells if isinstance(c, CellError)))
        if len(reasons) > 1:
            return f"{reasons[0]} ({len(reasons) - 1:,} more after this.)"
        return reasons[0] if reasons else "OK"

    return Function(
        "LGD_WHY",
        "Repeats a call and gives the reason for its error as a sentence, or OK.",
        (
            Argument("function_name", 'The function\'s name, such as "EXPECTED_LGD".', Kind.TEXT),
            *(
                Argument(f"arg_{n}", f"Argument {n} of that function.", Kind.RANGE, required=False)
                for n in range(1, count + 1)
            ),
        ),
        why,
        Example(
            ("EXPECTED_LGD", 80.0, 0.0, 0.25),
            "ltv is 80, but it must be from 0 to 10; did you mean 80%?",
            "the range of ltv",
        ),
    )
