"""Forecasts and realised losses."""

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import FIELD, Argument, Columns, Example, Field, Function, Kind
from lgd_xl.functions.house_prices import SYNTHETIC_INDEX, each_series
from lgd_xl.models.collateral import process
from lgd_xl.models.collateral.published import IDIO_VOL
from lgd_xl.models.house_prices import backtest, bootstrap, forecast
from lgd_xl.models.realised import curve, fit
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.pairs import read_pairs

_YEARS = shared.number(forecast.YEARS, "Years ahead of the last level.", "years").optional(
    forecast.DEFAULT_YEARS
)
_CONFIDENCE = shared.number(
    forecast.CONFIDENCE, "The chance that the interval is meant to hold."
).optional(forecast.DEFAULT_CONFIDENCE)


def _forecast(
    range: Grid,
    years: float,
    method: str,
    confidence: float,
    idio_vol: float,
    periods_per_year: float | None,
) -> Columns:
    return each_series(
        range,
        periods_per_year,
        lambda s: forecast.forecast_index(
            s.levels, years, method, confidence, idio_vol, s.periods_per_year, s.name
        ),
    )


HPI_FORECAST = Function(
    "HPI_FORECAST",
    "Forecasts a house price index's log return, with the mu and sigma of a point-in-time LGD.",
    (
        shared.INDEX_RANGE,
        _YEARS,
        Argument(
            "method",
            "empirical, from past returns; or ou, from today's distance to the trend, whose "
            "intervals are far too narrow.",
            Kind.TEXT,
        ).optional(forecast.DEFAULT_METHOD),
        _CONFIDENCE,
        shared.number(
            process.IDIO_VOL,
            "Annual volatility of one property around the index; enters sigma only.",
        ).optional(IDIO_VOL),
        shared.PERIODS_PER_YEAR,
        FIELD,
    ),
    _forecast,
    Example(
        (SYNTHETIC_INDEX, 1.0, None, None, None, 4.0, "mean"),
        0.077312581,
        "ln(119/100)·4/9, on synthetic levels",
    ),
    fields=(
        Field("mean", "Mean of the index's log return over `years`; not annual."),
        Field("sd", "Its deviation: that of the normal distribution with the same 90% interval."),
        Field("lower", "Lower end of the interval for the index's log return."),
        Field("upper", "Its upper end. EXP of an end, times the last level, is an index level."),
        Field("mu", "For EXPECTED_LGD with `tl` equal to `years`: the same as `mean`."),
        Field("sigma", "For EXPECTED_LGD: `sd` together with the property's own volatility."),
        Field("n", "Number of levels."),
    ),
    notes="The range is read as by OU_FIT. Give EXPECTED_LGD `sigma`, not `sd`, and `years` as "
    "its `tl`. The mean carries past growth forward, so this is no downturn LGD. `empirical` "
    "needs a history of twice the horizon, and a whole number of periods ahead.",
)


def _backtest(
    range: Grid,
    years: float,
    confidence: float,
    min_years: float,
    max_years: float,
    periods_per_year: float | None,
) -> Columns:
    return each_series(
        range,
        periods_per_year,
        lambda s: backtest.backtest_index(
            s.levels, years, confidence, min_years, max_years, s.periods_per_year, s.name
        ),
    )


_SCORES = {
    "coverage": "Share of outcomes inside the `{}` interval.",
    "below": "Share of outcomes below the `{}` interval.",
    "width": "Mean width of the `{}` interval, as a log return.",
    "rmse": "Root mean squared error of the `{}` mean.",
}
HPI_BACKTEST = Function(
    "HPI_BACKTEST",
    "How often each method of HPI_FORECAST held the outcome, refitted yearly on past levels only.",
    (
        shared.INDEX_RANGE,
        _YEARS,
        _CONFIDENCE,
        shared.number(
            backtest.MIN_YEARS, "Years of levels behind the first forecast.", "years"
        ).optional(backtest.DEFAULT_MIN_YEARS),
        shared.number(
            backtest.MAX_YEARS, "The most years of levels behind any forecast.", "years"
        ).optional(backtest.DEFAULT_MAX_YEARS),
        shared.PERIODS_PER_YEAR,
        FIELD,
    ),
    _backtest,
    Example(
        (SYNTHETIC_INDEX, 0.25, None, 2.0, None, 4.0, "empirical_rmse"),
        0.022102343,
        "ln(114/110) − ln(110/100)/7, the one error on synthetic levels",
    ),
    fields=(
        Field("outcomes", "Number of forecasts whose outcome is known."),
        *(
            Field(f"{method}_{score}", text.format(method))
            for method in forecast.METHODS
            for score, text in _SCORES.items()
        ),
    ),
    notes="The range is read as by OU_FIT, and must span `min_years` plus `years`. Outcomes "
    "overlap, so one series holds few independent ones: pool several, weighted by `outcomes`.",
)


