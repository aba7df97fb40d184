"""`lgd-xl loss`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from lgd_xl.cli.options import (
    DecimalOption,
    EncodingOption,
    SeparatorOption,
    SheetOption,
    UnitName,
    in_panel,
    load_calibration,
    parse_number,
    unit_option,
)
from lgd_xl.cli.printing import note, note_left_out, progress_bar
from lgd_xl.files import FileRefusedError
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
)
from lgd_xl.models.losses.one_factor import DEFAULT_DRAWS, DEFAULT_LEVEL, DEFAULT_RHO, DEFAULT_SEED
from lgd_xl.models.portfolio.book import COLLATERAL, HOLLO, Scenario, checked_rule
from lgd_xl.models.portfolio.simulation import Settings, simulate_book
from lgd_xl.tables.numbers import NotANumberError, read_number

_STRESS, _MODEL, _TAPE = "Stress (with none of these, --paper)", "Model", "The tape"
_ENDINGS = (".json", ".csv", ".tsv", ".xlsx", ".parquet")
_READING = 0.1  # Of the time, for the progress bar.


def _figure(panel: str, text: str, *names: str) -> Any:
    return typer.Option(
        *names, parser=parse_number, metavar="NUMBER", help=text, rich_help_panel=panel
    )


def loss(
    tape: Annotated[
        Path, typer.Argument(metavar="TAPE", help="A CSV, TSV, xlsx, xls, ods or Parquet file.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A .json, .csv, .tsv, .xlsx or .parquet file."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print everything, as JSON.")] = False,
    paper: Annotated[
        bool,
        typer.Option(
            "--paper",
            help="Holló's scenario: house prices -20%, and the forint from 255 to 340 a euro. "
            "The options below change its parts.",
            rich_help_panel=_STRESS,
        ),
    ] = False,
    shock: Annotated[float | None, _figure(_STRESS, "A change in house prices: -20%.")] = None,
    fx_change: Annotated[
        float | None, _figure(_STRESS, "The rise in foreign-currency debt: 255 to 340 is 33.3%.")
    ] = None,
    pd_stress: Annotated[
        str | None,
        in_panel(_STRESS, "A multiplier of every PD, or a column of stressed PDs.", "X"),
    ] = None,
    rho: Annotated[
        float, _figure(_MODEL, "Asset correlation: 0 is the paper's, 15% is Basel's.")
    ] = DEFAULT_RHO,
    market_correlation: Annotated[
        float, _figure(_MODEL, "From -1 to 1. Positive: house prices fall when defaults rise.")
    ] = 0.0,
    level: Annotated[float, _figure(_MODEL, "The quantile of var, es and ul.")] = DEFAULT_LEVEL,
    lgd_rule: Annotated[
        str,
        in_panel(_MODEL, "collateral, excess (Holló's LTV - 1) or shortfall (1 - 1/LTV).", "RULE"),
    ] = COLLATERAL,
    calibration: Annotated[
        Path | None, in_panel(_MODEL, "A saved REGION_CALIBRATE table.", "FILE")
    ] = None,
    k: Annotated[
        float, _figure(_MODEL, "The share of the price lost in the sale.", "--k")
    ] = DEFAULT_K,
    r: Annotated[float, _figure(_MODEL, "The annual discount rate.", "--r")] = DEFAULT_R,
    td: Annotated[float, _figure(_MODEL, "Years to the default.", "--td")] = DEFAULT_TD,
    tl: Annotated[float, _figure(_MODEL, "Years to the sale.", "--tl")] = DEFAULT_TL,
    draws: Annotated[int, in_panel(_MODEL, "The number of simulated years.", "N")] = DEFAULT_DRAWS,
    seed: Annotated[
        int, in_panel(_MODEL, "The same one gives the same result.", "N")
    ] = DEFAULT_SEED,
    by: Annotated[
        str | None,
        in_panel(_TAPE, "The column to split contributions by, or ltv_band.", "COLUMN"),
    ] = None,
    home_currency: Annotated[
        str, in_panel(_TAPE, "The currency of the amounts, and of the home loans.", "CODE")
    ] = "HUF",
    region: Annotated[
        str | None, in_panel(_TAPE, "The region of the rows that have none.", "NAME")
    ] = None,
    settlement: Annotated[
        str | None, in_panel(_TAPE, "The settlement type of the rows that have none.", "TYPE")
    ] = None,
    ltv_unit: Annotated[UnitName | None, unit_option("ltv")] = None,
    pd_unit: Annotated[UnitName | None, unit_option("pd")] = None,
    sheet: SheetOption = None,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Simulate a loan tape's losses, in the baseline and under stress.

    The tape needs pd, ead or balance, and ltv or property_value.
    It may have region, settlement, currency and segment.
    A row that cannot be used is named and left out, with exit status 1.

    Example: lgd-xl loss loans.csv --paper --pd-stress 2 --rho 15% --market-correlation 50%
    """
    from lgd_xl.cli.loss_report import Report, Run
    from lgd_xl.tables.files import ReadOptions
    from lgd_xl.tables.loan_book import BOOK_COLUMNS, BookReader, has_currencies, pd_columns
    from lgd_xl.tables.tape import Tape

    rule, sale = checked_rule(lgd_rule), checked_sale(k, r, td, tl)
    settings = Settings(rho, market_correlation, level, rule, sale, draws, seed)
    paper = paper or (shock is None and fx_change is None and pd_stress is None)
    start = HOLLO if paper else Scenario()
    stress = Scenario(
        start.shock if shock is None else shock,
        start.fx_change if fx_change is None else fx_change,
        _number_or_name(pd_stress or "1"),
    )
    if output:
        _check_output(output, tape, calibration)
    parameters = load_calibration(calibration) if calibration else None
    notes = []
    runs: list[Run] = []
    with progress_bar("Simulating") as advance:
        opened = Tape(
            tape,
            ReadOptions(sheet, encoding, separator, decimal),
            ltv_percent=None if ltv_unit is None else ltv_unit is UnitName.PERCENT,
            pd_percent=None if pd_unit is None else pd_unit is UnitName.PERCENT,
            extra=BOOK_COLUMNS,
            other_pds=pd_columns(stress),
            progress=lambda done: advance(done * _READING / 2),
        )
        if paper and fx_change is None and not has_currencies(opened):
            stress = replace(stress, fx_change=0.0)
            notes.append(
                "The tape has no column currency or foreign_currency, so the stress leaves out "
                "the paper's exchange rate."
            )
        reader = BookReader(
            opened, stress, rule, tl, parameters, by, home_currency, region, settlement
        )
        book = reader.read(lambda done: advance((1 + done) * _READING / 2))
        reader.require_loans(book)
        for name, scenario in (("baseline", Scenario()), ("stress", stress)):
            result = simulate_book(
                book,
                scenario,
                settings,
                lambda done, of: advance(_READING + (1 - _READING) * (len(runs) + done / of) / 2),
            )
            runs.append(Run(name, scenario, result))
    if paper and pd_stress is None:
        notes.append(
            "The stress leaves PDs as they are. The paper raises them too, by a model that it "
            "does not publish; give --pd-stress."
        )
    notes = [*opened.notes, *reader.notes, *notes, *filter(None, [result.warning])]
    report = Report(runs, settings, calibration, notes, reader.problems)
    for text in notes:
        note(text)
    note_left_out(reader.left_out)
    if as_json:
        typer.echo(report.json())
    else:
        report.print()
    if output:
        report.write(output, opened.dialect)
    if reader.problems:
        report.note_problems()
        raise typer.Exit(1)


def _number_or_name(text: str) -> float | str:
    try:
        return read_number(text)
    except NotANumberError:
        return text.strip()


def _check_output(output: Path, *sources: Path | None) -> None:
    """Before the simulation, so that a slip costs no time."""
    if output.suffix.lower() not in _ENDINGS:
        raise FileRefusedError(f"{output} must end in one of {', '.join(_ENDINGS)}; rename it.")
    for source in sources:
        if source and source.exists() and output.exists() and output.samefile(source):
            raise FileRefusedError(f"{output} is also an input; give -o another name.")
