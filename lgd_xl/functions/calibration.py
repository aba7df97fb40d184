"""The paper's method on one's own data, and the models that challenge it."""

from dataclasses import replace

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.declaration import FIELD, Argument, Columns, Example, Field, Function, Kind
from lgd_xl.functions.house_prices import SYNTHETIC_INDEX, each_series
from lgd_xl.models.collateral import blend, calibrate, challengers, process, published, simulate
from lgd_xl.models.collateral.calibration import Place
from lgd_xl.models.house_prices.ou import fit_ou
from lgd_xl.models.house_prices.statistics import return_statistics
from lgd_xl.tables.calibration_inputs import over_shared_periods, read_every_series, read_numbers
from lgd_xl.tables.cells import Grid


def _hpi_stats(range: Grid, periods_per_year: float | None) -> Columns:
    return each_series(
        range, periods_per_year, lambda s: return_statistics(s.levels, s.periods_per_year, s.name)
    )


HPI_STATS = Function(
    "HPI_STATS",
    "Descriptive statistics of a house price index's log returns.",
    (shared.INDEX_RANGE, shared.PERIODS_PER_YEAR, FIELD),
    _hpi_stats,
    Example((SYNTHETIC_INDEX, 4.0, "mean"), 0.019328145, "ln(119/100) / 9, on synthetic levels"),
    fields=(
        Field("n", "Number of levels; there is one return fewer."),
        Field("mean", "Mean log return per period."),
        Field("sd", "Sample standard deviation of the log return per period."),
        Field("min", "Lowest log return."),
        Field("max", "Highest log return."),
        Field("median", "Median log return."),
        Field("annual_mean", "`mean` times the periods in a year."),
        Field("annual_sd", "`sd` times the root of that number, which ignores autocorrelation."),
    ),
    notes="Várgedő's Table 2. It reads the same ranges as `OU_FIT`.",
)


def _collateral_drift(returns: Grid, default_rates: Grid) -> float:
    return process.collateral_drift(
        read_numbers("returns", returns), read_numbers("default_rates", default_rates)
    )


COLLATERAL_DRIFT = Function(
    "COLLATERAL_DRIFT",
    "The annual drift of defaulted loans' collateral: returns weighted by default rates.",
    (
        Argument("returns", "Annual log returns of the national index, such as -4%.", Kind.RANGE),
        Argument("default_rates", "The default rate in each of the same periods.", Kind.RANGE),
    ),
    _collateral_drift,
    Example(([[0.1], [-0.05]], [[0.01], [0.03]]), -0.0125, "(0.001 − 0.0015) / 0.04"),
    notes="Each range is a row or a column, with or without a text header. They must be equally "
    "long and have no gaps. Quarterly returns give a quarterly drift: multiply it by 4.",
)

COLLATERAL_VOL = Function(
    "COLLATERAL_VOL",
    "Standard deviation of one property's log return over a horizon: EXPECTED_LGD's sigma.",
    (
        shared.KAPPA,
        shared.INDEX_VOL,
        shared.number(process.YEARS, "Years from today to the sale.", "years"),
        shared.IDIO_VOL,
    ),
    process.collateral_vol,
    Example((0.0, 0.07, 4.0), 0.2443, "Budapest in Várgedő's Tables 4 and 7", 5e-4),
    elementwise=True,
)


def calibration_table(
    range: Grid, drift: float, idio_vol: float, national: str | None, periods_per_year: float | None
) -> Grid:
    found = read_every_series(range, periods_per_year)
    if [series.name for series in found] == ["Series 1"]:  # A lone index with no header.
        found = [replace(found[0], name="National")]
    headers = [series.name for series in found]
    calibrate.refuse_repeats(headers)
    benchmark = calibrate.national_series(headers, national)
    used = over_shared_periods(found)
    fits = {s.name: fit_ou(s.levels, s.periods_per_year, s.name) for s in used}

    lengths, n = {series.name: len(series.levels) for series in found}, len(used[0].levels)
    first, *_, last = [str(period) for period in used[0].periods] or ["", ""]
    table: Grid = [[*Place._fields, "n", "first", "last", "note"]]
    for place, header in calibrate.calibrate(fits, benchmark, drift, idio_vol):
        notes = ["national series"] if header == benchmark else []
        if header is None:
            notes.append("synthetic")
        elif lengths[header] > n:
            notes.append(f"cut from {lengths[header]} levels to the shared periods")
        table.append([*place, n, first, last, "; ".join(notes)])
    return table


REGION_CALIBRATE = Function(
    "REGION_CALIBRATE",
    "Turns house price indices into a table of parameters for REGION_PARAMS and REGION_LGD.",
    (
        shared.INDEX_RANGE,
        shared.DRIFT.optional(published.DRIFT, "See COLLATERAL_DRIFT; the default is Hungary's."),
        shared.IDIO_VOL,
        Argument(
            "national", "The header of the series that trends are measured against.", Kind.TEXT
        ).optional(note="Default: the one headed National or Total, or the only one."),
        shared.PERIODS_PER_YEAR,
    ),
    calibration_table,
    Example(
        (SYNTHETIC_INDEX,),
        [
            [*Place._fields, "n", "first", "last", "note"],
            [
                "National",
                "all",
                -0.0016,
                2.572304333,
                0.046572227,
                0.1,
                0.057640639,
                10.0,
                "",
                "",
                "national series",
            ],
        ],
        "statsmodels, on synthetic levels",
    ),
    notes="A header such as `Cities in Northern Hungary` or `Városok - Dél-Alföld` gives a region "
    "and a settlement type; any other is a region. With `Cities` and `Villages` series, each "
    "region that has only cities gets synthetic villages. Every series is fitted over the periods "
    "that all share, which `n`, `first`, `last` and `note` show.",
)


