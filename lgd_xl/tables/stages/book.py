"""A book of loans or pools by stage: its exposures, and the terms that its losses need."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models import ranges
from lgd_xl.models.arrays import Floats
from lgd_xl.models.collateral.calibration import Calibration
from lgd_xl.models.collateral.regions import region_params
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.pricing import inputs
from lgd_xl.models.pricing.schedule import kind_codes
from lgd_xl.models.stages import staging
from lgd_xl.models.stages.provisions import Loans
from lgd_xl.models.stages.staging import CLEAN, DEFAULTED, DEFAULTED_AFTER, LATE_AFTER, STAGES
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.default_panel import REPAID
from lgd_xl.tables.loan_lives import refuse_rows
from lgd_xl.tables.padding import unpadded
from lgd_xl.tables.parsing import parse_labels
from lgd_xl.tables.stages import names
from lgd_xl.tables.stages.matrix import has_header
from lgd_xl.tables.stages.panel import StagedPanel, staged_panel
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import DPD, LOAN_ID, LTV, PERIOD, REGION, SETTLEMENT, ColumnName

MONTHS = ColumnName(
    "months", "remaining months, months left, remaining term, hátralévő futamidő, hátralévő hónapok"
)
RATE = ColumnName("rate", "interest rate, annual rate, eir, kamat, kamatláb")
KIND = ColumnName("kind", "repayment type, törlesztés típusa")
_LIKE_A_REGION = re.compile("regio|county|megye|province|^nuts")


@dataclass(frozen=True)
class StageBook:
    """`groups` is empty for a book with none. `today` is known if the book came from a panel."""

    table: Table
    ead: Floats
    stage: NDArray[np.intp]
    group: NDArray[np.intp]
    groups: list[str]
    today: Cell = None

    @property
    def opening(self) -> Floats:
        """Exposure by group and stage."""
        size = 4 * (len(self.groups) or 1)
        sums = np.bincount(self.group * 4 + self.stage, self.ead, size)
        return sums.reshape(-1, 4).astype(np.float64)

    def refuse_unread_places(self, calibration: Calibration | None) -> None:
        """A book that says where its properties are must not pass for one that does not."""
        table = self.table
        if table.has(REGION) or (calibration is not None and len(calibration.places) == 1):
            return
        settlement = table.find(SETTLEMENT)
        for at, header in enumerate(table.headers):
            if header == settlement:
                remedy = "add one"
            elif _LIKE_A_REGION.search(name_key(header)):
                remedy = "head it region"
            else:
                continue
            if not parse_labels(table.frame.iloc[:, at].drop_duplicates()).blank.all():
                raise UnknownNameError(
                    f'{table.name} has the column "{header}" but no column region; {remedy}, or '
                    f'leave "{header}" out to value every property in one market.'
                )

    def loans(self, calibration: Calibration) -> Loans:
        """A term is rounded to whole months, and a loan at its maturity has one left."""
        table = self.table
        ltv = table.numbers(LTV, ranges.LTV)
        months = table.numbers(MONTHS, replace(inputs.MONTHS, low=0)).round().clip(1)
        rate = table.numbers(RATE, inputs.RATE)
        codes, kinds = table.codes(KIND, optional=True)
        try:
            kind = kind_codes([name or "annuity" for name in kinds])[codes]
        except InputError as error:
            raise _in_row(error, table, KIND, codes) from None
        place = _places(table, calibration)
        return Loans(self.ead, self.stage, self.group, place, ltv, months, rate, kind)


def read_book(
    given: Grid | Table | StagedPanel, periods_per_year: float | None = None
) -> StageBook:
    """Rows of loans or pools, four balances, or a panel, whose last period is the book."""
    table, today = _book_cells(given) if isinstance(given, list) else given, None
    if isinstance(table, Table) and _is_panel(table):
        table = staged_panel(table, periods_per_year)
    if isinstance(table, StagedPanel):
        today = table.clock.label(table.origin + table.last)
        table = table.closing_book()
    elif (repaid := table.flags(REPAID, optional=True)).any():
        if repaid.all():
            raise MissingValueError(
                f"Every loan in {table.name} is repaid; give a book with open loans."
            )
        table = table.take(~repaid)
    stage = _stages(table)
    ead = table.numbers(names.exposure_column(table), names.EXPOSURE)
    group, groups = np.zeros(len(table), dtype=np.intp), list[str]()
    if table.has(names.GROUP):
        group, groups = names.sorted_groups(table, names.GROUP)
    return StageBook(table, ead, stage, group, groups, today)


def _book_cells(cells: Grid) -> Table:
    grid = unpadded(cells)
    if sum(map(len, grid)) != 4 or has_header(grid):
        return Table.from_cells("book", cells)
    balances = np.ravel(names.EXPOSURE.named("book").check(names.numbers_in(grid, "book")))
    rows: Grid = [[stage, float(ead)] for stage, ead in zip(STAGES, balances, strict=True)]
    return Table.from_cells("book", [["stage", "ead"], *rows])


def _is_panel(table: Table) -> bool:
    """Summing a loan's rows over time would multiply the book."""
    if not table.has(PERIOD) or len(table.codes(PERIOD, optional=True).labels) == 1:
        return False
    if not table.has(LOAN_ID):
        raise InputError(
            f"{table.name} has several values of {table.header(PERIOD)} and no loan_id; keep "
            "today's rows only, or leave that column out."
        )
    return len(table.codes(LOAN_ID).labels) < len(table)


