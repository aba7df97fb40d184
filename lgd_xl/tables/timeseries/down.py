"""Tables whose periods run down: a series in each column, or in long form with key columns."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from lgd_xl.models.names import name_key
from lgd_xl.tables.cells import Cell, Grid, is_blank
from lgd_xl.tables.timeseries.axes import Axis
from lgd_xl.tables.timeseries.found import (
    FoundSeries,
    Label,
    Observation,
    figure,
    is_figure,
    text_of,
)
from lgd_xl.tables.timeseries.headers import Heading, read_heading

_VALUE = re.compile(r"obsvalue.*|observationvalue")
_ATTRIBUTE = re.compile(
    r".*(flags?|status|footnotes?|comments?|prebreak.*)|obs(conf|com|status|flag).*|notes?|source"
    r"|.*lastupdate|.*confidentiality.*|decimals|symbol|megjegyzes|forras|realtime.*|coordinate"
)
_CODE = re.compile(r".*(code|kod|fips|cbsa|zip\d?)|id|(region|place|series|geo|area)id")
_FLAG = re.compile(r"[bcdefnprsuz]{1,2}|[PRE]|\*+|\(.*\)|(?i:provisional|final|revised|estimated?)")


def series_down(columns: Grid, axes: list[Axis], notes: list[str]) -> Iterator[FoundSeries]:
    for axis, own in _tables(columns, axes):
        dated = [row for row, period in enumerate(axis.periods) if period]
        values = _value_columns(columns, own, axis, dated)
        if not values:
            continue
        others = [column for column in own if column not in values]
        heading = Heading()
        span = sorted({*own, *axis.lines})
        for above, rows in _blocks(columns, axis, values, span, notes):
            heading = read_heading(columns, above, span, values, heading)
            yield from _block_series(columns, axis, rows, values, others, heading)


def _tables(columns: Grid, axes: list[Axis]) -> list[tuple[Axis, list[int]]]:
    """Tables side by side each have their periods; one table may give them in several forms."""
    timed = {line for axis in axes for line in axis.lines}
    free = [column for column in range(len(columns)) if column not in timed]
    largest = max(axis.size for axis in axes)
    chosen: list[Axis] = []
    for axis in axes:
        dated = sum(period is not None for period in axis.periods)
        if axis.size < largest and axis.size < dated:
            continue
        between = [c for c in free if chosen and chosen[-1].lines[0] < c < axis.lines[0]]
        if not chosen or any(any(map(is_figure, columns[c])) for c in between):
            chosen.append(axis)
        elif axis.size > chosen[-1].size:
            chosen[-1] = axis
    edges = [0, *(min(axis.lines) for axis in chosen[1:]), len(columns)]
    return [
        (axis, [column for column in free if edges[n] <= column < edges[n + 1]])
        for n, axis in enumerate(chosen)
    ]


def _header(cells: list[Cell], first_row: int) -> str:
    return next((text for cell in reversed(cells[:first_row]) if (text := text_of(cell))), "")


def _says_value(cell: Cell) -> bool:
    return bool(_VALUE.fullmatch(name_key(text_of(cell))))


def _one_spelling(texts: list[str]) -> list[str]:
    """`HU`, `hu` and `HU.` are one key, written as it most often is."""
    usual: dict[str, str] = {}
    spelling = {
        text: usual.setdefault(unicodedata.normalize("NFKC", text).casefold().rstrip("."), text)
        for text, _ in Counter(texts).most_common()
    }
    return [spelling[text] for text in texts]


def _value_columns(columns: Grid, own: list[int], axis: Axis, dated: list[int]) -> list[int]:
    headers = {column: name_key(_header(columns[column], dated[0])) for column in own}
    if stated := [column for column in own if any(map(_says_value, columns[column][: dated[0]]))]:
        return [column for column in stated if any(map(is_figure, columns[column]))]
    values = []
    for column in own:
        cells = [cell for row in dated if figure(cell := columns[column][row]) is not None]
        if not cells or sum(map(is_figure, cells)) < len(cells) / 2:
            continue
        repeats = axis.size < len(dated) and len(set(cells)) <= len(cells) / 3
        coded = column < axis.lines[0] or _CODE.fullmatch(headers[column])
        if not (repeats and coded) and not _ATTRIBUTE.fullmatch(headers[column]):
            values.append(column)
    return values


def _blocks(
    columns: Grid, axis: Axis, values: list[int], span: list[int], notes: list[str]
) -> Iterator[tuple[list[int], list[int]]]:
    """Each run of dated rows, with the rows of text that stand over it."""
    above: list[int] = []
    rows: list[int] = []
    pending: list[int] = []
    for row, period in enumerate(axis.periods):
        if period:
            headers = [[columns[c][r] for c in span] for r in above] if pending else []
            # A header that is only repeated, as on each printed page, starts nothing new.
            if any([columns[c][r] for c in span] not in headers for r in pending):
                if rows:
                    yield above, rows
                above, rows = pending, []
            pending = []
            rows.append(row)
            continue
        label = " ".join(filter(None, (text_of(columns[line][row]) for line in axis.lines)))
        figures = sum(is_figure(columns[column][row]) for column in values)
        if figures and (rows or any(map(str.isdigit, label))):
            if not re.search(r"[IVX]\.? ?[-–] ?[IVX]", label):  # I–IV. sums up the year.
                notes.append(f'Row {row + 1} is left out: "{label[:40]}" is not a period.')
        elif any(text_of(figure(columns[column][row])) for column in span):
            pending.append(row)
    yield above, rows


def _keys(
    columns: Grid, axis: Axis, rows: list[int], others: list[int], heading: Heading
) -> dict[int, list[str]]:
    """The columns that say which series a row belongs to, as against flags and remarks."""
    repeats = len({axis.periods[row] for row in rows}) < len(rows)
    keys: dict[int, list[str]] = {}
    for column in others:
        texts = [text_of(columns[column][row]) for row in rows]
        distinct = set(texts) - {""}
        attribute = _ATTRIBUTE.fullmatch(name_key(heading.name(column).partition(":")[0]))
        flags = all(map(_FLAG.fullmatch, distinct)) and not (repeats and all(texts))
        if attribute or flags or len(distinct) > max(1, len(rows) / 2):
            continue
        if not all(texts):
            if not repeats:
                continue
            if texts[0] and sum(map(bool, texts)) <= len(rows) / 3:  # Written once, over its rows.
                for position in range(1, len(texts)):
                    texts[position] = texts[position] or texts[position - 1]
        keys[column] = _one_spelling(texts)

    def distinct_rows(chosen: dict[int, list[str]]) -> int:
        return len(set(zip((axis.periods[row] for row in rows), *chosen.values(), strict=True)))

    for column in [column for column, texts in keys.items() if not all(texts)]:
        rest = {other: texts for other, texts in keys.items() if other != column}
        groups = [len(set(zip(*each.values(), strict=True))) for each in (rest, keys)]
        if groups[0] < groups[1] and distinct_rows(rest) == distinct_rows(keys):
            keys = rest  # An occasional remark, which would cut a series in two.
    return keys


def _block_series(
    columns: Grid,
    axis: Axis,
    rows: list[int],
    values: list[int],
    others: list[int],
    heading: Heading,
) -> Iterator[FoundSeries]:
    keys = _keys(columns, axis, rows, others, heading)
    groups: dict[tuple[str, ...], list[int]] = {}
    for position, row in enumerate(rows):
        groups.setdefault(tuple(texts[position] for texts in keys.values()), []).append(row)
    for key, members in groups.items():
        keyed = [Label(f"key {c}", t, heading.name(c)) for c, t in zip(keys, key, strict=True)]
        for column in values:
            cells = columns[column]
            yield FoundSeries(
                [*heading.labels(), *keyed, *heading.headers.get(column, [])],
                heading.titles,
                [
                    Observation(period, cells[row], row, column)
                    for row in members
                    if (period := axis.periods[row]) and not is_blank(cells[row])
                ],
            )
