"""The examples of the macro functions, on ten synthetic periods."""

from lgd_xl.functions.declaration import Example
from lgd_xl.tables.cells import Cell, Grid
from lgd_xl.tables.macro_model.checks import BACKTEST, HEADERS
from lgd_xl.tables.macro_model.stored import HEADER


def _by_period(header: str, values: list[float]) -> Grid:
    rows: Grid = [[float(n), float(x)] for n, x in enumerate(values, 1)]
    return [["period", header], *rows]


def _model() -> Grid:
    rows: list[tuple[Cell, ...]] = [
        (
            "intercept",
            "A",
            "",
            "",
            "",
            "intercept",
            9.27835052e-05,
            0.00037633405,
            0.246545603,
            0.812333752,
        ),
        (
            "jobless",
            "A",
            0.0,
            "",
            "difference",
            "number",
            0.00508247423,
            0.000240704067,
            21.1150326,
            1.3445619e-07,
        ),
    ]
    statistics = {"n": 9.0, "terms": 1.0, "r2": 0.984542159, "adjusted_r2": 0.982333896}
    statistics |= {"rmse": 0.000985577554}
    rows += [(name, "A", "", "", "", "statistic", value) for name, value in statistics.items()]
    rows += [
        ("rate", "A", "", 10.0, "", "rate", 0.031),
        ("jobless", "", "", "", "difference", "variable", 0.0),
        ("jobless", "", "", 10.0, "", "macro", 7.0),
        ("history_end", "", "", 10.0, "", "setting"),
        ("kind", "", "", "", "linear", "setting"),
    ]
    settings = {"lags": 0.0, "step": 1.0, "significance": 0.1, "max_correlation": 0.6}
    settings |= {"months": 0.0, "format": 1.0}
    rows += [(name, "", "", "", "", "setting", value) for name, value in settings.items()]
    table: Grid = [list(HEADER)]
    for number, row in enumerate(rows, 1):
        table.append([*row[:6], f"{number} of {len(rows)}", *row[6:], *[""] * (10 - len(row))])
    return table


_RATES = _by_period("A", [0.02, 0.026, 0.035, 0.031, 0.03, 0.041, 0.025, 0.021, 0.025, 0.031])
_MACRO = _by_period("jobless", [5, 6, 8, 7, 7, 9, 6, 5, 6, 7])
_SOURCE = "statsmodels, on synthetic data"

FIT = Example((_RATES, _MACRO, None, 0.0), _model(), _SOURCE, 1e-6)
CHECKS = Example(
    (_model(), _RATES, _MACRO, None, BACKTEST),
    [list(HEADERS[BACKTEST]), ["A", 9.0, 10.0, 0.031, 0.030041916, 0.025]],
    _SOURCE,
    1e-6,
)
FORECAST = Example(
    (_model(), [["period", "jobless"], [11.0, 9.0], [12.0, 12.0]]),
    [["period", "A"], [10.0, 0.031], [11.0, 0.041257732], [12.0, 0.056597938]],
    "The last rate, plus the intercept and the slope times the change for each period",
    1e-6,
)
