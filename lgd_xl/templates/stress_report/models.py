"""The sheets of risk groups, default rates, macro models and their checks."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from lgd_xl.models.macro.checks import FAIL, PASS, UNTESTED, WARN
from lgd_xl.tables.group_table import group_table
from lgd_xl.tables.stress.chain import StressTest
from lgd_xl.tables.table import Table
from lgd_xl.templates.kit import Area, Axis, Book, Column, Series, add_chart, style
from lgd_xl.templates.stress_report.page import CHANGE, FIGURE, Page, money, scenario_colour

_MOST_CHARTS = 6
_VERDICTS = {FAIL: style.BAD, WARN: style.CAUTION, UNTESTED: style.CAUTION, PASS: style.GOOD}
_FIT_VIEWS = {
    "cleansing": "Cleansing: the values filled in, raised or lowered",
    "screening": "Screening: each trait alone",
    "logit": "The joint logit, on standardised traits",
    "components": "Principal components",
    "clusters": "Clusters, and the groups they merge into",
}
_FIT_LOOKS = (
    dict.fromkeys(("auc", "p", "coefficient", "se", "vif"), style.number("0.000"))
    | dict.fromkeys(("variance_share", "ead_share", "default_rate"), style.FINE_PERCENT)
    | dict.fromkeys(("name", "level"), style.TEXT)
)


class RateChart(NamedTuple):
    x: Axis
    series: list[Series]


def add_groups(book: Book, test: StressTest) -> None:
    loans = test.ecl.stress.book
    amount, unit = money(loans.ead.sum())
    about = f"Today's book by risk group, and how the groups were found. Amounts are in {unit}."
    page = Page(book.sheet("Groups", "Risk groups", about, [22, *[18] * 5], landscape=False))
    page.lines([f"The groups are {test.grouping.source}."])
    exposures, counts = loans.opening.sum(axis=1), np.bincount(loans.group)
    columns = [Column("Group"), Column("Loans", style.AMOUNT), Column("Exposure", amount)]
    shares = ("Share", "Mean default rate", "Latest default rate")
    page.table(
        [*columns, *(Column(header, style.FINE_PERCENT) for header in shares)],
        [
            [name, count, ead, ead / exposures.sum(), rates.mean(), rates.iloc[-1]]
            for name, count, ead in zip(loans.groups, counts, exposures, strict=True)
            for rates in [test.rates[name].dropna()]
        ],
    )
    if (fit := test.grouping.fit) is None:
        return
    for view, title in _FIT_VIEWS.items():
        frame = group_table(fit, view).dropna(axis=1, how="all")
        page.heading(title)
        page.table(
            [Column(h, _FIT_LOOKS.get(h, style.AMOUNT)) for h in frame.columns], frame.values
        )


def add_group_fit(book: Book, test: StressTest) -> None:
    if test.grouping.fit is None:
        return
    about = "For RISK_GROUPS_ASSIGN, or for another run with --groups and this file."
    widths = [14, 22, 24, 14, 18, 16]
    sheet = book.sheet("Group fit", "Stored fit", about, widths, landscape=False, one_page=False)
    frame = group_table(test.grouping.fit)
    columns = [Column(name, FIGURE if name == "value" else style.TEXT) for name in frame.columns]
    Page(sheet).table(columns, frame.values)
    sheet.freeze("A5")


def _by_time(frame: pd.DataFrame, months: int) -> pd.DataFrame:
    """Indexed by the period's end in years, for periods of `months`; 0 for plain numbers."""
    numbers = Table.from_frame("rates", frame).periods("period").numbers
    return frame.set_axis(1970 + (numbers // months + 1) * months / 12 if months else numbers)


def add_rates(book: Book, test: StressTest) -> RateChart:
    """Returns the lines of the whole book, which is its groups in today's proportions."""
    loans = test.ecl.stress.book
    groups, weights = loans.groups, loans.opening[:, :-1].sum(axis=1)
    blocks = {"Observed": _by_time(test.rates, test.panel_months)}
    for name, path in test.paths.groupby("scenario", sort=False):
        # The space keeps a scenario named Observed apart.
        blocks[f"{name} "] = _by_time(path, test.model.clock.span)
    times = pd.Index(sorted({time for block in blocks.values() for time in block.index}))
    labels = pd.concat([block["period"] for block in blocks.values()]).groupby(level=0).first()
    columns = [Column("Period"), Column("Time", style.DECIMAL)]
    values = [labels.reindex(times), pd.Series(times, times)]
    for name, block in blocks.items():
        rates = block[groups].astype(float).reindex(times)
        values += [rates @ (weights / weights.sum()), *(rates[group] for group in groups)]
        columns += [Column(f"{name.strip()}: {g}", style.FINE_PERCENT) for g in ("book", *groups)]
    for name, block in list(blocks.items())[1:]:
        values.append(block["shock"].reindex(times))
        columns.append(Column(f"{name.strip()}: house prices", CHANGE))

    about = "The share of performing exposure that defaults in the year after each period."
    sheet = book.sheet(
        "Default rates", "Default rates", about, [12.5] * len(columns), one_page=False
    )
    page = Page(sheet)
    page.lines([
        f"Rates are observed up to a year before {test.today}. From there to today they are "
        "estimated from the macro history, and then along each scenario. The book's rate weights "
        "the groups by today's performing exposure. House prices are the change since today."
    ])  # fmt: skip
    places = page.chart_places(min(len(groups), _MOST_CHARTS), min(len(groups), 3))
    body = page.table(columns, zip(*values, strict=True))
    sheet.worksheet.repeat_rows(body.top - 1)
    x = Axis("Year" if test.panel_months else "Period", "0", math.floor(times[0]))

    def lines(offset: int) -> list[Series]:
        found = []
        for at in range(len(blocks)):
            y: Area = body.column(2 + at * (len(groups) + 1) + offset)
            colour = scenario_colour(at - 1) if at else style.NAVY
            found.append(Series(y.row(-1), body.column(1), y, colour, "dashed" if at else "solid"))
        return found

    for offset, (place, group) in enumerate(zip(places, groups, strict=False), 1):
        title = f"Default rate: {group}".replace("!", " ")
        add_chart(sheet, place, "lines", title, x, Axis("Default rate", "0.0%", 0), lines(offset))
    return RateChart(x, lines(0))


def add_macro_models(book: Book, test: StressTest) -> None:
    about = "Each group's change in default rate, explained by changes in the macro variables."
    widths = [16, 26, 16, 8, 13, 13, 10, 10]
    page = Page(book.sheet("Models", "Macro models", about, widths, landscape=False))
    terms, fits = [], []
    for group, equation in test.model.equations.items():
        terms.append([group, "intercept", "", None, *equation.intercept[:4]])
        for (variable, lag), slope in equation.slopes.items():
            change = "log difference" if variable.logged else "difference"
            terms.append([group, variable.name, change, lag, *slope[:4]])
        verdicts = test.checks.loc[test.checks["group"] == group, "verdict"]
        figures = [equation.statistics.get(key) for key in ("n", "terms", "r2", "adjusted_r2")]
        counts = [(verdicts == verdict).sum() for verdict in (FAIL, WARN)]
        fits.append([group, "fails checks" if counts[0] else "passes", *figures, *counts])
    precise = style.number("0.000000")
    page.heading(f"Equations ({test.model.settings.kind})")
    page.table(
        [
            *(Column("Group"), Column("Term"), Column("Change"), Column("Lag", style.INTEGER)),
            *(Column("Coefficient", precise), Column("Error", precise)),
            *(Column("t", style.DECIMAL), Column("p", style.FINE_DECIMAL)),
        ],
        terms,
    )
    page.heading("Fit")
    body = page.table(
        [
            *(Column("Group"), Column("Verdict")),
            *(Column("Periods", style.INTEGER), Column("Terms", style.INTEGER)),
            *(Column("R²", style.DECIMAL), Column("Adjusted R²", style.DECIMAL)),
            *(Column("Failed", style.INTEGER), Column("Warnings", style.INTEGER)),
        ],
        fits,
    )
    page.sheet.shade(body.column(1), f"{body.cell(0, 6).local.replace('$', '')}>0", style.BAD)


def add_checks(book: Book, test: StressTest) -> None:
    about = "Diagnostics, refits and the backtest of each macro model. Failures come first."
    sheet = book.sheet("Checks", "Checks", about, [14, 19, 42, 10, 9, 11, 64], one_page=False)
    rank = {verdict: position for position, verdict in enumerate(_VERDICTS)}
    checks = test.checks.sort_values("verdict", key=lambda v: v.map(rank), kind="stable")
    body = Page(sheet).table(
        [
            *(Column("Group"), Column("Check"), Column("Term", style.TEXT | style.WRAPPED)),
            *(Column("Value", style.FINE_DECIMAL), Column("p", style.FINE_DECIMAL)),
            *(Column("Verdict", style.INDENTED), Column("Note", style.TEXT | style.WRAPPED)),
        ],
        checks[["group", "check", "term", "value", "p", "verdict", "note"]].values,
    )
    for verdict, look in _VERDICTS.items():
        sheet.shade(body.column(5), f'$G{body.top + 1}="{verdict}"', look)
    sheet.freeze("A5")
