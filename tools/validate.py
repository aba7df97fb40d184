"""Print the tables of docs/validation.md: python tools/validate.py [DATA_FOLDER]."""

import csv
import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.optimize import curve_fit
from scipy.stats import norm, t

import lgd_xl
from lgd_xl.models.arrays import Floats
from lgd_xl.models.house_prices.backtest import backtest_index
from lgd_xl.models.house_prices.bootstrap import bootstrap_kappa
from lgd_xl.models.house_prices.forecast import METHODS

ROOT = Path(__file__).resolve().parents[1]
PUBLISHED = ROOT / "lgd_xl" / "templates" / "published"
Row = list[object]
Indices = dict[str, list[Floats]]


def read_indices(folder: Path) -> Indices:
    """Each file's quarterly series of more than 80 levels."""
    files = {"BIS": ("bis_nominal_index.csv", 1, 1), "FHFA": ("fhfa_HPI_AT_state.csv", 0, 0)}
    found = {}
    for publisher, (name, header_rows, key) in files.items():
        series = defaultdict(list)
        with (folder / name).open(encoding="utf-8") as file:
            for row in list(csv.reader(file))[header_rows:]:
                if row[3]:
                    series[row[key]].append(float(row[3]))
        found[publisher] = [np.array(each) for each in series.values() if len(each) > 80]
    return found


def pooled(series: list[Floats], years: float = 4, **options: float) -> dict[str, float]:
    """HPI_BACKTEST's results, weighted by outcomes."""
    long_enough = [each for each in series if len(each) >= 60 + 4 * years]
    runs = pd.DataFrame(asdict(backtest_index(each, years, **options)) for each in long_enough)
    return {name: np.average(runs[name], weights=runs.outcomes) for name in runs} | {
        "outcomes": int(runs.outcomes.sum())
    }


def paper() -> Iterator[Row]:
    yield ["Table", "Cells", "Largest difference"]
    six, seven, eight = (
        pd.read_csv(PUBLISHED / f"vargedo_table{name}.csv", comment="#").fillna("all")
        for name in ("6_volatility", "7_parameters", "8_lgd")
    )
    params, lgd = lgd_xl.region_params, lgd_xl.region_lgd
    differences = {
        "6, volatility by horizon": [
            100 * params(r.region, r.settlement, tl=r.years).sigma - r.sigma_pct
            for r in six.itertuples()
        ],
        "7, `mu` and `sigma`": [
            100 * getattr(params(r.region, r.settlement), name) - getattr(r, f"{name}_pct")
            for r in seven.itertuples()
            for name in ("mu", "sigma")
        ],
        "8, LGD by LTV": [
            100 * lgd(ltv / 100, r.region, r.settlement) - getattr(r, f"ltv_{ltv}")
            for r in eight.itertuples()
            for ltv in range(20, 101, 10)
        ],
    }
    for name, values in differences.items():
        yield [name, len(values), f"{np.abs(values).max():.3f}"]
    fits = pd.read_csv(PUBLISHED / "vargedo_index_fits.csv", comment="#")
    derived = _derived(fits.set_index(["region", "settlement"]), seven)
    for name, values in zip(("mu", "sigma"), derived.T, strict=True):
        yield [f"7, `{name}` from Tables 3 and 4", len(values), f"{np.abs(values).max():.3f}"]


def _derived(fits: pd.DataFrame, seven: pd.DataFrame) -> Floats:
    """Table 7 by the paper's formulas and drift, less the printed one."""
    differences = []
    for r in seven.itertuples():
        own = (r.region, r.settlement) in fits.index
        fit = fits.loc[(r.region, r.settlement) if own else ("National", "village")]
        vols = fits.index_vol
        vol = fit.index_vol * (1 if own else vols[r.region, "city"] / vols["National", "city"])
        time = -math.expm1(-8 * fit.kappa) / (2 * fit.kappa) if fit.kappa else 4
        mu = 4 * (-0.0016 + fit.trend - fits.trend["National", "all"])
        sigma = math.sqrt(vol**2 * time + 4 * 0.1**2)
        differences.append([100 * mu - r.mu_pct, 100 * sigma - r.sigma_pct])
    return np.array(differences)


def candidates(indices: Indices) -> Iterator[Row]:
    """Every interval that was tried. Each series' last level is left out."""
    columns = []
    for series in indices.values():
        held = []
        for levels in series:
            for end in range(60, len(levels) - 16, 4):
                past = levels[max(0, end - 100) : end]
                outcome = math.log(levels[end + 15] / past[-1])
                ou, own = (METHODS[name](past, 4, 4, "") for name in ("ou", "empirical"))
                scores = [norm.ppf(0.95), *t.ppf(0.95, [1.5 * own.freedom, own.freedom])]
                miss = abs(outcome - own.mean) / own.scale
                held.append(
                    [abs(outcome - ou.mean) <= ou.half_width(0.9), *(miss <= np.array(scores))]
                )
        columns.append([f"{len(held):,}", *(f"{share:.1%}" for share in np.mean(held, axis=0))])
    yield ["90% interval, four years", *indices]
    names = [
        "Outcomes",
        "`ou`",
        "Past returns, normal",
        "Past returns, t with 1.5 times the freedom",
    ]
    yield from map(list, zip([*names, "Past returns, t (`empirical`)"], *columns, strict=True))


