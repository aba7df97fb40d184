"""Risk groups fitted to a panel, and applied to a table of loans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.errors import InputError
from lgd_xl.models.risk_groups.fit import Observations, Settings, fit_groups
from lgd_xl.models.risk_groups.flags import Status
from lgd_xl.models.risk_groups.model import Figure, RiskGroups
from lgd_xl.models.risk_groups.traits import Cleansed
from lgd_xl.models.runs import Flags, Positions
from lgd_xl.tables import loan_traits
from lgd_xl.tables.default_panel import DefaultPanel
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import LOAN_ID, PERIOD

if TYPE_CHECKING:
    import pandas as pd

_FAR = 6  # Standard deviations from the fitting data's mean.
_FEW = 10  # Fewer loans than this may all be unusual.
_UNITS = {loan_traits.PERCENT: "percent", loan_traits.MONTHS_A_YEAR: "months"}


def fit_panel(
    book: DefaultPanel,
    predictors: Sequence[str] = (),
    settings: Settings | None = None,
    limits: Table | None = None,
) -> tuple[RiskGroups, Positions]:
    """The fit, and each row's group from 0, in the table's order, as `rates_table` takes it."""
    book.require_outcomes()
    panel, table = book.panel, book.panel.table
    headers = loan_traits.trait_headers(table, predictors)
    own = loan_traits.read_limits(table, limits)
    if strays := [header for header in own if header not in headers]:
        raise InputError(f"limits names {strays[0]}, which is not a predictor; remove that row.")
    period = np.empty_like(book.slot)
    period[panel.order] = book.slot
    traits = [loan_traits.learn_trait(table, h, period, own.get(h)) for h in headers]
    model, groups = fit_groups(traits, _observations(book), settings or Settings())

    statuses = np.bincount(book.outcomes.status, minlength=len(Status))
    evidence = [Figure("rows", s.name.lower(), "", "", float(statuses[s])) for s in Status]
    for trait, _, *masks in traits:
        found = dict(zip(("filled", "raised", "lowered"), map(np.sum, masks), strict=True))
        evidence += [Figure("cleansing", trait.name, "", k, float(n)) for k, n in found.items()]
        evidence.append(Figure("cleansing", trait.name, "", "divisor", trait.divisor))
    evidence += [Figure("setting", n, "", "", getattr(book, n)) for n in ("default_days", "months")]
    return replace(model, evidence=(*model.evidence, *evidence)), groups


def _observations(book: DefaultPanel) -> Observations:
    """In order of loan id, so that the order of the table's rows cannot change the draws."""
    panel = book.panel
    rank = np.argsort(np.argsort(panel.ids.astype(str)))
    rows = np.flatnonzero(book.outcomes.known)
    rows = rows[np.argsort(rank[panel.loan[rows]], kind="stable")]
    return Observations(
        panel.order[rows], rank[panel.loan[rows]], book.outcomes.defaulted[rows], book.ead[rows]
    )


def group_names(model: RiskGroups) -> list[str]:
    return [f"group_{n}" for n in range(1, len(model.rates) + 1)]


def assign_groups(model: RiskGroups, data: Table) -> Positions:
    """Each row's group, from 0."""
    return model.assign(_cleansed(model, data)[0])


def _cleansed(model: RiskGroups, data: Table) -> tuple[list[Cleansed], dict[str, Flags]]:
    """The traits, and for each number the rows that are unlike any in the fitting data."""
    traits = [loan_traits.apply_trait(data, trait, None) for trait in model.traits]
    gaps = [at for at, each in enumerate(traits) if not each.trait.levels and each.filled.any()]
    if gaps and data.has(PERIOD):
        period = data.periods(PERIOD).numbers
        for at in gaps:
            traits[at] = loan_traits.apply_trait(data, model.traits[at], period - period.min())
    far, column = {}, 0
    for trait, values, *_ in traits:
        if not trait.levels:
            mean, reach = model.clusters.mean[column], _FAR * model.clusters.sd[column]
            far[trait.name] = (values < mean - reach) | (values > mean + reach)
            # Thousands in place of units shrink every value, yet leave it within reach.
            shrunk = mean > reach / _FAR / 2 and 0 < values.max() < mean / 100
            if len(data) >= _FEW and (shrunk or far[trait.name].mean() > 0.5):
                raise InputError(
                    f"Column {trait.name} of {data.name} averages {values.mean():.4g}, against "
                    f"{mean:.4g} in the model; give it in the same unit."
                )
        column += len(trait.columns)
    return traits, far


def assignment_table(model: RiskGroups, data: Table) -> pd.DataFrame:
    """A row for each row of `data`: its group from 1, that group's rate, and what was changed."""
    import pandas as pd

    traits, far = _cleansed(model, data)
    groups = model.assign(traits)
    remarks: dict[str, Flags] = {}
    for trait, _, filled, raised, lowered in traits:
        if trait.divisor in _UNITS:
            remarks[f"{trait.name} read as {_UNITS[trait.divisor]}"] = ~filled
        remarks |= {f"{trait.name} filled": filled, f"{trait.name} capped": raised | lowered}
    remarks |= {f"{name} far from the model's data": rows for name, rows in far.items()}
    # Each distinct note is put together once.
    notes, code = [""], np.zeros(len(data), dtype=np.int64)
    for remark, rows in remarks.items():
        before, position = np.unique(code[rows], return_inverse=True)
        code[rows] = len(notes) + position
        notes += [f"{notes[at]}; {remark}".removeprefix("; ") for at in before]
    return pd.DataFrame(
        {
            "loan_id": data.labels(LOAN_ID, optional=True),
            "group": groups + 1,
            "default_rate": model.rates[groups],
            "note": np.array(notes, dtype=object)[code],
        }
    )