def _stages(table: Table) -> NDArray[np.intp]:
    """The column stage beats dpd short of default. A plain 1 is 1a, or 1b by worst_dpd."""
    was_late = table.numbers(names.WORST_DPD, staging.WORST_DPD, 0.0) > LATE_AFTER
    if not table.has(names.STAGE):
        if not table.has(DPD):
            raise UnknownNameError(f"{table.name} has no column stage or dpd; add one of them.")
        return staging.stage_codes(table.numbers(DPD, staging.DPD), was_late).astype(np.intp)
    codes, labels = table.codes(names.STAGE)
    plain = np.array([names.stage_of(f"{label}a") == CLEAN for label in labels])
    stages = [CLEAN if one else names.stage_of(x) for x, one in zip(labels, plain, strict=True)]
    if None in stages:
        code = stages.index(None)
        place = table.place(names.STAGE, int((codes == code).argmax()))
        raise UnknownNameError(f"{place} {unknown_name(labels[code], STAGES)}")
    stage = np.asarray(np.array(stages, dtype=np.intp)[codes] + (plain[codes] & was_late))
    refuse_rows(
        table,
        DPD,
        (stage != DEFAULTED) & (table.numbers(DPD, default=0.0) > DEFAULTED_AFTER),
        f"is over {DEFAULTED_AFTER}, but the row is not in stage 3; correct its stage or its dpd, "
        "or leave the column dpd out to keep the stages as given.",
    )
    return stage


def _places(table: Table, calibration: Calibration) -> NDArray[np.intp]:
    """Each loan's row of the calibration. A book with no region is Aggregate or National."""
    if not table.has(REGION):
        for whole in ("Aggregate", "National"):
            if (row := calibration.rows.get((calibration.region(whole) or "", ""))) is not None:
                return np.full(len(table), row)
        if len(calibration.places) == 1:
            return np.zeros(len(table), dtype=np.intp)
    regions, kinds = table.codes(REGION), table.codes(SETTLEMENT, optional=True)
    pairs, codes = np.unique(regions.codes * len(kinds.labels) + kinds.codes, return_inverse=True)
    region, kind = (
        regions.labels[pairs // len(kinds.labels)],
        kinds.labels[pairs % len(kinds.labels)],
    )
    try:
        region_params(region, kind, 0.0, calibration)
    except InputError as error:
        about_region = error.culprits is not None and error.culprits.argument == REGION.name
        raise _in_row(error, table, REGION if about_region else SETTLEMENT, codes) from None
    rows = [
        calibration.rows[calibration.region(r) or "", (s and calibration.settlement(s)) or ""]
        for r, s in zip(region, kind, strict=True)
    ]
    return np.asarray(np.array(rows)[codes])


def _in_row(
    error: InputError, table: Table, column: ColumnName, codes: NDArray[np.intp]
) -> InputError:
    """A refusal of a distinct label, reworded to name the first row that has it."""
    if (culprits := error.culprits) is not None:
        error.culprits = replace(
            culprits, mask=culprits.mask[codes], complaint=lambda i: culprits.complaint(codes[i])
        )
    return table.located(error, column)
