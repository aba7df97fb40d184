"""Where a tape's loans are, and so which collateral parameters each one takes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration
from lgd_xl.models.collateral.regions import RegionParams, region_params
from lgd_xl.models.errors import InputError
from lgd_xl.models.names import either
from lgd_xl.tables.numbers import ERROR_TEXTS
from lgd_xl.tables.parsing import Coded, parse_codes
from lgd_xl.tables.table import Table
from lgd_xl.tables.tape import Loans, Tape
from lgd_xl.tables.vocabulary import REGION, SETTLEMENT, ColumnName


def _names(table: Table, column: ColumnName) -> Coded:
    """An error value in a file is one more unknown place: its row's problem, not the tape's."""
    if table.has(column):
        parsed, labels = parse_codes(table.cells(column))
        if ERROR_TEXTS.issuperset(labels[parsed.values[[*parsed.faults]]]):
            return Coded(parsed.values, labels)
    return table.codes(column, optional=True)


class Places:
    """`region` and `settlement` serve the rows that have none."""

    def __init__(
        self,
        tape: Tape,
        tl: float,
        calibration: Calibration | None = None,
        region: str | None = None,
        settlement: str | None = None,
    ) -> None:
        self._tape, self._tl, self._calibration = tape, tl, calibration or BUILT_IN
        self._region, self._settlement = region or "", settlement or ""
        self._settled = tape.has(SETTLEMENT)
        self.notes: list[str] = []
        self._settle()

    def of(self, loans: Loans) -> Iterator[tuple[str, RegionParams, NDArray[np.intp]]]:
        """Each known place's region, parameters and rows. The other rows get a problem."""
        for region, settlement, rows in self._groups(loans):
            try:
                params = region_params(region, settlement, self._tl, self._calibration)
            except InputError as error:
                sentence = str(error)
                if self._tape.is_file and not settlement and sentence.startswith("settlement"):
                    sentence += " --settlement gives one to every row that has none."
                for index in rows.tolist():
                    loans.problems.add(index, sentence)
            else:
                yield self._calibration.region(region) or region, params, rows

    def _groups(self, loans: Loans) -> Iterator[tuple[str, str, NDArray[np.intp]]]:
        """Each distinct region and settlement, with the positions of its rows."""
        regions, kinds = _names(loans.table, REGION), _names(loans.table, SETTLEMENT)
        codes, pairs = pd.factorize(regions.codes * len(kinds.labels) + kinds.codes)
        order = codes.astype(np.min_scalar_type(len(pairs))).argsort(kind="stable")
        members = np.split(order, np.bincount(codes).cumsum()[:-1])
        for pair, rows in zip(pairs.tolist(), members, strict=False):
            region, kind = divmod(pair, len(kinds.labels))
            name = regions.labels[region] or self._region
            settlement = kinds.labels[kind] if self._settled else ""
            yield name, settlement or self._default_settlement(name), rows

    def _default_settlement(self, region: str) -> str:
        """The stated one, except where a region, like Budapest, has no use for it."""
        table = self._calibration
        name, kind = table.region(region), table.settlement(self._settlement)
        unused = (name, kind) not in table.rows and (name, "") in table.rows
        return "" if unused else self._settlement

    def _settle(self) -> None:
        """Choose a region for a tape with none, and refuse options that no row could use."""
        table = self._calibration
        for option, name, known, spellings in (
            ("--region", self._region, table.region, table.region_spellings),
            ("--settlement", self._settlement, table.settlement, table.settlement_spellings),
        ):
            if name and not known(name):
                offered = either(list(dict.fromkeys(spellings.values()))[:15])
                raise InputError(f'{option} is "{name}", which is not known; use {offered}.')
        if self._tape.has(REGION):
            return
        if not self._region:
            regions = list(dict.fromkeys(place.region for place in table.places))
            whole = table.region("Aggregate") or table.region("National")
            if whole is None and len(regions) > 1:
                remedy = "give --region" if self._tape.is_file else "add a column region with"
                raise InputError(
                    "The tape has no region, and the calibration has no Aggregate or National; "
                    f"{remedy} {either(regions[:15])}."
                )
            self._region = whole or regions[0]
            remedy = "--region chooses another" if self._tape.is_file else "add a column region"
            self.notes.append(
                f"The tape has no region, so every loan is scored as {self._region}; {remedy}."
            )
        kinds = {kind for region, kind in table.rows if region == table.region(self._region)}
        if self._settled and kinds == {"", "all"}:
            self._settled = False
            self.notes.append(f"{self._region} has no settlement types, so that column is unused.")
        if not self._settled:
            region_params(self._region, self._default_settlement(self._region), self._tl, table)
