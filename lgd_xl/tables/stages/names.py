"""The columns and labels that the stage tables share."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, UnknownNameError
from lgd_xl.models.names import name_key, unknown_name
from lgd_xl.models.ranges import Range
from lgd_xl.models.stages.staging import STAGES
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.columns import required_numbers
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import BALANCE, EAD, ColumnName

GROUP = ColumnName("group", "risk group, cluster, csoport, kockázati csoport")
STAGE = ColumnName("stage", "ifrs9 stage, ifrs stage, from, from stage, from/to, szakasz")
WORST_DPD = ColumnName("worst_dpd", "max dpd, maximum dpd, highest dpd, legnagyobb késedelem")
DEFAULT_RATE = ColumnName("default_rate", "dr, pd, nemteljesítési ráta")
EXPOSURE = Range("ead", 0, 1e18)
ALL = "all"


def exposure_column(table: Table) -> ColumnName:
    return BALANCE if table.has(BALANCE) and not table.has(EAD) else EAD


def stage_of(label: str) -> int | None:
    """`2`, `Stage 2`, `S2` and `to_2` are one stage."""
    key = re.sub(r"^(to)?(stage|s)?", "", name_key(label))
    return STAGES.index(key) if key in STAGES else None


def group_key(label: str) -> str:
    """`2`, `Group 2` and `default_rate_2` are one group."""
    key = name_key(label)
    return re.sub(r"^(defaultrate|dr(?=\d|group))?(riskgroup|group|cluster)?", "", key) or key


def sorted_groups(table: Table, column: ColumnName | str) -> tuple[NDArray[np.intp], list[str]]:
    """Each row's position among the labels, with 9 before 10."""
    codes, found = table.codes(column)
    labels: list[str] = found.tolist()
    order = sorted(
        range(len(labels)), key=lambda i: re.sub(r"\d+", lambda m: m[0].zfill(20), labels[i])
    )
    return np.argsort(order)[codes], [labels[i] for i in order]


def group_position(group: str, among: Sequence[str], owner: str) -> int:
    if group in among:
        return among.index(group)
    matches = [at for at, label in enumerate(among) if group_key(label) == group_key(group)]
    if len(matches) != 1:
        raise UnknownNameError(
            f"{owner} has {'more than one entry' if matches else 'nothing'} for group {group} "
            f"(it has {', '.join(among[:12])}); use the same groups in every table."
        )
    return matches[0]


def chosen_output(output: str, options: tuple[str, ...]) -> str:
    if name_key(output) not in options:
        raise UnknownNameError(f"output {unknown_name(output, options)}")
    return name_key(output)


def numbers_in(cells: Grid, argument: str) -> Floats:
    """Every cell as a number, row by row."""
    return required_numbers([cell for row in cells for cell in row], argument)


def whole(limits: Range, value: float) -> int:
    if (checked := limits.check_one(value)) % 1:
        raise InputError(f"{limits.name} is {checked:g}; give a whole number.")
    return int(checked)
