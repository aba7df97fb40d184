"""Hungary's regions, counties and settlement types, as people write them."""

import re

from lgd_xl.models.names import name_key

# Other names of each region, then its counties.
_REGIONS = {
    "National": "Hungary, Magyarország, Országos, Ország, Whole country, Country, Nationwide",
    "Aggregate": "Aggregated, Aggregált, Súlyozott, Weighted",
    "Budapest": "Főváros, Capital",
    "Southern Great Plain": "Dél-Alföld, South Great Plain, "
    "Bács-Kiskun, Békés, Csongrád-Csanád, Csongrád",
    "Southern Transdanubia": "Dél-Dunántúl, South Transdanubia, Baranya, Somogy, Tolna",
    "Northern Great Plain": "Észak-Alföld, North Great Plain, "
    "Hajdú-Bihar, Jász-Nagykun-Szolnok, Szabolcs-Szatmár-Bereg",
    "Northern Hungary": "Észak-Magyarország, North Hungary, Borsod-Abaúj-Zemplén, Heves, Nógrád",
    "Central Transdanubia": "Közép-Dunántúl, Fejér, Komárom-Esztergom, Veszprém",
    "Central Hungary": "Közép-Magyarország, Pest",
    "Western Transdanubia": "Nyugat-Dunántúl, West Transdanubia, Győr-Moson-Sopron, Vas, Zala",
}
_SETTLEMENTS = {
    "capital": "capital city, Budapest, főváros, fővárosi kerület",
    "city": "cities, town, towns, urban, county seat, town with county rights, "
    "city with county rights, város, városok, megyei jogú város, vármegyei jogú város, "
    "megyeszékhely, vármegyeszékhely, MJV, egyéb város",
    "village": "villages, large village, municipality, municipalities, rural, "
    "község, községek, nagyközség, falu, falvak",
    "all": "total, összes, összesen, mind, minden",
}
# These name a region itself; every other spelling of a region with counties is a county.
_OWN_NAMES = (
    "Dél-Alföld, South Great Plain, Dél-Dunántúl, South Transdanubia, Észak-Alföld, "
    "North Great Plain, Észak-Magyarország, North Hungary, Közép-Dunántúl, Közép-Magyarország, "
    "Nyugat-Dunántúl, West Transdanubia"
)
_SUFFIX = re.compile(r"(varmegye|megye|county|regio|region)$")


def _spellings(table: dict[str, str]) -> dict[str, str]:
    standard = {name: name for name in table}
    return standard | {other: name for name, text in table.items() for other in text.split(", ")}


REGION_SPELLINGS = _spellings(_REGIONS)
SETTLEMENT_SPELLINGS = _spellings(_SETTLEMENTS)
_REGION_BY_KEY = {name_key(other): name for other, name in REGION_SPELLINGS.items()}
_SETTLEMENT_BY_KEY = {name_key(other): name for other, name in SETTLEMENT_SPELLINGS.items()}


def standard_region(name: str) -> str | None:
    """The paper's name for a region, or for the region in which a county lies."""
    return _REGION_BY_KEY.get(bare_key(name))


def bare_key(name: str) -> str:
    """A name's key without `county`, `megye` or the like after it."""
    return _SUFFIX.sub("", name_key(name))


def is_hungary(name: str) -> bool:
    return bare_key(name) in ("hungary", "magyarorszag")


def is_in_hungary(name: str) -> bool:
    region = standard_region(name)
    return region not in (None, "National", "Aggregate") and bare_key(name) != "capital"


def whole_region(name: str) -> str | None:
    """The paper's name for what `name` covers in full, so None for a county or a country."""
    region, key = standard_region(name), bare_key(name)
    if region is None or is_hungary(name) or key == "capital":
        return None
    own = map(name_key, [region, *_OWN_NAMES.split(", ")])
    return region if region in ("National", "Aggregate", "Budapest") or key in own else None


def standard_settlement(name: str) -> str | None:
    return _SETTLEMENT_BY_KEY.get(name_key(name))
