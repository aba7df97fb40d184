"""The risk group table. It is a stored format: see docs/methods/risk_groups.md before changing it.

`row` stands between `section` and `value`, so no selection that has both can lack it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import count, takewhile
from typing import TYPE_CHECKING

import numpy as np

from lgd_xl.models.errors import InputError
from lgd_xl.models.ranges import UNBOUNDED, Range
from lgd_xl.models.risk_groups.model import Clusters, Figure, RiskGroups
from lgd_xl.models.risk_groups.traits import Trait
from lgd_xl.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
HEADER = ("section", "name", "level", "row", "item", "value")
VIEWS = {
    "groups": "group",
    "clusters": "cluster",
    "cleansing": "cleansing",
    "screening": "screening",
    "logit": "logit",
    "components": "component",
}
_KIND = ("format", "risk_groups", "", "")
_SECTIONS = (
    *("format", "group", "statistic", "rows", "cleansing", "screening", "logit", "component"),
    *("cluster", "trait", "scaling", "loading", "centre", "setting"),
)
_ITEMS = {"screening": ["auc", "p", "kept"], "logit": ["coefficient", "se", "vif", "collinear"]}
_REMEDY = "use the whole table as RISK_GROUPS_FIT gave it"


def _figures(model: RiskGroups) -> Iterator[Figure]:
    yield Figure(*_KIND, FORMAT)
    yield from model.evidence
    for position, trait in enumerate(model.traits, 1):
        yield Figure("trait", trait.name, "", "position", position)
        for at, level in enumerate(trait.levels, 1):
            yield Figure("trait", trait.name, level, "level", at)
        for item in () if trait.levels else ("divisor", "low", "high", "fill"):
            if math.isfinite(value := getattr(trait, item)):
                yield Figure("trait", trait.name, "", item, value)
    clusters = model.clusters
    for at, column in enumerate(column for trait in model.traits for column in trait.columns):
        yield Figure("scaling", *column, "mean", clusters.mean[at])
        yield Figure("scaling", *column, "sd", clusters.sd[at])
        for n, loading in enumerate(clusters.loadings[at], 1):
            yield Figure("loading", *column, f"component_{n}", loading)
    for at, centre in enumerate(clusters.centres):
        yield Figure("cluster", f"cluster_{at + 1}", "", "group", model.group_of[at] + 1)
        for n, coordinate in enumerate(centre, 1):
            yield Figure("centre", f"cluster_{at + 1}", "", f"component_{n}", coordinate)


def group_table(model: RiskGroups, output: str = "model") -> pd.DataFrame:
    """The stored table of a new fit, or one of its `VIEWS` with a column for each item."""
    import pandas as pd

    figures = sorted(_figures(model), key=lambda figure: _SECTIONS.index(figure.section))
    if output == "model":
        frame = pd.DataFrame(figures).astype({"value": float})
        frame["row"] = [f"{n} of {len(figures)}" for n in range(1, len(figures) + 1)]
        return frame[list(HEADER)]
    section = VIEWS[output]
    rows: dict[tuple[str, str], dict[str, object]] = {}
    for _, name, level, item, value in (f for f in figures if f.section == section):
        rows.setdefault((name, level), {"name": name, "level": level})[item] = float(value)
    frame = pd.DataFrame(list(rows.values()))
    items = _ITEMS.get(section, list(frame.columns[2:]))
    return frame.reindex(columns=["name", *["level"] * (section == "logit"), *items])


class _Stored:
    """A complete table's figures, by address."""

    def __init__(self, table: Table) -> None:
        self.name = table.name
        if lacking := [header for header in HEADER if not table.has(header)]:
            raise InputError(f"{table.name} has no column {lacking[0]}; {_REMEDY}.")
        table = table.without_padding()
        texts = [table.labels(h, optional=True) for h in ("section", "name", "level", "item")]
        values = table.numbers("value", Range("value", -UNBOUNDED, UNBOUNDED)).tolist()
        self.values = dict(zip(zip(*texts, strict=True), values, strict=True))
        if (version := self.values.get(_KIND, FORMAT)) != FORMAT:
            raise InputError(
                f"{table.name} has format {version:g}, but this version reads format {FORMAT}; "
                "upgrade lgd_xl."
            )
        self._refuse_incomplete(table)
        self.get(*_KIND)

    def _refuse_incomplete(self, table: Table) -> None:
        numbers, totals = set(), set()
        for at, text in enumerate(table.labels("row")):
            match = re.fullmatch(r"([0-9]{1,6}) of ([0-9]{1,6})", text)
            if not match:
                raise InputError(f'{table.place("row", at)} is not like "3 of 90"; {_REMEDY}.')
            numbers.add(int(match[1]))
            totals.add(int(match[2]))
        if len(totals) > 1 or min(len(numbers), len(self.values)) < len(table):
            raise InputError(f"{table.name} mixes or repeats rows; select one fit alone.")
        total = max(totals, default=0)
        if lost := set(range(1, total + 1)) - numbers:
            raise InputError(
                f'{table.name} is cut short: it has {len(numbers)} of its {total} rows, and "'
                f'{min(lost)} of {total}" is missing; select or enlarge the whole table.'
            )

    def get(self, *address: str) -> float:
        if address not in self.values:
            raise InputError(f"{self.name} lacks {' '.join(filter(None, address))}; {_REMEDY}.")
        return float(self.values[address])

    def ranked(self, item: str) -> list[tuple[str, ...]]:
        """The addresses of the traits' rows of this item, in the order of their values."""
        found = [key for key in self.values if (key[0], key[3]) == ("trait", item)]
        return sorted(found, key=lambda key: self.values[key])

    def series(self, stem: str, section: str, item: str) -> list[str]:
        """The names `stem_1`, `stem_2` and so on, as far as they go."""
        self.get(section, f"{stem}_1", "", item)
        names = (f"{stem}_{n}" for n in count(1))
        return list(takewhile(lambda name: (section, name, "", item) in self.values, names))

    def trait(self, name: str) -> Trait:
        if levels := tuple(key[2] for key in self.ranked("level") if key[1] == name):
            return Trait(name, levels)
        low = self.values.get(("trait", name, "", "low"), -math.inf)
        high = self.values.get(("trait", name, "", "high"), math.inf)
        divisor, fill = (self.get("trait", name, "", item) for item in ("divisor", "fill"))
        return Trait(name, (), divisor, low, high, fill)