def coverage(indices: Indices) -> Iterator[Row]:
    yield ["Years", "Level", *(f"{p} {c}" for p in indices for c in ("n", "`empirical`", "`ou`"))]
    cases = [(4, 0.5), (4, 0.8), (4, 0.9), (4, 0.95), (4, 0.99), (1, 0.9), (2, 0.9), (6, 0.9)]
    for years, level in cases:
        row: Row = [years, f"{level:.0%}"]
        for series in indices.values():
            run = pooled(series, years, confidence=level)
            row += [f"{run['outcomes']:,}", *(f"{run[f'{m}_coverage']:.1%}" for m in METHODS)]
        yield row


def misses(indices: Indices) -> Iterator[Row]:
    yield ["File", "Method", "Below", "Above", "Mean width", "Held, on all past levels"]
    for publisher, series in indices.items():
        run, whole = pooled(series), pooled(series, max_years=1000)
        for m in METHODS:
            below, held = run[f"{m}_below"], run[f"{m}_coverage"]
            shares = [f"{below:.1%}", f"{1 - held - below:.1%}", f"{run[f'{m}_width']:.2f}"]
            yield [publisher, f"`{m}`", *shares, f"{whole[f'{m}_coverage']:.1%}"]


def synthetic_indices(kappa: float, n: int, count: int, momentum: float = 0) -> Floats:
    """Quarterly paths, a row each, after a run-in; `momentum` is the shocks' autocorrelation."""
    random = np.random.default_rng(2024)
    gaps, shocks = np.zeros((1000 + n, count)), np.zeros(count)
    for step in range(1, len(gaps)):
        shocks = momentum * shocks + random.normal(0, 0.02, count)
        gaps[step] = math.exp(-kappa / 4) * gaps[step - 1] + shocks
    return np.exp(0.01 * np.arange(n) + gaps[-n:].T)


def kappa_trials() -> Iterator[Row]:
    yield ["True `kappa`", "Quarters", "Momentum", "Median `kappa`", "Median `unbiased`", "Held"]
    cases = [(0, 80, 0), (0.1, 80, 0), (0.5, 80, 0), (2, 80, 0), (0.1, 40, 0), (0.1, 200, 0)]
    for kappa, n, momentum in [*cases, (0.1, 80, 0.5)]:
        paths = synthetic_indices(kappa, n, 1000, momentum)
        runs = pd.DataFrame(asdict(bootstrap_kappa(path)) for path in paths)
        held = ((runs.lower <= kappa) & (kappa <= runs.upper)).mean()
        medians = [f"{runs[name].median():.2f}" for name in ("kappa", "unbiased")]
        yield [kappa, n, momentum, *medians, f"{held:.1%}"]


def kappa_on_real_indices(indices: Indices) -> Iterator[Row]:
    yield ["File", "Series", "`lower` above 0", "Every `kappa` of 0 or more rejected"]
    for publisher, series in indices.items():
        runs = [bootstrap_kappa(each) for each in series]
        empty = sum(math.isnan(run.upper) for run in runs)
        yield [publisher, len(runs), sum(run.lower > 0 for run in runs), empty]


def read_losses(folder: Path) -> tuple[Floats, Floats]:
    loans = pd.read_csv(folder / "lgd.csv")
    return loans.LTV.to_numpy(), loans.lgd_time.to_numpy()


def held_out(ltv: Floats, lost: Floats) -> dict[str, Floats]:
    """Each model's predictions from the other nine folds, which go by row number modulo 10."""
    predicted: dict[str, Floats] = defaultdict(lambda: np.empty(len(lost)))
    for fold in range(10):
        out = np.arange(len(lost)) % 10 == fold
        x, y, new = ltv[~out], lost[~out], ltv[out]
        plain, _ = curve_fit(lgd_xl.expected_lgd, x, y, (0, 0.25), bounds=([-2, 0], [2, 3]))
        logit = sm.GLM(y, sm.add_constant(x), sm.families.Binomial()).fit()
        fit = lgd_xl.lgd_curve_fit(x, y)
        predicted["The paper's Aggregate curve"][out] = lgd_xl.region_lgd(new, "Aggregate")
        predicted["`mu` and `sigma` refitted"][out] = lgd_xl.expected_lgd(new, *plain)
        predicted["Fractional logit"][out] = logit.predict(sm.add_constant(new))
        predicted["LGD_CURVE_FIT"][out] = lgd_xl.lgd_curve(
            new, fit.mu, fit.sigma, fit.cure, fit.total
        )
    return predicted


