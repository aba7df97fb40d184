"""`lgd-xl stress`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lgd_xl.cli.options import (
    DecimalOption,
    EncodingOption,
    SeparatorOption,
    SheetOption,
    UnitName,
    load_calibration,
    parse_number,
    unit_option,
)
from lgd_xl.cli.printing import counted, note, print_table, progress_bar
from lgd_xl.files import FileRefusedError, replacing
from lgd_xl.models.collateral.expected_lgd import DEFAULT_K, DEFAULT_R
from lgd_xl.models.macro.model import DEFAULT_LAGS, DEFAULT_MAX_CORRELATION, DEFAULT_SIGNIFICANCE
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.regression.model import LINEAR
from lgd_xl.models.risk_groups.fit import Settings
from lgd_xl.models.stages.projection import DEFAULT_REVERSION

if TYPE_CHECKING:
    from lgd_xl.tables.stress.chain import StressTest

_GROUPS, _MACRO, _LOSSES = "Risk groups", "Macro models", "Stages and provisions"
_MISREAD = "If the file is misread"
_READING, _CHAIN = 0.2, 0.75  # Of the time, for the progress bar.


def _option(panel: str | None, metavar: str, text: str, *names: str) -> Any:
    parser = parse_number if metavar == "NUMBER" else None
    return typer.Option(*names, parser=parser, metavar=metavar, help=text, rich_help_panel=panel)


def stress(
    panel: Annotated[Path, typer.Argument(metavar="PANEL", help="A row for each loan and period.")],
    macro: Annotated[Path, _option(None, "FILE", "The macro history, by period.")],
    scenario: Annotated[list[Path], _option(None, "FILE", "Later periods. May be repeated.")],
    output: Annotated[
        Path | None,
        _option(None, "REPORT", "An .xlsx file. Without it, totals only.", "--output", "-o"),
    ] = None,
    set_aside: Annotated[Path | None, _option(None, "FILE", "Save the rows set aside.")] = None,
    by: Annotated[str | None, _option(_GROUPS, "COLUMN", "The panel's own groups.")] = None,
    groups: Annotated[
        Path | None, _option(_GROUPS, "FILE", "A RISK_GROUPS_FIT table, or an earlier report.")
    ] = None,
    predictors: Annotated[str | None, _option(_GROUPS, "NAMES", "Such as ltv,pti,age.")] = None,
    clusters: Annotated[int, _option(_GROUPS, "N", "Before merging.")] = int(Settings.clusters),
    components: Annotated[int, _option(_GROUPS, "N", "Principal ones.")] = int(Settings.components),
    merge: Annotated[
        float, _option(_GROUPS, "NUMBER", "Merge clusters with rates this close.")
    ] = Settings.merge,
    seed: Annotated[int, _option(_GROUPS, "N", "Of every draw.", "--seed")] = int(Settings.seed),
    macro_predictors: Annotated[str | None, _option(_MACRO, "NAMES", "The candidates.")] = None,
    lags: Annotated[int, _option(_MACRO, "N", "The longest lag.")] = DEFAULT_LAGS,
    exclude: Annotated[str | None, _option(_MACRO, "PERIODS", "Such as 2020Q1:2021Q2.")] = None,
    signs: Annotated[str | None, _option(_MACRO, "NAMES", "Such as unemployment+,hpi-.")] = None,
    logs: Annotated[str | None, _option(_MACRO, "NAMES", "Taken in logs, or none.")] = None,
    kind: Annotated[str, _option(_MACRO, "NAME", "linear, logit or probit.")] = LINEAR,
    significance: Annotated[
        float, _option(_MACRO, "NUMBER", "The largest p of a term.")
    ] = DEFAULT_SIGNIFICANCE,
    max_correlation: Annotated[
        float, _option(_MACRO, "NUMBER", "Between two terms.")
    ] = DEFAULT_MAX_CORRELATION,
    step: Annotated[int, _option(_MACRO, "N", "The periods in a change.")] = 1,
    start: Annotated[str | None, _option(_LOSSES, "PERIOD", "Pool stage moves from here.")] = None,
    fit_slopes: Annotated[
        bool, _option(_LOSSES, "", "Use the panel's slopes, not the paper's.", "--fit-slopes")
    ] = False,
    years: Annotated[int | None, _option(_LOSSES, "N", "By default, the scenarios'.")] = None,
    house_prices: Annotated[
        str | None, _option(_LOSSES, "COLUMN", "The scenarios' house price index.")
    ] = None,
    k: Annotated[
        float, _option(_LOSSES, "NUMBER", "The share of the price lost in the sale.", "--k")
    ] = DEFAULT_K,
    r: Annotated[float, _option(_LOSSES, "NUMBER", "The sale's discount rate.", "--r")] = DEFAULT_R,
    sale_lag: Annotated[
        float, _option(_LOSSES, "NUMBER", "Years from default to sale.")
    ] = DEFAULT_SALE_LAG,
    prepayment: Annotated[float, _option(_LOSSES, "NUMBER", "The annual rate.")] = 0.0,
    reversion: Annotated[
        float, _option(_LOSSES, "NUMBER", "Years for rates to return after a scenario.")
    ] = DEFAULT_REVERSION,
    calibration: Annotated[
        Path | None, _option(_LOSSES, "FILE", "A saved REGION_CALIBRATE table.")
    ] = None,
    ltv_unit: Annotated[UnitName | None, unit_option("ltv")] = None,
    sheet: SheetOption = None,
    macro_sheet: Annotated[str | None, _option(_MISREAD, "NAME", "That of --macro.")] = None,
    scenario_sheet: Annotated[str | None, _option(_MISREAD, "NAME", "That of --scenario.")] = None,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Stress a loan panel: risk groups, macro models, IFRS 9 stages and provisions.

    The panel needs loan_id, period, dpd, ead and ltv. It may have repaid,
    months or term, rate, region, settlement, group, and loan traits to find
    groups by. What is assumed for a missing column is printed.

    Example: lgd-xl stress loans.csv --macro m.csv --scenario s.csv -o out.xlsx
    """
    import pandas as pd

    from lgd_xl.tables.files import ReadOptions, read_table
    from lgd_xl.tables.files.writer import write_table
    from lgd_xl.tables.group_table import HEADER, read_group_table
    from lgd_xl.tables.stress.chain import PANEL_COLUMNS, run_stress_test
    from lgd_xl.tables.stress.options import Options
    from lgd_xl.tables.stress.series import read_series

    _check_outputs(output, set_aside, [panel, macro, *scenario, groups, calibration])
    if sum(map(bool, (by, groups, predictors))) > 1:
        raise FileRefusedError("--by, --groups and --predictors each choose the groups; give one.")
    options = Options(
        by=by,
        groups=read_group_table(read_table(groups, None, HEADER)) if groups else None,
        predictors=predictors,
        clustering=Settings(clusters, components, merge, seed=seed),
        macro_predictors=macro_predictors, lags=lags, exclude=exclude, signs=signs, logs=logs,
        kind=kind, significance=significance, max_correlation=max_correlation, step=step,
        start=start, fit_slopes=fit_slopes, years=years, house_prices=house_prices, k=k, r=r,
        sale_lag=sale_lag, prepayment=prepayment, reversion=reversion,
        calibration=load_calibration(calibration) if calibration else None,
        ltv_percent=None if ltv_unit is None else ltv_unit is UnitName.PERCENT,
    )  # fmt: skip
    reading = ReadOptions(sheet, encoding, separator, decimal)
    history = read_series(macro, macro_sheet, reading)
    scenarios = [read_series(path, scenario_sheet, reading) for path in scenario]
    with progress_bar("Stress test") as advance:
        loans = read_table(panel, reading, PANEL_COLUMNS, lambda done: advance(done * _READING))
        test = run_stress_test(
            loans, history, scenarios, options, lambda done: advance(_READING + done * _CHAIN)
        )
        if output:
            from lgd_xl.templates.stress_report import stress_report

            with replacing(output) as draft:
                draft.write_bytes(stress_report(test))
        if set_aside:
            rows = pd.DataFrame(test.account.rows, columns=["file", "row", "start", "reason"])
            write_table(set_aside, rows)
        advance(1)
    _print_result(test)
    if output:
        note(f"Wrote {output}.")
    if test.account.broken:
        raise typer.Exit(1)


