"""What the workbook is filled with: a synthetic sample, or the series of a file."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from lgd_xl.models.collateral.calibrate import NATIONAL, national_series, place_of, refuse_repeats
from lgd_xl.models.errors import InputError
from lgd_xl.tables.calibration_inputs import over_shared_periods
from lgd_xl.tables.series import IndexSeries
from lgd_xl.templates.kit import Value

MAX_SERIES, MAX_PERIODS, MAX_YEARS = 20, 1000, 80
MAX_PLACES = 2 * MAX_SERIES
# Name, annual trend, size of the cycle, size of the noise.
_SAMPLE = (
    ("National", 0.040, 0.15, 0.020),
    ("Metropolis", 0.052, 0.20, 0.035),
    ("Cities", 0.039, 0.14, 0.025),
    ("Cities in the North", 0.033, 0.13, 0.035),
    ("Cities in the South", 0.044, 0.17, 0.030),
    ("Villages", 0.027, 0.12, 0.050),
)


@dataclass(frozen=True)
class Data:
    """Both tables start with their header."""

    indices: list[list[Value]]
    rates: list[list[Value]]
    source: str
    national: str = ""


def synthetic_data() -> Data:
    """Thirty years of trends, a cycle and noise, with defaults that rise as prices fall."""
    # Only random() is guaranteed to give the same numbers in every Python.
    draw, noises = random.Random(5).random, [0.0] * len(_SAMPLE)
    indices: list[list[Value]] = [["Period", *(name for name, *_ in _SAMPLE)]]
    for step in range(120):
        row: list[Value] = [f"{1995 + step // 4}Q{step % 4 + 1}"]
        for index, (_, trend, cycle, size) in enumerate(_SAMPLE):
            noises[index] = 0.92 * noises[index] + 1.5 * size * (draw() + draw() + draw() - 1.5)
            level = 100 * math.exp(trend * step / 4 + cycle * math.sin(step / 9) + noises[index])
            row.append(round(level, 4))
        indices.append(row)
    rates: list[list[Value]] = [["Year", "Default rate"]]
    for year in range(5, 30):
        rates.append([1995 + year, round(0.01 * math.exp(-1.3 * math.cos((4 * year + 1) / 9)), 7)])
    return Data(indices, rates, "A synthetic sample, which describes no market.")


def from_series(found: Sequence[IndexSeries], source: str, national: str | None = None) -> Data:
    """Real series side by side, with no default rates; or a refusal that says what to choose."""
    names = [series.name for series in found]
    frequencies = {series.periods_per_year: series.name for series in reversed(found)}
    if len(found) > MAX_SERIES:
        examples = " ".join(f'--series "{name}"' for name in names[:2])
        raise InputError(
            f"{source} gives {len(found):,} index series, but the workbook takes {MAX_SERIES}. "
            f"Choose with words from their names, such as {examples}; lgd-xl fit lists them all."
        )
    if len(frequencies) > 1:
        kinds = "; ".join(f'{count:g} a year, as in "{n}"' for count, n in frequencies.items())
        raise InputError(
            f"{source} has series of several frequencies ({kinds}). Choose those of one "
            "frequency with --series or --sheet."
        )
    try:
        refuse_repeats(names)
        over_shared_periods(list(found))
    except InputError as error:
        reason = str(error).replace("range", source, 1)
        raise InputError(f"{reason} Choose the series with --series.") from error
    periods = sorted({period.start: period for s in found for period in s.periods}.values())
    if len(periods) > MAX_PERIODS:
        raise InputError(
            f"{source} spans {len(periods):,} periods, but the workbook takes {MAX_PERIODS:,}; "
            f"add --from {periods[-MAX_PERIODS]}, or a later one."
        )
    levels = [
        {period.start: level for period, level in zip(s.periods, s.levels.tolist(), strict=True)}
        for s in found
    ]
    # A name from a file must not become a formula.
    indices: list[list[Value]] = [["Period", *(name.lstrip("={") for name in names)]]
    indices += [[str(period), *(each.get(period.start) for each in levels)] for period in periods]
    chosen = _national(names, national).lstrip("={")
    return Data(indices, [["Year", "Default rate"]], f"Indices from {source}.", chosen)


def _national(names: list[str], wanted: str | None) -> str:
    """A file's names join several labels with commas, and one of them is enough. May be empty."""

    def places(name: str) -> list[tuple[str, str]]:
        return [place_of(label) for label in name.split(", ")]

    found = [name for name in names if (place_of(wanted) if wanted else NATIONAL) in places(name)]
    try:
        return national_series(names, wanted)
    except InputError:
        if wanted and len(found) != 1:
            raise
        return found[0] if len(found) == 1 else ""
