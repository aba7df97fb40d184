"""Builders of the files in workbooks/. A template is one line of `TEMPLATES`."""

from lgd_xl.templates import (
    calibration,
    loss_distribution,
    portfolio,
    pricing_desk,
    regional_lgd,
    self_check,
    stress_test,
    workout_lgd,
)
from lgd_xl.templates.regional_lgd import standalone
from lgd_xl.templates.template import Template

TEMPLATES = (
    Template("regional_lgd", "Expected mortgage LGD by region", regional_lgd.build),
    Template("regional_lgd_standalone", "Expected mortgage LGD by region, macro-free",
             standalone.build),
    Template("calibration", "LGD calibration", calibration.build),
    Template("portfolio", "LGD and expected loss of a loan tape", portfolio.build),
    Template("pricing_desk", "Mortgage pricing desk", pricing_desk.build),
    Template("workout_lgd", "Workout LGD", workout_lgd.build),
    Template("loss_distribution", "Mortgage loss distribution", loss_distribution.build),
    Template("stress_test", "Mortgage stress test", stress_test.build),
    Template("self_check", "Self check of the lgd-xl functions", self_check.build,
             stores_values=False),
)  # fmt: skip
