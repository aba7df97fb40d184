"""The calibration published in Várgedő (2024), Acta Oeconomica 74(3), on data up to 2021 Q3."""

from typing import NamedTuple

HORIZON = 4.0  # Years from today to the sale in Table 7.
IDIO_VOL = 0.10
DRIFT = -0.0016  # The annual log return on the collateral of defaulted loans.


class Published(NamedTuple):
    """`mu` and `sigma` are from Table 7, `trend` from Table 3 and `kappa` from Table 4."""

    mu: float
    sigma: float
    trend: float
    kappa: float


_NATIONAL_TREND = 0.045
_AGGREGATE_MU = -0.029  # Section 5.3; only the negative sign gives Table 8's Aggregate row.


def _village(sigma: float) -> Published:
    """A region's villages have no index; they share the national villages' trend and kappa."""
    return Published(-0.0753, sigma, 0.028, 0.072)


PUBLISHED = {
    ("National", "all"): Published(-0.0066, 0.2319, _NATIONAL_TREND, -0.042),
    ("Budapest", "capital"): Published(0.0397, 0.2443, 0.057, 0.0),
    ("National", "city"): Published(-0.0186, 0.2343, 0.042, -0.016),
    ("National", "village"): _village(0.2488),
    # A blend of curves has no index: no mean reversion, and the trend that its mu implies.
    ("Aggregate", "all"): Published(
        _AGGREGATE_MU, 0.251, _AGGREGATE_MU / HORIZON - DRIFT + _NATIONAL_TREND, 0.0
    ),
    ("Southern Great Plain", "city"): Published(-0.0338, 0.2418, 0.039, -0.007),
    ("Southern Transdanubia", "city"): Published(-0.0443, 0.2501, 0.036, -0.027),
    ("Northern Great Plain", "city"): Published(-0.0251, 0.2345, 0.041, 0.050),
    ("Northern Hungary", "city"): Published(-0.0539, 0.2351, 0.034, 0.062),
    ("Central Transdanubia", "city"): Published(-0.0148, 0.2473, 0.043, -0.041),
    ("Central Hungary", "city"): Published(0.0250, 0.2426, 0.053, 0.040),
    ("Western Transdanubia", "city"): Published(-0.0315, 0.2380, 0.039, -0.027),
    ("Southern Great Plain", "village"): _village(0.2612),
    ("Southern Transdanubia", "village"): _village(0.2680),
    ("Northern Great Plain", "village"): _village(0.2620),
    ("Northern Hungary", "village"): _village(0.2653),
    ("Central Transdanubia", "village"): _village(0.2610),
    ("Central Hungary", "village"): _village(0.2733),
    ("Western Transdanubia", "village"): _village(0.2519),
}
