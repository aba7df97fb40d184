"""A set of places with their annual parameters, and how a name finds its place."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral import places as names
from lgd_xl.models.collateral.published import HORIZON, IDIO_VOL, PUBLISHED
from lgd_xl.models.house_prices.ou import variance_time
from lgd_xl.models.names import name_key


class Place(NamedTuple):
    """Annual parameters. `drift` is the place's own; `trend` is for information only."""

    region: str
    settlement: str
    drift: float
    kappa: float
    index_vol: float
    idio_vol: float
    trend: float = math.nan


def region_key(region: str) -> str:
    """The same for every name of one region, but not for a county and the region it lies in."""
    return name_key(names.whole_region(region) or region) or region


def place_key(region: str, settlement: str) -> tuple[str, str]:
    return region_key(region), name_key(names.standard_settlement(settlement) or settlement)


@dataclass(frozen=True)
class Calibration:
    """Distinct, checked places; `tables.calibration.read_calibration` makes one from a table."""

    places: tuple[Place, ...]

    @cached_property
    def columns(self) -> Floats:
        """drift, kappa, index_vol, idio_vol and trend, each with a value for every place."""
        columns = np.array([place[2:] for place in self.places]).T.copy()
        columns.flags.writeable = False
        return columns

    def region(self, name: str) -> str | None:
        """The table's name for a region. A county with no row of its own takes its region's."""
        found = self._regions.get(region_key(name)) or self._regions.get(names.bare_key(name))
        if found or (names.is_hungary(name) and not self._is_hungarian):
            return found
        return self._regions.get(name_key(names.standard_region(name) or ""))

    def settlement(self, name: str) -> str | None:
        return names.standard_settlement(name) or self._settlements.get(name_key(name))

    @cached_property
    def rows(self) -> dict[tuple[str, str], int]:
        """The row of each (region, settlement), where "" is a settlement that was left out."""
        rows = {
            (self.region(place.region) or "", self.settlement(place.settlement) or ""): row
            for row, place in enumerate(self.places)
        }
        for (region, settlement), row in list(rows.items()):
            if region == self.region("Budapest") and settlement in ("capital", "all", "city"):
                for kind in ("capital", "all", "city"):
                    rows.setdefault((region, kind), row)
                rows.setdefault((self.region("National") or "National", "capital"), row)
        return rows | {(region, ""): row for (region, kind), row in rows.items() if kind == "all"}

    @cached_property
    def region_spellings(self) -> dict[str, str]:
        spellings = [*self._regions.values(), *names.REGION_SPELLINGS]
        return {name: region for name in spellings if (region := self.region(name))}

    @cached_property
    def settlement_spellings(self) -> dict[str, str]:
        own = [name for name in self._settlements.values() if not names.standard_settlement(name)]
        return names.SETTLEMENT_SPELLINGS | {name: name for name in own}

    @cached_property
    def _is_hungarian(self) -> bool:
        return any(names.is_in_hungary(place.region) for place in self.places)

    @cached_property
    def _regions(self) -> dict[str, str]:
        regions: dict[str, str] = {}
        for place in self.places:
            regions.setdefault(region_key(place.region), place.region)
        for name in list(regions.values()):
            if names.is_in_hungary(name):  # "Vas megye" is also found as "Vas".
                regions.setdefault(names.bare_key(name), name)
            elif names.is_hungary(name) and self._is_hungarian:
                regions.setdefault("national", name)
        return regions

    @cached_property
    def _settlements(self) -> dict[str, str]:
        return {name_key(place.settlement): place.settlement for place in self.places}


BUILT_IN = Calibration(
    tuple(
        Place(
            *place,
            drift=mu / HORIZON,
            kappa=kappa,
            # Backed out of Table 7, whose sigma has more digits than Table 4's index volatility.
            index_vol=math.sqrt((sigma**2 - IDIO_VOL**2 * HORIZON) / variance_time(kappa, HORIZON)),
            idio_vol=IDIO_VOL,
            trend=trend,
        )
        for place, (mu, sigma, trend, kappa) in PUBLISHED.items()
    )
)
