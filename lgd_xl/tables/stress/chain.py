"""The steps in order, on a panel that is read and ordered once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lgd_xl.models.errors import FitError, InputError
from lgd_xl.models.macro.backtest import DEFAULT_HORIZON
from lgd_xl.models.macro.checks import FAIL
from lgd_xl.models.macro.model import FLOOR
from lgd_xl.models.risk_groups.flags import Status
from lgd_xl.models.stages.staging import DEFAULTED
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.default_panel import REPAID, DefaultPanel, rates_table, read_defaults
from lgd_xl.tables.macro_model.checks import CHECKS, check_table
from lgd_xl.tables.macro_model.history import fit_macro_model
from lgd_xl.tables.macro_model.stored import MacroModel, macro_model_table
from lgd_xl.tables.panel import read_panel
from lgd_xl.tables.stages.names import GROUP
from lgd_xl.tables.stages.panel import StagedPanel, link_table, matrix_table, staged_panel
from lgd_xl.tables.stages.stress import StressEcl, read_stress
from lgd_xl.tables.stress.account import NO_COLUMN, Account, Row
from lgd_xl.tables.stress.book import closing_loans, require_ltv
from lgd_xl.tables.stress.groups import Grouping, find_groups
from lgd_xl.tables.stress.options import Options
from lgd_xl.tables.stress.scenarios import history_before, scenario_paths
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import DPD, LOAN_ID, LTV, PERIOD

PANEL_COLUMNS = (LOAN_ID, PERIOD, DPD, REPAID, LTV)


@dataclass(frozen=True)
class StressTest:
    """The frames are laid out as the spreadsheet functions return them.

    `matrix_start` is where the moves that make the matrices begin. `outcomes` counts the panel's
    rows by `Status`. `panel_months` is the length of a period, or 0 for plain numbers.
    """

    sources: dict[str, str]
    options: Options
    today: str
    panel_months: int
    outcomes: list[int]
    grouping: Grouping
    rates: pd.DataFrame
    model: MacroModel
    checks: pd.DataFrame
    paths: pd.DataFrame
    matrix: pd.DataFrame
    matrix_start: str
    slopes: pd.DataFrame | None
    ecl: StressEcl
    account: Account


def run_stress_test(
    panel: Table,
    macro: Table,
    scenarios: Sequence[Table],
    options: Options | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> StressTest:
    options, account = options or Options(), Account()
    for table in (panel, macro, *scenarios):
        account.record_reading(table)
    require_ltv(panel)
    book = read_defaults(read_panel(panel))
    book.require_outcomes()
    _record_lost_loans(book, account)
    progress(0.2)
    grouping = find_groups(book, options, account)
    progress(0.55)
    staged = _staged(book, grouping)
    today = staged.origin + staged.last
    ends = (today + 1) * staged.clock.months if staged.clock.dated else today + 1

    rates = rates_table(book, grouping.member, grouping.names).dropna(axis=1, how="all")
    steps = staged.clock.steps(Table.from_frame("default_rates", rates).periods(PERIOD).numbers)
    rates["period"] = [staged.clock.label(step) for step in steps.tolist()]
    macro = history_before(macro, scenarios, ends - 1, account)
    with _doing("Fitting the default rates to the macro history"):
        model, checks = _macro_model(Table.from_frame("default_rates", rates), macro, options)
    now, odd = divmod(ends, model.clock.span or 1)
    if odd:
        raise InputError(
            f"{panel.name} ends in {staged.clock.shown(today)}, within a period of {macro.name}; "
            "end the panel where such a period ends."
        )
    with _doing("Projecting the scenarios"):
        paths = scenario_paths(model, macro, scenarios, now - 1, options.house_prices, account)
    progress(0.65)

    matrix, start = _matrix(staged, options.start, account)
    slopes = _slopes(staged, options.fit_slopes)
    loans = closing_loans(staged, options, account)
    progress(0.8)
    with _doing("Working out the provisions"):
        stress = read_stress(
            loans,
            Table.from_frame("The stage matrix", matrix),
            Table.from_frame("The scenario input", paths),
            slopes=_grid(slopes) if options.fit_slopes else None,
            as_of=model.clock.label(now - 1),
            years=options.years,
        )
        terms = options.k, options.r, options.sale_lag, options.prepayment, options.reversion
        ecl = stress.provisions(*terms, options.calibration)
    _record_doubts(checks, ecl, account)
    progress(1.0)
    sources = {"Panel": panel.name, "Macro history": macro.name}
    return StressTest(
        sources | {"Scenarios": ", ".join(table.name for table in scenarios)},
        options,
        staged.clock.shown(today),
        staged.clock.months * staged.clock.dated,
        np.bincount(book.outcomes.status, minlength=len(Status)).tolist(),
        grouping,
        rates,
        model,
        checks,
        paths,
        matrix,
        start,
        slopes,
        ecl,
        account,
    )


@contextmanager
def _doing(step: str) -> Iterator[None]:
    """A step's refusal speaks of its own arguments, which the user of the chain never saw."""
    try:
        yield
    except InputError as error:
        text = str(error).replace("give STAGE_MATRIX an earlier start", "give an earlier --start")
        raise type(error)(f"{step}: {text.replace(', or set dr_start', '')}") from None


