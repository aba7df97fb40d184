"""Estimates for the open cases, from regressions on the cases with a realised LGD."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, InputError
from lgd_xl.models.regression.model import FRACTIONAL, LOGIT, Model
from lgd_xl.models.workout.book import NO_FURTHER_REC, NOT_CLOSED, WORKOUT_END, Mask, Measured
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.findings import Findings
from lgd_xl.tables.ledger.summaries import ESTIMATE
from lgd_xl.tables.model_data import fit_table
from lgd_xl.tables.model_scoring import score_table
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

FEWEST_CASES = 20  # For a model of their own.
MODELS = ("closing_type", "lgd", "lgd_workout_end", "lgd_no_further_rec")
_HINDSIGHT = {*Measured._fields, "end_date", "outcome"}


class Estimated(NamedTuple):
    """`frame` is the table of cases with the estimates in columns of their own."""

    frame: pd.DataFrame
    models: dict[str, Model]


def predictor_headers(table: Table, predictors: Sequence[str]) -> list[str]:
    headers = [table.header(name) for name in predictors]
    for header in headers:
        if header in _HINDSIGHT or header in map(table.find, (names.END_BALANCE, names.CURED)):
            raise InputError(
                f"{header} is not final until a case ends, so it cannot estimate the open ones; "
                "name columns that are known at the default."
            )
    return headers


def estimate_open(
    table: Table, headers: Sequence[str], findings: Findings, stepwise: float | None = None
) -> Estimated:
    """A logit for the closing type and a fractional logit for each type's LGD, mixed by the first.

    `table` is the result of `case_table`. With too few cases of a type, one model serves both.
    """
    status = table.frame["status"].to_numpy()
    is_open, ended, spent = (status == name for name in (NOT_CLOSED, WORKOUT_END, NO_FURTHER_REC))
    if (realised := int((ended | spent).sum())) < FEWEST_CASES:
        raise FitError(
            f"Only {realised} cases have a realised LGD, and a model needs {FEWEST_CASES}."
        )
    models: dict[str, Model] = {}
    faults: dict[int, str] = {}
    positions = np.flatnonzero(is_open)

    def predict(name: str, sample: Mask, target: str, kind: str) -> Floats:
        try:
            models[name] = model = fit_table(
                table.take(sample), target, headers, kind, stepwise=stepwise, drop_blanks=True
            )
        except InputError as error:
            raise FitError(f"The model {name} cannot be fitted. {error}") from None
        if blank := model.statistics["left_out"]:
            text = f"The model {name} leaves out the cases with a blank predictor ({blank:,.0f})."
            findings.readings.append((table.name, text))
        values = np.full(len(table), np.nan)
        if len(positions):
            values[positions], errors = score_table(model, table.take(is_open))
            faults.update({int(positions[at]): str(error) for at, error in errors.items()})
        return values

    if min(ended.sum(), spent.sum()) < FEWEST_CASES:
        text = f"A closing type has under {FEWEST_CASES} cases, so one LGD model serves both."
        findings.readings.append((table.name, text))
        chance = np.full(len(table), np.nan)
        estimate = predict("lgd", ended | spent, "lgd", FRACTIONAL)
    else:
        chance = predict("closing_type", ended | spent, f"status={NO_FURTHER_REC}", LOGIT)
        estimate = (1 - chance) * predict("lgd_workout_end", ended, "lgd", FRACTIONAL)
        estimate += chance * predict("lgd_no_further_rec", spent, "lgd", FRACTIONAL)
    # The models know nothing of what an open case has already paid, and that cannot be lost.
    unrecovered = 1 - table.frame["recovery_rate"].to_numpy(np.float64)
    estimate = np.minimum(estimate, unrecovered.clip(0, 1))
    missing = is_open & np.isnan(estimate)
    findings.problem(table, missing, "not_estimated", faults.__getitem__)

    added = {
        "lgd_source": np.select([ended | spent, is_open & ~missing], ["realised", "estimated"], ""),
        "p_no_further_rec": chance,
        ESTIMATE: estimate,
    }
    frame = table.frame.rename(columns={name: f"{name}_given" for name in added})
    for offset, (name, values) in enumerate(added.items(), list(frame).index("lgd") + 1):
        frame.insert(offset, name, values)
    return Estimated(frame, models)
