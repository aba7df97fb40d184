"""Screening, principal components, k-means and merging (Szabó 2022, section 2.3)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import FitError, RangeError
from lgd_xl.models.ranges import SEED, Range
from lgd_xl.models.risk_groups.model import Clusters, Figure, RiskGroups
from lgd_xl.models.risk_groups.screening import clustered_logit, variance_inflation
from lgd_xl.models.risk_groups.traits import Cleansed, design
from lgd_xl.models.runs import Flags, Positions

CLUSTERS = Range("clusters", 1, 50)
COMPONENTS = Range("components", 1, 50)
MERGE = Range("merge", 0, 1, fraction=True)
SCREEN = Range("screen", 0, 1, fraction=True)
SAMPLE = Range("sample", 100, 1e9)
_STARTS = 10


@dataclass(frozen=True)
class Settings:
    clusters: float = 4.0
    components: float = 4.0
    merge: float = 0.2
    screen: float = 0.05
    sample: float = 200_000.0
    seed: float = 1.0

    def __post_init__(self) -> None:
        for limits in (CLUSTERS, COMPONENTS, MERGE, SCREEN, SAMPLE, SEED):
            value = limits.check_one(getattr(self, limits.name))
            if value % 1 and not limits.fraction:
                raise RangeError(f"{limits.name} is {value:g}; give a whole number.")


class Observations(NamedTuple):
    """The `rows` of the traits that have a known outcome, and the facts of each."""

    rows: Positions
    loan: Positions
    defaulted: Flags
    ead: Floats


def fit_groups(
    traits: Sequence[Cleansed], seen: Observations, settings: Settings
) -> tuple[RiskGroups, Positions]:
    """The fit, and the group of every row. Only the default rates use more than the sample."""
    drawn = np.arange(len(seen.rows))
    if len(drawn) > settings.sample:
        generator = np.random.default_rng(int(settings.seed))
        drawn = np.sort(generator.choice(len(drawn), int(settings.sample), replace=False))
    rows, y = seen.rows[drawn], seen.defaulted[drawn].astype(np.float64)
    if not 0 < y.sum() < len(y):
        raise FitError(
            f"{y.sum():,.0f} of the {len(y):,} rows used are followed by a default; risk groups "
            "need both defaults and survivors, so give more loans or periods."
        )
    loan = np.unique(seen.loan[drawn], return_inverse=True)[1]
    kept, evidence = _screen(traits, rows, y, loan, settings.screen)
    x = design(kept, rows)
    mean, sd = x.mean(axis=0), x.std(axis=0)
    # A rare level may be missing from the sample; it then has no say.
    sd[sd == 0] = 1
    x = (x - mean) / sd
    evidence += _joint_logit(kept, x, y, loan)
    loadings, explained = _components(x, int(settings.components))
    evidence += [
        Figure("component", f"component_{n}", "", "variance_share", share)
        for n, share in enumerate(explained, 1)
    ]
    clusters = Clusters(mean, sd, loadings, _centres(x @ loadings, settings))

    nearest = clusters.nearest(kept)
    totals = _totals(nearest[seen.rows], seen, len(clusters.centres))
    used = np.flatnonzero(totals[2] > 0)
    ranked = used[np.argsort(totals[3, used] / totals[2, used], kind="stable")]
    if len(ranked) < len(clusters.centres):
        raise FitError("A cluster came out empty; lower clusters, or try another seed.")
    totals = totals[:, ranked]
    group_of = merge_alike(totals[3], totals[2], settings.merge)
    merged = np.array([np.bincount(group_of, total) for total in totals], dtype=np.float64)
    evidence += _summary("cluster", totals) + _summary("group", merged)
    counts = {"sample_rows": len(y), "sample_defaults": y.sum(), "groups": merged.shape[1]}
    evidence += [Figure("statistic", name, "", "", float(n)) for name, n in counts.items()]
    evidence += [Figure("setting", name, "", "", float(v)) for name, v in asdict(settings).items()]
    model = RiskGroups(
        tuple(each.trait for each in kept),
        replace(clusters, centres=clusters.centres[ranked]),
        group_of,
        merged[3] / merged[2],
        tuple(evidence),
    )
    return model, group_of[np.argsort(ranked)][nearest]


def merge_alike(defaulted: Floats, ead: Floats, within: float) -> Positions:
    """Each cluster's group. Clusters come in rising order of default rate.

    The closest neighbours merge first, while the lower rate is less than the share `within`
    below the higher one.
    """
    group = np.arange(len(ead))
    while group[-1]:
        rates = np.bincount(group, defaulted) / np.bincount(group, ead)
        gaps = np.divide(np.diff(rates), rates[1:], out=np.zeros(group[-1]), where=rates[1:] > 0)
        if gaps.min() >= within:
            break
        group[group > gaps.argmin()] -= 1
    return group


def _screen(
    traits: Sequence[Cleansed], rows: Positions, y: Floats, loan: Positions, threshold: float
) -> tuple[list[Cleansed], list[Figure]]:
    kept, evidence, lowest = [], [], 1.0
    for each in traits:
        found = {"kept": 0.0}
        if np.ptp(each.values[rows]) > 0:
            x = design([each], rows)
            x = x[:, np.ptp(x, axis=0) > 0]
            alone = clustered_logit((x - x.mean(axis=0)) / x.std(axis=0), y, loan)
            found = {"auc": alone.auc, "p": alone.p, "kept": float(alone.p <= threshold)}
            lowest = min(lowest, alone.p)
        evidence += [Figure("screening", each.trait.name, "", *pair) for pair in found.items()]
        if found["kept"]:
            kept.append(each)
    if not kept:
        raise FitError(
            f"No predictor both varies and explains the defaults (the smallest p is {lowest:.2g}); "
            "give more loans or other predictors, or raise screen."
        )
    return kept, evidence


def _joint_logit(kept: Sequence[Cleansed], x: Floats, y: Floats, loan: Positions) -> list[Figure]:
    joint = clustered_logit(x, y, loan)
    columns = [column for each in kept for column in each.trait.columns]
    evidence = [Figure("statistic", "auc", "", "", joint.auc)]
    for column, slope, se, vif in zip(
        columns, joint.slopes, joint.se, variance_inflation(x), strict=True
    ):
        found = {"coefficient": slope, "se": se, "vif": vif} if vif < np.inf else {"collinear": 1}
        evidence += [Figure("logit", *column, item, float(v)) for item, v in found.items()]
    return evidence


def _components(x: Floats, wanted: int) -> tuple[Floats, list[float]]:
    """The correlation matrix's leading axes, each signed so that its largest loading is plus."""
    variances, axes = np.linalg.eigh(x.T @ x / len(x))
    leading = np.flatnonzero(variances > 1e-10)[::-1][:wanted]
    loadings = axes[:, leading]
    largest = loadings[np.abs(loadings).round(9).argmax(axis=0), np.arange(len(leading))]
    return loadings * np.sign(largest), (variances[leading] / variances.sum()).tolist()


