"""The whole workout calculation on files. Importing this loads pandas and Arrow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from lgd_xl.models.defaults.events import Rules
from lgd_xl.models.errors import FitError, InputError
from lgd_xl.models.workout.book import DEFAULT_MIN_RECOVERED, DEFAULT_WORKOUT_MONTHS
from lgd_xl.tables.files import ReadOptions, read_table
from lgd_xl.tables.files.dialect import Dialect
from lgd_xl.tables.files.reader import TableFile
from lgd_xl.tables.history import default_table
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.cases import Rate
from lgd_xl.tables.ledger.estimates import estimate_open, predictor_headers
from lgd_xl.tables.ledger.findings import Findings
from lgd_xl.tables.ledger.ledger import case_table, read_ledger
from lgd_xl.tables.ledger.summaries import curve_table, pool_table
from lgd_xl.tables.model_table import model_table
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import BALANCE, DPD, LOAN_ID, PERIOD

_READING_SHARE = 0.7  # Of the time, for the progress bar.


class Source(NamedTuple):
    path: Path
    options: ReadOptions = ReadOptions()


@dataclass(frozen=True)
class Settings:
    """With `rules`, the first file is a monthly history of loans and not a table of cases."""

    as_of: np.datetime64
    rate: Rate = None
    workout_months: float = DEFAULT_WORKOUT_MONTHS
    min_recovered: float = DEFAULT_MIN_RECOVERED
    by: Sequence[str] = ()
    cohort: str = "month"
    weighting: str = "count"
    cap: bool = True
    rules: Rules | None = None
    predictors: Sequence[str] = ()
    stepwise: float | None = None


@dataclass
class Results:
    """`tables` are by file name. `failure` says why the open cases have no estimates."""

    cases: Table
    findings: Findings
    dialect: Dialect | None
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    failure: str = ""


def run_chain(
    cases: Source,
    cash_flows: Source,
    indirect_costs: Source | None,
    settings: Settings,
    progress: Callable[[float], None] = lambda _: None,
) -> Results:
    expected = (LOAN_ID, PERIOD, BALANCE, DPD) if settings.rules else names.CASE_COLUMNS
    file = TableFile(*cases, expected)
    given = first = file.whole()
    if settings.rules:
        given = _cases_in(first, settings.rules)
    flows = read_table(*cash_flows, names.FLOW_COLUMNS, lambda x: progress(x * _READING_SHARE))
    costs = read_table(*indirect_costs, names.INDIRECT_COLUMNS) if indirect_costs else None
    ledger = read_ledger(given, flows, settings.as_of, settings.rate, costs)
    if settings.rules:
        ledger.findings.passed_over(first)

    frame = case_table(ledger, settings.workout_months, settings.min_recovered)
    results = Results(replace(given, frame=frame), ledger.findings, file.dialect)
    if settings.predictors:
        _estimate(results, settings)
    results.tables["cases"] = results.cases.frame
    results.tables["pools"] = pool_table(
        results.cases, settings.by, settings.cohort, settings.weighting, settings.cap
    )
    if ledger.used.any():
        # A curve cannot be segmented by a result, such as the status.
        by = [name for name in settings.by if given.has(name) or name == "cohort"]
        results.tables["curve"] = curve_table(ledger, by, settings.weighting)
    return results


def _cases_in(history: Table, rules: Rules) -> Table:
    frame = default_table(history, rules)
    if frame.empty:
        raise InputError(f"No loan in {history.name} ever defaults, so there is no LGD to measure.")
    if frame["default_date"].dtype.kind != "M":
        raise InputError(f"{history.name} numbers its periods; give them as dates, like the flows.")
    # The rows are numbered as in the file of cases that is written.
    rows = np.arange(2, len(frame) + 2)
    return Table(f"the cases of {history.name}", frame, rows, history.decimal_mark)


def _estimate(results: Results, settings: Settings) -> None:
    headers = predictor_headers(results.cases, settings.predictors)
    try:
        frame, models = estimate_open(results.cases, headers, results.findings, settings.stepwise)
    except FitError as error:
        results.failure = str(error)
        return
    results.cases = replace(results.cases, frame=frame)
    for name, model in models.items():
        header, *rows = model_table(model)
        cells = [[None if cell == "" else cell for cell in row] for row in rows]
        results.tables[f"model_{name}"] = pd.DataFrame(cells, columns=list(map(str, header)))
