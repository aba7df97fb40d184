"""The stochastic-collateral LGD curve, its regional parameters and the risk index."""

from collections.abc import Callable
from typing import Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import FIELD, Argument, Example, Field, Function, Kind
from lgd_xl.models.collateral.expected_lgd import expected_lgd
from lgd_xl.models.collateral.explain import lgd_explain
from lgd_xl.models.collateral.regions import region_lgd, region_params
from lgd_xl.models.collateral.risk_index import lgd_risk_index
from lgd_xl.models.errors import InputError
from lgd_xl.tables.calibration import read_calibration
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.distribution import read_distribution, read_weights

_CURVE = (shared.LTV, shared.MU, shared.SIGMA, *shared.SALE)
_NO_LOAN = "ltv is 0"


def calibrated(model: Callable[..., Any]) -> Callable[..., Any]:
    """A model that takes a `Calibration`, as a `compute` that takes the table's cells."""
    return lambda calibration, **others: model(calibration=read_calibration(calibration), **others)


EXPECTED_LGD = Function(
    "EXPECTED_LGD",
    "Expected loss given default of a mortgage whose collateral has a lognormal sale price.",
    _CURVE,
    expected_lgd,
    Example((0.8, -0.0066, 0.2319), 0.341300878, "quadrature; Várgedő's Table 8 prints 34.1%"),
    elementwise=True,
    notes="`mu` and `sigma` are cumulative up to `tl`, so changing `tl` does not rescale them. "
    "`REGION_PARAMS` gives them for any `tl`.",
)

LGD_EXPLAIN = Function(
    "LGD_EXPLAIN",
    "The steps behind EXPECTED_LGD, the chance and size of a loss, and each sensitivity.",
    (*_CURVE, FIELD),
    lgd_explain,
    Example((0.8, -0.0066, 0.2319, None, None, None, None, "p_loss"), 0.971147753, "mpmath"),
    elementwise=True,
    fields=(
        Field("lgd", "Expected LGD: `p_loss` minus `recovery_term`."),
        Field("discount_factor", "exp(−r·(tl − td)), from the sale back to the default."),
        Field("cover", "A: discounted net proceeds over the exposure, at today's price.", _NO_LOAN),
        Field("expected_cover", "A·exp(mu + sigma²/2): the same at the mean price.", _NO_LOAN),
        Field(
            "d",
            "(ln A + mu) / sigma: the distance from a loss, in standard deviations.",
            "the outcome is certain (ltv is 0, sigma is 0 or k is 1)",
        ),
        Field("p_loss", "Φ(−d): the chance of any loss, given default."),
        Field("recovery_term", "`expected_cover`·Φ(−d − sigma): what the loss cases recover."),
        Field("loss_given_loss", "Mean LGD when there is a loss; 0 when there cannot be one."),
        *(Field(f"d_{a.name}", f"Change in LGD per unit of `{a.name}`.") for a in _CURVE),
    ),
    notes="A sensitivity is a derivative with the other arguments held fixed: a `d_ltv` of 0.8 "
    "means that one point more of LTV adds about 0.8 points of LGD.",
)

REGION_PARAMS = Function(
    "REGION_PARAMS",
    "The collateral's mu and sigma for a Hungarian region and settlement type, as a row.",
    (shared.REGION, shared.SETTLEMENT, FIELD, shared.TL, shared.CALIBRATION),
    calibrated(region_params),
    Example(("Budapest",), [[0.0397, 0.2443]], "Várgedő's Table 7"),
    elementwise=True,
    fields=(
        Field("mu", "Mean of the collateral's log return up to `tl`."),
        Field("sigma", "Standard deviation of the collateral's log return up to `tl`."),
        Field("kappa", "Annual speed of the index's return to its trend (Table 4)."),
        Field("index_vol", "Annual index volatility, backed out of Table 7's `sigma`."),
        Field("trend", "Annual trend of the log index (Table 3).", "the calibration has none"),
    ),
    row_fields=("mu", "sigma"),
    notes="The built-in parameters rest on data up to 2021 Q3; a `calibration` replaces them all. "
    "A county takes its region's. Town, város and megyei jogú város mean city; municipality, "
    "község and nagyközség mean village.",
)

REGION_LGD = Function(
    "REGION_LGD",
    "Expected LGD in a Hungarian region and settlement type, with an optional price shock.",
    (shared.LTV, shared.REGION, shared.SETTLEMENT, *shared.SALE, shared.SHOCK, shared.CALIBRATION),
    calibrated(region_lgd),
    Example((0.8, "Northern Great Plain", "village"), 0.381, "Várgedő's Table 8", 7e-4),
    elementwise=True,
    notes="`mu` and `sigma` follow `tl`. The shock multiplies the sale price by 1 + `shock`.",
)


def _risk_indices(ltv_bins: Grid, weights: Grid, **curve: Any) -> list[list[float | InputError]]:
    distribution = read_distribution(ltv_bins, weights)
    indices: list[float | InputError] = []
    for cells in distribution.weight_sets:
        try:
            indices.append(lgd_risk_index(distribution.bins, read_weights(cells), **curve))
        except InputError as error:
            indices.append(error)
    return [[index] for index in indices] if distribution.sets_in_rows else [indices]


_AGGREGATE = "Default: the Aggregate curve's at tl."
LGD_RISK_INDEX = Function(
    "LGD_RISK_INDEX",
    "A portfolio's expected LGD from its distribution over LTV bands.",
    (
        Argument(
            "ltv_bins",
            "n LTV points, n+1 edges, two columns of bounds, or labels such as <=40%, 70-80% and "
            "80%+.",
            Kind.RANGE,
        ),
        Argument(
            "weights",
            "The amount or share in each bin, on any scale. Several columns give one index each.",
            Kind.RANGE,
        ),
        shared.MU.optional(note=_AGGREGATE),
        shared.SIGMA.optional(note=_AGGREGATE),
        *shared.SALE,
    ),
    _risk_indices,
    Example(
        ([[0.0], [0.4], [0.6], [0.7], [0.8], [1.0]], [[20.0], [30.0], [20.0], [25.0], [5.0]]),
        0.170792613,
        "quadrature of the curve over each band",
    ),
    notes="A band counts with the mean of the curve over it, not its midpoint. An open lowest "
    "band starts at 0, and an open highest band is as wide as its neighbour. `61-70%` after "
    "`51-60%` starts at 60%. Both ranges may carry a header; where only the weights' header is "
    "selected, it must be text, since a year would pass for a weight.",
)

FUNCTIONS = (EXPECTED_LGD, LGD_EXPLAIN, REGION_PARAMS, REGION_LGD, LGD_RISK_INDEX)