def _centres(scores: Floats, settings: Settings) -> Floats:
    from sklearn.cluster import KMeans
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    count = int(settings.clusters)
    if len(np.unique(scores[:, 0].round(9))) < count:
        count = min(count, len(np.unique(scores.round(9), axis=0)))
    # Its threads wait for each other at every step, which is very slow on a busy machine.
    with threadpool_limits(1, user_api="openmp"):
        labels = KMeans(count, n_init=_STARTS, random_state=int(settings.seed)).fit_predict(scores)
    return np.array([scores[labels == label].mean(axis=0) for label in np.unique(labels)])


def _totals(cluster: Positions, seen: Observations, count: int) -> Floats:
    """Rows, defaults, exposure and defaulted exposure, by cluster."""
    bad = cluster[seen.defaulted]
    parts = (cluster, None), (bad, None), (cluster, seen.ead), (bad, seen.ead[seen.defaulted])
    return np.array([np.bincount(at, by, count) for at, by in parts], dtype=np.float64)


def _summary(section: str, totals: Floats) -> list[Figure]:
    rows, defaults, ead, defaulted = totals
    found = {
        "rows": rows,
        "defaults": defaults,
        "ead_share": ead / ead.sum(),
        "default_rate": defaulted / ead,
    }
    return [
        Figure(section, f"{section}_{n + 1}", "", item, float(values[n]))
        for n in range(len(rows))
        for item, values in found.items()
    ]