def _check_outputs(output: Path | None, set_aside: Path | None, inputs: list[Path | None]) -> None:
    """Before the run, which may take minutes."""
    from lgd_xl.tables.files.writer import check_extension

    if output and output.suffix.lower() != ".xlsx":
        raise FileRefusedError(f"The report is a workbook; end {output} in .xlsx.")
    if set_aside:
        check_extension(set_aside)
    taken = [path.resolve() for path in inputs if path]
    for path in filter(None, (output, set_aside)):
        same = path.exists() and any(each.exists() and path.samefile(each) for each in taken)
        if same or path.resolve() in taken:
            raise FileRefusedError(f"{path} is already used in this command; give another name.")
        if not path.resolve().parent.is_dir():
            raise FileRefusedError(f"The folder {path.parent} does not exist; create it first.")
        taken.append(path.resolve())


def _print_result(test: "StressTest") -> None:
    stress, account = test.ecl.stress, test.account
    for text in account.notes:
        note(text)
    if account.rows:
        note(f"Set aside or completed {counted(len(account.rows), 'row')}; see --set-aside.")
    exposure = stress.book.ead.sum()
    money = ",.0f" if exposure >= 100_000 else ",.2f"
    typer.echo(
        f"{counted(len(stress.book.ead), 'loan')} in {counted(len(stress.groups), 'group')} at "
        f"{test.today}, with an exposure of {exposure:{money}}, over "
        f"{counted(stress.path.years, 'year')}.\n"
    )
    amounts = ("opening_provision", "closing_provision", "charge")
    print_table(
        ["Scenario", "Opening provision", "Closing provision", "Charge", "Over exposure"],
        [
            [
                row["scenario"],
                *(format(row[a], money) for a in amounts),
                f"{row['charge_rate']:.2%}",
            ]
            for _, row in test.ecl.table("summary").iterrows()
        ],
    )
    for text in account.warnings:
        note(f"Warning: {text}")
