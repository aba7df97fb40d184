"""Calls of the pricing functions on the quoted loan, with some of its terms replaced."""

from lgd_xl.functions import CATALOGUE
from lgd_xl.templates.kit import quoted

OK = '"OK"'
PRICED = f"quote_reason={OK}"
_NOT_LOADED = "An input holds an error, or the lgd-xl functions are not loaded; see About."
_CALIBRATION = "calibration"


def _arguments(function: str, replaced: dict[str, str]) -> tuple[str, bool]:
    """In the declared order. An argument that is not replaced reads the cell `NAME_used`."""
    names = [argument.name for argument in CATALOGUE[function].arguments]
    cells = (replaced.get(name, f"{name}_used") for name in names if name != _CALIBRATION)
    return ",".join(cells), _CALIBRATION in names


def _either_calibration(opening: str, function: str, replaced: dict[str, str]) -> str:
    arguments, calibrated = _arguments(function, replaced)
    start = opening + arguments
    if not calibrated:
        return f"{start})"
    return f"IF(own_calibration=1,{start},{_CALIBRATION}),{start}))"


def call(function: str, **replaced: str) -> str:
    return _either_calibration(f"{function}(", function, replaced)


def why(function: str, **replaced: str) -> str:
    reason = _either_calibration(f'LGD_WHY("{function}",', function, replaced)
    return f"IFERROR({reason},{quoted(_NOT_LOADED)})"


def percent(cell: str, decimals: int = 2) -> str:
    return f'FIXED(100*{cell},{decimals})&"%"'
