"""The examples of the stage functions, on synthetic data."""

from lgd_xl.functions.declaration import Example
from lgd_xl.tables.cells import Grid

_EXAMPLE_MATRIX: Grid = [
    [0.9, 0.02, 0.06, 0.02],
    [0.0, 0.7, 0.2, 0.1],
    [0.0, 0.3, 0.4, 0.3],
    [0.0, 0.0, 0.0, 1.0],
]
_STILL_MARKET: Grid = [
    ["region", "settlement", "drift", "kappa", "index_vol", "idio_vol"],
    ["National", "all", 0.0, 0.0, 0.0, 0.0],
]


def _example_panel() -> Grid:
    """In each year new pools of 100 split so that the moves to stages 2 and 3 are equal."""
    rows: Grid = [["loan_id", "period", "dpd", "ead"]]
    for year, share in enumerate((2.0, 3.0, 5.0, 4.0, 2.0), 2015):
        for dpd, ead in ((0.0, 100 - 2 * share), (60.0, share), (120.0, share)):
            pool = f"{year}-{dpd:g}"
            rows += [[pool, f"{year}Q4", 0.0, ead], [pool, f"{year + 1}Q4", dpd, 0.0]]
    return rows


IFRS9_STAGE = Example((10.0, 45.0), "1b", "Szabó's section 4.1")

STAGE_MATRIX = Example(
    (
        [
            ["loan_id", "period", "dpd", "ead"],
            ["A", "2020Q4", 0.0, 75.0],
            ["A", "2021Q4", 0.0, 70.0],
            ["B", "2020Q4", 0.0, 25.0],
            ["B", "2021Q4", 120.0, 25.0],
        ],
    ),
    [
        [
            *("stage", "to_1a", "to_1b", "to_2", "to_3", "ead", "loans", "ead_left_out"),
            *("default_rate", "months", "source"),
        ],
        ["1a", 0.75, 0.0, 0.0, 0.25, 100.0, 2.0, 0.0, 0.25, 12.0, "observed"],
        ["1b", 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.25, 12.0, "empty"],
        ["2", 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.25, 12.0, "empty"],
        ["3", 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.25, 12.0, "no exit"],
    ],
    "25 of 100 in default, on two synthetic loans",
)

STAGE_SHIFT = Example((0.1, 0.02, 0.05), 0.191425, "Python's statistics.NormalDist", 1e-6)

STAGE_LINK_FIT = Example(
    (_example_panel(),),
    [
        ["move", "on", "slope", "se", "n", "published", "source"],
        ["1a_to_2", "1a_to_3", 1.0, 0.0, 4.0, 0.52438, "fitted"],
        ["1b_to_2", "1b_to_3", 0.23393, "", 0.0, 0.23393, "published"],
        ["2_to_1b", "2_to_3", -0.69007, "", 0.0, -0.69007, "published"],
    ],
    "synthetic pools whose two moves are equal, and Szabó's Table 3",
)

STAGE_PROJECT = Example(
    (
        [[100.0, 0.0, 0.0, 0.0]],
        _EXAMPLE_MATRIX,
        [["year", "default_rate"], [1.0, 0.02], [2.0, 0.02]],
        None,
        0.02,
    ),
    [
        ["scenario", "year", "period", "ead_1a", "ead_1b", "ead_2", "ead_3", "ead"],
        ["scenario", 0.0, 0.0, 100.0, 0.0, 0.0, 0.0, 100.0],
        ["scenario", 1.0, 1.0, 90.0, 2.0, 6.0, 2.0, 100.0],
        ["scenario", 2.0, 2.0, 81.0, 5.0, 8.2, 5.8, 100.0],
    ],
    "a made-up matrix, multiplied out",
)

STRESS_ECL = Example(
    (
        [["stage", "ead", "ltv", "months", "rate"], ["3", 100.0, 0.8, 120.0, 0.06]],
        _EXAMPLE_MATRIX,
        [["year", "default_rate", "shock"], [1.0, 0.05, -0.2]],
        *("summary", 0.02, None, None, None, None, None, None, 0.3, 0.0, 1.0, None),
        _STILL_MARKET,
    ),
    [
        [
            *("scenario", "weight", "ead", "opening_provision", "ecl_today"),
            *("closing_provision", "charge", "charge_rate"),
        ],
        ["scenario", 1.0, 100.0, 12.5, 30.0, 30.0, 17.5, 0.175],
    ],
    "1 − 0.7 / 0.8 before prices fall by a fifth and 1 − 0.56 / 0.8 after, with no volatility",
)
