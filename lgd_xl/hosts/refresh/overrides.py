"""Excel functions that the engine lacks, or calculates differently from Excel.

Each difference was found by comparing the engine with LibreOffice; the tests repeat that.
"""

import math
import re
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from lgd_xl.hosts.refresh import lookups
from lgd_xl.hosts.refresh.limits import MAX_TEXT
from lgd_xl.hosts.refresh.workbook import MAX_CELLS
from lgd_xl.tables.cells import NUM, VALUE, Cell, CellError, Value, as_grid

Override = Callable[..., Value]

_PERCENT_CRITERION = re.compile(r"([<>=]*)\s*([-+]?[\d.]*\d)\s*%")


def fifteen_digits(number: float) -> float:
    return number if number.is_integer() else float(f"{number:.15g}")


def _flat(value: Value) -> list[Cell]:
    return [cell for row in as_grid(value) for cell in row]


def _on_matrices(function: Callable[..., NDArray[np.float64]]) -> Override:
    def on_cells(*arguments: Value) -> Value:
        grids = [as_grid(argument) for argument in arguments]
        for cell in (cell for grid in grids for cell in _flat(grid)):
            if not isinstance(cell, float):
                return cell if isinstance(cell, CellError) else CellError(VALUE)
        try:
            with np.errstate(all="ignore"):
                result: Value = np.atleast_2d(function(*map(np.array, grids))).tolist()
        except np.linalg.LinAlgError:
            return CellError(NUM if len(grids[0]) == len(grids[0][0]) else VALUE)
        except ValueError:
            return CellError(VALUE)
        return result

    return on_cells


def _matrix_product(left: NDArray[np.float64], right: NDArray[np.float64]) -> NDArray[np.float64]:
    if left.shape[1] == len(right) and len(left) * right.shape[1] > MAX_CELLS:
        raise MemoryError
    return left @ right


def _on_numbers(function: Callable[..., float]) -> Override:
    def on_cells(*arguments: Cell) -> Value:
        numbers = []
        for cell in arguments:
            if isinstance(cell, CellError):
                return cell
            try:
                numbers.append(0.0 if cell is None else float(cell))  # type: ignore[arg-type]
            except ValueError:
                return CellError(VALUE)
        try:
            return float(function(*numbers))
        except ZeroDivisionError:
            return CellError("#DIV/0!")
        except (ValueError, OverflowError):
            return CellError(NUM)

    return on_cells


def _as_text(cell: Cell) -> str:
    if isinstance(cell, bool | float):
        return str(cell).upper().removesuffix(".0")
    return "" if cell is None else str(cell)


def _on_text(function: Callable[..., Cell]) -> Override:
    def on_cells(*arguments: Cell) -> Value:
        errors = [cell for cell in arguments if isinstance(cell, CellError)]
        return errors[0] if errors else function(*map(_as_text, arguments))

    return on_cells


def _multiple(direction: Callable[[float], int], number: float, step: float) -> float:
    """0.7 / 0.1 is a hair under 7, which would put an LTV of 70% in the band below."""
    return fifteen_digits(direction(fifteen_digits(number / step)) * step)


def _classic(direction: Callable[[float], int], number: float, step: float) -> float:
    if number > 0 > step:
        raise ValueError
    if number == 0 or (step == 0 and direction is math.ceil):
        return 0.0
    return _multiple(direction, number, step)


def _modern(
    direction: Callable[[float], int], number: float, step: float = 1.0, mirrored: float = 0
) -> float:
    if mirrored and number < 0:
        return -_modern(direction, -number, step)
    return _multiple(direction, number, abs(step)) if step else 0.0


def _payment_parts(
    rate: float, period: float, periods: float, present: float, future: float = 0, early: float = 0
) -> tuple[float, float]:
    """The interest and the principal in one payment of an annuity."""
    if not 1 <= period < periods + 1:
        raise ValueError
    if rate == 0:
        return 0.0, -(present + future) / periods
    growth, timing = math.log1p(rate), 1 + rate if early else 1
    payment = -(present * math.exp(growth * periods) + future) * rate / math.expm1(growth * periods)
    grown = math.expm1(growth * (period - 1))
    interest = 0.0 if early and period == 1 else -(present * (1 + grown) * rate + payment * grown)
    return interest / timing, (payment - interest) / timing


