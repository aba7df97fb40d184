"""What `lgd-xl loss` prints and writes."""

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import typer

from lgd_xl.cli.printing import LINES_LISTED, counted, note, print_table
from lgd_xl.files import replacing
from lgd_xl.functions.loss_distribution import MEASURES
from lgd_xl.models.portfolio.book import COLLATERAL, Scenario
from lgd_xl.models.portfolio.simulation import PortfolioLoss, Settings
from lgd_xl.tables.files.dialect import Dialect
from lgd_xl.tables.files.writer import write_table

_FIGURES = [each.name for each in MEASURES if not each.is_table and each.name != "warning"]
_SEGMENTS_SHOWN = 30
_ROWS_NAMED = 100


class Run(NamedTuple):
    name: str
    scenario: Scenario
    result: PortfolioLoss

    def figures(self) -> dict[str, float]:
        return {name: getattr(self.result, name) for name in ("loans", *_FIGURES, "el_simulated")}

    def segments(self) -> list[dict[Any, Any]]:
        """Empty where there are too few draws for a tail."""
        return [] if math.isnan(self.result.es) else self.result.contributions.to_dict("records")


@dataclass(frozen=True)
class Report:
    runs: list[Run]
    settings: Settings
    calibration: Path | None
    notes: list[str]
    problems: list[tuple[int, str]]

    def print(self) -> None:
        loans, given = self.runs[0].result.loans, self._settings()
        used = f"{loans:,} of {counted(loans + len(self.problems), 'loan')}"
        typer.echo(f"Simulated {used}, with {given['draws']:,} draws and seed {given['seed']}.")
        for names in (
            ["rho", "market_correlation"],
            ["lgd_rule", "k", "r", "td", "tl", "calibration"],
        ):
            typer.echo(
                ", ".join(f"{name} {_plain(given[name])}" for name in names if name in given)
            )
        typer.echo()
        print_table(["", "Baseline", "Share", "Stress", "Share"], self._lines())
        typer.echo("\nShares are of the scenario's own exposure.")
        if not self.settings.rho:
            typer.echo("With rho 0, defaults are independent and the tail is thin; try --rho 15%.")
        self._print_segments()

    def json(self) -> str:
        content: dict[str, Any] = {"settings": self._settings()}
        for run in self.runs:
            content[run.name] = {
                "scenario": asdict(run.scenario),
                **_finite(run.figures()),
                "contributions": list(map(_finite, run.segments())),
                "histogram": list(map(_finite, run.result.histogram.to_dict("records"))),
            }
        content["notes"] = self.notes
        content["problems"] = [{"row": row, "problem": text} for row, text in self.problems]
        return json.dumps(content, indent=2, allow_nan=False)

    def write(self, output: Path, dialect: Dialect | None) -> None:
        """A table has a row for each scenario's whole book, and then one for each segment."""
        if output.suffix.lower() == ".json":
            with replacing(output) as draft:
                draft.write_text(f"{self.json()}\n", encoding="utf-8")
            return
        shared = {**self._settings(), "rows_left_out": len(self.problems)}
        rows = []
        for run in self.runs:
            whole = {"segment": "Total", **run.figures(), "part_of_es": 1.0}
            for row in (whole, *run.segments()):
                rows.append({"scenario": run.name, **row, **asdict(run.scenario), **shared})
        write_table(output, pd.DataFrame(rows), dialect)

    def note_problems(self) -> None:
        note(f"Left out {counted(len(self.problems), 'row')}, from baseline and stress alike:")
        for row, sentence in self.problems[:LINES_LISTED]:
            note(f"  row {row}: {sentence}")
        if rest := [str(row) for row, _ in self.problems[LINES_LISTED:]]:
            numbers = ", ".join(rest[:_ROWS_NAMED]) + ", ..." * (len(rest) > _ROWS_NAMED)
            note(f"  and {len(rest):,} more ({numbers}); --json gives every reason.")

    def _settings(self) -> dict[str, Any]:
        given = {name: value for name, value in vars(self.settings).items() if name != "sale"}
        if self.settings.lgd_rule == COLLATERAL:
            given |= self.settings.sale._asdict()
            given["calibration"] = str(self.calibration or "built-in")
        return given

    def _money(self, amount: float) -> str:
        large = self.runs[0].result.exposure >= 100_000
        return "n/a" if math.isnan(amount) else format(amount, ",.0f" if large else ",.2f")

    def _lines(self) -> list[list[str]]:
        level = f"{self.settings.level * 100:.10g}%"
        measures = {
            "Exposure": "exposure",
            "Expected loss": "el",
            "Standard deviation": "sd",
            f"Value at risk, {level}": "var",
            "  its simulation error": "var_se",
            "Expected shortfall": "es",
            "  its simulation error ": "es_se",
            "Unexpected loss": "ul",
        }
        columns = [["House prices", "Foreign-currency debt", "PD", *measures]]
        for _, scenario, result in self.runs:
            stress = scenario.pd_stress
            moves = (scenario.shock, scenario.fx_change)
            changes = [f"{100 * move:+.4g}%" if move else "unchanged" for move in moves]
            changes.append(f"column {stress}" if isinstance(stress, str) else f"x {stress:g}")
            amounts = [self._money(getattr(result, name)) for name in measures.values()]
            shares = [getattr(result, f"{name}_share", math.nan) for name in measures.values()]
            columns.append([*changes, *amounts])
            columns.append([""] * len(changes) + [_percent(share, 3) for share in shares])
        return list(map(list, zip(*columns, strict=True)))

    def _print_segments(self) -> None:
        pairs = list(zip(*(run.segments() for run in self.runs), strict=True))
        if not pairs:
            return
        hidden = len(pairs) - _SEGMENTS_SHOWN
        if hidden > 0:
            pairs = sorted(pairs, key=lambda pair: -pair[-1]["es"])[:_SEGMENTS_SHOWN]
        rows = [[pair[0]["segment"], f"{pair[0]['loans']:,}"] for pair in pairs]
        for row, pair in zip(rows, pairs, strict=True):
            for part in pair:
                row += [self._money(part["es"]), _percent(part["part_of_es"], 1)]
        total = ["Total", f"{self.runs[0].result.loans:,}"]
        for run in self.runs:
            total += [self._money(run.result.es), ""]
        typer.echo("\nContributions to expected shortfall")
        print_table(["Segment", "Loans", "Baseline", "Part", "Stress", "Part"], [*rows, total])
        if hidden > 0:
            typer.echo(f"The total includes {counted(hidden, 'smaller segment')}; -o lists all.")


def _plain(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _percent(share: float, digits: int) -> str:
    return "" if math.isnan(share) else f"{share:.{digits}%}"


def _finite(record: dict[Any, Any]) -> dict[Any, Any]:
    """JSON has no NaN."""
    return {key: None if pd.isna(value) else value for key, value in record.items()}