def _grid(frame: pd.DataFrame | None) -> Grid | None:
    return None if frame is None else [["move", "slope"], *frame[["move", "slope"]].values.tolist()]


def _record_lost_loans(book: DefaultPanel, account: Account) -> None:
    panel, status = book.panel, book.outcomes.status
    if not panel.table.has(REPAID):
        account.notes.append(f"{NO_COLUMN} repaid, so a last exposure of 0 is a repayment.")
    lost = np.flatnonzero(status == Status.UNOBSERVED)
    reason = "Not in the default rates: the loan's next year is incomplete, and it was not repaid."
    rows, ids = panel.table.rows[panel.order[lost]].tolist(), panel.ids[panel.loan[lost]]
    account.rows += [Row(panel.table.name, r, i, reason) for r, i in zip(rows, ids, strict=True)]
    if (share := len(lost) / (len(lost) + book.outcomes.known.sum())) > 0.01:
        account.warnings.append(
            f"{share:.1%} of the performing rows cannot be followed for a year and are left out. "
            "If those loans were repaid, the default rates are too high; mark them in a column "
            "repaid."
        )


def _staged(book: DefaultPanel, grouping: Grouping) -> StagedPanel:
    """With the groups as a column."""
    table, groups = book.panel.table, pd.Index(grouping.names)
    frame = table.frame.copy(deep=False)
    frame[GROUP.name] = pd.Categorical.from_codes(grouping.member, groups)
    return staged_panel(replace(book, panel=replace(book.panel, table=replace(table, frame=frame))))


def _macro_model(rates: Table, macro: Table, o: Options) -> tuple[MacroModel, pd.DataFrame]:
    model = fit_macro_model(
        rates, macro, [[o.macro_predictors]], o.lags, [[o.exclude]], [[o.signs]], [[o.logs]],
        o.kind, o.significance, o.max_correlation, o.step,
    )  # fmt: skip
    stored = Table.from_cells("model", macro_model_table(model))
    header, *rows = check_table(stored, rates, macro, DEFAULT_HORIZON, CHECKS, o.clustering.seed)
    return model, pd.DataFrame(rows, columns=header)


def _matrix(staged: StagedPanel, start: str | None, account: Account) -> tuple[pd.DataFrame, str]:
    """The last year's moves, as in the paper, or enough years to give every group a default."""
    if start:
        return matrix_table(staged, GROUP.name, start), start
    year = 12 // staged.clock.months
    for opening in [*range(staged.last - year, 0, -year), 0]:
        matrix = matrix_table(staged, GROUP.name, staged.clock.label(staged.origin + opening))
        if (matrix["default_rate"] != 0).all() and (matrix["source"] != "empty").all():
            break
    start = staged.clock.shown(staged.origin + opening)
    if opening < staged.last - year:
        account.warnings.append(
            "The last year has a group with no default or a stage with no loans, so the matrices "
            f"pool the moves since {start}."
        )
    return matrix, start


def _slopes(staged: StagedPanel, needed: bool) -> pd.DataFrame | None:
    try:
        return link_table(staged)
    except FitError:
        if needed:
            raise
        return None


def _record_doubts(checks: pd.DataFrame, ecl: StressEcl, account: Account) -> None:
    stress = ecl.stress
    for group, failed in checks[checks["verdict"] == FAIL].groupby("group", sort=False):
        names = list(dict.fromkeys(failed["check"]))
        flat = " It has no macro term, so no scenario moves its rate." * ("selection" in names)
        account.warnings.append(f"The macro model of {group} fails {', '.join(names)}.{flat}")
    lowest = np.min([scenario.rates.min(axis=0) for scenario in stress.path.scenarios], axis=0)
    for group, rate, matrix in zip(stress.groups, lowest, stress.model.matrices, strict=True):
        if rate <= FLOOR * (1 + 1e-9):
            account.warnings.append(f"A path of {group} falls to the lowest rate, {FLOOR:.2%}.")
        if not matrix[:DEFAULTED, DEFAULTED].all():
            account.warnings.append(
                f"{group} has a stage from which no loan defaulted, and no stress changes that; "
                "an earlier --start pools more moves."
            )
    account.notes[:] = dict.fromkeys(account.notes)
    account.warnings[:] = dict.fromkeys(account.warnings)