def _poisson(events: float, mean: float, cumulative: float) -> float:
    """The engine cuts its series short, and is out by 0.02 at a mean of 10,000."""
    from scipy.special import gammaln, pdtr, xlogy

    if events < 0 or mean < 0:
        raise ValueError
    count = float(math.floor(events))
    if cumulative:
        return float(pdtr(count, mean))
    return math.exp(xlogy(count, mean) - mean - gammaln(count + 1))


def _substitute(text: str, old: str, new: str, instance: str | None = None) -> Cell:
    """The engine builds the result however long it is."""
    pieces = text.split(old) if old else [text]
    if instance is not None:
        try:
            number = int(float(instance))
        except (ValueError, OverflowError):
            return CellError(VALUE)
        if number < 1:
            return CellError(VALUE)
        if number >= len(pieces):
            return text
        pieces = [old.join(pieces[:number]), old.join(pieces[number:])]
    length = sum(map(len, pieces)) + len(new) * (len(pieces) - 1)
    return new.join(pieces) if length <= MAX_TEXT else CellError(VALUE)


def _sum_product(*arguments: Value) -> Value:
    """The engine reads text such as "3" as a number, and stretches arrays that do not fit."""
    grids = [as_grid(argument) for argument in arguments]
    if len({(len(grid), len(grid[0])) for grid in grids}) > 1:
        return CellError(VALUE)
    columns = [_flat(grid) for grid in grids]
    for column in columns:
        if CellError in set(map(type, column)):
            return next(cell for cell in column if isinstance(cell, CellError))
    numbers = [[cell if type(cell) is float else 0.0 for cell in column] for column in columns]
    return float(sum(map(math.prod, zip(*numbers, strict=True))))


def _number_value(text: str, decimal: str = ".", group: str = ",") -> Cell:
    digits = "".join(text.split())
    whole, point, fraction = digits.rstrip("%").partition(decimal[:1] or ".")
    try:
        number = float(f"{whole.replace(group[:1], '')}{'.' if point else ''}{fraction}" or 0)
    except ValueError:
        return CellError(VALUE)
    return number / 100.0 ** digits.count("%")


def _criterion(value: Value) -> Value:
    """The engine reads "<=30%" as text."""
    if isinstance(value, list):
        return [[_flat(_criterion(cell))[0] for cell in row] for row in value]
    found = _PERCENT_CRITERION.fullmatch(value) if isinstance(value, str) else None
    if not found or found[2].count(".") > 1:
        return value
    return f"{found[1]}{fifteen_digits(float(found[2]) / 100)!r}"


OVERRIDES: dict[str, Override] = {
    "MMULT": _on_matrices(_matrix_product),
    "MINVERSE": _on_matrices(np.linalg.inv),
    "MDETERM": _on_matrices(np.linalg.det),
    "SUMPRODUCT": _sum_product,
    "FLOOR": _on_numbers(partial(_classic, math.floor)),
    "CEILING": _on_numbers(partial(_classic, math.ceil)),
    **dict.fromkeys(["FLOOR.MATH", "FLOOR.PRECISE"], _on_numbers(partial(_modern, math.floor))),
    **dict.fromkeys(
        ["CEILING.MATH", "CEILING.PRECISE", "ISO.CEILING"], _on_numbers(partial(_modern, math.ceil))
    ),
    "IPMT": _on_numbers(lambda *terms: _payment_parts(*terms)[0]),
    "PPMT": _on_numbers(lambda *terms: _payment_parts(*terms)[1]),
    **dict.fromkeys(["POISSON", "POISSON.DIST"], _on_numbers(_poisson)),
    "SUBSTITUTE": _on_text(_substitute),
    "LOOKUP": lookups.look_up,
    "UNIQUE": lookups.unique,
    "TAKE": lookups.taken,
    "FILTER": lookups.filtered,
    "UPPER": _on_text(str.upper),
    "LOWER": _on_text(str.lower),
    "NUMBERVALUE": _on_text(_number_value),
    "LGDXL.CRITERION": _criterion,
    "LGDXL.MATCH": lookups.last_not_above,
    "LGDXL.XMATCH": lookups.nearest_match,
    "LGDXL.XLOOKUP": lookups.nearest_look_up,
}
