"""Native charts, each with a title and two labelled axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Area, Sheet

Kind = Literal["lines", "columns", "stacked", "shares"]
_TYPES = {
    "lines": {"type": "scatter", "subtype": "straight"},
    "columns": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "shares": {"type": "column", "subtype": "percent_stacked"},
}


@dataclass(frozen=True)
class Axis:
    title: str
    number_format: str = "General"
    low: float | None = None
    high: float | None = None
    step: float | None = None
    logarithmic: bool = False


@dataclass(frozen=True)
class Series:
    """`mark` is for lines, or "hidden" for a column that only lifts those stacked on it.

    `labels` is a number format, to print each value.
    """

    name: str | Area
    x: Area
    y: Area
    colour: str = ""
    mark: Literal["solid", "dashed", "points", "hidden"] = "solid"
    labels: str = ""


def add_chart(
    sheet: Sheet, place: str, kind: Kind, title: str, x: Axis, y: Axis, series: Sequence[Series],
    *, legend: bool = True,
) -> None:  # fmt: skip
    """Fill `place` with a chart. Set the heights of its rows first."""
    chart = sheet.canvas.workbook.add_chart(_TYPES[kind])
    for index, one in enumerate(series):
        colour = one.colour or style.SERIES_COLOURS[index % len(style.SERIES_COLOURS)]
        chart.add_series(_series(one, kind, colour))
    chart.set_title({"name": title, "name_font": _font(12, style.NAVY, bold=True)})
    chart.set_x_axis(_axis(x) | {"major_gridlines": {"visible": False}})
    grid = {"visible": True, "line": {"color": style.RULE, "width": 0.5}}
    chart.set_y_axis(_axis(y) | {"major_gridlines": grid, "line": {"none": True}})
    chart.set_legend(
        {"position": "bottom", "font": _font(9), "none": len(series) == 1 or not legend}
    )
    chart.set_chartarea({"border": {"color": style.RULE}})
    area = sheet.area(place)
    width, height = sheet.pixels(area)
    chart.set_size({"width": width - 2, "height": height - 2})
    sheet.worksheet.insert_chart(area.top, area.left, chart, {"description": title})


def _series(series: Series, kind: Kind, colour: str) -> dict[str, Any]:
    options: dict[str, Any] = {
        "name": f"={series.name}" if isinstance(series.name, Area) else series.name,
        "categories": f"={series.x}",
        "values": f"={series.y}",
    }
    if series.labels:
        options["data_labels"] = {"value": True, "num_format": series.labels, "font": _font(9)}
    if series.mark == "hidden":
        return options | {"fill": {"none": True}, "border": {"none": True}, "gap": 60}
    if kind != "lines":
        return options | {"fill": {"color": colour}, "gap": 60}
    if series.mark == "points":
        paint = {"fill": {"color": colour}, "border": {"color": colour}}
        return options | {"line": {"none": True}, "marker": {"type": "circle", "size": 9} | paint}
    dash = "dash" if series.mark == "dashed" else "solid"
    return options | {"line": {"color": colour, "width": 2, "dash_type": dash}}


def _axis(axis: Axis) -> dict[str, Any]:
    return {
        "name": axis.title,
        "name_font": _font(10),
        "num_font": _font(9),
        "num_format": axis.number_format,
        "min": axis.low,
        "max": axis.high,
        "major_unit": axis.step,
        "log_base": 10 if axis.logarithmic else None,
        "label_position": "low",
        "line": {"color": style.SLATE},
    }


def _font(size: int, colour: str = style.MUTED, *, bold: bool = False) -> dict[str, Any]:
    return {"name": style.FONT, "size": size, "color": colour, "bold": bold}
