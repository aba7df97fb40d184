"""The rows of text over a table: titles, a section's name and column headers."""

import re
from dataclasses import dataclass, field

from lgd_xl.tables.cells import Grid
from lgd_xl.tables.timeseries.found import Label, text_of

# Rows of metadata that name no series.
_ADMINISTRATIVE = re.compile(
    r"(release date|next release|important notes|preunit|source|last update|data extracted).*", re.I
)


@dataclass(frozen=True)
class Heading:
    titles: list[str] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)
    headers: dict[int, list[Label]] = field(default_factory=dict)

    def labels(self) -> list[Label]:
        return [Label("title", "".join(self.titles[-1:])), *section_labels(self.sections)]

    def name(self, column: int) -> str:
        return " ".join(label.text for label in self.headers.get(column, []))


def section_labels(sections: list[str]) -> list[Label]:
    return [Label(f"section {depth}", text) for depth, text in enumerate(sections)]


def nested(outer: list[str], new: list[str]) -> list[str]:
    """Fewer section rows than before replace the inner levels only."""
    return outer[: max(0, len(outer) - len(new))] + new


def read_heading(
    columns: Grid, rows: list[int], span: list[int], values: list[int], before: Heading
) -> Heading:
    """What the rows do not restate is kept from `before`, the heading of the block above."""
    table = [{column: text_of(columns[column][row]) for column in span} for row in rows]
    headers: list[dict[int, str]] = []
    titles: list[str] = []
    lines: list[str] = []
    for texts in table:
        filled = [column for column, text in texts.items() if text]
        if not filled or (len(filled) > 1 and _is_administrative(texts, filled, values)):
            continue
        alone = len({texts[column] for column in filled}) == 1
        if filled[-1] < values[0] or (alone and filled[0] <= values[0] and len(values) > 1):
            lines.append(" ".join(dict.fromkeys(texts[column] for column in filled)))
        else:
            titles, lines = titles + lines, []
            headers.append(texts)
    if headers:
        return Heading(titles, lines, _column_headers(headers, values))
    if before.headers or before.sections:
        return Heading(before.titles, nested(before.sections, lines), before.headers)
    return Heading(lines[:-1], lines[-1:])


def _is_administrative(texts: dict[int, str], filled: list[int], values: list[int]) -> bool:
    dated = any(re.search("(?i)date|period|time|year", texts[column]) for column in filled[1:])
    lead = filled[0] < values[0] and _ADMINISTRATIVE.fullmatch(texts[filled[0]])
    return bool(lead) and not dated


def _column_headers(rows: list[dict[int, str]], values: list[int]) -> dict[int, list[Label]]:
    """A group header, merged or written once, covers the columns up to the next one."""
    headers: dict[int, list[Label]] = {}
    starts: set[int] = set()
    for depth, texts in enumerate(rows):
        carried = ""
        for column, text in texts.items():
            below = any(lower[column] for lower in rows[depth + 1 :])
            if text or column in starts or column not in values or not below:
                carried = text if column in values and below else ""
            if text or carried:
                headers.setdefault(column, []).append(Label(f"header {depth}", text or carried))
        starts |= {column for column, text in texts.items() if text}
    return headers
