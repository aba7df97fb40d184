"""`lgd-xl fit`."""

import csv
import io
import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lgd_xl.cli.options import DecimalOption, EncodingOption, SeparatorOption, SheetOption
from lgd_xl.cli.printing import LINES_LISTED, note, printable
from lgd_xl.files import FileRefusedError, replacing
from lgd_xl.models.errors import InputError

if TYPE_CHECKING:
    from lgd_xl.tables.series import IndexSeries

_SHOWN = {
    "n": "d",
    "trend": ".4f",
    "kappa": ".4f",
    "sigma": ".4f",
    "half_life": ".1f",
    "gap": ".4f",
}


def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A file of house price indices.")],
    series: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Words from the names to fit; may be repeated."),
    ] = None,
    sheet: SheetOption = None,
    start: Annotated[
        str | None, typer.Option("--from", metavar="PERIOD", help="The first period, like 2001Q1.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="PERIOD", help="The last period, included.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every field, as JSON.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write every field to .csv or .json."),
    ] = None,
    levels: Annotated[
        bool, typer.Option("--levels", help="Fit positive series that do not look like levels too.")
    ] = False,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Fit a trend and an Ornstein-Uhlenbeck process to every index series in a file.

    Skipped series are listed on standard error; a damaged one gives exit status 1.

    Example: lgd-xl fit prices.xlsx --series Budapest --from 2001Q1
    """
    from lgd_xl.models.house_prices.ou import fit_ou
    from lgd_xl.tables.files import ReadOptions
    from lgd_xl.tables.series_file import Skipped, read_index_file

    if output:
        _check_output(output, file, as_json)
    options = ReadOptions(sheet, encoding, separator, decimal)
    read = read_index_file(file, options, series=series or (), start=start, end=end, levels=levels)
    skipped = list(read.skipped)
    fitted, records = [], []
    for index in read.series:
        try:
            fields = asdict(fit_ou(index.levels, index.periods_per_year, "It"))
        except InputError as error:
            skipped.append(Skipped(index.name, str(error)))
        else:
            fitted.append(index)
            finite = {name: v if math.isfinite(v) else None for name, v in fields.items()}
            records.append({"series": index.name, **finite})

    for text in read.notes[:LINES_LISTED]:
        note(text)
    if len(read.notes) > LINES_LISTED:
        note(f"{len(read.notes) - LINES_LISTED} more notes like these are not shown.")
    for skip in sorted(skipped, key=lambda skip: skip.faulty):  # The last lines get read.
        note(f"Skipped {skip.name}: {skip.reason}")
    if not records:
        raise InputError(f"Nothing in {file} was fitted, for the reasons above.")
    if output:
        _write(output, records)
        typer.echo(f"{output}: {len(records)} series fitted, {len(skipped)} skipped.")
    else:
        typer.echo(_json(records) if as_json else _table(fitted, records))
    if any(skip.faulty for skip in skipped):
        raise typer.Exit(1)


def _check_output(output: Path, source: Path, as_json: bool) -> None:
    if output.exists() and source.exists() and output.samefile(source):
        raise FileRefusedError(f"{output} is the file being read; write the fits to another.")
    endings = [".json"] if as_json else [".csv", ".json"]
    if output.suffix.lower() not in endings:
        raise FileRefusedError(f"{output} cannot be written; end it in {' or '.join(endings)}.")


def _json(records: list[dict[str, Any]]) -> str:
    return json.dumps(records, indent=2, allow_nan=False)


def _write(output: Path, records: list[dict[str, Any]]) -> None:
    if output.suffix.lower() == ".json":
        content = f"{_json(records)}\n".encode()
    else:
        text = io.StringIO()
        writer = csv.DictWriter(text, list(records[0]))
        writer.writeheader()
        for record in records:
            # A spreadsheet would calculate a name that starts like a formula.
            quote = "'" if record["series"].startswith(("=", "+", "-", "@")) else ""
            writer.writerow(record | {"series": quote + record["series"]})
        content = text.getvalue().encode("utf-8-sig")  # Excel needs the mark to show accents.
    with replacing(output) as draft:
        draft.write_bytes(content)


def _table(fitted: list["IndexSeries"], records: list[dict[str, Any]]) -> str:
    rows = [["series", "from", "to", *_SHOWN]]
    for index, record in zip(fitted, records, strict=True):
        figures = ["-" if record[k] is None else format(record[k], f) for k, f in _SHOWN.items()]
        rows.append(
            [printable(index.name), *map(str, (index.periods[0], index.periods[-1])), *figures]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )
