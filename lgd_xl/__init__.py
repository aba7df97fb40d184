"""Spreadsheet functions for mortgage credit risk, and the same models for Python.

Each function has its spreadsheet name in lower case. Where a cell would show an error, it raises
an `InputError` (a `ValueError`) with the sentence that LGD_WHY gives.
"""

from lgd_xl.api.backtests import *
from lgd_xl.api.calibration import *
from lgd_xl.api.capital import *
from lgd_xl.api.core import *
from lgd_xl.api.defaults import *
from lgd_xl.api.forecast import *
from lgd_xl.api.hazard import *
from lgd_xl.api.loss_distribution import *
from lgd_xl.api.macro import *
from lgd_xl.api.portfolio_loss import *
from lgd_xl.api.pricing import *
from lgd_xl.api.regression import *
from lgd_xl.api.risk_groups import *
from lgd_xl.api.stages import *
from lgd_xl.api.workout import *
