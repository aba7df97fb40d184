"""`lgd-xl score`."""

import math
from collections.abc import Callable
from contextlib import nullcontext
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lgd_xl.cli.options import (
    DecimalOption,
    EncodingOption,
    SeparatorOption,
    SheetOption,
    UnitName,
    assumption_option,
    load_calibration,
    unit_option,
)
from lgd_xl.cli.printing import (
    LINES_LISTED,
    counted,
    note,
    note_left_out,
    print_table,
    progress_bar,
)
from lgd_xl.files import FileRefusedError
from lgd_xl.models import ranges
from lgd_xl.models.collateral.expected_lgd import (
    DEFAULT_K,
    DEFAULT_R,
    DEFAULT_TD,
    DEFAULT_TL,
    checked_sale,
)

if TYPE_CHECKING:
    from lgd_xl.models.collateral.totals import Total
    from lgd_xl.tables.files import ReadOptions
    from lgd_xl.tables.scoring import Scorer
    from lgd_xl.tables.table import LeftOut
    from lgd_xl.tables.tape import Tape

_SURVEY_SHARE = 0.2  # Of the time, for the progress bar.


def score(
    tape: Annotated[
        Path, typer.Argument(metavar="TAPE", help="A CSV, TSV, xlsx, xls, ods or Parquet file.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .csv, .tsv, .xlsx or .parquet file. Without it, only the totals are printed.",
        ),
    ] = None,
    calibration: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A saved REGION_CALIBRATE table.")
    ] = None,
    region: Annotated[
        str | None, typer.Option(metavar="NAME", help="The region of the rows that have none.")
    ] = None,
    settlement: Annotated[
        str | None,
        typer.Option(metavar="TYPE", help="The settlement type of the rows that have none."),
    ] = None,
    k: Annotated[
        float, assumption_option("--k", "The share of the price lost in the sale.")
    ] = DEFAULT_K,
    r: Annotated[float, assumption_option("--r", "The annual discount rate.")] = DEFAULT_R,
    td: Annotated[float, assumption_option("--td", "Years to the default.")] = DEFAULT_TD,
    tl: Annotated[float, assumption_option("--tl", "Years to the sale.")] = DEFAULT_TL,
    shock: Annotated[
        float, assumption_option("--shock", "A change in house prices: -0.2 or -20%.")
    ] = 0.0,
    ltv_unit: Annotated[UnitName | None, unit_option("ltv")] = None,
    pd_unit: Annotated[UnitName | None, unit_option("pd")] = None,
    sheet: SheetOption = None,
    encoding: EncodingOption = None,
    separator: SeparatorOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Add lgd, expected_loss and problem to a loan tape, and print totals.

    The tape needs ltv, or balance and property_value. It may have region, settlement, ead, pd
    and loan_id. A row that cannot be scored is written with the reason, and the exit status is 1.

    Example: lgd-xl score loans.csv -o scored.xlsx --shock -20%
    """
    from lgd_xl.tables.files import ReadOptions
    from lgd_xl.tables.files.writer import check_extension
    from lgd_xl.tables.scoring import Scorer, Terms
    from lgd_xl.tables.tape import Tape

    terms = Terms(*checked_sale(k, r, td, tl), ranges.SHOCK.check_one(shock))
    if output:
        check_extension(output)
        for source in (tape, calibration):
            if source and source.exists() and output.exists() and output.samefile(source):
                raise FileRefusedError(f"{output} is also an input; give -o another name.")
    options = ReadOptions(sheet, encoding, separator, decimal)
    parameters = load_calibration(calibration) if calibration else None
    with progress_bar("Scoring") as advance:
        loans = Tape(
            tape,
            options,
            ltv_percent=None if ltv_unit is None else ltv_unit is UnitName.PERCENT,
            pd_percent=None if pd_unit is None else pd_unit is UnitName.PERCENT,
            progress=lambda done: advance(done * _SURVEY_SHARE),
        )
        scorer = Scorer(loans, terms, parameters, region, settlement)
        account = _Account()
        account.run(
            loans,
            scorer,
            output,
            options,
            lambda done: advance(1 - (1 - done) * (1 - _SURVEY_SHARE)),
        )
    for text in (*loans.notes, *scorer.notes):
        note(text)
    note_left_out(account.left_out)
    scored = scorer.by_band.overall().loans
    typer.echo(
        f"Scored {scored:,} of {counted(account.rows, 'loan')} with "
        + ", ".join(f"{name} {value:g}" for name, value in terms._asdict().items())
        + "."
    )
    if scored:
        _print_totals(scorer, with_exposure=loans.exposure is not None)
    if account.failures:
        note(f"Problems in {counted(account.failures, 'row')}; the totals lack what is missing:")
        for row, sentence in account.listed:
            note(f"  row {row}: {sentence}")
        if rest := account.failures - len(account.listed):
            note(f"  and {rest:,} more; see the column problem in {output or 'the file of -o'}.")
        raise typer.Exit(1)


class _Account:
    """What became of the tape's rows."""

    def __init__(self) -> None:
        self.rows = self.failures = 0
        self.listed: list[tuple[int, str]] = []
        self.left_out: list[LeftOut] = []

    def run(
        self,
        tape: "Tape",
        scorer: "Scorer",
        output: Path | None,
        options: "ReadOptions",
        progress: Callable[[float], None],
    ) -> None:
        from lgd_xl.tables.files.dialect import Dialect
        from lgd_xl.tables.files.writer import writing

        dialect = tape.dialect or Dialect(
            separator=options.separator_character or (";" if options.decimal_mark == "," else ","),
            decimal_mark=options.decimal_mark,
        )
        numerals = [h for h in tape.sample.headers if tape.dialect and h not in tape.id_headers]
        typed = output is not None and output.suffix.lower() in (".xlsx", ".parquet")
        with writing(output, dialect, numerals) if output else nullcontext() as write:
            for loans in tape.chunks(progress):
                scored, table = scorer.score(loans), loans.table
                if write:
                    write(scorer.rows(scored, typed=typed))
                broken = [
                    (row.row, f"The row {row.reason}") for row in table.left_out if row.broken
                ]
                first = sorted(loans.problems)[:LINES_LISTED]
                found = [(int(table.rows[index]), loans.problems[index]) for index in first]
                self.listed = sorted([*self.listed, *found, *broken])[:LINES_LISTED]
                self.left_out += [row for row in table.left_out if not row.broken]
                self.rows += len(table) + len(broken)
                self.failures += len(loans.problems) + len(broken)


def _print_totals(scorer: "Scorer", *, with_exposure: bool) -> None:
    shown = [True, True, with_exposure, True, True, scorer.has_loss]
    overall = scorer.by_band.overall()
    money = ",.0f" if overall.exposure >= 100_000 else ",.2f"

    def line(name: str, total: "Total") -> list[str]:
        formats = (",", money, ".1%", ".2%", money)
        cells = [
            "" if math.isnan(value) else format(value, spec)
            for value, spec in zip(total, formats, strict=True)
        ]
        return list(compress([name, *cells], shown))

    for title, groups in (
        ("Region", sorted(scorer.by_region.by_group().items())),
        ("LTV band", list(scorer.by_band.by_group().items())),
    ):
        header = compress([title, "Loans", "Exposure", "LTV", "LGD", "Expected loss"], shown)
        typer.echo()
        print_table(list(header), [line(*group) for group in [*groups, ("Total", overall)]])
    typer.echo(f"\nLTV and LGD are {'exposure-weighted' if with_exposure else 'simple'} means.")
