"""Naming series so that they can be told apart, and picking them by name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence

from lgd_xl.models.errors import UnknownNameError
from lgd_xl.tables.timeseries.found import FoundSeries

_PLACEHOLDERS = frozenset({"obs_value", "value", "observation value"})
_LONG_NAME = 100


def words(text: str) -> list[str]:
    """Lower case and without accents."""
    folded = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"\w+", "".join(char for char in folded if not unicodedata.combining(char)))


def name_series(found: list[FoundSeries]) -> None:
    """Name each by the labels in which the series differ."""
    tables = [{label.slot: label.text for label in series.labels} for series in found]
    slots = list(dict.fromkeys(slot for table in tables for slot in table))
    shown = [slot for slot in slots if len({table.get(slot, "") for table in tables}) > 1]

    def distinct(chosen: list[str]) -> int:
        return len({tuple(table.get(slot) for slot in chosen) for table in tables})

    def width(slot: str) -> int:
        return max(len(table.get(slot, "")) for table in tables)

    # A row that lacks figures looks like a section, but tells no series apart.
    sections = [slot for slot in shown if slot.startswith("section")]
    rest = [slot for slot in shown if slot not in sections]
    if sections and "section 0" not in tables[0] and distinct(rest) == len(found):
        shown = rest
    # Exports repeat a key as a code, a label and a description: the longest repeats go.
    for slot in sorted(
        (slot for slot in shown if slot.startswith(("key", "title"))), key=width, reverse=True
    ):
        rest = [other for other in shown if other != slot]
        if sum(map(width, shown)) > _LONG_NAME and distinct(rest) == distinct(shown):
            shown = rest
    seen: Counter[str] = Counter()
    for number, series in enumerate(found, 1):
        labels = [label for label in series.labels if label.text]
        own = [
            label.text
            for label in labels
            if label.slot.startswith(("key", "header")) and label.text.lower() not in _PLACEHOLDERS
        ]
        parts = [label.text for label in labels if label.slot in shown]
        if not any(slot.startswith(("key", "header")) for slot in shown):
            parts += own if len(" ".join(own)) <= _LONG_NAME else own[:1]
        name = ", ".join(dict.fromkeys(parts)) or f"Series {number}"
        seen[name] += 1
        series.name = name if seen[name] == 1 else f"{name} #{seen[name]}"


def select(found: list[FoundSeries], queries: Sequence[str]) -> list[FoundSeries]:
    """The series that any query picks, in the file's order; all of them if there is no query."""
    picked = {series.name for query in queries for series in _matches(found, query)}
    return [series for series in found if not queries or series.name in picked]


def _matches(found: list[FoundSeries], query: str) -> list[FoundSeries]:
    wanted = words(query)

    def whole(text: str) -> bool:
        return set(wanted) <= set(words(text))

    def partial(text: str) -> bool:
        # The start of a two-letter word would turn a missing code into some other region.
        have = words(text.replace("_", " ")) + words(text)
        return all(any(h == w or (len(w) > 2 and w in h) for h in have) for w in wanted)

    def described(series: FoundSeries) -> str:
        return " ".join([series.name, *(label.text for label in series.labels)])

    tests: list[Callable[[FoundSeries], bool]] = [
        lambda s: sorted(words(s.name)) == sorted(wanted),
        lambda s: whole(s.name),
        lambda s: whole(described(s)),
        lambda s: partial(described(s)),
    ]
    for test in tests if wanted else []:
        if matches := list(filter(test, found)):
            return matches
    nearest = sorted(found, key=lambda series: -len(set(wanted) & set(words(series.name))))
    examples = "; ".join(f'"{series.name}"' for series in nearest[:5])
    raise UnknownNameError(
        f'No series matches "{query}"; give --series words from a name, such as {examples}.'
    )
