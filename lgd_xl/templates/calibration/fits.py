"""The tables with a row for each series: Tables 2 to 5, the diagnostics and the backtest."""

from collections.abc import Sequence

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_SERIES
from lgd_xl.templates.calibration.working import BACKTEST_ARGUMENTS, READY, result
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.kit.style import DECIMAL, FINE_DECIMAL, FINE_PERCENT, INTEGER, PERCENT, Style

# A header, a function, its field and a look.
_Entry = tuple[str, str, str, Style]
_TABLES: dict[str, tuple[str, str, Sequence[_Entry]]] = {
    "Table 2": ("Log returns", "From one period to the next; not annual.", (
        ("Levels", "HPI_STATS", "n", INTEGER),
        ("Mean", "HPI_STATS", "mean", FINE_PERCENT),
        ("Standard deviation", "HPI_STATS", "sd", FINE_PERCENT),
        ("Minimum", "HPI_STATS", "min", FINE_PERCENT),
        ("Maximum", "HPI_STATS", "max", FINE_PERCENT),
        ("Median", "HPI_STATS", "median", FINE_PERCENT),
    )),
    "Table 3": ("The trend of the log index", "The standard error ignores autocorrelation, so "
                "it is too small, and no p-value is built on it.", (
        ("Intercept", "OU_FIT", "intercept", FINE_DECIMAL),
        ("Annual trend", "OU_FIT", "trend", FINE_PERCENT),
        ("Its standard error", "OU_FIT", "trend_se", FINE_PERCENT),
        ("R²", "OU_FIT", "r2", FINE_DECIMAL),
    )),
    "Table 4": ("The Ornstein-Uhlenbeck process", "Annual. With a kappa of 0 or less, a gap does "
                "not close and has no half-life.", (
        ("kappa", "OU_FIT", "kappa", FINE_DECIMAL),
        ("Index volatility", "OU_FIT", "sigma", FINE_PERCENT),
        ("Half-life, years", "OU_FIT", "half_life", DECIMAL),
        ("Last gap", "OU_FIT", "gap", PERCENT),
    )),
    "Table 5": ("Normality of the shocks", "Below a p-value of 0.05, they are hardly normal.", (
        ("Jarque-Bera", "OU_FIT", "jb", DECIMAL),
        ("p-value", "OU_FIT", "jb_p", FINE_DECIMAL),
    )),
    "Diagnostics": ("How well kappa is known", "Least squares overstates kappa. A 90% bootstrap "
                    "interval that starts at 0 allows a random walk.", (
        ("Persistence (beta)", "OU_FIT", "beta", FINE_DECIMAL),
        ("Its standard error", "OU_FIT", "beta_se", FINE_DECIMAL),
        ("kappa", "OU_KAPPA", "kappa", FINE_DECIMAL),
        ("Without its bias", "OU_KAPPA", "unbiased", FINE_DECIMAL),
        ("Interval from", "OU_KAPPA", "lower", FINE_DECIMAL),
        ("Interval to", "OU_KAPPA", "upper", FINE_DECIMAL),
        ("p-value of a random walk", "OU_KAPPA", "p_random_walk", FINE_DECIMAL),
    )),
    "Backtest": ("How often the 90% interval held", "Refitted yearly on past levels only. "
                 "Outcomes overlap, so one series holds few independent ones.", (
        ("Outcomes", "HPI_BACKTEST", "outcomes", INTEGER),
        *((f"{label}: {what}", "HPI_BACKTEST", f"{method}_{field}", PERCENT)
          for label, method in (("OU", "ou"), ("Empirical", "empirical"))
          for what, field in (("held", "coverage"), ("fell below", "below"), ("width", "width"))),
    )),
}  # fmt: skip


def add(book: kit.Book) -> None:
    for name, (title, summary, entries) in _TABLES.items():
        widths = [36, *[max(17, 72 // len(entries))] * len(entries)]
        sheet = book.sheet(name, f"{name}: {title}", f"{title}. {summary}", widths)
        sheet.put("B2", summary, style.NOTE)
        bar = sheet.area("B4").column(0, len(widths)).local.replace("$", "")
        if name == "Backtest":
            kit.add_status(sheet, bar, _backtest_status(), "backtest_status", "Backtest")
        else:
            kit.add_status(sheet, bar, "=indices_status")
        sheet.height(6, 30)
        columns = [Column("Series"), *(Column(header, look) for header, _, _, look in entries)]
        rows = [
            [
                f'={result("OU_FIT", "series", series)}&""',
                *(_value(result(function, field, series)) for _, function, field, _ in entries),
            ]
            for series in range(1, MAX_SERIES + 1)
        ]
        table = kit.add_table(sheet, "B6", columns, rows, spare_rows=True)
        sheet.define(f"{name.lower().replace(' ', '_')}_rows", table)
        if name == "Table 2":
            sheet.define("series_names", table.column(0))


def _value(cell: str) -> str:
    return f'=IF(B{{row}}="","",IF(ISNUMBER({cell}),{cell},"none"))'


def _backtest_status() -> str:
    why = f'LGD_WHY("HPI_BACKTEST",{BACKTEST_ARGUMENTS})'
    outcomes = "INDEX(backtest_rows,0,2)"

    def pooled(column: int) -> str:
        return (
            f"ROUND(100*SUMPRODUCT({outcomes},INDEX(backtest_rows,0,{column}))/SUM({outcomes}),0)"
        )

    held = (
        f'"Note: of "&SUM({outcomes})&" outcomes "&horizon_used&" years ahead, the OU interval '
        f'held "&{pooled(3)}&"% and the empirical one "&{pooled(6)}&"%."'
        '&IF(is_sample=1," The indices are synthetic.","")'
        f'&IF(COUNT({outcomes})<series_count," Left out: "&{why},"")'
    )
    cases = [(f"NOT({READY})", "obstacle"), (f"SUM({outcomes})=0", f'"Does not apply: "&{why}')]
    return "=" + kit.first_of(cases, held)
