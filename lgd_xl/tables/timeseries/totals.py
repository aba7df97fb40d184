"""Telling a spreadsheet's sum of the series from a publisher's index of the whole market."""

import re

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.tables.files.header import TOTAL
from lgd_xl.tables.numbers import NotANumberError, read_number
from lgd_xl.tables.periods import Period
from lgd_xl.tables.timeseries.found import FoundSeries

_MOST_PARTS = 200
_ROUNDING = 0.002  # Of the total.


def sums_of_others(found: list[FoundSeries]) -> set[str]:
    """The names of the totals that add up two or more series just before or after them."""
    names = set()
    for at, series in enumerate(found):
        own = [label.text for label in series.labels if label.slot.startswith(("key", "header"))]
        if any(re.match(TOTAL, text) for text in own):
            before, after = found[max(at - _MOST_PARTS, 0) : at], found[at + 1 : at + _MOST_PARTS]
            if _adds_up(series, before[::-1]) or _adds_up(series, after):
                names.add(series.name)
    return names


def _adds_up(total: FoundSeries, parts: list[FoundSeries]) -> bool:
    periods = [observation.period for observation in total.observations]
    whole = _figures(total, periods)
    rest, slack = whole.copy(), _ROUNDING * np.abs(whole)
    for count, part in enumerate(parts, 1):
        rest -= _figures(part, periods)
        if (np.abs(rest) <= slack).all():
            return count > 1
        if (rest < -slack).any():
            break
    return False


def _figures(series: FoundSeries, periods: list[Period]) -> Floats:
    """What SUM would take: 0 for a blank or text."""
    cells = {observation.period: observation.cell for observation in series.observations}

    def figure(period: Period) -> float:
        try:
            return read_number(cells.get(period) or 0, series.decimal_mark)
        except NotANumberError:
            return 0.0

    return np.array([figure(period) for period in periods])
