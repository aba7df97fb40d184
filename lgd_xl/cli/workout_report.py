"""What `lgd-xl workout` writes and prints. Importing this loads pandas and Arrow."""

from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pyarrow as pa
import typer

from lgd_xl.cli.printing import counted, note, print_table
from lgd_xl.files import FileRefusedError
from lgd_xl.models.workout.book import STATUSES
from lgd_xl.tables.files.writer import writing
from lgd_xl.tables.ledger.chain import Results, Settings
from lgd_xl.tables.ledger.estimates import MODELS
from lgd_xl.tables.ledger.summaries import pool_table

_LEFT_OUT = "left_out"
_NAMES = ("cases", "pools", "curve", _LEFT_OUT, *(f"model_{name}" for name in MODELS))
_ROWS_LISTED = 5
_FORMATS = dict.fromkeys(["cases", "open", "excluded", "estimated"], ",")
_FORMATS |= {"ead": ",.0f", "lgd": ".2%", "lgd_with_estimates": ".2%"}


def check_folder(folder: Path, suffix: str, inputs: Iterable[Path | None]) -> None:
    if folder.is_file() or folder.suffix.lower() in (".csv", ".tsv", ".xlsx", ".parquet"):
        raise FileRefusedError(f"-o is {folder}, but several files are written; name a folder.")
    written = [path for name in _NAMES if (path := folder / f"{name}.{suffix}").exists()]
    for source in inputs:
        if source and source.exists() and any(map(source.samefile, written)):
            raise FileRefusedError(f"{source} would be overwritten; give -o another folder.")


def write_results(results: Results, folder: Path, suffix: str) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileRefusedError(
            f"{folder} cannot be made ({error.strerror}); pick another."
        ) from None
    headers = results.cases.headers
    carried = headers[headers.index("note") + 1 :] if results.dialect else []
    numerals = [header for header in carried if not header.lower().endswith("id")]
    parts = {name: [frame] for name, frame in results.tables.items()}
    with ExitStack() as stack:  # No file is replaced unless all could be written.
        for name, frames in (*parts.items(), (_LEFT_OUT, results.findings.frames())):
            path = folder / f"{name}.{suffix}"
            write = stack.enter_context(
                writing(path, results.dialect, numerals if name == "cases" else ())
            )
            for frame in frames:
                write(_with_days(frame))


def _with_days(frame: pd.DataFrame) -> pd.DataFrame:
    dates = [name for name in ("default_date", "end_date") if name in frame]
    days = pd.ArrowDtype(pa.date32())
    return frame.astype({name: days for name in dates if frame[name].dtype.kind == "M"})


def print_summary(results: Results, settings: Settings) -> None:
    counts = results.cases.frame["status"].value_counts()
    statuses = ", ".join(f"{counts[name]:,} {name}" for name in STATUSES if name in counts)
    typer.echo(f"{counted(len(results.cases), 'case')} at {settings.as_of}: {statuses}.\n")
    cohort = "none" if settings.by or settings.cohort == "none" else "year"
    pools = pool_table(results.cases, settings.by, cohort, settings.weighting, settings.cap)
    header = list(map(str, pools))
    rows = [
        [
            "" if pd.isna(value) else format(value, _FORMATS.get(name, ""))
            for name, value in zip(header, row, strict=True)
        ]
        for row in pools.itertuples(index=False)
    ]
    print_table(header, rows, labels=header.index("cases"))
    typer.echo(
        f"\nlgd is the mean realised LGD, {'cut to 0 and 1' if settings.cap else 'uncut'}, "
        f"weighted by {settings.weighting}. It leaves out the open cases."
    )
    if "estimated" in header:
        typer.echo(
            "lgd_with_estimates adds estimates for them. These come from cases that have ended, "
            "and are too low if slow cases lose more."
        )


def note_findings(results: Results, folder: Path | None, suffix: str) -> bool:
    """Say what was left out. True if part of the work could not be done."""
    findings = results.findings
    for name, text in findings.readings:
        note(f"{name}: {text}")
    for each in findings.found:
        if not each.is_problem:
            rest = len(each.positions) - 1
            others = f" Likewise {counted(rest, 'more row')}." if rest else ""
            note(each.sentence(int(each.positions[0])) + others)
    if count := sum(len(each.positions) for each in findings.problems):
        note(f"{counted(count, 'problem')}; the results lack what these rows hold:")
    for each in findings.problems:
        for position in each.positions[:_ROWS_LISTED].tolist():
            note(f"  {each.sentence(position)}")
        if rest := len(each.positions[_ROWS_LISTED:]):
            note(f"  and {rest:,} more of the kind {each.kind}.")
    if findings.found:
        place = f"{folder / _LEFT_OUT}.{suffix}" if folder else "With -o, a file"
        note(f"{place} lists every such row.")
    if results.failure:
        note(f"The open cases were not estimated. {results.failure}")
    for name in _NAMES:
        unwritten = name != _LEFT_OUT and name not in results.tables
        if folder and unwritten and (path := folder / f"{name}.{suffix}").exists():
            note(f"{path} is not from this run.")
    return bool(count or results.failure)
