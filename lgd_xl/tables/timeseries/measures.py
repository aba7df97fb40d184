"""Whether a series holds price levels, judged by its labels and by how it moves."""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from lgd_xl.models.errors import InputError
from lgd_xl.tables.timeseries.found import FoundSeries
from lgd_xl.tables.timeseries.naming import words
from lgd_xl.tables.timeseries.values import TimeSeries, read_values

_OTHER_MEASURES = {
    "growth rates": r"\b(rch|pch|pc1|pcch|yoy|qoq|mom|y o y|q o q|growth|changes?|returns?"
    r"|inflation|appreciation|year (on|over) year|quarter on quarter|month on month)\b"
    r"|valtozas|novekedes|veranderung|\b(previous|preceding|prior|elozo|vorjahr\w*)\b.* 100\b"
    r"|\bsame (period|quarter|month)\b",
    "weights": r"\b(weights?|suly\w*|gewicht\w*)\b",
    "counts": r"\b(number of|count|salesvolume|sales volume|darab|db|szama|anzahl"
    r"|tranzakcioszam\w*)\b|^(sales|transactions)$",
    "standard errors": r"\b(standard errors?|std ?err\w*|rstderr)\b",
    "rates or shares": r"\b(percent\w*|per cent|pct|rates?|share|szazalek\w*|aranya?)\b",
}
_LEVEL = re.compile(r"index|indices|price|\bhpi\b|\b(ar|ara|arak)\b|arak\b|ara\b|forint|\d 100\b")
_BASE_YEAR = re.compile(r"\b(19|20)\d\d\w*( \w+){0,3} 100\b")
_UNIT_HEADING = re.compile("unit|transf|measure|suffix", re.IGNORECASE)
_LIKE_A_RATE = "It moves like a rate or a count, not like a price"
_RATE_CODES = frozenset({"GY", "G1", "G4", "GR", "GO1", "PA", "PC", "PT", "771"})


def labelled_measure(series: FoundSeries) -> str | None:
    """Why the labels rule out levels. A series' own labels come before the titles."""
    for label in series.labels:
        if _UNIT_HEADING.search(label.heading) and label.text in _RATE_CODES:
            return f'It holds rates ("{label.text}"), not levels'
    own = [label.text for label in reversed(series.labels) if label.slot not in ("sheet", "title")]
    for text in own:
        if reason := _other_measure(text):
            return reason
    plain = [_plain(text) for text in own]
    if any(map(_BASE_YEAR.search, plain)):
        return None
    sheets = [label.text for label in series.labels if label.slot == "sheet"]
    titles = [] if "index" in plain else series.titles[::-1]
    for text in sheets + titles:
        # `Index and annual change` is the title of both.
        if len(text) > 200 or re.search(r"\b(and|es|und)\b", _plain(text)):
            continue
        if (reason := _other_measure(text)) or _BASE_YEAR.search(_plain(text)):
            return reason
    return None


def _other_measure(text: str) -> str | None:
    plain = _plain(text)
    for measure, pattern in _OTHER_MEASURES.items():
        if re.search(pattern, plain):
            return f'It holds {measure} ("{text[:60]}"), not levels'
    return None


def apparent_measure(
    series: FoundSeries, data: TimeSeries, among_rates: Callable[[], bool] = bool
) -> str | None:
    """Why positive figures with no telling label still do not look like levels."""
    values = data.values
    if np.ptp(values) == 0:
        return None
    texts = [_plain(text) for text in (*(label.text for label in series.labels), *series.titles)]
    steps = np.diff(np.log(values))
    volatility = steps.std() * np.sqrt(data.periods_per_year or 1)
    deepest_fall = (values / np.maximum.accumulate(values)).min()
    erratic = volatility > 0.4 and np.median(np.abs(steps)) > 0.1
    small = values.max() < 60 and not any(map(_LEVEL.search, texts))
    if erratic or (small and (volatility > 0.15 or deepest_fall < 0.5)):
        return _LIKE_A_RATE
    if small and among_rates():
        return "It stands among rates and is of their size"
    centred = values - values.mean()
    memory = centred[1:] @ centred[:-1] / (centred @ centred)
    hovers = len(values) >= 12 and memory < 0.3 and 85 < values.min() <= values.max() < 125
    if hovers and not any(map(_BASE_YEAR.search, texts)):
        return "It hovers around 100, like growth with the previous period as 100"
    return None


def mostly_rates(found: list[FoundSeries]) -> bool:
    """Whether a file's series move like rates, as a calm one among them does not show."""
    verdicts = []
    for series in found[:: len(found) // 40 + 1]:
        with suppress(InputError):
            data = read_values(series, series.observations)
            if data.values.min() > 0 and not labelled_measure(series):
                verdicts.append(apparent_measure(series, data) == _LIKE_A_RATE)
    return len(verdicts) > 4 and sum(verdicts) > len(verdicts) / 2


def _plain(text: str) -> str:
    return " ".join(words(text.replace("_", " ").replace("%", " percent ")))