def ten_fold_r2(ltv: Floats, lost: Floats) -> dict[str, float]:
    predicted = held_out(ltv, lost)
    return {name: 1 - np.mean((lost - p) ** 2) / lost.var() for name, p in predicted.items()}


def realised(ltv: Floats, lost: Floats) -> Iterator[Row]:
    yield ["Model", "Ten-fold R²"]
    yield from ([name, f"{r2:.3f}"] for name, r2 in ten_fold_r2(ltv, lost).items())


def parameters(ltv: Floats, lost: Floats) -> Iterator[Row]:
    fit = asdict(lgd_xl.lgd_curve_fit(ltv, lost))
    yield [f"On all {fit['n']:,} defaults", "Estimate", "Standard error"]
    for name in ("mu", "sigma", "cure", "total"):
        yield [f"`{name}`", f"{fit[name]:.3f}", f"{fit[f'{name}_se']:.3f}"]
    yield ["Share of losses under 0.1%", f"{np.mean(lost < 0.001):.3f}", ""]


def backtests(ltv: Floats, lost: Floats) -> Iterator[Row]:
    yield ["Model", "`bias`", "`t`", "`p`", "`gauc`", "`mae`"]
    for name, estimated in held_out(ltv, lost).items():
        b = lgd_xl.lgd_backtest(estimated, lost)
        yield [name, f"{b.bias:.3f}", f"{b.t:.2f}", *(f"{x:.3f}" for x in (b.p, b.gauc, b.mae))]


def backtest_bands(ltv: Floats, lost: Floats) -> Iterator[Row]:
    yield ["Estimate", "Cases", "Mean estimated", "Mean realised", "`p`"]
    bands = lgd_xl.lgd_backtest(held_out(ltv, lost)["LGD_CURVE_FIT"], lost).bands
    for b in bands[bands.n > 0].itertuples():
        yield [b.band, f"{b.n:,}", *(f"{x:.3f}" for x in (b.estimated, b.realised, b.p))]


def read_delinquency(folder: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """US mortgage delinquency and US house prices, to the last quarter of the former."""
    rates = pd.read_csv(folder / "fred_DRSFRMACBS_1991.csv", header=0, names=["period", "us"])
    prices = pd.read_csv(folder / "bis_nominal_index.csv")
    prices = prices[(prices.country_code == "US") & (prices.date < "2023-04")]
    macro = pd.DataFrame({"period": prices.date, "hpi": prices.price})
    return rates.assign(us=rates.us / 100), macro


def delinquency(rates: pd.DataFrame, macro: pd.DataFrame) -> Iterator[Row]:
    yield ["`kind`", "Lags chosen", "Sum of slopes", "R²", "Backtest", "Failed checks"]
    for kind in ("linear", "logit"):
        model = lgd_xl.macro_fit(rates, macro, signs="hpi-", kind=kind)
        checks = lgd_xl.macro_checks(model, rates, macro)
        slopes, r2 = model[model.role == "number"], model.value[model.term == "r2"].item()
        yield [
            f"`{kind}`",
            ", ".join(f"{lag:g}" for lag in slopes.lag),
            *(f"{x:.2f}" for x in (slopes.value.sum(), r2, checks.value.iloc[-1])),
            ", ".join(f"`{name}`" for name in checks.check[checks.verdict == "fail"].unique()),
        ]


def delinquency_ahead(rates: pd.DataFrame, macro: pd.DataFrame) -> Iterator[Row]:
    """Fitted to the end of a year, then run for three years on the prices that followed."""
    yield ["Fitted to", "Rate then", "Three years on", "`linear`", "`logit`"]
    for year in (2003, 2006, 2009, 2012, 2015, 2019):
        past, prices = (table[table.period < str(year + 1)] for table in (rates, macro))
        fits = (
            lgd_xl.macro_fit(past, prices, signs="hpi-", kind=kind) for kind in ("linear", "logit")
        )
        forecasts = [lgd_xl.macro_forecast(fit, macro).us.iloc[12] for fit in fits]
        actual = rates.us.iloc[[len(past) - 1, len(past) + 11]]
        yield [f"{year}Q4", *(f"{rate:.2%}" for rate in (*actual, *forecasts))]


def markdown(rows: Iterable[Row]) -> str:
    head, *body = (f"| {' | '.join(map(str, row))} |" for row in rows)
    return "\n".join([head, "|---" * (head.count("|") - 1) + "|", *body])


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared" / "data"
    try:
        indices, losses = read_indices(folder), read_losses(folder)
        us = read_delinquency(folder)
    except FileNotFoundError as error:
        sys.exit(f"{error.filename} is missing; pass the folder of the public data files.")
    forecasts = candidates(indices), coverage(indices), misses(indices)
    kappas = kappa_trials(), kappa_on_real_indices(indices)
    on_losses = (each(*losses) for each in (realised, parameters, backtests, backtest_bands))
    macro = delinquency(*us), delinquency_ahead(*us)
    for table in (paper(), *forecasts, *kappas, *on_losses, *macro):
        print(markdown(table), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
