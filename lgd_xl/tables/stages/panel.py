"""A panel's stages, its migration matrices and the slopes between its moves."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, InputError, MissingValueError
from lgd_xl.models.ranges import Range
from lgd_xl.models.runs import ever, last_rows
from lgd_xl.models.stages import staging
from lgd_xl.models.stages.link import FEWEST_CHANGES, fit_slope
from lgd_xl.models.stages.migrations import Migrations, StagedRows, count_migrations, row_shares
from lgd_xl.models.stages.shift import LINKS
from lgd_xl.models.stages.staging import DEFAULTED, LATE_AFTER, STAGES
from lgd_xl.tables.cells import Cell
from lgd_xl.tables.default_panel import REPAID, DefaultPanel, read_defaults
from lgd_xl.tables.panel import Panel, read_panel
from lgd_xl.tables.stages import names
from lgd_xl.tables.stages.clock import Clock
from lgd_xl.tables.stages.matrix import TO_STAGES
from lgd_xl.tables.table import PeriodNumbers, Table
from lgd_xl.tables.vocabulary import DPD

if TYPE_CHECKING:
    import pandas as pd

MONTHS = Range("months", 1, 120)


@dataclass(frozen=True)
class StagedPanel:
    """Read once for the matrix, the slopes and the closing book. Period 0 is step `origin`."""

    panel: Panel
    rows: StagedRows
    clock: Clock
    origin: int
    _counted: dict[tuple[str, int], tuple[Migrations, list[str]]] = field(default_factory=dict)

    @property
    def last(self) -> int:
        return int(self.rows.period.max())

    def migrations(self, by: str | None, months: int) -> tuple[Migrations, list[str]]:
        """With the groups' labels. A loan's group is that of the opening period."""
        table, (span, odd) = self.panel.table, divmod(months, self.clock.months)
        if odd:
            raise InputError(
                f"months is {months}, but the periods of {table.name} are {self.clock.months} "
                "months apart; give a multiple of that."
            )
        if span > self.last:
            raise MissingValueError(
                f"{table.name} covers {self.last * self.clock.months} months, and a move takes "
                f"{months}; add periods{'' if self.clock.dated else ', or set periods_per_year'}."
            )
        if (key := (by or "", span)) not in self._counted:
            group, labels = np.zeros(len(table), dtype=np.int64), [names.ALL]
            if by:
                codes, labels = names.sorted_groups(table, by)
                group = codes[self.panel.order]
            if len(labels) > 1000:
                raise InputError(f"by is {by}, which has {len(labels):,} values; band them first.")
            self._counted[key] = count_migrations(self.rows, span, group, len(labels)), labels
        return self._counted[key]

    def yearly_moves(self) -> Floats:
        """Exposure by opening period, from and to. Any grouping already counted will serve."""
        counted = (by for by, span in self._counted if span * self.clock.months == 12)
        return np.asarray(self.migrations(next(counted, None), 12)[0].ead.sum(axis=1))

    def closing_book(self) -> Table:
        """The last period's rows that are not repaid, with `stage` from each loan's history."""
        closing = (self.rows.period == self.last) & ~self.rows.repaid & (self.rows.ead > 0)
        if not closing.any():
            raise MissingValueError(
                f"Every loan in the last period of {self.panel.table.name} is repaid; give a book "
                "with open loans."
            )
        book = self.panel.table.take(self.panel.order[closing])
        stages = np.array(STAGES, dtype=object)[self.rows.stage[closing]]
        return replace(book, frame=book.frame.assign(stage=stages))


def staged_panel(
    panel: Table | Panel | DefaultPanel | StagedPanel, periods_per_year: float | None = None
) -> StagedPanel:
    """Exposures, repayments and defaults are those of `DEFAULT_RATES`, read by the same code."""
    if isinstance(panel, StagedPanel):
        return panel
    if isinstance(panel, Table):
        panel = read_panel(panel)
    defaults = panel
    if isinstance(defaults, Panel):
        defaults = read_defaults(defaults, periods_per_year=periods_per_year)
    if defaults.months != 12:
        raise InputError("The panel's default flags must look 12 months ahead; read it again.")
    panel, table, ead = defaults.panel, defaults.panel.table, defaults.ead
    clock = Clock.of(PeriodNumbers(panel.period, panel.dated), periods_per_year, table)
    steps, dpd = clock.steps(panel.period), panel.numbers(DPD, staging.DPD, 0.0)
    late = dpd > LATE_AFTER
    if table.has(names.WORST_DPD):
        late |= panel.numbers(names.WORST_DPD, staging.WORST_DPD, 0.0) > LATE_AFTER
    last = last_rows(panel.first)
    repaid = last & (
        ever(panel.flags(REPAID, optional=True), panel.first) if table.has(REPAID) else ead == 0
    )
    origin = int(steps.min())
    stage = staging.stage_codes(dpd, ever(late, panel.first))
    rows = StagedRows(panel.first, steps - origin, stage, ead, repaid, defaults.outcomes.status)
    return StagedPanel(panel, rows, clock, origin)


def matrix_table(
    panel: StagedPanel,
    by: str | None = None,
    start: Cell = None,
    end: Cell = None,
    months: float = 12,
) -> pd.DataFrame:
    """Every move of `months` between `start` and `end`, pooled; by default only the latest."""
    import pandas as pd

    length = names.whole(MONTHS, months)
    counted, groups = panel.migrations(by, length)
    window = _openings(panel, start, end, length)
    ead, loans, left_out, at_risk, defaulted = (
        values[window].sum(axis=0) for values in vars(counted).values()
    )
    if not ead[:, :DEFAULTED].any():
        raise MissingValueError(
            f"No performing exposure of {panel.panel.table.name} can be followed for {length} "
            "months in these periods; check the loan ids, or give an earlier start."
        )
    if left_out.sum() > ead[:, :DEFAULTED].sum():
        raise MissingValueError(
            f"Over half of the performing exposure of {panel.panel.table.name} vanishes within "
            f"{length} months, which would leave mainly defaults; mark repaid loans in a column "
            "repaid."
        )
    chances = row_shares(ead, row_shares(ead.sum(axis=0), np.eye(4)))
    exposure = ead.sum(axis=-1)
    source = np.where(exposure > 0, "observed", np.where(exposure.any(0), "all groups", "empty"))
    source[:, DEFAULTED] = "no exit"
    with np.errstate(invalid="ignore"):
        default_rate = np.where(length == 12, defaulted / at_risk, np.nan)
    columns = {"group": np.repeat(groups, 4)} if by else {}
    return pd.DataFrame(
        columns
        | {"stage": STAGES * len(groups)}
        | dict(zip(TO_STAGES, chances.reshape(-1, 4).T, strict=True))
        | {"ead": exposure.ravel(), "loans": loans.ravel(), "ead_left_out": left_out.ravel()}
        | {"default_rate": np.repeat(default_rate, 4), "months": float(length)}
        | {"source": source.ravel()}
    )


def _openings(panel: StagedPanel, start: Cell, end: Cell, months: int) -> slice:
    clock, name, span = panel.clock, panel.panel.table.name, months // panel.clock.months

    def position(argument: str, cell: Cell, low: int, high: int) -> int:
        step = clock.step_of(cell, argument, name)
        if not low <= step - panel.origin <= high:
            raise InputError(
                f"{argument} is {clock.shown(step)}, which leaves no move of {months} months in "
                f"{name}; give one from {clock.shown(panel.origin + low)} to "
                f"{clock.shown(panel.origin + high)}."
            )
        return step - panel.origin

    last = (panel.last if end is None else position("end", end, span, panel.last)) - span
    return slice(last if start is None else position("start", start, 0, last), last + 1)


def link_table(panel: StagedPanel, output: str = "slopes") -> pd.DataFrame:
    """A move with too little history keeps its published slope, and `source` says so."""
    import pandas as pd

    wanted = names.chosen_output(output, ("slopes", "history"))
    rates = row_shares(panel.yearly_moves(), np.nan)
    history = {}
    for link in LINKS:
        history[link.move] = rates[:, link.start, link.end]
        history[link.driver] = rates[:, link.start, DEFAULTED]
    if wanted == "history":
        periods = [panel.clock.label(panel.origin + at) for at in range(len(rates))]
        return pd.DataFrame({"period": periods} | history)

    per_year = 12 // panel.clock.months
    fits = [fit_slope(history[link.move], history[link.driver], per_year) for link in LINKS]
    if all(np.isnan(fit.slope) for fit in fits):
        raise FitError(
            f"{panel.panel.table.name} has no move with {FEWEST_CHANGES} annual changes between "
            "rates above 0 and below 1; add periods or loans, or use the published slopes."
        )
    rows = [
        (link.move, link.driver, link.published, fit.se, fit.n, link.published, "published")
        if np.isnan(fit.slope)
        else (link.move, link.driver, *fit, link.published, "fitted")
        for link, fit in zip(LINKS, fits, strict=True)
    ]
    return pd.DataFrame(rows, columns=["move", "on", "slope", "se", "n", "published", "source"])
