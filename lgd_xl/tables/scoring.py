"""A tape's loans with their LGD and expected loss, and the rows that are written for them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.calibration import BUILT_IN, Calibration
from lgd_xl.models.collateral.regions import region_lgd
from lgd_xl.models.collateral.totals import LTV_BANDS, Totals, ltv_band
from lgd_xl.models.errors import InputError
from lgd_xl.models.names import either, name_key
from lgd_xl.tables.parsing import parse_numbers
from lgd_xl.tables.tape import Loans, Tape
from lgd_xl.tables.vocabulary import EAD, PD, REGION, SETTLEMENT


class Terms(NamedTuple):
    """The sale and the price shock, in `region_lgd`'s order."""

    k: float
    r: float
    td: float
    tl: float
    shock: float


@dataclass(frozen=True)
class Scored:
    """NaN where a loan has no result; `loans.problems` says why."""

    loans: Loans
    lgd: Floats
    expected_loss: Floats


class Scorer:
    """Scores a tape chunk by chunk. `region` and `settlement` serve the rows that have none."""

    def __init__(
        self,
        tape: Tape,
        terms: Terms,
        calibration: Calibration | None = None,
        region: str | None = None,
        settlement: str | None = None,
    ) -> None:
        self._tape, self._terms, self._calibration = tape, terms, calibration or BUILT_IN
        self._region, self._settlement = region or "", settlement or ""
        self._settled = tape.has(SETTLEMENT)
        self.notes: list[str] = []
        self.by_region, self.by_band = Totals(), Totals(LTV_BANDS)
        self.has_loss = tape.has(PD) and tape.exposure is not None
        self._settle_place()
        self._note_loss()
        added = ["lgd", *["expected_loss"] * self.has_loss, "problem"]
        self._headers = [*self._kept_headers(added), *added]

    def score(self, loans: Loans) -> Scored:
        lgd = np.full(len(loans.table), np.nan)
        groups = np.zeros(len(lgd), dtype=np.intp)
        names: dict[str, int] = {}
        for region, settlement, rows in self._places(loans):
            usable = rows[~np.isnan(loans.ltv[rows])]
            try:
                lgd[usable] = self._lgd(loans.ltv[usable], region, settlement)
            except InputError as error:
                sentence = str(error)
                if not settlement and sentence.startswith("settlement"):
                    sentence += " --settlement gives one to every row that has none."
                for index in rows.tolist():
                    loans.problems.add(index, sentence)
            else:
                name = self._calibration.region(region) or region
                groups[rows] = names.setdefault(name, len(names))
        loss = loans.pd * lgd * loans.ead
        done = ~np.isnan(lgd)
        weights = loans.ead if self._tape.exposure else np.ones(len(lgd))
        figures = [column[done] for column in (weights, loans.ltv, lgd, loss)]
        self.by_region.add(list(names), groups[done], *figures)
        self.by_band.add(LTV_BANDS, ltv_band(loans.ltv[done]), *figures)
        return Scored(loans, lgd, loss)

    def rows(self, scored: Scored, *, typed: bool) -> pd.DataFrame:
        """The tape's rows and the results. `typed` turns the tape's text numbers into numbers."""
        table, problems = scored.loans.table, scored.loans.problems
        frame = table.frame.copy(deep=False)
        for column in self._tape.number_columns if typed else []:
            if table.cells(column).dtype.kind not in "fiu":
                numbers = parse_numbers(table.cells(column), table.decimal_mark).values
                frame[table.header(column)] = numbers
        width = frame.shape[1]
        frame.columns = pd.RangeIndex(width)
        which = np.zeros(len(table), dtype=np.intp)
        which[list(problems)] = np.arange(1, len(problems) + 1)
        sentences = pa.array([None, *problems.values()], pa.string()).take(which)
        results: list[Any] = [scored.lgd, *[scored.expected_loss] * self.has_loss]
        for values in (*results, pd.arrays.ArrowExtensionArray(sentences)):
            frame[frame.shape[1]] = values
        if broken := [row for row in table.left_out if row.broken]:
            separator = self._tape.dialect.separator if self._tape.dialect else ","
            lines = [
                [
                    *[*row.cells, *[None] * width][: width - 1],
                    separator.join(map(str, row.cells[width - 1 :])),  # No cell is lost.
                    *[np.nan] * len(results),
                    f"The row {row.reason}",
                ]
                for row in broken
            ]
            frame = pd.concat([frame, pd.DataFrame(lines).astype(frame.dtypes)])
            frame = frame.iloc[np.argsort(np.append(table.rows, [row.row for row in broken]))]
        frame.columns = pd.Index(self._headers)
        return frame

    def _lgd(self, ltv: Floats | float, region: str, settlement: str) -> Any:
        return region_lgd(ltv, region, settlement, *self._terms, calibration=self._calibration)

    def _places(self, loans: Loans) -> Iterator[tuple[str, str, NDArray[np.intp]]]:
        """Each distinct region and settlement, with the positions of its rows."""
        regions = loans.table.codes(REGION, optional=True)
        kinds = loans.table.codes(SETTLEMENT, optional=True)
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

    def _settle_place(self) -> None:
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
                raise InputError(
                    "The tape has no region, and the calibration has no Aggregate or National; "
                    f"give --region {either(regions[:15])}."
                )
            self._region = whole or regions[0]
            self.notes.append(
                f"The tape has no region, so every loan is scored as {self._region}; --region "
                "chooses another."
            )
        kinds = {kind for region, kind in table.rows if region == table.region(self._region)}
        if self._settled and kinds == {"", "all"}:
            self._settled = False
            self.notes.append(f"{self._region} has no settlement types, so that column is unused.")
        if not self._settled:
            self._lgd(1.0, self._region, self._default_settlement(self._region))

    def _note_loss(self) -> None:
        exposure = self._tape.exposure
        if exposure and exposure is not EAD:
            self.notes.append(f"The exposure is {self._tape.sample.header(exposure)}.")
        if not self.has_loss:
            lacking = ["pd"] * (not self._tape.has(PD)) + ["ead or balance"] * (not exposure)
            self.notes.append(f"No expected_loss: the tape has no {' and no '.join(lacking)}.")

    def _kept_headers(self, added: list[str]) -> list[str]:
        """The tape's headers. One that a result would take is renamed, never overwritten."""
        headers = self._tape.sample.headers
        for position, header in enumerate(headers):
            if name_key(header) in map(name_key, added):
                name = f"{header}_previous"
                while name in headers:
                    name += "_previous"
                headers[position] = name
                self.notes.append(f"The tape's own {header} is kept as {name}.")
        return headers
