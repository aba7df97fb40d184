"""A tape's loans with their LGD and expected loss, and the rows that are written for them."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from lgd_xl.models.arrays import Floats, Numbers, in_chunks
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.expected_lgd import unchecked_lgd
from lgd_xl.models.collateral.regions import RegionParams
from lgd_xl.models.collateral.totals import LTV_BANDS, Totals, ltv_band
from lgd_xl.models.names import name_key
from lgd_xl.tables.parsing import parse_numbers
from lgd_xl.tables.tape import Loans, Tape
from lgd_xl.tables.tape_places import Places
from lgd_xl.tables.vocabulary import EAD, PD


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
        self._tape, self._terms = tape, terms
        self._places = Places(tape, terms.tl, calibration, region, settlement)
        self.notes = list(self._places.notes)
        self.by_region, self.by_band = Totals(), Totals(LTV_BANDS)
        self.has_loss = tape.has(PD) and tape.exposure is not None
        self._note_loss()
        added = ["lgd", *["expected_loss"] * self.has_loss, "problem"]
        self._headers = [*self._kept_headers(added), *added]

    def score(self, loans: Loans) -> Scored:
        lgd = np.full(len(loans.table), np.nan)
        groups = np.zeros(len(lgd), dtype=np.intp)
        names: dict[str, int] = {}
        for region, params, rows in self._places.of(loans):
            usable = rows[~np.isnan(loans.ltv[rows])]
            lgd[usable] = self._lgd(loans.ltv[usable], params)
            groups[rows] = names.setdefault(region, len(names))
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

    def _lgd(self, ltv: Floats, params: RegionParams) -> Numbers:
        *sale, shock = self._terms
        with np.errstate(divide="ignore"):
            mu = params.mu + np.log1p(shock)
        return in_chunks(unchecked_lgd, ltv.shape, ltv, mu, params.sigma, *sale)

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
