"""Refusals. Each is one sentence: the argument, the position, the value and the remedy."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Culprits:
    """Which elements of an argument were refused, so that a caller can calculate the others."""

    argument: str
    mask: NDArray[np.bool_]
    complaint: Callable[[int], str]


class InputError(ValueError):
    """The input cannot be used."""

    culprits: Culprits | None = None


class RangeError(InputError):
    """A number lies outside the range in which it has a meaning."""


class MissingValueError(InputError):
    """A required value is blank or NaN."""


class UnknownNameError(InputError):
    """A region, field or method is not one of those on offer."""


class FitError(InputError):
    """The data admit no fit."""


def sentence(argument: str, shape: tuple[int, ...], index: int, complaint: str) -> str:
    """Word a complaint about one element, counting from 1 as a spreadsheet user does."""
    long_axes = [length for length in shape if length > 1]
    if not long_axes:
        return f"{argument} {complaint}"
    if len(long_axes) == len(shape) == 2:
        row, column = divmod(index, shape[1])
        return f"{argument} (row {row + 1}, column {column + 1}) {complaint}"
    return f"{argument} (item {index + 1}) {complaint}"


def refuse(
    kind: type[InputError],
    argument: str,
    mask: NDArray[np.bool_] | np.bool_ | bool,
    complaint: Callable[[int], str],
) -> None:
    """Raise `kind` about the first element of `mask` that is set, if there is one.

    `complaint` takes a flat index and gives the rest of the sentence: "is 80, but ...".
    """
    bad = np.asarray(mask)
    if bad.any():
        first = int(bad.argmax())
        error = kind(sentence(argument, bad.shape, first, complaint(first)))
        error.culprits = Culprits(argument, bad, complaint)
        raise error
