"""Pieces of formulas that several templates need."""

from collections.abc import Sequence

# By convention the cell named obstacle says what stops the results, or holds the word nothing.
READY = 'obstacle="nothing"'


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def first_of(cases: Sequence[tuple[str, str]], otherwise: str) -> str:
    """The value beside the first condition that holds, as nested IFs with no leading `=`."""
    opened = "".join(f"IF({condition},{value}," for condition, value in cases)
    return opened + otherwise + ")" * len(cases)


def shown(formula: str, condition: str = READY) -> str:
    """Empty where a figure is undefined. The sheet's status gives the reason."""
    return f'=IF({condition},IFERROR({formula},""),"")'


def percent(value: str, decimals: int = 1) -> str:
    return f'ROUND(100*{value},{decimals})&"%"'


def why(call: str) -> str:
    """LGD_WHY with the arguments of `call`."""
    name, _, arguments = call.partition("(")
    return f'LGD_WHY("{name}",{arguments}'
