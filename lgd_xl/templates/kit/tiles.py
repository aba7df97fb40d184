"""Headline figures, side by side at the top of a summary."""

from collections.abc import Sequence
from dataclasses import dataclass

from lgd_xl.templates.kit import style
from lgd_xl.templates.kit.sheet import Sheet


@dataclass(frozen=True)
class Tile:
    """A percentage under its label, over a `detail` whose number format holds its words."""

    label: str
    figure: str
    detail: str
    detail_format: str
    name: str = ""
    detail_name: str = ""


def add_tiles(
    sheet: Sheet, corner: str, tiles: Sequence[Tile], look: style.Style = style.PERCENT
) -> None:
    """Each takes three rows and two columns."""
    at, small = sheet.area(corner), style.TILE | style.NOTE
    big = style.TITLE | look | style.TILE | {"font_size": 24}
    places = [at.column(2 * position, 2) for position in range(len(tiles))]
    for place, tile in zip(places, tiles, strict=True):
        sheet.put(place, tile.label, small)
        sheet.put(place.row(1), tile.figure, big, tile.name)
    for place, tile in zip(places, tiles, strict=True):
        worded = small | {"num_format": tile.detail_format}
        sheet.put(place.row(2), tile.detail, worded, tile.detail_name)
    sheet.height(at.top + 2, 38)
