"""Basel risk weights, the downturn LGD and the highest LTV for a target LGD."""

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.collateral import calibrated
from lgd_xl.functions.declaration import Argument, Example, Function, Kind
from lgd_xl.models.capital import downturn, max_ltv, risk_weights

IRB_RISK_WEIGHT = Function(
    "IRB_RISK_WEIGHT",
    "Basel IRB risk weight of a performing residential mortgage, as a fraction of the exposure.",
    (
        shared.PD,
        shared.LGD,
        Argument(
            "floors", "Whether to raise pd to at least 0.05% and lgd to at least 5%.", Kind.FLAG
        ).optional(True),
    ),
    risk_weights.irb_risk_weight,
    Example((0.01, 0.45), 0.564, "Basel II, Annex 5", 1e-4),
    elementwise=True,
    notes="Basel asks for a downturn `lgd`. There is no 1.06 scaling factor and no output floor. "
    "A `pd` of 1 is refused, since a loan in default follows another rule.",
)

SA_RISK_WEIGHT = Function(
    "SA_RISK_WEIGHT",
    "Basel standardised risk weight of a residential mortgage, as a fraction of the exposure.",
    (
        shared.LTV,
        Argument(
            "method",
            "whole loan: one weight by LTV band. loan splitting: 20% up to 55% of the property's "
            "value, and borrower_weight on the rest.",
            Kind.TEXT,
        ).optional(risk_weights.WHOLE_LOAN),
        shared.number(
            risk_weights.BORROWER_WEIGHT,
            "Risk weight of an unsecured loan to the borrower; used in loan splitting only.",
        ).optional(risk_weights.DEFAULT_BORROWER_WEIGHT),
    ),
    risk_weights.sa_risk_weight,
    Example((0.7, "loan splitting"), 0.317857143, "(55 × 20% + 15 × 75%) / 70"),
    elementwise=True,
    notes="Whole loan: an LTV of up to 50, 60, 80, 90 and 100% gives 20, 25, 30, 40 and 50%, and "
    "a higher one 70%. Both methods are for a first lien that is not repaid from the property's "
    "rent. Give the LTV on the valuation that your regulator requires.",
)

LGD_DOWNTURN = Function(
    "LGD_DOWNTURN",
    "Expected LGD in a region when the housing market has a bad outcome.",
    (
        shared.LTV,
        shared.REGION,
        shared.SETTLEMENT,
        shared.number(
            downturn.LEVEL,
            "Share of market outcomes that are better, so higher is worse: 99% is the fall "
            "that is exceeded once in 100.",
        ).optional(downturn.DEFAULT_LEVEL),
        *shared.SALE,
        shared.CALIBRATION,
    ),
    calibrated(downturn.lgd_downturn),
    Example((0.8, "Budapest"), 0.553972724, "quadrature on Várgedő's Table 7", 2e-9),
    elementwise=True,
    notes="The market's return from today to `tl` is fixed at its quantile 1 − `level`, and "
    "the property's own return stays uncertain. A `level` under 50% would be a boom, and is "
    "refused. This is a model's stress, not a supervisor's downturn estimate.",
)

LGD_MAX_LTV = Function(
    "LGD_MAX_LTV",
    "The highest LTV whose expected LGD is within a target: the inverse of EXPECTED_LGD.",
    (
        shared.number(max_ltv.TARGET_LGD, "The highest expected LGD to accept, such as 20%."),
        shared.MU,
        shared.SIGMA,
        *shared.SALE,
    ),
    max_ltv.lgd_max_ltv,
    Example((0.2, -0.0066, 0.2319), 0.642546492, "root of the quadrature, in mpmath", 2e-9),
    elementwise=True,
    notes="The result stops at 10, the highest `ltv` that any function takes: read 10 as no "
    "limit. It is 0 where no loan meets the target: a target of 0 with any `sigma` above 0, or a "
    "`k` of 1. For a region, take `mu` and `sigma` from `REGION_PARAMS` at the same `tl`.",
)

FUNCTIONS = (IRB_RISK_WEIGHT, SA_RISK_WEIGHT, LGD_DOWNTURN, LGD_MAX_LTV)
