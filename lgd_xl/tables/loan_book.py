"""A tape's usable loans as a `Book`, with the account of the rows that were not."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.totals import LTV_BANDS, ltv_band
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import either, name_key
from lgd_xl.models.portfolio.book import COLLATERAL, Book, Scenario
from lgd_xl.models.ranges import MISSING
from lgd_xl.tables import parsing
from lgd_xl.tables.files.header import is_one_of
from lgd_xl.tables.files.reader import Progress
from lgd_xl.tables.numbers import is_missing
from lgd_xl.tables.table import LeftOut
from lgd_xl.tables.tape import Loans, Tape
from lgd_xl.tables.tape_places import Places
from lgd_xl.tables.vocabulary import EAD, LGD, PD, REGION, SEGMENT, ColumnName

FOREIGN = ColumnName("foreign_currency", "fx, fx loan, is fx, devizahitel, devizás")
CURRENCY = ColumnName("currency", "ccy, loan currency, denomination, deviza, devizanem, pénznem")
BOOK_COLUMNS = (FOREIGN, CURRENCY, SEGMENT)

_FORINT = "HUF"
_CODES = {"ft": _FORINT, "forint": _FORINT, "euro": "EUR", "deviza": "FX", "foreign": "FX"}
_BLANK = "(blank)"


def pd_columns(scenario: Scenario) -> list[ColumnName]:
    """The columns of PDs, besides `pd`, that a tape must be opened with."""
    return [ColumnName(scenario.pd_stress)] if isinstance(scenario.pd_stress, str) else []


def has_currencies(tape: Tape) -> bool:
    return tape.sample.has(FOREIGN) or tape.sample.has(CURRENCY)


@dataclass
class BookReader:
    """Only the columns that the scenario and the rule use can make a row unusable.

    `warnings` are those of the `notes` that tell of an LGD other than the tape suggests.
    """

    tape: Tape
    scenario: Scenario
    lgd_rule: str
    tl: float
    calibration: Calibration | None = None
    by: str | None = None
    home_currency: str | None = None
    region: str | None = None
    settlement: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def __post_init__(self) -> None:
        if not self._home:
            raise InputError(f'home_currency is "{self.home_currency}"; write a code like HUF.')
        self._check_columns()
        self._places = None
        if self.lgd_rule == COLLATERAL:
            self._places = Places(
                self.tape, self.tl, self.calibration, self.region, self.settlement
            )
            self.warnings += self._places.notes
        self.warnings += [
            f'The tape\'s own {header} is unused: LGDs come from the LTV, by "{self.lgd_rule}".'
            for header in self.tape.sample.headers
            if is_one_of(header, [LGD])
        ]
        self.notes += self.warnings
        self._currencies: set[str] = set()
        self._segments: dict[str, int] = {}
        self._by = self._segment_column()

    def read(self, progress: Progress | None = None) -> Book:
        parts = [self._part(loans) for loans in self.tape.chunks(progress)]
        self.problems.sort()
        self._settle_currencies()
        columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        names = np.array(list(self._segments), dtype=object)
        used = sorted(np.unique(columns["segment"]).tolist(), key=lambda i: _natural(names[i]))
        positions = np.zeros(len(names), dtype=np.intp)
        positions[used] = np.arange(len(used))
        columns["segment"] = positions[columns["segment"]]
        return Book(**columns, segments=tuple(names[used]))

    def require_loans(self, book: Book) -> None:
        if not len(book.ead):
            first = "".join(f" Row {row}: {sentence}" for row, sentence in self.problems[:1])
            raise MissingValueError(f"No row of {self.tape.sample.name} can be used.{first}")

    def _check_columns(self) -> None:
        tape = self.tape
        for column in (PD, tape.exposure or EAD, *pd_columns(self.scenario)):
            header = tape.sample.header(column)
            if not tape.has(column):
                raise MissingValueError(
                    f"{tape.sample.name} has no values under {header}; add them."
                )
        if tape.exposure and tape.exposure is not EAD:
            self.notes.append(f"The exposure is {tape.sample.header(tape.exposure)}.")
        if self.scenario.fx_change and not has_currencies(tape):
            raise UnknownNameError(
                f"{tape.sample.name} does not say which loans the exchange rate affects; add a "
                "column currency, or foreign_currency with 1 and 0."
            )

    def _segment_column(self) -> ColumnName | None:
        """None stands for the LTV bands."""
        sample = self.tape.sample
        if not self.by:
            return SEGMENT if sample.has(SEGMENT) else REGION if self.tape.has(REGION) else None
        known = {name_key(column.name): column for column in (REGION, *BOOK_COLUMNS)}
        column = known.get(name_key(self.by), ColumnName(self.by))
        if name_key(self.by) == "ltvband" and not sample.has(column):
            return None
        sample.header(column)
        return column

    def _part(self, loans: Loans) -> dict[str, NDArray[Any]]:
        table, problems = loans.table, loans.problems
        mu, sigma, idio_vol = np.full((3, len(table)), np.nan)
        segment = self._segment(loans)
        for region, params, rows in self._places.of(loans) if self._places else ():
            mu[rows], sigma[rows], idio_vol[rows] = params.mu, params.sigma, params.idio_vol
            if self._by is REGION:  # Counties, and other spellings, count under their region.
                segment[rows] = self._code(region)
        stressed = next(iter(pd_columns(self.scenario)), None)
        columns = {
            "ead": loans.ead,
            "pd": loans.pd,
            "stressed_pd": self.tape.numbers(table, stressed, problems),
            "ltv": loans.ltv,
            "foreign": self._foreign(loans),
            "mu": mu,
            "sigma": sigma,
            "idio_vol": idio_vol,
            "segment": segment,
        }
        self.problems += [(int(table.rows[index]), text) for index, text in problems.items()]
        self.problems += [(r.row, f"The row {r.reason}") for r in table.left_out if r.broken]
        self.left_out += [row for row in table.left_out if not row.broken]
        return {name: np.delete(values, list(problems)) for name, values in columns.items()}

    def _code(self, segment: str) -> int:
        return self._segments.setdefault(segment, len(self._segments))

    def _segment(self, loans: Loans) -> NDArray[np.intp]:
        if self._by is None:
            codes, labels = ltv_band(np.nan_to_num(loans.ltv)), list(LTV_BANDS)
        else:
            parsed, found = parsing.parse_codes(loans.table.cells(self._by))
            codes, labels = parsed.values, found.tolist()
        return np.array([self._code(label or _BLANK) for label in labels], dtype=np.intp)[codes]

    def _foreign(self, loans: Loans) -> NDArray[np.bool_]:
        table = loans.table
        if not self.scenario.fx_change:
            return np.zeros(len(table), dtype=bool)
        header = table.find(FOREIGN) or table.header(CURRENCY)
        if table.has(FOREIGN):
            parsed = parsing.parse_flags(table.cells(FOREIGN))
            foreign = parsed.values == 1
        else:
            parsed, labels = parsing.parse_codes(table.cells(CURRENCY))
            codes = [_currency(label) for label in labels]
            self._currencies.update(filter(None, codes))
            foreign = np.array([code != self._home for code in codes], dtype=bool)[parsed.values]
            unknown = np.array([not code for code in codes], dtype=bool)[parsed.values]
            for index in np.flatnonzero(unknown).tolist():
                if label := labels[parsed.values[index]]:
                    loans.problems.add(index, f'{header} is "{label[:30]}"; write a code like CHF.')
        for index, fault in parsed.faults.items():
            loans.problems.add(index, f"{header} {fault.complaint}")
        for index in np.flatnonzero(parsed.blank).tolist():
            loans.problems.add(index, f"{header} {MISSING}")
        return np.asarray(foreign)

    @property
    def _home(self) -> str:
        return _currency(self.home_currency or _FORINT)

    def _settle_currencies(self) -> None:
        """A home currency that no loan has is more likely a mistake than a wholly foreign book."""
        if not self._currencies:
            return
        if self._home not in self._currencies:
            option = "--home-currency" if self.tape.is_file else "home_currency"
            raise InputError(
                f"No loan is in the home currency, {self.home_currency or _FORINT}; give {option} "
                f"{either(sorted(self._currencies)[:10])}, or add a column foreign_currency with "
                "1 and 0."
            )
        foreign = ", ".join(sorted(self._currencies - {self._home})) or "none"
        self.notes.append(
            f"Amounts are taken to be in {self._home}. Foreign currencies: {foreign}."
        )


def _currency(label: str) -> str:
    """The three-letter code, or FX; empty if the label is none."""
    key = "" if is_missing(label) else name_key(label)
    return _CODES.get(key) or (key.upper() if re.fullmatch(r"[a-z]{3}|fx", key) else "")


def _natural(label: str) -> tuple[int, list[str | int]]:
    """Sorts 9 before 10, and the LTV bands in their own order."""
    parts = re.split(r"([0-9]{1,18})", label.casefold())
    band = LTV_BANDS.index(label) if label in LTV_BANDS else len(LTV_BANDS)
    return band, [int(part) if position % 2 else part for position, part in enumerate(parts)]
