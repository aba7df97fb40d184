"""Fitting house price indices."""

from collections.abc import Callable

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import FIELD, Columns, Example, Field, Function
from lgd_xl.models.errors import InputError
from lgd_xl.models.house_prices.ou import MIN_LEVELS, fit_ou
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.series import IndexSeries, UnreadSeries, read_series

SYNTHETIC_INDEX: Grid = [
    [level] for level in (100.0, 103.0, 107.0, 110.0, 111.0, 110.0, 109.0, 110.0, 114.0, 119.0)
]


def each_series(
    cells: Grid, periods_per_year: float | None, model: Callable[[IndexSeries], object]
) -> Columns:
    """Apply a model to every series in a range; one that fails leaves the others standing."""

    def outcome(series: IndexSeries | UnreadSeries) -> object:
        try:
            return series.error if isinstance(series, UnreadSeries) else model(series)
        except InputError as error:
            return error

    found = read_series(cells, periods_per_year)
    return Columns("series", [series.name for series in found], list(map(outcome, found)))


def _ou_fit(range: Grid, periods_per_year: float | None) -> Columns:
    return each_series(
        range, periods_per_year, lambda s: fit_ou(s.levels, s.periods_per_year, s.name)
    )


OU_FIT = Function(
    "OU_FIT",
    "Fits a trend and an Ornstein-Uhlenbeck process to the log of a house price index.",
    (shared.INDEX_RANGE, shared.PERIODS_PER_YEAR, FIELD),
    _ou_fit,
    Example((SYNTHETIC_INDEX, 4.0, "kappa"), 2.572304333, "statsmodels, on synthetic levels"),
    fields=(
        Field("n", "Number of levels."),
        Field("intercept", "The trend line's log level at the first period."),
        Field("trend", "Annual growth of the log index."),
        Field("trend_se", "Its least-squares standard error, which ignores autocorrelation."),
        Field("r2", "Share of the log index's variance that the trend explains."),
        Field("beta", "Slope of the distance from trend on its previous value."),
        Field("beta_se", "Its standard error."),
        Field("kappa", "Annual speed of return to the trend; zero or negative if there is none."),
        Field("sigma", "Annual index volatility; not the cumulative `sigma` of EXPECTED_LGD."),
        Field(
            "half_life",
            "Years for a distance from trend to halve; `#NUM!` unless `kappa` is positive.",
            "kappa is not positive, so the index does not return to its trend",
        ),
        Field("gap", "The last log level minus the trend line."),
        Field("jb", "Jarque-Bera statistic of the process's residuals."),
        Field("jb_p", "Its p-value; below 0.05, the residuals are unlikely to be normal."),
    ),
    notes="Without `field` the first row names the series. Dates set the order, so newest-first "
    f"works; levels with no dates are taken as oldest first. A series needs {MIN_LEVELS} levels, "
    "all positive, with no gap or repeated period. A `periods_per_year` that contradicts the "
    "dates is refused.",
)

FUNCTIONS = (OU_FIT,)