def read_group_table(table: Table) -> RiskGroups:
    """All that assignment needs. The rows may be in any order."""
    stored = _Stored(table)
    get = stored.get
    traits = tuple(stored.trait(key[1]) for key in stored.ranked("position"))
    columns = [column for trait in traits for column in trait.columns]
    components = stored.series("component", "component", "variance_share")
    names = stored.series("cluster", "cluster", "group")
    groups = stored.series("group", "group", "default_rate")
    mean, sd = (np.array([get("scaling", *c, item) for c in columns]) for item in ("mean", "sd"))
    loadings = np.array([[get("loading", *c, item) for item in components] for c in columns])
    centres = np.array([[get("centre", name, "", item) for item in components] for name in names])
    group_of = np.array([get("cluster", name, "", "group") for name in names]) - 1
    rates = np.array([get("group", name, "", "default_rate") for name in groups])
    # A sheet saves to CSV what it shows. Rounded loadings are no longer orthonormal.
    if not (
        columns
        and (sd > 0).all()
        and np.abs(loadings).max() <= 1 + 1e-9
        and np.abs(loadings.T @ loadings - np.eye(len(components))).max() < 1e-5
        and np.isin(group_of, np.arange(len(groups))).all()
        and all(trait.low < trait.high for trait in traits)
    ):
        raise InputError(f"{table.name} was rounded or edited; {_REMEDY}, with all its digits.")
    clusters = Clusters(mean, sd, loadings, centres)
    return RiskGroups(traits, clusters, group_of.astype(np.int64), rates)
