"""Comparisons of LGD samples, and the backtest of estimates."""

from lgd_xl.functions.arguments import PD, number
from lgd_xl.functions.declaration import FIELD, Argument, Example, Field, Function, Kind
from lgd_xl.models.backtests.backtest import LgdBacktest, backtest
from lgd_xl.models.backtests.compare import LgdComparison, compare
from lgd_xl.models.backtests.jeffreys import DEFAULTS, LOANS, pd_backtest
from lgd_xl.tables.calibration_inputs import read_numbers
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.pairs import read_pairs, read_samples

_ONE_BAND = "every value is in one band"
_CONSTANT = "both samples are constant"
_UNPAIRED = "the samples do not pair row by row, or every pair differs by the same amount"
_SAME_ERROR = "every estimate is out by the same amount"


def compare_ranges(first: Grid, second: Grid, edges: Grid | None) -> LgdComparison:
    samples = read_samples(first=first, second=second)
    return compare(*samples, None if edges is None else read_numbers("edges", edges))


LGD_COMPARE = Function(
    "LGD_COMPARE",
    "Tests whether two samples of LGDs differ: in distribution, in mean, and pair by pair.",
    (
        Argument("first", "LGDs in a column or a row; blanks are skipped.", Kind.RANGE),
        Argument("second", "The LGDs to compare with, of any number.", Kind.RANGE),
        FIELD,
        Argument(
            "edges", "Rising band edges between 0% and 100%, for the chi-square test.", Kind.RANGE
        ).optional(note="Default: 2%, 5%, every tenth, 95% and 98%."),
    ),
    compare_ranges,
    Example(
        ([[0.2], [0.4], [0.6]], [[0.1], [0.3]], "z"),
        1.309307341,
        "(0.4 − 0.2) / sqrt(0.04/3 + 0.02/2)",
    ),
    fields=(
        Field("n_first", "Number of values in `first`."),
        Field("n_second", "Number of values in `second`."),
        Field("mean_first", "Mean of `first`."),
        Field("mean_second", "Mean of `second`."),
        Field("difference", "`mean_first` less `mean_second`."),
        Field("chi2", "Chi-square statistic of homogeneity over the bands.", _ONE_BAND),
        Field("chi2_df", "Its degrees of freedom: the bands that hold a value, less one."),
        Field("chi2_p", "Its p-value.", _ONE_BAND),
        Field("z", "Large-sample statistic for equal means of independent samples.", _CONSTANT),
        Field("z_p", "Its two-sided p-value.", _CONSTANT),
        Field("t", "Paired t statistic, for the same cases measured in two ways.", _UNPAIRED),
        Field("t_p", "Its two-sided p-value.", _UNPAIRED),
        Field("min_expected", "The smallest expected count in the chi-square test."),
        Field("warning", "Says when counts are too small for a test; otherwise empty."),
        Field("statistics", "A table of each sample's descriptive statistics.", is_table=True),
        Field("bands", "A table of counts, shares and chi-square by band.", is_table=True),
    ),
    notes="Read `z` and `chi2` for two segments, and `t` for the same cases under two "
    "assumptions: equal lengths alone do not make samples paired. See "
    "[Comparisons and backtests](methods/backtests.md).",
)


def backtest_ranges(estimated: Grid, realised: Grid) -> LgdBacktest:
    return backtest(*read_pairs(estimated=estimated, realised=realised))


LGD_BACKTEST = Function(
    "LGD_BACKTEST",
    "Tests estimated LGDs against realised ones, with the ECB's t test and generalised AUC.",
    (
        Argument("estimated", "Each case's estimated LGD, in a column or a row.", Kind.RANGE),
        Argument("realised", "Each case's realised LGD; it may lie outside 0 to 1.", Kind.RANGE),
        FIELD,
    ),
    backtest_ranges,
    Example(
        ([[0.1], [0.2], [0.3]], [[0.1], [0.3], [0.5]], "t"),
        1.732050808,
        "errors of 0, 0.1 and 0.2: sqrt(3) × 0.1 / 0.1",
    ),
    fields=(
        Field("n", "Number of cases."),
        Field("bias", "Mean of realised less estimated LGD."),
        Field("t", "The t statistic of `bias`.", _SAME_ERROR),
        Field("p", "One-sided p-value; a small one says the estimates are too low.", _SAME_ERROR),
        Field(
            "gauc",
            "Generalised AUC over 12 bands: 0.5 is no ranking, and 1 a perfect one.",
            "every estimate is in one band",
        ),
        Field(
            "r2",
            "1 less squared errors over squared distances from the realised mean; may be negative.",
            "every realised LGD is the same",
        ),
        Field("mae", "Mean absolute error."),
        Field("bands", "A table of means and the t test by band of the estimate.", is_table=True),
    ),
    notes="Cases count equally. Rows that are blank in both ranges are skipped. See "
    "[Comparisons and backtests](methods/backtests.md).",
)

PD_BACKTEST = Function(
    "PD_BACKTEST",
    "Tests a PD against the defaults that followed: a small Jeffreys p-value says it is too low.",
    (
        PD,
        number(LOANS, "Number of performing loans at the start of the year.", "count"),
        number(DEFAULTS, "How many of them defaulted during the year.", "count"),
    ),
    pd_backtest,
    Example((0.5, 1.0, 1.0), 0.1816901138, "the Beta(3/2, 1/2) distribution at 1/2: 1/2 − 1/π"),
    elementwise=True,
    notes="The ECB's one-sided test, on counts. It takes defaults as independent, so a bad year "
    "fails a through-the-cycle PD. See [Default rates and risk groups](methods/risk_groups.md).",
)

FUNCTIONS = (LGD_COMPARE, LGD_BACKTEST, PD_BACKTEST)
