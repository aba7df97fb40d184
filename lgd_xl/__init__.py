"""Spreadsheet functions for mortgage credit risk, and the same models for Python.

Each function has its spreadsheet name in lower case. Where a cell would show an error, it raises
an `InputError` (a `ValueError`) with the sentence that LGD_WHY gives.
"""

from lgd_xl.api import lgd_risk_index, lgd_why, ou_fit
from lgd_xl.models.collateral.expected_lgd import expected_lgd
from lgd_xl.models.collateral.explain import LgdExplanation, lgd_explain
from lgd_xl.models.collateral.regions import RegionParams, region_lgd, region_params
from lgd_xl.models.errors import (
    FitError,
    InputError,
    MissingValueError,
    RangeError,
    UnknownNameError,
)
from lgd_xl.models.house_prices.ou import OuFit

__all__ = [
    "FitError",
    "InputError",
    "LgdExplanation",
    "MissingValueError",
    "OuFit",
    "RangeError",
    "RegionParams",
    "UnknownNameError",
    "expected_lgd",
    "lgd_explain",
    "lgd_risk_index",
    "lgd_why",
    "ou_fit",
    "region_lgd",
    "region_params",
]
