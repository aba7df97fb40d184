"""The discrete-time hazard: a logit on one row for each loan and period at risk."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lgd_xl.models.errors import FitError
from lgd_xl.models.hazard.baseline import age_predictor, automatic_ends
from lgd_xl.models.regression.design import Predictor
from lgd_xl.models.regression.fit import fit_model
from lgd_xl.models.regression.model import LOGIT, Model
from lgd_xl.models.runs import Flags, Positions


def fit_hazard(
    age: Positions, defaulted: Flags, predictors: Sequence[Predictor], ends: Positions | None = None
) -> Model:
    """`age` is in months at the period's end, and `ends` are the last ages of its bands."""
    import pandas as pd

    if not defaulted.any():
        raise FitError("data has no default of a loan at risk; check its outcomes, or add loans.")
    band = age_predictor(age, defaulted, automatic_ends(age, defaulted) if ends is None else ends)
    terms = [*([band] if band else []), *predictors]
    # Equal rows are fitted once, with their count: the same likelihood from fewer rows.
    rows = pd.DataFrame(dict(enumerate([defaulted, *(term.values for term in terms)])))
    group = rows.groupby(list(rows.columns), sort=False).ngroup().to_numpy()
    first = np.diff(np.maximum.accumulate(group), prepend=-1) > 0
    model = fit_model(
        defaulted[first].astype(np.float64),
        [term.take(first) for term in terms],
        LOGIT,
        target="default",
        weights=np.bincount(group).astype(np.float64),
        counted=True,
    )
    ages = {"youngest_age": float(age.min()), "oldest_age": float(age.max())}
    return replace(model, statistics={**model.statistics, **ages})