def _kappa(
    range: Grid, confidence: float, periods_per_year: float | None, draws: float, seed: float
) -> Columns:
    return each_series(
        range,
        periods_per_year,
        lambda s: bootstrap.bootstrap_kappa(
            s.levels, confidence, s.periods_per_year, draws, seed, s.name
        ),
    )


_TOO_FAST = "the index returns to its trend too fast for levels this far apart to measure"
OU_KAPPA = Function(
    "OU_KAPPA",
    "OU_FIT's kappa corrected for its bias, with a bootstrap interval.",
    (
        shared.INDEX_RANGE,
        _CONFIDENCE,
        shared.PERIODS_PER_YEAR,
        FIELD,
        shared.number(bootstrap.DRAWS, "Simulated paths for each trial kappa.", "count").optional(
            bootstrap.DEFAULT_DRAWS
        ),
        shared.SEED,
    ),
    _kappa,
    Example((SYNTHETIC_INDEX, None, 4.0, "kappa"), 2.572304333, "statsmodels, on synthetic levels"),
    fields=(
        Field("kappa", "OU_FIT's least-squares estimate, which tends to be too high."),
        Field("unbiased", "The median-unbiased estimate; 0 or more.", _TOO_FAST),
        Field("lower", "Lower end of the interval; 0 if a random walk is not excluded.", _TOO_FAST),
        Field(
            "upper",
            "Its upper end; `#NUM!` if the data set none, or reject every `kappa` of 0 or more.",
            "either the index strays further than any process with a kappa of 0 or more would "
            "(lower is 0 and p_random_walk is near 1), or the data set no upper limit",
        ),
        Field("p_random_walk", "Chance of an estimate this high if the true `kappa` is 0."),
    ),
    notes="The range is read as by OU_FIT. The interval assumes independent normal shocks, which "
    "an index with momentum does not have.",
)

LGD_CURVE = Function(
    "LGD_CURVE",
    "Expected LGD when some defaults cure, some lose everything, and the rest end in a sale.",
    (
        shared.LTV,
        shared.MU,
        shared.SIGMA,
        shared.number(curve.CURE, "Share of defaults that lose nothing, whatever their LTV."),
        shared.number(curve.TOTAL, "Share of defaults that lose everything, whatever their LTV."),
        *shared.SALE,
    ),
    curve.lgd_curve,
    Example((0.8, -0.0066, 0.2319, 0.3, 0.1), 0.304780527, "0.1 + 0.6 times quadrature"),
    elementwise=True,
    notes="`total` + (1 − `total` − `cure`)·EXPECTED_LGD. Use the `k`, `r`, `td` and `tl` that "
    "LGD_CURVE_FIT was given.",
)


def _curve_fit(ltv: Grid, realised: Grid, **sale: float) -> fit.LgdCurveFit:
    return fit.fit_curve(*read_pairs(ltv=ltv, realised=realised), **sale)


_LTVS: Grid = [[tenths / 10] for tenths in range(3, 13)]
_LOSSES: Grid = [
    [
        0.100699,
        0.11043,
        0.142997,
        0.194729,
        0.250804,
        0.301499,
        0.344096,
        0.379197,
        0.408223,
        0.432499,
    ]
]
_PARAMETERS = {
    "mu": "Mean of the collateral's log return; it absorbs any error in `k` and `r`.",
    "sigma": "Standard deviation of the collateral's log return.",
    "cure": "Share of defaults that lose nothing, as the curve's shape implies it.",
    "total": "Share of defaults that lose everything, likewise.",
}
LGD_CURVE_FIT = Function(
    "LGD_CURVE_FIT",
    "Fits the mu, sigma, cure and total of LGD_CURVE to realised losses, by least squares.",
    (
        Argument(
            "ltv", "Each default's LTV: a column or a row, with or without a header.", Kind.RANGE
        ),
        Argument(
            "realised",
            "Each default's realised LGD, such as 35%. It may be below 0 or above 100%.",
            Kind.RANGE,
        ),
        FIELD,
        *shared.SALE,
    ),
    _curve_fit,
    Example(
        (_LTVS, _LOSSES, "cure"),
        0.3,
        "synthetic losses, by quadrature at mu 0, sigma 0.25, cure 0.3 and total 0.1",
        1e-4,
    ),
    fields=(
        *(Field(name, text) for name, text in _PARAMETERS.items()),
        Field("n", "Number of defaults."),
        Field("r2", "Share of the losses' variance that the curve explains, in sample."),
        Field("rmse", "Root mean squared error."),
        Field("mae", "Mean absolute error."),
        *(Field(f"{name}_se", f"Robust standard error of `{name}`.") for name in _PARAMETERS),
    ),
    notes=f"It needs {fit.MIN_LOANS} defaults with {fit.MIN_LTVS} different LTVs. Rows blank in "
    "both ranges are skipped. The result is `#NUM!` if the losses do not rise clearly with LTV, "
    "do not fix the parameters, or the search does not converge.",
)

FUNCTIONS = (HPI_FORECAST, HPI_BACKTEST, OU_KAPPA, LGD_CURVE, LGD_CURVE_FIT)
