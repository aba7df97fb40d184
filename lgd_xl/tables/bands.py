"""LTV bands as reports print them: `70-80%`, `70–80`, `<=40%`, `80%+`, `(70, 80]`."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lgd_xl.models.errors import InputError

_N = r"(\d+(?:[.,]\d+)?)%?"
_CLOSED = re.compile(
    rf"(?:between|from|>=?)?{_N}(?:-|to|and|es|\.\.|<=?x?<=?|-<=?|(?:to|and)<=?){_N}(?:kozott)?"
    rf"|[\[(\]]{_N}[;,-]{_N}[\])\[]"
)
_OPEN_BELOW = re.compile(
    rf"x?(?:<=?|=<|-|under|below|upto|lessthan|max\.?|legfeljebb){_N}"
    rf"|{_N}(?:orless|orbelow|andbelow|andunder|-?alatt|-?ig)"
)
_OPEN_ABOVE = re.compile(
    rf"x?(?:>=?|=>|over|above|morethan|min\.?|legalabb){_N}"
    rf"|{_N}(?:\+%?|-|<=?x?|ormore|orabove|andabove|andover|-?f[eo]lott|-?felett|-?tol)"
)
_SPELLING = str.maketrans({"–": "-", "—": "-", "−": "-", "‒": "-", "≤": "<=", "≥": ">="})
# No LTV band ends past 300% when written as a fraction, or below 3% when written in percent.
_LARGEST_FRACTION = 3
_LONGEST_LABEL = 100
PRINTED_STEPS = (0.01, 0.001, 0.0001)


class Band(NamedTuple):
    """Bounds as printed; None is an open end."""

    lower: float | None
    upper: float | None
    percent: bool


def read_band(label: str) -> Band | None:
    if len(label.strip()) > _LONGEST_LABEL:
        return None
    folded = unicodedata.normalize("NFKD", label.casefold().translate(_SPELLING))
    # Inside brackets, a comma and a space separate the bounds; a comma alone may be decimal.
    text = re.sub(r"[\s\u0300-\u036f]", "", folded.replace(", ", ";")).replace("ltv", "x")
    text = text.rstrip("*")  # A footnote mark.
    text = re.sub(r"^x:?(?=\d)", "", text)
    # pandas.cut prints open ends as inf, and a lowest bound of 0 as -0.001.
    text = re.sub(r"^[\[(](?:-inf|-0\.0*1);", "(0;", text)
    text = re.sub(r"^[\[(](.+);inf[\])]$", r">\1", text)
    for pattern in (_CLOSED, _OPEN_BELOW, _OPEN_ABOVE):
        if match := pattern.fullmatch(text):
            bounds = [float(number.replace(",", ".")) for number in match.groups() if number]
            lower = None if pattern is _OPEN_BELOW else bounds[0]
            return Band(lower, None if pattern is _OPEN_ABOVE else bounds[-1], "%" in text)
    return None


def band_bounds(labels: Sequence[str], argument: str) -> list[tuple[float, float]]:
    """Each label's bounds as fractions, in the order given."""
    bands = []
    for position, label in enumerate(labels, 1):
        band = read_band(label)
        if band is None or (band.upper is not None and (band.lower or 0) >= band.upper):
            raise InputError(
                f'{argument} (item {position}) is "{label[:40]}", which is not an LTV band; write '
                "it like 70-80%, <=40% or 80%+, and leave totals out."
            )
        bands.append(band)
    largest = max(max(band.lower or 0, band.upper or 0) for band in bands)
    percent = largest > _LARGEST_FRACTION or any(band.percent for band in bands)
    scale = 100 if percent else 1
    for position, (label, band) in enumerate(zip(labels, bands, strict=True), 1):
        if (
            percent
            and not band.percent
            and 0 < (band.upper or band.lower or 0) <= _LARGEST_FRACTION
        ):
            raise InputError(
                f'{argument} (item {position}) is "{label[:40]}", a fraction among bands in '
                "percent; write every band with a % sign."
            )
    lower = [(band.lower or 0) / scale for band in bands]
    upper = [float("inf") if band.upper is None else band.upper / scale for band in bands]

    order = sorted(range(len(bands)), key=lower.__getitem__)
    for below, above in pairwise(order):
        gap = round(lower[above] - upper[below], 9)
        if gap < 0:
            raise InputError(
                f'{argument} has the bands "{labels[below]}" and "{labels[above]}", which '
                "overlap; give each LTV one band."
            )
        if gap in PRINTED_STEPS:  # 61-70% after 51-60% means above 60%.
            lower[above] = upper[below]
    top = order[-1]
    if bands[top].upper is None:
        if len(order) == 1:
            raise InputError(
                f'{argument} is the open band "{labels[top]}" alone; give it an upper bound.'
            )
        upper[top] = lower[top] + upper[order[-2]] - lower[order[-2]]
    return list(zip(lower, upper, strict=True))
