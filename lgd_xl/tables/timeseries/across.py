"""Tables whose periods run across, with a series in each row."""

from collections.abc import Iterator

from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.timeseries.axes import Axis
from lgd_xl.tables.timeseries.found import (
    FoundSeries,
    Label,
    Observation,
    figure,
    is_figure,
    text_of,
)
from lgd_xl.tables.timeseries.headers import nested, section_labels


def series_across(rows: Grid, axes: list[Axis], notes: list[str]) -> Iterator[FoundSeries]:
    """Each row of periods heads the rows down to the next."""
    ends = [*(min(axis.lines) for axis in axes[1:]), len(rows)]
    above = rows[: min(axes[0].lines)]
    titles = [line for row in above if (line := _line(row))]
    # `Unit of measure | Index`: what the whole sheet holds, where sheets differ in nothing else.
    pairs = [texts for row in above if len(texts := list(filter(None, map(text_of, row)))) == 2]
    settings = [Label(f"setting {name}", value, name) for name, value in pairs]
    # Where tables are stacked, the line over the first names it alone.
    lines = [titles.pop()] if titles and len(axes) > 1 else []
    sections: list[str] = []
    for axis, end in zip(axes, ends, strict=True):
        dated = {column: period for column, period in enumerate(axis.periods) if period}
        first, last = min(dated), max(dated)
        labelled = slice(first) if first else slice(last + 1, None)
        header = [text_of(cell) for cell in rows[max(axis.lines)]]
        groups = _groups(rows, axis, list(dated))
        keys = [""] * len(header[labelled])
        for number in range(max(axis.lines) + 1, end):
            row = rows[number]
            if not any(is_figure(row[column]) for column in dated):
                written = {text_of(cell) for cell in row[: last if first else None]} - {""}
                if len(written) == 1 and any(text_of(figure(cell)) for cell in row):
                    lines += written
                keys = _keys(row[labelled], keys) if len(written) > 1 else keys
                continue
            sections, lines = nested(sections, lines), []
            keys = _keys(row[labelled], keys)
            labels = [*settings, *section_labels(sections), *_key_labels(keys, header[labelled])]
            for group, columns in groups.items():
                yield FoundSeries(
                    [*labels, Label("group", group)],
                    titles,
                    [Observation(dated[c], row[c], number, c) for c in columns],
                )
        body = rows[max(axis.lines) + 1 : end]
        for column in range(max(first - 1, 1), len(header)):
            if column in dated or not any(is_figure(r[column]) for r in body):
                continue
            if header[column][:4].isdigit() or (
                first < column < last and "–" not in header[column]
            ):
                notes.append(
                    f'Column {column + 1} is left out: "{header[column][:40]}" is not a period.'
                )


def _line(row: list[Cell]) -> str:
    return " ".join(dict.fromkeys(filter(None, map(text_of, row))))


def _keys(cells: list[Cell], above: list[str]) -> list[str]:
    """An outer label is written on the first of its rows only."""
    texts = [text_of(cell) for cell in cells]
    start = next((column for column, text in enumerate(texts) if text), 0)
    return above[:start] + texts[start:]


def _key_labels(keys: list[str], header: list[str]) -> Iterator[Label]:
    for column, text in enumerate(keys):
        names = header[column].partition("\\")[0].split(",")
        parts = text.split(",")
        if len(names) != len(parts):  # Eurostat joins its keys with commas, as it does their names.
            names, parts = [header[column]], [text]
        for name, part in zip(names, parts, strict=True):
            yield Label(f"key {column} {name}", part.strip(), name)


def _groups(rows: Grid, axis: Axis, dated: list[int]) -> dict[str, list[int]]:
    """Where periods come round again, the header over or under them names each measure."""
    if axis.size < len(dated):
        for line in (min(axis.lines) - 1, max(axis.lines) + 1):
            if not 0 <= line < len(rows) or any(is_figure(rows[line][c]) for c in dated):
                continue
            groups: dict[str, list[int]] = {}
            name = ""
            for column in dated:
                name = text_of(rows[line][column]) or name
                groups.setdefault(name, []).append(column)
            if len(groups) > 1:
                return groups
    return {"": dated}