def blend_of_ranges(mu: Grid, sigma: Grid, weights: Grid, **sale: float) -> blend.LgdBlend:
    curves = read_numbers("mu", mu), read_numbers("sigma", sigma)
    return blend.lgd_blend(*curves, read_numbers("weights", weights), **sale)


LGD_BLEND = Function(
    "LGD_BLEND",
    "The one mu and sigma whose LGD curve is closest to a weighted mean of curves.",
    (
        Argument("mu", "Each curve's mu, in a row or a column.", Kind.RANGE),
        Argument("sigma", "Each curve's sigma.", Kind.RANGE),
        Argument("weights", "Each curve's transactions or exposure, on any scale.", Kind.RANGE),
        *shared.SALE,
        FIELD,
    ),
    blend_of_ranges,
    Example(
        ([[0.0397], [-0.0753]], [[0.2443], [0.2488]], [[1.0], [2.0]], *[None] * 4, "sigma"),
        0.253252,
        "Nelder-Mead on QuantLib's put prices",
        1e-6,
    ),
    fields=(
        Field("mu", "Mean log return of the fitted curve."),
        Field("sigma", "Its standard deviation."),
        Field("rmse", "Root mean square distance in LGD from the weighted mean of the curves."),
        Field("max_error", "The largest such distance."),
    ),
    notes="Least squares over LTVs from 20% to 100%, in steps of one point.",
)

LGD_SIMULATE = Function(
    "LGD_SIMULATE",
    "Expected LGD by Monte Carlo on exact Ornstein-Uhlenbeck paths, with its standard error.",
    (
        shared.LTV,
        shared.DRIFT,
        shared.KAPPA,
        shared.INDEX_VOL,
        shared.IDIO_VOL,
        *shared.SALE,
        FIELD,
        shared.number(simulate.DRAWS, "Number of paths, at most a million.", "count").optional(
            float(simulate.DEFAULT_DRAWS)
        ),
        shared.SEED,
    ),
    simulate.lgd_simulate,
    Example(
        (0.8, 0.009925, 0.0, 0.07, *[None] * 5, "lgd"),
        0.311,
        "Budapest in Várgedő's Table 8, within three standard errors",
        0.005,
    ),
    elementwise=True,
    fields=(
        Field("lgd", "Mean LGD over the paths."),
        Field("se", "Its standard error; 0 says only that every path lost the same."),
        Field("exact", "The closed form for the same parameters."),
    ),
    notes="The parameters are annual, as in a calibration table. Loans with one seed share their "
    f"paths. One call makes at most {simulate.MAX_TOTAL_DRAWS:,} draws over all its loans.",
)

LGD_EXCESS_LTV = Function(
    "LGD_EXCESS_LTV",
    "A challenger: LGD as the part of the current LTV above 100% (Holló 2009).",
    (
        shared.LTV,
        Argument(
            "method", "excess for ltv - 1, as in the paper, or shortfall for 1 - 1/ltv.", Kind.TEXT
        ).optional("excess"),
    ),
    challengers.lgd_excess_ltv,
    Example((1.25,), 0.25, "125% − 100%"),
    elementwise=True,
    notes="`shortfall` is the uncovered share of the exposure. `excess` is larger, and passes 100% "
    "at an LTV of 200%. Neither allows for costs or discounting.",
)

LGD_SALES_RATIO = Function(
    "LGD_SALES_RATIO",
    "A challenger: LGD from an uncertain sales ratio, after the ECB's 2018 Asset Quality Review "
    "as Várgedő describes it. Not checked against the ECB's manual.",
    (
        shared.LTV,
        shared.number(challengers.SALES_RATIO, "Mean sale price over the indexed property value."),
        shared.number(challengers.SALES_VOL, "Standard deviation of the sales ratio."),
        shared.number(
            challengers.COSTS, "Share of the proceeds spent on the sale; not the discount in price."
        ).optional(0.0),
        shared.R,
        shared.TD,
        shared.TL,
        shared.SHOCK,
    ),
    challengers.lgd_sales_ratio,
    Example((0.6, 0.75, 0.2), 0.139885868, "QuantLib's Bachelier formula"),
    elementwise=True,
    notes="The paper's downturn is a `shock` of -10%. The forced-sale discount belongs in "
    "`sales_ratio`, which is why this takes `sale_costs` and not `k`.",
)

FUNCTIONS = (
    HPI_STATS,
    COLLATERAL_DRIFT,
    COLLATERAL_VOL,
    REGION_CALIBRATE,
    LGD_BLEND,
    LGD_SIMULATE,
    LGD_EXCESS_LTV,
    LGD_SALES_RATIO,
)
