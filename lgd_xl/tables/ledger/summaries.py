"""Pools and recovery curves as tables, by cohort and segment."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lgd_xl.models import ranges
from lgd_xl.models.errors import InputError, MissingValueError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.workout import discounting
from lgd_xl.models.workout.book import EXCLUDED, NOT_CLOSED, STATUSES, Whole
from lgd_xl.models.workout.curve import recovery_curves
from lgd_xl.models.workout.pools import Pooled, pool
from lgd_xl.tables.ledger import names
from lgd_xl.tables.ledger.cases import Days, Labels
from lgd_xl.tables.ledger.ledger import Ledger
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import EAD

if TYPE_CHECKING:
    import pandas as pd

COHORTS = ("month", "quarter", "year", "none")
WEIGHTS = ("count", "exposure")
TOTAL, BLANK = "Total", "(blank)"
ESTIMATE = "lgd_estimate"
_ANY_LGD = ranges.Range("lgd_uncut", -ranges.UNBOUNDED, ranges.UNBOUNDED)
_MOST_POINTS = 5_000_000


def chosen(argument: str, given: str, options: tuple[str, ...]) -> str:
    if name_key(given) not in options:
        raise UnknownNameError(f"{argument} {unknown_name(given, options)}")
    return name_key(given)


def cohort_labels(days: Days, cohort: str) -> Labels:
    months, codes = np.unique(days.astype("M8[M]"), return_inverse=True)

    def label(text: str) -> str:
        if text == "NaT":
            return BLANK
        quarter = f"{text[:4]}Q{(int(text[-2:]) + 2) // 3}"
        return {"month": text, "quarter": quarter, "year": text[:4]}[cohort]

    return np.asarray(np.array([label(str(month)) for month in months], dtype=object)[codes])


def _segments(table: Table, by: Sequence[str], results: Sequence[str]) -> dict[str, Labels]:
    """Each named column's labels. `cohort`, unless it is a column, is the year of default."""
    segments = {}
    for name in by:
        if name_key(name) == "cohort" and not table.has(name):
            header, labels = "cohort", cohort_labels(table.dates(names.DEFAULT_DATE), "year")
        else:
            header, labels = table.header(name), table.labels(name, optional=True)
        header += "_given" * (header in results)
        segments[header] = np.where(labels == "", BLANK, labels)
    return segments


def _natural(label: str) -> tuple[bool, float, str]:
    is_number = label.removeprefix("-").replace(".", "", 1).isdecimal()
    return not is_number, float(label) if is_number else 0, label.casefold()


def _groups(keys: dict[str, Labels], length: int) -> tuple[Whole, int, dict[str, Labels]]:
    """Each row's group, the number of groups, and their labels, in sorted order."""
    import pandas as pd

    group, first = np.zeros(length, dtype=np.int64), np.zeros(1, dtype=np.int64)
    for labels in keys.values():
        codes, distinct = pd.factorize(labels)
        rank = np.argsort(sorted(range(len(distinct)), key=lambda i: _natural(str(distinct[i]))))
        merged = group * len(distinct) + rank[codes]
        _, first, group = np.unique(merged, return_index=True, return_inverse=True)
    return group, len(first), {name: labels[first] for name, labels in keys.items()}


def _pooled(table: Table, weighting: str, cap: bool) -> Pooled:
    column = "lgd" if cap else "lgd_uncut"
    table.header(column)
    lgd = table.numbers(column, ranges.LGD if cap else _ANY_LGD, np.nan)
    is_open, realised = np.isnan(lgd), ~np.isnan(lgd)
    if table.has("status"):
        codes, labels = table.codes("status")
        known = {name_key(status): status for status in STATUSES}
        status = np.array([known.get(name_key(label), "") for label in labels])[codes]
        for index in np.flatnonzero(status == "")[:1].tolist():
            complaint = unknown_name(labels[codes[index]], STATUSES)
            raise UnknownNameError(f"{table.place('status', index)} {complaint}")
        is_open, realised = status == NOT_CLOSED, ~np.isin(status, [NOT_CLOSED, EXCLUDED])
        for index in np.flatnonzero(realised & np.isnan(lgd))[:1].tolist():
            raise MissingValueError(f"{table.place(column, index)} {ranges.MISSING}")
    estimate = np.where(is_open, table.numbers(ESTIMATE, ranges.LGD, np.nan), np.nan)
    ead = np.full(len(table), np.nan)
    if weighting == "exposure" or table.has(EAD):
        needed = realised | ~np.isnan(estimate)
        ead[needed] = table.take(needed).numbers(EAD, discounting.EAD)
    weights = ead if weighting == "exposure" else np.ones(len(table))
    return Pooled(np.where(realised, lgd, np.nan), estimate, is_open, ead, weights)


def pool_table(
    table: Table, by: Sequence[str], cohort: str, weighting: str, cap: bool
) -> pd.DataFrame:
    """Cohorts within segments, then each segment over all cohorts, then the whole book."""
    import pandas as pd

    cohort = chosen("cohort", cohort, COHORTS)
    cases = _pooled(table, chosen("weighting", weighting, WEIGHTS), cap)
    results = list(pool(cases, np.zeros(len(table), dtype=np.int64), 1))
    segments = _segments(table, by, results + ["cohort"] * (cohort != "none"))
    keys = dict(segments)
    if cohort != "none":
        defaults = table.dates(table.header(names.DEFAULT_DATE), optional=True)
        keys["cohort"] = cohort_labels(defaults, cohort)
    levels = [keys, *[segments] * (0 < len(segments) < len(keys)), *[{}] * bool(keys)]
    parts = []
    for level in levels:
        group, count, labels = _groups(level, len(table))
        titles: dict[str, Any] = dict.fromkeys(keys or ["cohort"], TOTAL) | labels
        parts.append(pd.DataFrame(titles | pool(cases, group, count)))
    pools = pd.concat(parts, ignore_index=True)
    return pools if table.has(ESTIMATE) else pools.drop(columns=["estimated", "lgd_with_estimates"])


def curve_table(ledger: Ledger, by: Sequence[str], weighting: str) -> pd.DataFrame:
    """A row for each segment and month, as far as its oldest case."""
    import pandas as pd

    book = ledger.book
    if not len(book.ead):
        raise InputError("No usable case had defaulted by the reporting date; check the date.")
    by_exposure = chosen("weighting", weighting, WEIGHTS) == "exposure"
    segments = _segments(ledger.cases.table.take(ledger.used), by, ["months", "cases", "ead"])
    group, count, labels = _groups(segments, len(book.ead))
    if count * int(book.age.max()) > _MOST_POINTS:
        raise InputError(f"by gives {count:,} curves; choose columns with fewer distinct values.")
    curves = recovery_curves(book, group, count, book.ead if by_exposure else np.ones(len(group)))
    rows, months = np.nonzero(curves.cases)
    columns: dict[str, Any] = {name: values[rows] for name, values in labels.items()}
    columns["months"] = months
    columns |= {name: values[rows, months] for name, values in curves._asdict().items()}
    return pd.DataFrame(columns).astype({"cases": np.int64})
