"""The places that have parameters, as drop-down lists."""

from lgd_xl.templates.kit import Column, Sheet, add_table, one_of
from lgd_xl.templates.published import read_table

PLACES = [(row["region"], row["settlement"]) for row in read_table("vargedo_table8_lgd")]
PLACE_LIST = one_of("place_names")
REGION_LIST = one_of("region_names")
COLUMNS = (Column("Region"), Column("Settlement"))
_PLURALS = {"city": "cities", "village": "villages"}


def region_of(place: str) -> str:
    return f"=INDEX(place_regions,MATCH({place},place_names,0))"


def settlement_of(place: str) -> str:
    return f"=INDEX(place_settlements,MATCH({place},place_names,0))"


def add_lists(working: Sheet, regions_at: str = "J17") -> None:
    rows = [(label(*place), *place) for place in PLACES]
    table = add_table(working, "B4", [Column("Place"), *COLUMNS], rows)
    for index, name in enumerate(("place_names", "place_regions", "place_settlements")):
        working.define(name, table.column(index))
    regions = [[region] for region in dict.fromkeys(region for region, _ in PLACES)]
    working.define("region_names", add_table(working, regions_at, [Column("Regions")], regions))


def label(region: str, settlement: str) -> str:
    return f"{region} {_PLURALS.get(settlement, '')}".strip()
