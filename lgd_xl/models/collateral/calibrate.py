"""From fitted indices to each place's annual parameters (Várgedő 2024, section 3)."""

import re
from collections.abc import Mapping

from lgd_xl.models.collateral import places, process
from lgd_xl.models.collateral.calibration import Place, place_key
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.house_prices.ou import OuFit
from lgd_xl.models.names import either, name_key, unknown_name

NATIONAL, CITIES, VILLAGES = (("National", kind) for kind in ("all", "city", "village"))
_SEPARATOR = re.compile(r"\s*[-–—:,;/|_(]\s*|\s+(?:(?:in|of)\s+(?:the\s+)?)?", re.IGNORECASE)
# These are also parts of proper names, such as Kansas City and City of London.
_SINGULAR = frozenset({"city", "town", "village", "municipality"})


def place_of(header: str) -> tuple[str, str]:
    """The region and settlement type that a series' header names, perhaps in two languages."""
    for cut in _SEPARATOR.finditer(header):
        first = _named_place(header[: cut.start()])
        if places.standard_region(first[0]) and first == _named_place(header[cut.end() :]):
            return first
    return _named_place(header)


def _named_place(header: str) -> tuple[str, str]:
    if places.whole_region(header) == "Budapest":
        return "Budapest", "capital"
    if (kind := places.standard_settlement(header)) in ("all", "city", "village"):
        return "National", str(kind)
    text = header.rstrip(")") if header.count("(") == 1 else header
    for cut in _SEPARATOR.finditer(text):
        before, after = text[: cut.start()], text[cut.end() :]
        is_marked = cut.group().strip().lower() not in ("", "of")
        for word, region in ((before, after), (after, before)):
            kind = places.standard_settlement(word)
            if kind not in ("city", "village") or not name_key(region):
                continue
            if places.standard_settlement(region) == "all":
                return "National", str(kind)
            if is_marked or name_key(word) not in _SINGULAR or places.standard_region(region):
                return places.whole_region(region) or region, str(kind)
    return places.whole_region(header) or header, "all"


def national_series(headers: list[str], national: str | None) -> str:
    """The header asked for; else the only one; else the one that means the whole country."""
    if national is not None:
        exact = [h for h in headers if name_key(h) == name_key(national)]
        found = exact or [h for h in headers if place_of(h) == place_of(national)]
        if not found:
            raise UnknownNameError(f"national {unknown_name(national, tuple(headers))}")
        return found[0]
    found = [h for h in headers if len(headers) == 1 or place_of(h) == NATIONAL]
    if not found and any(places.is_in_hungary(place_of(h)[0]) for h in headers):
        found = [h for h in headers if places.is_hungary(h)]
    if not found:
        raise InputError(
            "national is left out, and no series in range is headed National or Total; name the "
            f"one that the others' trends are measured against, such as {either(headers[:3])}."
        )
    return found[0]


def refuse_repeats(headers: list[str]) -> None:
    seen: dict[tuple[str, str], int] = {}
    for position, header in enumerate(headers):
        first = seen.setdefault(place_key(*place_of(header)), position)
        if first != position:
            raise InputError(
                f'range has the series "{headers[first]}" and "{header}", which name the same '
                "place; rename one or leave it out."
            )


def calibrate(
    fits: Mapping[str, OuFit], national: str, drift: float, idio_vol: float
) -> list[tuple[Place, str | None]]:
    """Each place with the header of its series; then synthetic villages, which have none."""
    drift, idio_vol = process.DRIFT.check_one(drift), process.IDIO_VOL.check_one(idio_vol)

    def place(region: str, kind: str, fit: OuFit, index_vol: float) -> Place:
        own_drift = drift + (fit.trend - fits[national].trend)
        made = Place(region, kind, own_drift, fit.kappa, index_vol, idio_vol, fit.trend)
        for limits in (process.DRIFT, process.KAPPA, process.INDEX_VOL, process.TREND):
            value = getattr(made, limits.name)
            if not limits.low <= value <= limits.high:
                raise InputError(
                    f"range gives {region} ({kind}) a {limits.name} of {value:.3g}, but it must "
                    f"be {limits}; check the levels and periods_per_year."
                )
        return made

    rows: list[tuple[Place, str | None]] = [
        (place(*place_of(header), fit, fit.sigma), header) for header, fit in fits.items()
    ]
    by_place = {place_key(*place_of(header)): fit for header, fit in fits.items()}
    cities, villages = by_place.get(place_key(*CITIES)), by_place.get(place_key(*VILLAGES))
    if cities and villages:
        rows += [
            (
                place(p.region, "village", villages, villages.sigma * p.index_vol / cities.sigma),
                None,
            )
            for p, _ in rows
            if p.settlement == "city"
            and p.region != "Budapest"
            and place_key(p.region, "village") not in by_place
        ]
    return rows
