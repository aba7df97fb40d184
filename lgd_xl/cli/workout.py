"""`lgd-xl workout`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from lgd_xl.cli.options import (
    DecimalOption,
    EncodingOption,
    SeparatorOption,
    SheetOption,
    in_panel,
    parse_number,
)
from lgd_xl.cli.printing import progress_bar
from lgd_xl.models.errors import InputError
from lgd_xl.models.workout import book

_METHOD, _POOLS, _HISTORY = "Method", "Pools and curves", "From a monthly history"
_OPEN, _MISREAD = "Open cases", "If the file is misread"


class Format(StrEnum):
    CSV = "csv"
    TSV = "tsv"
    XLSX = "xlsx"
    PARQUET = "parquet"


class Cohort(StrEnum):
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"
    NONE = "none"


class Weighting(StrEnum):
    COUNT = "count"
    EXPOSURE = "exposure"


def _figure(panel: str, text: str) -> Any:
    return typer.Option(parser=parse_number, metavar="NUMBER", help=text, rich_help_panel=panel)


def workout(
    cases: Annotated[
        Path,
        typer.Argument(
            metavar="CASES", help="case_id or loan_id, default_date, ead, end_date, outcome."
        ),
    ],
    cash_flows: Annotated[
        Path,
        typer.Argument(
            metavar="CASH_FLOWS", help="case_id or loan_id, date, recovery, direct_cost."
        ),
    ],
    as_of: Annotated[
        str, typer.Option(metavar="DATE", help="The reporting date: the last day observed.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FOLDER", help="Without it, only a summary is printed."
        ),
    ] = None,
    format: Annotated[Format, typer.Option(help="Of the files written.")] = Format.CSV,
    rate: Annotated[
        str | None,
        in_panel(_METHOD, "The discount rate, such as 5%, or a column. Default: rate.", "RATE"),
    ] = None,
    indirect_costs: Annotated[
        Path | None, in_panel(_METHOD, "A table with month and cost.", "FILE")
    ] = None,
    workout_months: Annotated[
        float, _figure(_METHOD, "An open case older than this may be NoFurtherRec.")
    ] = book.DEFAULT_WORKOUT_MONTHS,
    min_recovered: Annotated[
        float, _figure(_METHOD, "The share that it must have recovered.")
    ] = book.DEFAULT_MIN_RECOVERED,
    by: Annotated[str | None, in_panel(_POOLS, "Columns to segment by.", "A,B")] = None,
    cohort: Annotated[Cohort, in_panel(_POOLS, "The period of default.")] = Cohort.MONTH,
    weighting: Annotated[Weighting, in_panel(_POOLS, "The weight of a case.")] = Weighting.COUNT,
    cap: Annotated[bool, in_panel(_POOLS, "Pool the LGDs cut to 0 and 1.")] = True,
    estimate_from: Annotated[
        str | None, in_panel(_OPEN, "Estimate their LGD from these columns.", "A,B")
    ] = None,
    stepwise: Annotated[
        float | None, _figure(_OPEN, "Select among the columns stepwise, at this p.")
    ] = None,
    history: Annotated[
        bool,
        typer.Option(
            "--history", help="CASES is a history for DEFAULT_EVENTS.", rich_help_panel=_HISTORY
        ),
    ] = False,
    minimum_wage: Annotated[float | None, _figure(_HISTORY, "For the materiality rule.")] = None,
    threshold: Annotated[float | None, _figure(_HISTORY, "A fixed amount instead.")] = None,
    share: Annotated[float | None, _figure(_HISTORY, "Of the client's balances: 2%.")] = None,
    default_days: Annotated[float | None, _figure(_HISTORY, "Days to a default: 90.")] = None,
    irreversible_days: Annotated[float | None, _figure(_HISTORY, "Days to no cure: 180.")] = None,
    probation: Annotated[float | None, _figure(_HISTORY, "Months before a cure: 0.")] = None,
    cross_default: Annotated[
        bool | None, in_panel(_HISTORY, "Spread a default to the client's loans: yes.")
    ] = None,
    sheet: SheetOption = None,
    flows_sheet: Annotated[str | None, in_panel(_MISREAD, "The cash flows' sheet.", "NAME")] = None,
    costs_sheet: Annotated[
        str | None, in_panel(_MISREAD, "The indirect costs' sheet.", "NAME")
    ] = None,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Measure realised LGD from ledgers: a table of cases, pools and recovery curves.

    Each row that cannot be used is reported with the reason, and the exit status is 1.

    Example: lgd-xl workout cases.csv flows.csv --as-of 2024-12-31 --rate 5% -o results
    """
    from lgd_xl.cli import workout_report as report
    from lgd_xl.models.defaults.events import Rules
    from lgd_xl.tables.files import ReadOptions
    from lgd_xl.tables.ledger.arguments import read_as_of, read_names, read_rate
    from lgd_xl.tables.ledger.chain import Settings, Source, run_chain

    rules: dict[str, Any] = {
        "minimum_wage": minimum_wage,
        "threshold": threshold,
        "share": share,
        "default_days": default_days,
        "irreversible_days": irreversible_days,
        "probation": probation,
        "cross_default": cross_default,
    }
    rules = {name: value for name, value in rules.items() if value is not None}
    if rules and not history:
        raise InputError(f"--{next(iter(rules)).replace('_', '-')} needs --history; add it.")
    if stepwise is not None and not estimate_from:
        raise InputError("--stepwise needs --estimate-from; name the columns to select among.")
    settings = Settings(
        read_as_of([[as_of]], "--as-of"),
        read_rate([[rate]]),
        book.WORKOUT_MONTHS.check_one(workout_months),
        book.MIN_RECOVERED.check_one(min_recovered),
        read_names("--by", [[by]]),
        cohort.value,
        weighting.value,
        cap,
        Rules(**rules) if history else None,
        read_names("--estimate-from", [[estimate_from]]),
        stepwise,
    )
    if output:
        report.check_folder(output, format.value, (cases, cash_flows, indirect_costs))

    def source(path: Path, name: str | None) -> Source:
        return Source(path, ReadOptions(name, encoding, separator, decimal))

    costs = source(indirect_costs, costs_sheet) if indirect_costs else None
    with progress_bar("Measuring") as advance:
        results = run_chain(
            source(cases, sheet), source(cash_flows, flows_sheet), costs, settings, advance
        )
        if output:
            report.write_results(results, output, format.value)
    report.print_summary(results, settings)
    if report.note_findings(results, output, format.value):
        raise typer.Exit(1)
